//! Reading the file of an `include_str!` as Rust would.
//!
//! Rust looks beside the outermost macro call, which for a call inside a `macro_rules!` is not
//! where `include_str` is written. A procedural macro cannot ask for that place. It can only ask
//! where each token was written, and an argument that was handed in comes from the caller's file.
//!
//! So the file is a guess, and the expansion has Rust read it too and compare the two texts. A
//! wrong guess is a compile error and never another pattern.

use std::path::PathBuf;
use std::{env, fs, io};

use proc_macro::{Literal, Span, TokenStream, TokenTree};

use crate::mistake::Mistake;
use crate::tokens::{located, span_of, splice, stream};

const WAY_OUT: &str = "name a file in UTF-8, relative to this source file; inside a macro, pass the \
    name in from the call, or begin it with `env!(\"CARGO_MANIFEST_DIR\")`";
const WRONG_FILE: &str = "`include_str!` reads the file beside the outermost macro call, and regc \
    found another one of that name; pass the name in from that call, or begin it with \
    `env!(\"CARGO_MANIFEST_DIR\")`";

/// A file that was read.
pub struct Included {
    pub text: String,
    /// The whole `include_str!(…)`.
    call: Vec<TokenTree>,
}

impl Included {
    /// Reads the file `name`, which the tokens `argument` of `call` give.
    pub fn read(call: &[TokenTree], argument: &[TokenTree], name: &str) -> Result<Self, Mistake> {
        let read = |folder: &PathBuf| fs::read_to_string(folder.join(name));
        let is_there = |outcome: &io::Result<String>| !matches!(outcome, Err(error) if error.kind() == io::ErrorKind::NotFound);
        // A token from another folder was handed in by a caller, so that folder is tried first.
        let call_folder = folder_of(span_of(call));
        let mut callers = Vec::new();
        add_folders(argument, &mut callers);
        let beside_caller =
            callers.iter().filter(|&folder| *folder != call_folder).map(read).find(is_there);
        match beside_caller.unwrap_or_else(|| read(&call_folder)) {
            Ok(text) => Ok(Self { text, call: call.to_vec() }),
            Err(error) => {
                let cause = format!("cannot read {name:?}: {error}");
                Err(Mistake::new(span_of(argument), &cause, WAY_OUT))
            }
        }
    }

    /// Returns an item that fails to compile unless Rust reads the same text. `library` is the path
    /// of regc-static.
    pub fn check(&self, library: &TokenStream) -> TokenStream {
        let text = TokenTree::from(Literal::byte_string(self.text.as_bytes())).into();
        let message = TokenTree::from(Literal::string(WRONG_FILE)).into();
        let assertion = splice(
            "::core::assert!(#0::__is_same_text(#1, #2), #3)",
            &[library, &stream(&self.call), &text, &message],
        );
        let assertion = located(assertion, span_of(&self.call));
        splice("#[allow(long_running_const_eval)] const _: () = #0;", &[&assertion])
    }
}

/// Adds the folder in which each of `tokens` was written.
fn add_folders(tokens: &[TokenTree], folders: &mut Vec<PathBuf>) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => add_folders(&Vec::from_iter(group.stream()), folders),
            _ => folders.push(folder_of(token.span())),
        }
    }
}

fn folder_of(span: Span) -> PathBuf {
    match span.local_file() {
        Some(file) => file.parent().map(PathBuf::from).unwrap_or_default(),
        // An editor may not tell the file, and then the usual folder is the best guess.
        None => PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("src"),
    }
}
