//! Finds out which instructions the processor and the operating system support.
//!
//! The detection of the standard library is not available in `no_std`. The instruction CPUID is
//! slow, so the answer for each level is cached. Threads that race to fill a cache store the same
//! value, so relaxed ordering is enough.

use core::arch::x86_64::{__cpuid_count, _xgetbv};
use core::sync::atomic::{AtomicU8, Ordering};

/// The cached answer for one level. It must begin as 0, which means that there is none yet.
pub type Cache = AtomicU8;

const ABSENT: u8 = 1;
const PRESENT: u8 = 2;

/// Whether all the bits of `needed` are set. Its words stand for ECX of CPUID's leaf 1, EBX and ECX
/// of leaf 7, and the register XCR0. A `cache` must always be used with the same bits.
#[inline(always)]
pub fn has(cache: &Cache, needed: &[u32; 4]) -> bool {
    match cache.load(Ordering::Relaxed) {
        PRESENT => true,
        ABSENT => false,
        _ => detect(cache, needed),
    }
}

#[cold]
fn detect(cache: &Cache, needed: &[u32; 4]) -> bool {
    let is_present = feature_words().iter().zip(needed).all(|(word, bits)| word & bits == *bits);
    cache.store(if is_present { PRESENT } else { ABSENT }, Ordering::Relaxed);
    is_present
}

/// Reads the four words that `has` tests. They are all 0 if any of them cannot be read.
fn feature_words() -> [u32; 4] {
    const XGETBV_IS_ON: u32 = 1 << 27;
    // SAFETY: outside an enclave every x86-64 processor has CPUID, and XGETBV runs only if that
    // reports it.
    unsafe {
        if cfg!(target_env = "sgx")
            || __cpuid_count(0, 0).eax < 7
            || __cpuid_count(1, 0).ecx & XGETBV_IS_ON == 0
        {
            return [0; 4];
        }
        let extended = __cpuid_count(7, 0);
        [__cpuid_count(1, 0).ecx, extended.ebx, extended.ecx, _xgetbv(0) as u32]
    }
}
