//! Files of kinds that regc does not read, so that a message can name them.
//!
//! Nearly any text is a valid pattern file, and one may well hold `GIF89a` or `<svg`. So a kind is
//! named only on two signs together, such as a signature and bytes that are no text.

use std::path::Path;

use super::automaton::text::is_header;
use super::decode::{Decoded, decode};
use crate::Diagnostic;

/// A kind of file that regc does not read.
#[derive(Clone, Copy)]
pub struct Foreign {
    /// What it is, with its article.
    what: &'static str,
    way_out: &'static str,
}

const FROM_PICTURE: &str =
    "use the JFLAP, TikZ or DOT file that it was made from, or type the answer as plain text";
const FROM_DOCUMENT: &str = "save the expression or the transition table as plain text";
const FROM_SHEET: &str = "save the transition table as CSV, which is plain text";
const FROM_ARCHIVE: &str = "unpack it, and use the JFLAP file or the plain text inside";
const FROM_NOTATION: &str =
    "write the automaton as a transition table in plain text, or as JFLAP, TikZ or DOT";

/// A binary format.
struct Format {
    foreign: Foreign,
    /// What a file may begin with, where `?` is any byte.
    signatures: &'static [&'static [u8]],
    extensions: &'static [&'static str],
}

const fn format(
    what: &'static str,
    way_out: &'static str,
    signatures: &'static [&'static [u8]],
    extensions: &'static [&'static str],
) -> Format {
    Format { foreign: Foreign { what, way_out }, signatures, extensions }
}

const ZIP: &[&[u8]] = &[b"PK\x03\x04", b"PK\x05\x06"];
const OFFICE: &[&[u8]] = &[b"PK\x03\x04", b"\xD0\xCF\x11\xE0"];

/// Of those that share a signature, the first is for a file whose extension says nothing.
const FORMATS: [Format; 17] = [
    format("a PDF file", FROM_PICTURE, &[b"%PDF-"], &["pdf"]),
    format("a PostScript file", FROM_PICTURE, &[b"%!PS"], &["ps", "eps"]),
    format("a PNG image", FROM_PICTURE, &[b"\x89PNG"], &["png"]),
    format("a JPEG image", FROM_PICTURE, &[b"\xFF\xD8\xFF"], &["jpg", "jpeg"]),
    format("a GIF image", FROM_PICTURE, &[b"GIF87a", b"GIF89a"], &["gif"]),
    format("a WebP image", FROM_PICTURE, &[b"RIFF????WEBP"], &["webp"]),
    format("a HEIC image", FROM_PICTURE, &[b"????ftyphei", b"????ftypmif1"], &["heic", "heif"]),
    format("an AVIF image", FROM_PICTURE, &[b"????ftypavif"], &["avif"]),
    format("a TIFF image", FROM_PICTURE, &[b"II*\0", b"MM\0*"], &["tif", "tiff"]),
    format("a BMP image", FROM_PICTURE, &[b"BM????\0\0\0\0"], &["bmp"]),
    format("a zip archive", FROM_ARCHIVE, ZIP, &["zip", "jar"]),
    format("a Word document", FROM_DOCUMENT, OFFICE, &["docx", "doc"]),
    format("a document of a word processor", FROM_DOCUMENT, ZIP, &["odt", "pages"]),
    format("a spreadsheet", FROM_SHEET, OFFICE, &["xlsx", "xls", "ods", "numbers"]),
    format("a presentation", FROM_PICTURE, OFFICE, &["pptx", "ppt", "odp"]),
    format("a compressed archive", FROM_ARCHIVE, &[b"\x1F\x8B", b"\xFD7zXZ"], &["gz", "tgz", "xz"]),
    format("an archive", FROM_ARCHIVE, &[b"Rar!", b"7z\xBC\xAF"], &["rar", "7z", "tar"]),
];

/// The extensions of programs, and what their lines begin with.
const PROGRAM_EXTENSIONS: [&str; 8] = ["py", "java", "c", "cpp", "js", "ts", "hs", "rkt"];
const PROGRAM_LINES: [&str; 9] = [
    "import ",
    "from ",
    "def ",
    "class ",
    "public ",
    "#include",
    "function ",
    "const ",
    "(define ",
];
/// Keys that an automaton in YAML has.
const YAML_KEYS: [&str; 6] =
    ["states", "transitions", "transition_function", "delta", "table", "edges"];

impl Foreign {
    /// Why the file is not read and what to do, as a clause.
    #[cfg(feature = "classroom")]
    pub fn reason(self) -> String {
        format!("it is {}; {}", self.what, self.way_out)
    }

    pub(super) fn error(self) -> Diagnostic {
        Diagnostic::error(format!("this is {}, which regc does not read", self.what))
            .help(self.way_out)
    }
}

/// The kind of the file `name`, if regc does not read that.
pub fn of(name: &str, bytes: &[u8]) -> Option<Foreign> {
    let Decoded { text, error } = decode(bytes);
    let is_text = error.is_none() && !text.contains(is_control);
    binary(name, bytes, is_text).or_else(|| textual(&extension(name), text.trim()))
}

/// Whether `c` is a control character that no text has.
fn is_control(c: char) -> bool {
    c < '\t' || c == '\x1A'
}

/// The binary format of the file `name`. Some of those can be all ASCII.
fn binary(name: &str, bytes: &[u8], is_text: bool) -> Option<Foreign> {
    let extension = extension(name);
    let begins_with = |signature: &&[u8]| {
        bytes.len() >= signature.len()
            && signature.iter().zip(bytes).all(|(wanted, byte)| *wanted == b'?' || wanted == byte)
    };
    let is_signed = |format: &&Format| format.signatures.iter().any(begins_with);
    let is_named = |format: &&Format| format.extensions.contains(&&*extension);
    let signed = FORMATS.iter().find(is_signed).filter(|_| {
        let has_objects =
            bytes.starts_with(b"%PDF-") && bytes.windows(6).any(|six| six == b" 0 obj");
        !is_text || has_objects || bytes.iter().any(|&byte| is_control(byte.into()))
    });
    let named = FORMATS.iter().find(is_named).filter(|_| !is_text);
    let both = FORMATS.iter().filter(is_signed).find(is_named);
    both.or(signed).or(named).map(|format| format.foreign)
}

/// A file that is no valid pattern, and that is a page or a document.
pub(super) fn document(text: &str) -> Option<Foreign> {
    let start = text.trim_start().chars().take(20).collect::<String>().to_lowercase();
    if start.starts_with("<!doctype html") || start.starts_with("<html") {
        Some(Foreign { what: "a web page", way_out: FROM_DOCUMENT })
    } else if text.contains(r"\documentclass") || text.contains(r"\begin{document}") {
        let what = "a LaTeX document with neither a `tikzpicture` nor a transition table";
        Some(Foreign { what, way_out: FROM_NOTATION })
    } else {
        None
    }
}

fn textual(extension: &str, text: &str) -> Option<Foreign> {
    if text.starts_with(r"{\rtf") {
        Some(Foreign { what: "an RTF document", way_out: FROM_DOCUMENT })
    } else if is_xml_of("svg", text) || extension == "svg" && text.contains("<svg") {
        Some(Foreign { what: "an SVG image", way_out: FROM_PICTURE })
    } else if is_xml_of("mxfile", text) || is_xml_of("mxGraphModel", text) {
        Some(Foreign { what: "a drawing of draw.io", way_out: FROM_NOTATION })
    } else if is_other_xml(extension, text) {
        Some(Foreign { what: "XML that JFLAP did not save", way_out: FROM_NOTATION })
    } else if is_html_table(text) {
        Some(Foreign { what: "a table in HTML", way_out: FROM_SHEET })
    } else if ["#states", "#transitions"]
        .iter()
        .all(|key| text.lines().any(|line| line.trim() == *key))
    {
        Some(Foreign { what: "an automaton in FSM Simulator's notation", way_out: FROM_NOTATION })
    } else if is_mermaid(text) {
        Some(Foreign { what: "a Mermaid diagram", way_out: FROM_NOTATION })
    } else if is_yaml(extension, text) {
        Some(Foreign { what: "a YAML file", way_out: FROM_NOTATION })
    } else if is_program(extension, text) {
        Some(Foreign { what: "the source code of a program", way_out: FROM_NOTATION })
    } else {
        None
    }
}

/// Whether `text` is one element called `root`, and no pattern for such an element.
fn is_xml_of(root: &str, text: &str) -> bool {
    if !text.starts_with('<') || !text.ends_with(&format!("</{root}>")) {
        return false;
    }
    let has_header = text.starts_with("<?xml") || text.contains(" xmlns") && text.contains('\n');
    text.contains(&format!("<{root}")) && text.contains("=\"") && (has_header || !is_pattern(text))
}

/// Whether `text` has what a pattern for markup would.
fn is_pattern(text: &str) -> bool {
    [".*", ".+", "[^", r"\s", r"\d", r"\w"].iter().any(|idiom| text.contains(idiom))
}

/// Whether `text` has a table with the cells of two states on two symbols, or more.
fn is_html_table(text: &str) -> bool {
    let cells = text.matches("</td>").count() + text.matches("</th>").count();
    text.contains("<table") && text.contains("</table>") && cells >= 9 && !is_pattern(text)
}

fn is_other_xml(extension: &str, text: &str) -> bool {
    let has_header =
        text.starts_with("<?xml version=") || extension == "xml" && text.starts_with('<');
    let is_xml =
        has_header && text.contains("</") && text.ends_with('>') && !text.ends_with("</html>");
    is_xml && !["jff", "jflap"].contains(&extension) && !text.to_lowercase().contains("<structure")
}

fn is_mermaid(text: &str) -> bool {
    let is_frame = |line: &&str| ["```", "%%", "# "].iter().any(|mark| line.starts_with(mark));
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !is_frame(line));
    let words: Vec<_> =
        first.unwrap_or_default().trim_end_matches(';').split(' ').take(3).collect();
    let has_heading = matches!(
        words[..],
        ["stateDiagram" | "stateDiagram-v2"]
            | ["flowchart" | "graph", "LR" | "RL" | "TB" | "TD" | "BT"]
    );
    has_heading && text.contains("-->")
}

/// Unless the extension says so, it takes the key of an automaton, and nesting that `.fa` lacks.
fn is_yaml(extension: &str, text: &str) -> bool {
    let is_content = |line: &&str| {
        let line = line.trim();
        !line.is_empty() && !line.starts_with(['#', '%', '`']) && line != "---" && line != "..."
    };
    let lines = || text.lines().filter(is_content);
    let is_entry = |line: &str| line.trim_start().starts_with("- ") || yaml_key(line).is_some();
    if ["yaml", "yml"].contains(&extension) {
        return lines().next().is_some_and(is_entry)
            && lines().all(|line| is_entry(line) || line.starts_with([' ', ']', '}']));
    }
    let names_a_part = |line: &str| {
        let key = yaml_key(line).map(|(key, _)| key.to_lowercase());
        key.is_some_and(|key| YAML_KEYS.contains(&key.trim_matches(['"', '\''])))
    };
    lines().all(is_entry) && lines().any(names_a_part) && lines().any(is_nested)
}

/// Whether `line` is an item, or has a mapping or a list inside another. `(p, a): q` is an edge.
fn is_nested(line: &str) -> bool {
    let Some((key, value)) = yaml_key(line) else { return true };
    let could_be_fa = is_header(line) || key.ends_with([')', ' ']);
    key.starts_with("- ")
        || line.starts_with(' ') && !could_be_fa
        || value.starts_with('{') && value.contains(": ")
        || value.starts_with("[[")
}

/// The key and the value of a line of a mapping.
fn yaml_key(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    let (key, value) = line.split_once(": ").or_else(|| Some((line.strip_suffix(':')?, "")))?;
    let is_plain = |c: char| c.is_alphanumeric() || "_-,.'\"()[]$ ".contains(c);
    (!key.is_empty() && key.chars().all(is_plain)).then_some((key, value.trim()))
}

/// Python may consist of assignments, but in `1.c` an equation is more likely an answer.
fn is_program(extension: &str, text: &str) -> bool {
    let is_code = |line: &str| PROGRAM_LINES.iter().any(|start| line.starts_with(start));
    PROGRAM_EXTENSIONS.contains(&extension) && text.lines().any(is_code)
        || extension == "py" && text.contains(" = ")
}

/// The extension of the file `name`, in lower case.
pub(super) fn extension(name: &str) -> String {
    Path::new(name).extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
