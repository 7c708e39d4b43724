//! 64-bit ARM, which has one level of vector instructions.

mod neon;
