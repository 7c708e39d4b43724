//! Turns HTML, as web forms save it, into plain text.
//!
//! `<p>a<sup>*</sup>&cup;b</p>` becomes the line `a^{*}∪b`. Only the tags of known elements are
//! removed, and only if the alphabet cannot spell them: an exercise may be about tags.

use regc_backend::base::text::truncated;

use super::symbols::Symbols;

/// The elements that begin and end a line.
const BLOCKS: &str = "!doctype ?xml html body p div br hr pre blockquote section article main \
                      ol ul li dl dt dd table thead tbody tr h1 h2 h3 h4 h5 h6 center";
/// The elements that only style their text.
const INLINE: &str = "span b i u em strong code tt kbd samp var font a mark small big ins label \
                      td th img meta link o:p";
/// The elements whose content is no part of the answer.
const HIDDEN: &str = "head style script title s del strike";
/// The most bytes of a tag. Word processors put long styles into them.
const LONGEST_TAG: usize = 2_000;

/// An opening or a closing tag.
struct Tag {
    name: String,
    is_closing: bool,
    length: usize,
}

/// Returns `text` without its tags, and with its entities decoded.
pub(super) fn to_text(text: &str, symbols: &Symbols) -> String {
    // A key may be a pattern for tags, but such a pattern has none of these.
    let is_page = ["<!DOCTYPE", "<!doctype", "<sup>", "&cup;"].iter().any(|it| text.contains(it))
        || text.contains('∪') && ["<p>", "<p ", "<div"].iter().any(|tag| text.starts_with(tag));
    let is_markup = |written: &str| !symbols.can_spell(written) || is_page && !symbols.is_known();
    let plain = without_tags(text, &is_markup);
    if is_markup("&;") { html_escape::decode_html_entities(&plain).into() } else { plain }
}

fn without_tags(text: &str, is_markup: &dyn Fn(&str) -> bool) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some(start) = rest.find('<') {
        plain += &rest[..start];
        rest = &rest[start..];
        if rest.starts_with("<!--") && is_markup("<!-->") {
            rest = rest.split_once("-->").map_or("", |(_, after)| after);
            continue;
        }
        let Some(tag) = Tag::at(rest).filter(|tag| is_markup(&rest[..tag.length])) else {
            plain.push('<');
            rest = &rest[1..];
            continue;
        };
        plain += tag.replacement();
        rest = &rest[tag.length..];
        if !tag.is_closing && is_in(HIDDEN, &tag.name) {
            rest = after_element(rest, &tag.name);
        }
    }
    plain + rest
}

/// Returns what follows the first tag in `text` that closes the element `name`.
fn after_element<'a>(text: &'a str, name: &str) -> &'a str {
    let after_tag = |(start, _)| {
        let tag = Tag::at(&text[start..]).filter(|tag| tag.name == name)?;
        Some(&text[start + tag.length..])
    };
    text.match_indices("</").find_map(after_tag).unwrap_or("")
}

/// Returns whether `name` is among `names`, which spaces separate.
fn is_in(names: &str, name: &str) -> bool {
    names.split(' ').any(|listed| listed == name)
}

impl Tag {
    /// Parses the tag that `text` begins with, if its element is known.
    fn at(text: &str) -> Option<Self> {
        let window = &truncated(text, LONGEST_TAG)[1..];
        let inside = &window[..window.find(['<', '>'])?];
        if !window[inside.len()..].starts_with('>') {
            return None;
        }
        let words = inside.strip_prefix('/').unwrap_or(inside);
        let name = words.split([' ', '\n', '\t', '/']).next()?.to_ascii_lowercase();
        let is_known = [BLOCKS, INLINE, HIDDEN, "sup sub"].iter().any(|names| is_in(names, &name));
        // A line above an expression is its complement, so that tag is more than a style.
        (is_known && !inside.contains("overline")).then(|| Self {
            name,
            is_closing: inside.starts_with('/'),
            length: inside.len() + "<>".len(),
        })
    }

    /// Returns the plain text that takes the place of the tag.
    fn replacement(&self) -> &'static str {
        match self.name.as_str() {
            "sup" | "sub" if self.is_closing => "}",
            "sup" => "^{",
            "sub" => "_{",
            "li" if !self.is_closing => "\n* ",
            "td" | "th" => "  ",
            name if is_in(BLOCKS, name) => "\n",
            _ => "",
        }
    }
}
