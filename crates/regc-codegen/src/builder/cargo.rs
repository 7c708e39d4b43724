//! What a build script tells Cargo.

use std::env;
use std::path::Path;

use super::origin::Origin;

pub(super) fn is_build_script() -> bool {
    // Cargo sets both of these only for build scripts.
    ["OUT_DIR", "TARGET"].iter().all(|name| env::var_os(name).is_some())
}

/// Returns the lines that tell Cargo what to watch, and pass on `messages` as warnings.
///
/// No text of the user's can begin a line, where Cargo would take it for an instruction. The lines
/// have one colon, because Cargo refuses `cargo::` from a package whose `rust-version` is under
/// 1.77.
pub(super) fn lines(origin: &Origin, messages: &[String]) -> String {
    let mut lines = match origin {
        // A path that a line cannot hold becomes one that does not exist, so Cargo always reruns.
        Origin::File(path) => {
            let path = path.to_string_lossy().replace(['\n', '\r'], "\u{FFFD}");
            format!("cargo:rerun-if-changed={path}\n")
        }
        // Without any such line, Cargo reruns the script after every edit in the package.
        _ if Path::new("build.rs").exists() => "cargo:rerun-if-changed=build.rs\n".into(),
        _ => "cargo:rerun-if-env-changed=OUT_DIR\n".into(),
    };
    for line in messages.iter().flat_map(|message| message.lines()) {
        lines += &format!("cargo:warning={}\n", line.strip_prefix("warning: ").unwrap_or(line));
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_begin_a_cargo_line() {
        let lines = lines(
            &Origin::File("a\ncargo:rustc-cfg=x".into()),
            &["warning: b\ncargo:rustc-cfg=y".into()],
        );
        let expected = "cargo:rerun-if-changed=a\u{FFFD}cargo:rustc-cfg=x\ncargo:warning=b\ncargo:warning=cargo:rustc-cfg=y\n";
        assert_eq!(lines, expected);
    }
}
