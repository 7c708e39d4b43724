//! Writes the runtime modules and the types of the `regex` API, whose one source is in
//! regc-codegen.

use std::path::Path;
use std::{env, fs};

use regc_codegen::macros::{Features, runtime};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let mut features = Features::default();
    features.alloc = env::var_os("CARGO_FEATURE_ALLOC").is_some();
    features.simd = env::var_os("CARGO_FEATURE_SIMD").is_some();
    let folder = env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?;
    Ok(fs::write(Path::new(&folder).join("runtime.rs"), runtime(features))?)
}
