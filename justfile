set shell := ["bash", "-cu"]

# List the recipes
default:
    @just --list

# Run the tests, of which the long ones take a sample of their cases
test:
    cargo test --workspace

# Run those with all their cases
long:
    bash .ci/long

# Run the tests with the lowest version of each dependency that the manifests allow
lowest-versions:
    bash .ci/lowest-versions

# Format the workspace, with the prefilters, whose modules a macro hides from `cargo fmt`
fmt:
    cargo fmt --all
    rustfmt --edition 2024 crates/regc-backend/src/{plan,runtime}/search/prefilter/*.rs

# Check formatting, clippy and rustdoc in every package, and the workflow
lint:
    bash .ci/lint

# Build regc from its packages, and from a git URL with the oldest Rust that it supports
package:
    bash .ci/package

# Test NEON, WebAssembly and a 16-bit target (needs qemu-aarch64 and Node.js)
cross:
    bash .ci/cross

# Build the playground as target/web/index.html (needs Node.js and `rustup target add wasm32-unknown-unknown`)
web:
    bash integrations/regc-web/build

# Build the files of a release as target/dist; `--binary FILE` and `--page FILE` take built ones
[positional-arguments]
dist *args:
    bash .ci/dist "$@"

# Review changed snapshots (needs `cargo install cargo-insta`)
review:
    cargo insta test --workspace --review

# Race regc against its peers; for the options, `just bench --help`
bench *args:
    cargo build --release
    cargo run --release --manifest-path benches/Cargo.toml --features "$(bash benches/installed-peers)" -- {{ args }}

# Measure the costs of plan/costs.rs again; best on a quiet machine
costs:
    cargo run --quiet --example costs

# Run many random patterns as emitted code against `regex`
differential patterns="20000" seed="0":
    REGC_PATTERNS={{ patterns }} REGC_SEED={{ seed }} cargo test --workspace --test suite -- --ignored --nocapture random_patterns random_rows

# Fuzz `sources` or `pipeline` (needs `cargo install cargo-fuzz`)
fuzz target seconds="600":
    bash fuzz/seed.sh
    cargo fuzz run --sanitizer none --debug-assertions {{ target }} -- -max_total_time={{ seconds }} -max_len=600 -timeout=10

# Print the runtime of regc-static again, after a change under runtime/
runtime:
    REGC_UPDATE=1 cargo test --workspace --test suite -- the_runtime_of_the_macros_is_fresh
