//! The text of a source, which the spans of diagnostics point into.

/// The text of a source.
#[derive(Clone, Debug)]
pub struct Document {
    /// What messages call it, such as the path of a file.
    pub name: String,
    /// The text. In that of a file, each line end is `\n`.
    pub text: String,
    /// Whether it is more than a pattern argument. A message that has no span names a file, and
    /// does not name a pattern.
    pub is_file: bool,
}

impl Document {
    /// Creates the document of a file, or of rules that take the place of one.
    pub fn file(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { is_file: true, ..Self::argument(name, text) }
    }

    /// Creates the document of a text that was given directly, such as a pattern.
    pub fn argument(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), is_file: false }
    }
}
