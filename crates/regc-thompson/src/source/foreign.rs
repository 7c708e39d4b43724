//! Files of kinds that regc does not read, so that a message can name them.
//!
//! Nearly any text is a valid pattern file, and one may well hold `GIF89a` or `<svg`. So a kind is
//! named only on two signs together, such as a signature and bytes that are no text.

use std::path::Path;

use super::automaton::text::is_header;
use super::decode::{Decoded, decode};
use crate::CollectVec;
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
const FROM_FLEX: &str = "write its rules as a lexer file, which is plain text in TOML: a `[[token]]` for each rule, `[define]` for the definitions, and `mode` for a start condition";

/// A binary format.
struct Format {
    foreign: Foreign,
    /// The bytes that such a file may begin with, where `?` is any byte.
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

/// The binary formats. Where several share a signature, the first is named if the extension does
/// not decide.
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
/// The extensions of flex's files and those of its relatives, and what their directives begin with.
const FLEX_EXTENSIONS: [&str; 7] = ["l", "ll", "lex", "flex", "jflex", "lpp", "lxx"];
const FLEX_DIRECTIVES: [&str; 5] = ["%{", "%option ", "%top", "%x ", "%s "];
/// Keys that an automaton in YAML has.
const YAML_KEYS: [&str; 6] =
    ["states", "transitions", "transition_function", "delta", "table", "edges"];

impl Foreign {
    /// Returns why the file is not read and what to do, as a clause.
    #[cfg(feature = "classroom")]
    pub fn reason(self) -> String {
        format!("it is {}; {}", self.what, self.way_out)
    }

    pub(super) fn error(self) -> Diagnostic {
        Diagnostic::error(format!("this is {}, which regc does not read", self.what))
            .help(self.way_out)
    }
}

/// Returns the kind of the file `name`, if it is one that regc does not read.
pub fn of(name: &str, bytes: &[u8]) -> Option<Foreign> {
    let Decoded { text, error } = decode(bytes);
    let is_text = error.is_none() && !text.contains(is_control);
    binary(name, bytes, is_text).or_else(|| textual(&extension(name), text.trim()))
}

/// Whether `c` is a control character that no text has.
fn is_control(c: char) -> bool {
    c < '\t' || c == '\x1A'
}

/// Returns the binary format of the file `name`. It takes two of three signs: the signature, the
/// extension, and content that is no text. A PDF can be all ASCII, so its objects count as that.
fn binary(name: &str, bytes: &[u8], is_text: bool) -> Option<Foreign> {
    let extension = extension(name);
    let is_signed =
        |format: &&Format| format.signatures.iter().any(|signature| begins_with(bytes, signature));
    let is_named = |format: &&Format| format.extensions.contains(&&*extension);
    if let Some(format) = FORMATS.iter().filter(is_signed).find(is_named) {
        return Some(format.foreign);
    }
    if let Some(format) = FORMATS.iter().find(is_signed)
        && (!is_text || has_pdf_objects(bytes) || bytes.iter().any(|&byte| is_control(byte.into())))
    {
        return Some(format.foreign);
    }
    FORMATS.iter().find(is_named).filter(|_| !is_text).map(|format| format.foreign)
}

fn begins_with(bytes: &[u8], signature: &[u8]) -> bool {
    bytes.len() >= signature.len()
        && signature.iter().zip(bytes).all(|(wanted, byte)| *wanted == b'?' || wanted == byte)
}

fn has_pdf_objects(bytes: &[u8]) -> bool {
    bytes.starts_with(b"%PDF-") && bytes.windows(6).any(|six| six == b" 0 obj")
}

/// Returns the kind of `text` if it is a web page or a LaTeX document. The caller knows the second
/// sign: that the text is no valid pattern.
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

/// Returns the kind of `text`, if it is in a textual format that regc does not read.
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
    } else if is_flex(extension, text) {
        Some(Foreign { what: "a lexer for lex or flex", way_out: FROM_FLEX })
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

/// Whether `text` has an idiom of regex syntax, and so may be a pattern that matches markup.
fn is_pattern(text: &str) -> bool {
    [".*", ".+", "[^", r"\s", r"\d", r"\w"].iter().any(|idiom| text.contains(idiom))
}

/// Whether `text` has a table of at least 9 cells, as two states on two symbols need with their
/// titles.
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

/// Whether `text` is for flex: it has the line that begins the rules, and an extension or a
/// directive of flex. A grammar for yacc has such lines too, and a lexer file may quote them.
fn is_flex(extension: &str, text: &str) -> bool {
    let is_directive = |line: &str| FLEX_DIRECTIVES.iter().any(|start| line.starts_with(start));
    let is_other = extension == "toml" || text.contains("[[token]]") || text.contains("%token");
    text.lines().any(|line| line.split_whitespace().next() == Some("%%"))
        && (FLEX_EXTENSIONS.contains(&extension) || !is_other && text.lines().any(is_directive))
}

fn is_mermaid(text: &str) -> bool {
    let is_frame = |line: &&str| ["```", "%%", "# "].iter().any(|mark| line.starts_with(mark));
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !is_frame(line));
    let words: Vec<_> =
        first.unwrap_or_default().trim_end_matches(';').split(' ').take(3).collect_vec();
    let has_heading = matches!(
        words[..],
        ["stateDiagram" | "stateDiagram-v2"]
            | ["flowchart" | "graph", "LR" | "RL" | "TB" | "TD" | "BT"]
    );
    has_heading && text.contains("-->")
}

/// Whether `text` is YAML. Unless the extension says so, it must have a key that an automaton has,
/// and nesting that a `.fa` file lacks.
fn is_yaml(extension: &str, text: &str) -> bool {
    let is_content = |line: &&str| {
        let line = line.trim();
        !line.is_empty() && !line.starts_with(['#', '%', '`']) && line != "---" && line != "..."
    };
    let lines = || text.lines().filter(is_content);
    let is_entry = |line: &str| line.trim_start().starts_with("- ") || yaml_entry(line).is_some();
    if ["yaml", "yml"].contains(&extension) {
        return lines().next().is_some_and(is_entry)
            && lines().all(|line| is_entry(line) || line.starts_with([' ', ']', '}']));
    }
    let names_a_part = |line: &str| {
        let key = yaml_entry(line).map(|entry| entry.key.to_lowercase());
        key.is_some_and(|key| YAML_KEYS.contains(&key.trim_matches(['"', '\''])))
    };
    lines().all(is_entry) && lines().any(names_a_part) && lines().any(is_nested)
}

/// Whether `line` is an item, or has a mapping or a list inside another. `(p, a): q` is an edge.
fn is_nested(line: &str) -> bool {
    let Some(YamlEntry { key, value }) = yaml_entry(line) else { return true };
    let could_be_fa = is_header(line) || key.ends_with([')', ' ']);
    key.starts_with("- ")
        || line.starts_with(' ') && !could_be_fa
        || value.starts_with('{') && value.contains(": ")
        || value.starts_with("[[")
}

/// A line of a YAML mapping.
struct YamlEntry<'a> {
    key: &'a str,
    value: &'a str,
}

fn yaml_entry(line: &str) -> Option<YamlEntry<'_>> {
    let line = line.trim();
    let (key, value) = line.split_once(": ").or_else(|| Some((line.strip_suffix(':')?, "")))?;
    let is_plain = |c: char| c.is_alphanumeric() || "_-,.'\"()[]$ ".contains(c);
    (!key.is_empty() && key.chars().all(is_plain)).then_some(YamlEntry { key, value: value.trim() })
}

/// Whether `text` is source code. Python may consist of assignments alone, but in a file such as
/// `1.c` an equation is more likely the answer to exercise 1c.
fn is_program(extension: &str, text: &str) -> bool {
    let is_code = |line: &str| PROGRAM_LINES.iter().any(|start| line.starts_with(start));
    PROGRAM_EXTENSIONS.contains(&extension) && text.lines().any(is_code)
        || extension == "py" && text.contains(" = ")
}

/// Returns the extension of the file `name`, in lower case.
pub(super) fn extension(name: &str) -> String {
    Path::new(name).extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
