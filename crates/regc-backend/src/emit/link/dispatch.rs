//! The function `run` of each level of vector instructions, through which all vector code is
//! entered. It is generated from the level's row in `runtime/arch/mod.rs`, so that the features it
//! detects and the features it enables cannot disagree.

use crate::emit::syntax::literal::hex;
use crate::emit::syntax::*;
use crate::runtime::arch::Target;

/// The function `run` for the module of `target`.
pub(super) fn run_function(target: Target) -> Item {
    let proof = target.level.proof_type;
    let parameters = format!("input: &[u8], value: T, work: impl FnOnce({proof}, &[u8], T) -> R");
    let signature = format!("fn run<T, R>(least: usize, {parameters}) -> Option<R>");
    let detector = target.architecture.detector.filter(|_| !target.enabled().is_empty());
    let run = match detector {
        None => inlined(signature, without_detection(proof, &parameters))
            .doc("Calls `work` with these instructions, if `input` has at least `least` bytes."),
        Some(detector) => inlined(signature, with_detection(target, detector, &parameters)).doc(
            "Calls `work` with these instructions, if the processor has them and `input` has at \
             least `least` bytes.",
        ),
    };
    run.public()
}

/// The body for a level that every processor of its architecture has. `work` is still called out of
/// line, which keeps the caller's path for short inputs small.
fn without_detection(proof: &str, parameters: &str) -> Block {
    let signature = format!("fn out_of_line<T, R>({parameters}) -> R");
    block![
        function(signature, call!("work", proof, "input", "value")).inline(Inline::Never),
        value(if_else("input.len() < least", "None", some("out_of_line(input, value, work)"))),
    ]
}

/// The body for a level that the runtime module `detector` must find first.
fn with_detection(target: Target, detector: &str, parameters: &str) -> Block {
    let signature = format!("unsafe fn enabled<T, R>({parameters}) -> R");
    let proof = call!(target.level.proof_type, "()");
    let features = format!("target_feature(enable = \"{}\")", target.enabled());
    let cache_type = format!("{detector}::Cache");
    let needed_bits = borrow(array(target.needed().map(hex)));
    let has_features = call!(format!("{detector}::has"), "&CACHE", needed_bits);
    block![
        function(signature, call!("work", proof, "input", "value")).attribute(features),
        static_("CACHE", &cache_type, call!(format!("{cache_type}::new"), 0u8)),
        if_(binary("input.len() < least", "||", not(has_features)), return_("None")),
        comment("SAFETY: those bits are the features that `enabled` needs."),
        value(some("unsafe { enabled(input, value, work) }")),
    ]
}
