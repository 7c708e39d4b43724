//! Writing a file so that no reader ever sees half of it, and nothing else is lost.
//!
//! The content goes into a temporary file beside the target, which is then renamed over it. A
//! rename replaces whatever has that name, so these cases are settled first:
//!
//! - A symbolic link is followed, and stays a link.
//! - A device, a pipe or an open descriptor such as `/dev/stdout` is written to directly.
//! - A file that is read-only, or that is a source of the output, is refused.
//! - A file that has the content already is left alone, so that its time does not change and Cargo
//!   rebuilds nothing.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use regc_backend::base::diagnostics::{Error, plain_error};
use regc_thompson::{Diagnostic, ErrorKind};

use super::origin::Origin;

/// The most symbolic links that are followed, as on Linux.
const MOST_LINKS: usize = 40;
const STDOUT: u32 = 1;
const STDERR: u32 = 2;

/// Whether the file at `path` holds `content`. Line ends that git has turned into CRLF are equal.
pub fn is_current(path: &Path, content: &str) -> Result<bool, Error> {
    match fs::read(path) {
        Ok(stored) => Ok(stored == content.as_bytes()
            || String::from_utf8_lossy(&stored).replace("\r\n", "\n") == content),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
        Err(error) => Err(plain_error(
            Diagnostic::error(format!("cannot read {}: {error}", path.display()))
                .of_kind(ErrorKind::Io)
                .help("check the path"),
        )),
    }
}

/// Replaces the file at `path` atomically, unless it holds `content` already. It must be none of
/// the `sources` that the content was made from.
pub fn write_file(path: &Path, content: &str, sources: &[Origin]) -> Result<(), Error> {
    let error = |cause: &str, help: &str| {
        let message = format!("cannot write {}: {cause}", path.display());
        plain_error(Diagnostic::error(message).of_kind(ErrorKind::Io).help(help))
    };
    if sources.iter().any(|source| is_source(path, source)) {
        return Err(error("it is the source, which would be lost", "name another file"));
    }
    deliver(path, content.as_bytes()).map_err(|cause| {
        error(&cause.to_string(), "name a file in a folder that exists and that you may write to")
    })
}

fn is_source(path: &Path, source: &Origin) -> bool {
    let source = match source {
        Origin::Given(_) => return false,
        Origin::File(source) => source,
        Origin::Stdin => Path::new("/dev/stdin"),
    };
    path.is_file() && identity(path).is_ok_and(|id| identity(source).is_ok_and(|other| id == other))
}

/// Returns a value that is equal for all the names of one file, hard links included.
#[cfg(unix)]
fn identity(path: &Path) -> io::Result<impl PartialEq + use<>> {
    use std::os::unix::fs::MetadataExt;
    fs::metadata(path).map(|metadata| (metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> io::Result<impl PartialEq + use<>> {
    fs::canonicalize(path)
}

/// Writes to what `path` leads to. A symbolic link stays, whether or not its target exists.
fn deliver(path: &Path, content: &[u8]) -> io::Result<()> {
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        if let Some(descriptor) = descriptor(&target) {
            return match descriptor {
                STDOUT => io::stdout().write_all(content).and_then(|()| io::stdout().flush()),
                STDERR => io::stderr().write_all(content),
                _ => File::options().append(true).open(&target)?.write_all(content),
            };
        }
        match (fs::read_link(&target), fs::metadata(&target)) {
            (Ok(next), _) => target = target.parent().unwrap_or(&target).join(next),
            // A device or a pipe must be written to, not replaced.
            (_, Ok(metadata)) if !metadata.is_file() => {
                return File::options().write(true).open(&target)?.write_all(content);
            }
            (_, existing) => return replace(&target, existing.ok(), content),
        }
    }
    Err(io::Error::other("its symbolic links form a circle"))
}

/// Returns the number of the open file that `path` names, as `/dev/fd/1` does. Whoever opened that
/// file has decided whether it is truncated, so it is only appended to.
fn descriptor(path: &Path) -> Option<u32> {
    let folder = fs::canonicalize(std::path::absolute(path).ok()?.parent()?).ok()?;
    let is_folder = |name: &&str| fs::canonicalize(name).is_ok_and(|real| real == folder);
    if !["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].iter().any(is_folder) {
        return None;
    }
    path.file_name()?.to_str()?.parse().ok()
}

/// Replaces the regular file `target`, or creates it. An `existing` file keeps its permissions.
fn replace(target: &Path, existing: Option<Metadata>, content: &[u8]) -> io::Result<()> {
    if let Some(metadata) = &existing {
        if metadata.len() == content.len() as u64 && fs::read(target)? == content {
            return Ok(());
        }
        // A rename asks only the folder's permission, so the file's own is asked here.
        if metadata.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
        File::options().write(true).open(target)?;
    }
    let temporary = temporary_beside(target);
    let mut file = File::create_new(&temporary)?;
    let written = file
        .write_all(content)
        .and_then(|()| existing.map_or(Ok(()), |old| file.set_permissions(old.permissions())));
    drop(file);
    written.and_then(|()| fs::rename(&temporary, target)).inspect_err(|_| {
        let _ = fs::remove_file(&temporary);
    })
}

/// Returns a path in the folder of `target` that no other process or thread uses.
fn temporary_beside(target: &Path) -> PathBuf {
    static MADE: AtomicUsize = AtomicUsize::new(0);
    target.with_file_name(format!(
        ".regc-{}-{}.tmp",
        std::process::id(),
        MADE.fetch_add(1, Ordering::Relaxed)
    ))
}
