//! The attributes that a lexer asks for on its enum `Token`.

use super::errors::Errors;
use super::spec::{LexerSpec, Text};
use crate::identifier::identifier;
use crate::text::mention;

/// A type that `repr` can name.
struct Repr {
    name: &'static str,
    /// It can number `1 << bits` variants from 0 on. `usize`, `isize` and `C` count as 32 bits
    /// wide, and `u64` as one bit less than it is, so that the shift cannot overflow.
    bits: u32,
}

const REPRS: [Repr; 11] = [
    Repr { name: "u8", bits: 8 },
    Repr { name: "u16", bits: 16 },
    Repr { name: "u32", bits: 32 },
    Repr { name: "u64", bits: 63 },
    Repr { name: "usize", bits: 32 },
    Repr { name: "i8", bits: 7 },
    Repr { name: "i16", bits: 15 },
    Repr { name: "i32", bits: 31 },
    Repr { name: "i64", bits: 63 },
    Repr { name: "isize", bits: 31 },
    Repr { name: "C", bits: 31 },
];

/// What the generated enum `Token` has beside its variants.
#[derive(Debug, Default)]
pub struct Enumeration {
    /// The paths of its derive macros, each once.
    pub derives: Vec<String>,
    /// Its `#[repr]`, which is wide enough for all the variants.
    pub repr: Option<&'static str>,
}

impl Enumeration {
    /// Checks `derive` and `repr`. Both are pasted into the output, so neither may be other code.
    pub(super) fn checked(spec: &LexerSpec, errors: &mut Errors) -> Self {
        let mut derives = Vec::new();
        for path in &spec.derives {
            if !is_path(&path.value) {
                let message = format!("{} is no path of a derive macro", mention(&path.value));
                let help = r#"write one path in each string, as in `derive = ["Display", "serde::Serialize"]`"#;
                errors.add(message, path.span.clone(), help);
            } else if !derives.contains(&path.value) {
                derives.push(path.value.clone());
            }
        }
        let repr = spec.repr.as_ref().and_then(|name| checked_repr(name, spec.rules.len(), errors));
        Self { derives, repr }
    }
}

/// Whether `text` is a Rust path, such as `::serde::Serialize`.
fn is_path(text: &str) -> bool {
    let is_segment = |name: &str| name == "crate" || identifier(name).as_deref() == Some(name);
    text.strip_prefix("::").unwrap_or(text).split("::").all(is_segment)
}

/// Returns the type `name`, if it is one that can number so many `variants`.
fn checked_repr(name: &Text, variants: usize, errors: &mut Errors) -> Option<&'static str> {
    let span = name.span.clone();
    let Some(repr) = REPRS.iter().find(|repr| repr.name == name.value) else {
        let help = r#"name an integer type, as in `repr = "u16"`"#;
        errors.add(format!("{} is no `repr`", mention(&name.value)), span, help);
        return None;
    };
    if variants as u64 > 1 << repr.bits {
        errors.add(format!("{variants} variants do not fit this type"), span, "name a wider one");
        return None;
    }
    Some(repr.name)
}
