//! Gives this build of the macros an empty folder for its store of expansions.
//!
//! Another version of regc, of its dependencies or of Rust gets another `OUT_DIR`. But a regc that
//! is built from a path can change under the same one, and then this script runs again. An editor
//! may still be running the old macros at that time, so each run has a folder of its own. They are
//! numbered, which keeps a clean build reproducible. The numbers begin anew after `cargo clean`, so
//! restart the editor if you change regc and then clean.

use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Some entries have messages that this crate has worded.
    println!("cargo::rerun-if-changed=src");
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    let counter = out_dir.join("generation");
    let last = fs::read_to_string(&counter).ok().and_then(|text| text.parse::<u64>().ok());
    let generation = last.map_or(0, |last| last.wrapping_add(1));
    fs::write(counter, generation.to_string())?;

    let stores = out_dir.join("expansions");
    // There may be none, and what cannot be removed is in a folder that is no longer read.
    _ = fs::remove_dir_all(&stores);
    let store = stores.join(generation.to_string());
    // The macros never create the folder, so they write nothing where its build has been removed.
    fs::create_dir_all(&store)?;
    println!("cargo::rustc-env=REGC_STORE={}", store.display());
    Ok(())
}
