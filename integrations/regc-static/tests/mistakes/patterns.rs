use regc::{regex, regex_set};

const NAMED: &str = "a";

fn main() {
    regex!(r"\d+(a|b");
    regex!(concat!("[a-z]+", r"(x+)\1", "b"));
    regex!(r"(?-u:\xFF)");
    regex!("((a{1000}){1000}){1000}");
    regex!(NAMED);
    regex!(b"a");
    regex!(format!("a"));
    regex!(include_str!("missing.re"));
    regex!("a", "i");
    regex!();
    regex_set!["a", "", r"\p{Klingon}", "b"];
    regc::bytes::regex!(r"a*|\b");
}
