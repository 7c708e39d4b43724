use regc::lazy::*;

fn main() {
    let (_, _) = regex_captures!("(a)(b)", "ab").unwrap();
    let (_, _, _) = bytes_regex_captures!("(a)", b"a").unwrap();
    regex_replace!("(a)(b)", "ab", |_, a| a);
    bytes_regex_replace_all!("a", b"a", |_, a: &[u8]| a);
    regex_if!("(?<name>a)", "a", nmae.len());
    regex_is_match!("a"g, "a");
    regex_is_match!("a("i, "a");
    regex_is_match!("a");
    regex_find!("a", "a", "b");
    regex_find!("a", 1);
    regex_switch!("a", "a" => 1, _ => 2);
    regex_switch!("a", "a" => 1, "[" => 2);
    regex_switch!("a", "a");
}
