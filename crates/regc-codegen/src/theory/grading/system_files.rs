//! The files that come with submissions, and that no student wrote.

/// What Gradescope adds to its exports, and what systems leave in folders and archives.
const NAMES: [&str; 11] = [
    "submission_metadata.yml",
    "submission_metadata.json",
    "metadata.yml",
    "__MACOSX",
    ".DS_Store",
    "Icon\r",
    "Thumbs.db",
    "ehthumbs.db",
    "desktop.ini",
    "$RECYCLE.BIN",
    "System Volume Information",
];
/// How macOS names a file's attributes, and office programs their locks.
const PREFIXES: [&str; 3] = ["._", "~$", ".~lock."];
/// How Windows names the origin of a download, once that is copied to another system.
const SUFFIX: &str = "Zone.Identifier";

/// Returns whether the file or folder `name` holds no answer, whatever is in it.
pub fn is_system_file(name: &str) -> bool {
    NAMES.iter().any(|listed| listed.eq_ignore_ascii_case(name))
        || PREFIXES.iter().any(|prefix| name.starts_with(prefix))
        || name.ends_with(SUFFIX)
}
