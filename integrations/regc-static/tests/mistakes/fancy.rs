use regc::fancy::{Regex, regex};

static REPEATED_WORD: &Regex = regex!(r"\b(\w+) \1\b");

fn main() {
    regc::regex!(concat!("<([a-z]+)>", r"</\1>"));
    regex!(r"(\((?:[^()]|\g<1>)*\))");
    regex!(r"(?<=a\K)b");
    regex!("(?<=a");
}
