//! Finds out which instructions the processor and the operating system support.

use core::arch::x86_64::{__cpuid_count, _xgetbv};
use core::sync::atomic::{AtomicU8, Ordering};

/// What is known of one level: 0 for nothing, 1 if it is missing, and 2 if it is there.
pub type Known = AtomicU8;

/// Whether the bits of `needed` are set: in ECX of leaf 1, in EBX and ECX of leaf 7, and in XCR0.
#[inline(always)]
pub fn has(known: &Known, needed: &[u32; 4]) -> bool {
    match known.load(Ordering::Relaxed) {
        2 => true,
        1 => false,
        _ => detect(known, needed),
    }
}

#[cold]
fn detect(known: &Known, needed: &[u32; 4]) -> bool {
    const XGETBV_IS_ON: u32 = 1 << 27;
    // SAFETY: outside an enclave every x86-64 processor has CPUID, and XGETBV runs only if that reports it.
    let words = unsafe {
        if cfg!(target_env = "sgx")
            || __cpuid_count(0, 0).eax < 7
            || __cpuid_count(1, 0).ecx & XGETBV_IS_ON == 0
        {
            [0; 4]
        } else {
            let extended = __cpuid_count(7, 0);
            [__cpuid_count(1, 0).ecx, extended.ebx, extended.ecx, _xgetbv(0) as u32]
        }
    };
    let has = words.iter().zip(needed).all(|(word, bits)| word & bits == *bits);
    known.store(1 + u8::from(has), Ordering::Relaxed);
    has
}
