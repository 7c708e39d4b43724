//! Which levels of x86-64 instructions the tests run on this machine.
//!
//! Code for a level that the processor lacks runs a lower one, and so passes every test.

use regc_codegen::{Api, Builder, Isa};

use crate::support::emitted::build_and_run;
use crate::support::plans::{host_has, record_level};

/// A level, with its name and the type that stands for it in emitted code.
const LEVELS: [(Isa, &str, &str); 3] =
    [(Isa::Sse2, "SSE2", "Sse2"), (Isa::Avx2, "AVX2", "Avx2"), (Isa::Avx512, "AVX-512", "Avx512")];

/// `library`, in which each level sets its bit of `RAN` when its vectors are loaded.
fn with_marks(mut library: String) -> String {
    for (bit, (_, _, token)) in LEVELS.iter().enumerate() {
        let implementation = library.find(&format!("vector::Vector for {token} {{")).unwrap();
        let load = implementation + library[implementation..].find("fn load(").unwrap();
        let body = load + library[load..].find('{').unwrap() + 1;
        let mark =
            format!("crate::RAN.fetch_or(1 << {bit}, core::sync::atomic::Ordering::Relaxed);");
        library.insert_str(body, &mark);
    }
    library + "pub static RAN: core::sync::atomic::AtomicU8 = core::sync::atomic::AtomicU8::new(0);"
}

#[test]
fn a_level_runs_if_the_processor_has_it() {
    let search = Builder::pattern(r#""[^"]*""#).api([Api::Find]).simd(true);
    let modules = LEVELS.map(|(isa, _, token)| (token.to_lowercase(), search.clone().max_isa(isa)));
    let library = with_marks(Builder::modules(modules).generate().unwrap());
    let main = r#"use emitted::*; fn main() {
        let text = format!("{0}\"{0}\"", " ".repeat(5_000));
        assert_eq!([sse2::find(&text), avx2::find(&text), avx512::find(&text)], [const { Some(5_000..10_002) }; 3]);
        print!("{}", RAN.load(std::sync::atomic::Ordering::Relaxed));
    }"#;
    let ran: u8 = build_and_run(&library, main, false, b"").ok().parse().unwrap();
    for (bit, (isa, name, _)) in LEVELS.into_iter().enumerate() {
        assert_eq!(ran >> bit & 1 == 1, host_has(isa), "{name}");
        record_level(name, host_has(isa).then_some("on this processor"));
    }
}
