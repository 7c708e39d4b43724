//! Finds out which vector instructions the processor and the operating system support.

use core::arch::x86_64::{__cpuid_count, _xgetbv};
use core::sync::atomic::{AtomicU8, Ordering};

/// What every x86-64 processor has.
pub const SSE2: u8 = 1;
/// AVX2, BMI1 and BMI2.
pub const AVX2: u8 = 2;
/// Those, POPCNT, GFNI, and AVX-512 F, BW, VBMI and VBMI2.
pub const AVX512: u8 = 3;

/// The highest level that is supported.
#[inline(always)]
pub fn level() -> u8 {
    static LEVEL: AtomicU8 = AtomicU8::new(0);
    let mut level = LEVEL.load(Ordering::Relaxed);
    if level == 0 {
        level = detect();
        LEVEL.store(level, Ordering::Relaxed);
    }
    level
}

#[cold]
fn detect() -> u8 {
    let has = |word: u32, bits: &[u32]| bits.iter().all(|bit| word >> bit & 1 == 1);
    let (popcnt, xsave_is_on, avx) = (23, 27, 28);
    if cfg!(target_env = "sgx")
        || __cpuid_count(0, 0).eax < 7
        || !has(__cpuid_count(1, 0).ecx, &[xsave_is_on, avx])
    {
        return SSE2;
    }
    // SAFETY: CPUID has just reported that the operating system has turned XGETBV on.
    let saved_registers = unsafe { _xgetbv(0) } as u32;
    let features = __cpuid_count(7, 0);
    let (bmi1, avx2, bmi2, avx512f, avx512bw) = (3, 5, 8, 16, 30);
    let (vbmi, vbmi2, gfni) = (1, 6, 8);
    if !has(saved_registers, &[1, 2]) || !has(features.ebx, &[bmi1, avx2, bmi2]) {
        SSE2
    } else if has(saved_registers, &[5, 6, 7])
        && has(features.ebx, &[avx512f, avx512bw])
        && has(features.ecx, &[vbmi, vbmi2, gfni])
        && has(__cpuid_count(1, 0).ecx, &[popcnt])
    {
        AVX512
    } else {
        AVX2
    }
}
