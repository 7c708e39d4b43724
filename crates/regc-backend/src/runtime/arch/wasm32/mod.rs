//! WebAssembly, which has one level of vector instructions.

mod simd128;
