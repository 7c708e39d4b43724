//! The tests of the whole compiler, as one binary so that they link once and run side by side.

#[macro_use]
mod support;

mod automata;
mod buffered;
mod characters;
mod cli;
mod consumer;
mod cross;
mod definitions;
mod differential;
mod dot;
mod errors;
mod fancy_syntax;
mod files;
mod filters;
mod foreign;
mod formats;
mod grading;
mod hygiene;
mod kernels;
mod layers;
mod levels;
mod lexer_files;
mod lexer_hints;
mod lexer_look_around;
mod lexers;
mod limits;
mod linear;
mod look_around;
mod manual;
mod narrow;
mod notation;
mod page;
mod pictures;
mod regex_api;
mod repeats;
mod rules;
mod sets;
mod simulation;
mod snapshots;
mod stages;
mod table_driven;
mod tables;
mod tikz;
