//! Keeps expansions on disk, so that each is compiled once.
//!
//! # Problem
//!
//! rustc runs every macro of a crate again after any edit, and Cargo does not optimize macros. So
//! each keystroke in an editor would build all the automata again.
//!
//! # Idea
//!
//! An expansion depends only on its *key*, which is a text with the pattern and the options, and on
//! the build of regc. The build script gives each build a folder under the target folder. In it, an
//! *entry* is a file that is named after the hash of its key.
//!
//! # Example
//!
//! The entry for the key `a+` and the fields `code` and `17` has a checksum of the rest, and then
//! each text after its length:
//!
//! ```text
//! 5f0c9a2e77d3b146
//! 2
//! a+4
//! code2
//! 17
//! ```
//!
//! # Invariants
//!
//! - An entry counts only if its checksum and its whole key are right. So one that is damaged, half
//!   written by another process, or for another key of the same hash is just missing. That is why
//!   no lock is needed.
//! - A failure to read or write costs time, and is never an error.

use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The entries of one build of regc.
pub struct Store<'a> {
    pub folder: &'a Path,
}

impl Store<'_> {
    /// Returns the fields that were saved under `key`.
    pub fn load(&self, key: &str) -> Option<Vec<String>> {
        let entry = fs::read_to_string(self.path_of(key)).ok()?;
        let (checksum, mut rest) = entry.split_once('\n')?;
        if checksum != hash(rest) || take_text(&mut rest)? != key {
            return None;
        }
        let mut fields = Vec::new();
        while !rest.is_empty() {
            fields.push(take_text(&mut rest)?.to_string());
        }
        Some(fields)
    }

    /// Saves `fields` under `key`, if it can.
    pub fn save(&self, key: &str, fields: &[String]) {
        let mut texts = format!("{}\n{key}", key.len());
        for field in fields {
            texts += &format!("{}\n{field}", field.len());
        }
        _ = fs::write(self.path_of(key), format!("{}\n{texts}", hash(&texts)));
    }

    /// Removes the oldest entries, until the others have at most `most_bytes`.
    pub fn shrink_to(&self, most_bytes: u64) {
        let Ok(listing) = fs::read_dir(self.folder) else { return };
        let mut files: Vec<_> = listing.filter_map(|entry| File::at(entry.ok()?.path())).collect();
        let mut total: u64 = files.iter().map(|file| file.bytes).sum();
        // A build seldom has more than a few to remove, so they are not sorted.
        while total > most_bytes {
            let oldest = (0..files.len()).min_by_key(|&index| files[index].written);
            let Some(file) = oldest.map(|index| files.swap_remove(index)) else { return };
            _ = fs::remove_file(file.path);
            total -= file.bytes;
        }
    }

    fn path_of(&self, key: &str) -> PathBuf {
        self.folder.join(hash(key))
    }
}

/// The file of an entry.
struct File {
    path: PathBuf,
    bytes: u64,
    written: SystemTime,
}

impl File {
    fn at(path: PathBuf) -> Option<Self> {
        let metadata = fs::metadata(&path).ok()?;
        Some(Self { path, bytes: metadata.len(), written: metadata.modified().ok()? })
    }
}

/// Takes a text, with the line before it that has its length, from the start of `rest`.
fn take_text<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let (length, after) = rest.split_once('\n')?;
    let (text, after) = after.split_at_checked(length.parse().ok()?)?;
    *rest = after;
    Some(text)
}

fn hash(text: &str) -> String {
    let mut hasher = DefaultHasher::new();
    hasher.write(text.as_bytes());
    format!("{:016x}", hasher.finish())
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    fn fields() -> Vec<String> {
        ["3\nя\n", "", "static REGEX"].map(String::from).into()
    }

    #[test]
    fn an_entry_is_found_under_its_own_key_only() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store { folder: folder.path() };
        assert_eq!(store.load("a\n"), None);
        store.save("a\n", &fields());
        assert_eq!(store.load("a\n"), Some(fields()));
        // This is what two keys of one hash would see.
        fs::copy(store.path_of("a\n"), store.path_of("b")).unwrap();
        assert_eq!(store.load("b"), None);
    }

    #[test]
    fn any_damage_makes_an_entry_missing_until_it_is_saved_again() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store { folder: folder.path() };
        store.save("key", &fields());
        let whole = fs::read(store.path_of("key")).unwrap();
        for at in 0..whole.len() {
            let mut flipped = whole.clone();
            flipped[at] ^= 1;
            for damaged in [&flipped[..], &whole[..at], &[&whole[..], &whole[at..]].concat()] {
                fs::write(store.path_of("key"), damaged).unwrap();
                assert_eq!(store.load("key"), None, "{damaged:?}");
            }
        }
        store.save("key", &fields());
        assert_eq!(store.load("key"), Some(fields()));
    }

    #[test]
    fn a_store_that_cannot_be_written_stays_empty() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let store = Store { folder: file.path() };
        store.save("key", &fields());
        store.shrink_to(0);
        assert_eq!(store.load("key"), None);
    }

    #[test]
    fn a_reader_among_writers_sees_the_whole_entry_or_none() {
        let folder = tempfile::tempdir().unwrap();
        let store = &Store { folder: folder.path() };
        let large = &vec!["table ".repeat(5_000)];
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| {
                    for _ in 0..30 {
                        store.save("key", large);
                        assert!(store.load("key").is_none_or(|loaded| loaded == *large));
                    }
                });
            }
        });
        assert_eq!(store.load("key").as_ref(), Some(large));
    }

    #[test]
    fn the_oldest_entries_make_room() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store { folder: folder.path() };
        let keys = ["a", "b", "c"];
        for (key, seconds) in keys.into_iter().zip([2, 1, 3]) {
            store.save(key, &fields());
            let file = fs::File::options().write(true).open(store.path_of(key)).unwrap();
            file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(seconds)).unwrap();
        }
        store.shrink_to(2 * fs::metadata(store.path_of("a")).unwrap().len());
        assert_eq!(keys.map(|key| store.load(key).is_some()), [true, false, true]);
    }
}
