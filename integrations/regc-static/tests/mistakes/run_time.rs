use regc::{Regex, RegexBuilder, RegexSet, RegexSetBuilder, bytes, fancy};

fn main() -> Result<(), regc::Error> {
    let pattern = String::from("a");
    Regex::new(&pattern)?.is_match("a");
    RegexSet::new(["a", "b"]).unwrap().is_match("a");
    RegexBuilder::new("a").case_insensitive(true).build()?.is_match("a");
    RegexSetBuilder::new(["a"]).build().unwrap();
    bytes::Regex::new("a")?;
    bytes::RegexSet::new(["a"])?;
    let mut builder = bytes::RegexBuilder::new("a");
    builder.unicode(false);
    fancy::Regex::new("a").unwrap();
    fancy::RegexBuilder::new("a").backtrack_limit(1).build().unwrap();
    Regex::compile("a");
    fancy::Regex::compile("a");
    Ok(())
}
