//! `accepts` on long inputs beyond ASCII, whose characters are classified without being decoded.

use fastrand::Rng;
use regc_codegen::Builder;

use crate::support::emitted::{Case, assert_agree};
use crate::support::oracle::Oracle;
use crate::support::plans::{LEVELS, at_level, missing};
use crate::support::size::Size;

/// Characters of one to four bytes, all of which `\w` has.
const SCRIPTS: [&str; 6] =
    ["abc", "яжЁ", "中文の한", "𝛃𠀀", "aaaaaaaaaaaaaaaaaaaaaaaaaé", "aяকᚠ中𝛃"];

/// `pattern` on `inputs` at each level of instructions. Its fullest plan must have each of `marks`.
fn cases(pattern: &str, marks: &[&str], inputs: &[Vec<u8>]) -> [Case; 4] {
    assert_eq!(missing([&Builder::pattern(pattern).simd(true)], marks), [""; 0], "{pattern}");
    let expected = Oracle::new(pattern, false).verdicts(inputs);
    assert!(expected.iter().any(|case| case.1 == "true"), "{pattern} accepts no input");
    LEVELS.map(|level| Case {
        name: format!("{pattern} ({level:?})"),
        builder: at_level(Builder::pattern(pattern), level),
        asker: "accepts",
        expected: expected.clone(),
    })
}

/// Characters of `script` at random, up to at least `length` bytes.
fn text(rng: &mut Rng, script: &str, length: usize) -> Vec<u8> {
    let letters = script.chars().collect::<Vec<_>>();
    let mut text = String::new();
    while text.len() < length {
        text.push(letters[rng.usize(..letters.len())]);
    }
    text.into_bytes()
}

in_two_sizes!(every_character_gets_its_class);
fn every_character_gets_its_class(size: Size) {
    // Two characters of each of 600 blocks, which makes more boxes than the groups can hold.
    let scattered: String = (0x800..0xA000)
        .filter(|scalar| scalar % 64 == scalar / 64 % 61 || scalar % 64 == scalar / 64 % 59)
        .filter_map(char::from_u32)
        .collect();
    let partitions: [(&[&str], &str, &str); 5] = [
        (&[r"\w"], "", "classify"),
        (&[r"\p{Lu}", r"\p{Ll}", r"\pN", r"\p{Han}"], "", "class_by_suffix"),
        (&["[а-я]"], "|={12}", "bytes: spelling"),
        (&[&format!("[{scattered}]")], "", "narrowing"),
        (&[r"\pL", r"\pM"], "|={90}", "class_buffer"),
    ];
    let mut all = Vec::new();
    for (classes, more, mark) in partitions {
        // Each character is followed by the number of its class.
        let rest = format!(r"[\x{{80}}-\x{{10FFFF}}--[{}]]", classes.concat());
        let classes: Vec<_> = classes.iter().copied().chain([&rest[..]]).collect();
        let arms: Vec<_> =
            (0..).zip(&classes).map(|(tag, class)| format!("{class}{tag}")).collect();
        let members: Vec<_> =
            classes.iter().map(|class| regex::Regex::new(class).unwrap()).collect();
        let scalars = (0x80..0x1_2000).chain((0x1_2000..0x11_0000).step_by(97));
        let tagged = scalars.filter_map(char::from_u32).map(|c| {
            let tag = members.iter().position(|class| class.is_match(c.encode_utf8(&mut [0; 4])));
            format!("{c}{}", tag.unwrap())
        });
        let tagged: Vec<_> = tagged.collect();
        let inputs: Vec<_> =
            tagged.chunks(6_000).map(|chunk| chunk.concat().into_bytes()).collect();
        let cases = cases(&format!("(?:{}{more})*", arms.join("|")), &[mark], &inputs);
        assert!(cases[0].expected.iter().all(|case| case.1 == "true"));
        all.extend(cases);
    }
    assert_agree(&size.sample(7, all), true);
}

in_two_sizes!(each_fault_is_found_in_each_script_at_each_place);
fn each_fault_is_found_in_each_script_at_each_place(size: Size) {
    let faults: [&[u8]; 17] = [
        b"",
        b"~",
        "€".as_bytes(),
        "🦀".as_bytes(),
        b"\x80",
        b"\xD1",
        b"\xE4",
        b"\xE4\xB8",
        b"\xE4a\xAD",
        b"\xE4\xB8\xAD\xAD",
        b"\xF0\x9D\x9B",
        b"\xC1\xA1",
        b"\xE0\x91\x8F",
        b"\xED\xA0\x80",
        b"\xF0\x84\xB8\xAD",
        b"\xF4\x90\x80\x80",
        b"\xFF",
    ];
    let rng = &mut Rng::with_seed(3);
    let mut inputs = Vec::new();
    for script in SCRIPTS {
        for fault in faults {
            // At the ends, around a block, and around the ends of the first chunks.
            let places = [0, 60, 61, 62, 63, 64, 509, 511, 512, 1_024, 2_046, 2_048, 7_000];
            for place in places {
                let lead_in = text(rng, script, place.max(3) - 3);
                let padding = vec![b'a'; place - lead_in.len().min(place)];
                for after in [0, 300] {
                    inputs.push([&padding, &lead_in, fault, &text(rng, script, after)].concat());
                }
            }
        }
        inputs.extend((250..330).chain([18_432, 40_000]).map(|length| text(rng, script, length)));
    }
    // The counts show a character that is lost or read twice.
    let patterns: [(&str, &[&str]); 5] = [
        (r"(?:\w\w)*", &["class_by_suffix: stride 4", "classify"]),
        (r"(?:\w\w\w|€|~~)*", &["class_by_suffix: stride 2"]),
        (r"(?:\w{13})*", &["class_buffer", "shuffle"]),
        (r"[^~]*", &["bytes: spelling", "narrowing"]),
        (r"(?:\w{7})*|(?:\w{11})*", &["class_buffer"]),
    ];
    let all: Vec<_> =
        patterns.iter().flat_map(|(pattern, marks)| cases(pattern, marks, &inputs)).collect();
    assert_agree(&size.sample(7, all), true);
}
