//! WebAssembly.

mod simd128;
