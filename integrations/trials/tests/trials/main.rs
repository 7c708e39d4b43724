//! The macros of regc-static, as one binary so that they link once.

mod callbacks;
mod elsewhere;
mod fancy;
mod look_around;
mod macros;
mod random_lexers;
