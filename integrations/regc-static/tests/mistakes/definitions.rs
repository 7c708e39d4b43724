const PART: &str = "a";

regc::patterns! {
    define digit = "[0-9]";
    define digit = r"\d";
    define number = concat!("-?", "(?&digits)+", r"(?:\.(?&digits)+)?");
    define broken = concat!("a", "[z-a]");
    define open = "a)(b";
    define ping = "a(?&pong)";
    define pong = "b(?&ping)";
    define constant = PART;
    define named = "(?<name>a)";

    static SPOILED = "(?&number)(?&broken)(?&open)(?&ping)(?&constant)";
    static MISSING = "x(?&nowhere)";
    static OWN = "(?&digit)(";
    static PLAIN = concat!("a", "b{2,1}");
    static TWICE = "(?&named)(?&named)";
    static NUMBERED = r"(?&named)(b)\1";
    static FORMATTED = format!("{PART}+");
    static SET = ["(?&digit)", "(?&none)", "a"B];
}

regc::patterns! {
    define a = "(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)";
    define b = "(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)";
    define c = "(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)";
    define d = "(?&e)(?&e)(?&e)(?&e)(?&e)(?&e)(?&e)(?&e)(?&e)(?&e)(?&e)(?&e)(?&e)(?&e)(?&e)(?&e)";
    define e = "(?&f)(?&f)(?&f)(?&f)(?&f)(?&f)(?&f)(?&f)(?&f)(?&f)(?&f)(?&f)(?&f)(?&f)(?&f)(?&f)";
    define f = "(?&g)(?&g)(?&g)(?&g)(?&g)(?&g)(?&g)(?&g)(?&g)(?&g)(?&g)(?&g)(?&g)(?&g)(?&g)(?&g)";
    define g = "abcdefghijklmnopqrstuvwxyz";
    static HUGE = "(?&a)";
    static LATER = "(?&g)";
}

regc::patterns! { define a = "a" static A = "(?&a)"; }
regc::patterns! { pub define a = "a"; }
regc::patterns! { let a = "a"; }
regc::patterns! { static A; }
regc::fancy::patterns! { static FANCY = ["a", "b"]; }

fn main() {
    for regex in [SPOILED, MISSING, OWN, PLAIN, TWICE, NUMBERED, FORMATTED, HUGE, LATER] {
        regex.is_match(PART);
    }
    SET.is_match(PART);
}
