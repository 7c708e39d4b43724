//! Where a source comes from, and reading it from there.

use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use regc_backend::base::diagnostics::{Error, plain_error};
use regc_backend::base::text;
use regc_backend::source::read::Input;
use regc_thompson::{Diagnostic, ErrorKind, Limit, Limits};

/// The most characters of a path that a message repeats.
const LONGEST_PATH: usize = 300;

/// Where a source comes from.
#[derive(Clone, Debug)]
pub enum Origin {
    /// The caller has it.
    Given(Input),
    /// A file.
    File(PathBuf),
    /// Standard input.
    Stdin,
}

impl Origin {
    /// Reads the source. Of one that is too large, it reads only enough for the compiler to refuse
    /// it.
    pub fn read(&self, limits: &Limits) -> Result<Input, Error> {
        match self {
            Self::Given(input) => Ok(input.clone()),
            Self::File(path) => {
                let name = path.to_string_lossy().into_owned();
                Ok(Input::File { bytes: bytes_of(&name, File::open(path), limits)?, name })
            }
            Self::Stdin => bytes_of("stdin", Ok(io::stdin()), limits).map(Input::Stdin),
        }
    }
}

fn bytes_of(name: &str, reader: io::Result<impl Read>, limits: &Limits) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    // Decoding asks the budget for 8 bytes for each byte of the file. The limit is in MiB.
    let most = (limits.get(Limit::Memory) << 20) / 8;
    reader.and_then(|reader| reader.take(most + 1).read_to_end(&mut bytes)).map_err(|error| {
        plain_error(
            Diagnostic::error(format!(
                "cannot read {}: {error}",
                text::excerpt(name, LONGEST_PATH)
            ))
            .of_kind(ErrorKind::Io)
            .help("check the path, which is relative to the current folder"),
        )
    })?;
    Ok(bytes)
}
