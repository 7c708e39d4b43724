//! The macros of regc-static, as one binary so that they link once.

mod agreement;
mod callbacks;
mod elsewhere;
mod fancy;
mod lazy;
mod lexer_look_around;
mod lints;
mod look_around;
mod macros;
mod patterns;
mod random_lexers;
