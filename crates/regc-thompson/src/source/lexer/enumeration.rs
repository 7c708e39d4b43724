//! What a lexer file asks of its `Token`.

use super::values::{Value, Values};
use crate::identifier::identifier;
use crate::text::mention;

/// Each type that `repr` can name, with the bits that its numbers from 0 on have.
const REPRS: [(&str, u32); 11] = [
    ("u8", 8),
    ("u16", 16),
    ("u32", 32),
    ("u64", 63),
    ("usize", 32),
    ("i8", 7),
    ("i16", 15),
    ("i32", 31),
    ("i64", 63),
    ("isize", 31),
    ("C", 31),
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
    pub(super) fn read(
        derive: Option<&Value>,
        repr: Option<&Value>,
        variants: usize,
        values: &mut Values,
    ) -> Self {
        let is_empty =
            |list: &&Value| list.get_ref().as_array().is_some_and(|list| list.is_empty());
        let mut derives = Vec::new();
        for path in derive
            .filter(|list| !is_empty(list))
            .map_or(Vec::new(), |list| values.texts(list, "derive"))
        {
            let is_segment =
                |name: &str| name == "crate" || identifier(name).is_some_and(|own| own == name);
            if !path.value.strip_prefix("::").unwrap_or(&path.value).split("::").all(is_segment) {
                let help = r#"write one path in each string, as in `derive = ["Display", "serde::Serialize"]`"#;
                values.fail::<()>(
                    format!("{} is no path of a derive macro", mention(&path.value)),
                    path.span,
                    help,
                );
            } else if !derives.contains(&path.value) {
                derives.push(path.value);
            }
        }
        let repr = repr.and_then(|repr| values.text(repr)).and_then(|repr| {
            match REPRS.iter().find(|known| known.0 == repr.value) {
                Some(&(name, bits)) if variants as u64 <= 1 << bits => Some(name),
                Some(_) => values.fail(
                    format!("{variants} variants do not fit this type"),
                    repr.span,
                    "name a wider one",
                ),
                None => values.fail(
                    format!("{} is no `repr`", mention(&repr.value)),
                    repr.span,
                    r#"name an integer type, as in `repr = "u16"`"#,
                ),
            }
        });
        Self { derives, repr }
    }
}
