//! Writing a file so that no reader ever sees half of it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use regc_thompson::Diagnostic;

use crate::base::diagnostics::Error;
use crate::base::diagnostics::plain_error;

/// Whether the file at `path` holds `content`. Line ends that git has turned into CRLF are equal.
pub fn is_current(path: &Path, content: &str) -> Result<bool, Error> {
    match fs::read(path) {
        Ok(stored) => Ok(stored == content.as_bytes()
            || String::from_utf8_lossy(&stored).replace("\r\n", "\n") == content),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
        Err(error) => Err(plain_error(
            Diagnostic::error(format!("cannot read {}: {error}", path.display()))
                .help("check the path"),
        )),
    }
}

/// Replaces the file at `path` atomically, unless it holds `content` already.
pub fn write_file(path: &Path, content: &str) -> Result<(), Error> {
    replace(path, content.as_bytes()).map_err(|error| {
        let message = format!("cannot write {}: {error}", path.display());
        plain_error(
            Diagnostic::error(message)
                .help("name a file in a folder that exists and that you may write to"),
        )
    })
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe must be written to, not replaced.
        return File::options().write(true).open(path)?.write_all(content);
    }
    // A symbolic link stays, and what it points to is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    if existing.as_ref().is_some_and(|metadata| metadata.len() == content.len() as u64)
        && fs::read(&target)? == content
    {
        return Ok(());
    }
    let temporary = temporary_beside(&target);
    let mut file = File::create_new(&temporary)?;
    let written = file
        .write_all(content)
        .and_then(|()| existing.map_or(Ok(()), |old| file.set_permissions(old.permissions())));
    drop(file);
    written.and_then(|()| fs::rename(&temporary, &target)).inspect_err(|_| {
        let _ = fs::remove_file(&temporary);
    })
}

fn temporary_beside(target: &Path) -> PathBuf {
    static MADE: AtomicUsize = AtomicUsize::new(0);
    target.with_file_name(format!(
        ".regc-{}-{}.tmp",
        std::process::id(),
        MADE.fetch_add(1, Ordering::Relaxed)
    ))
}
