//! Passes the playground's requests to `regc_codegen::playground`.
//!
//! WebAssembly functions take only numbers, so all text goes through one buffer. `web/worker.js`
//! sizes it with [`regc_buffer`], writes a request into it, calls [`regc_answer`], and reads the
//! answer from it. Meanwhile, a graph goes out to Graphviz and its layout comes back the same way.

#![allow(unsafe_code, reason = "exports and imports are unsafe to declare")]

use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

// SAFETY: the worker supplies this function, which touches memory only through the exports below.
#[cfg(target_arch = "wasm32")]
#[link(wasm_import_module = "graphviz")]
unsafe extern "C" {
    /// Replaces the graph in the buffer by its positions, or by nothing.
    safe fn lay_out(length: usize);
}

#[cfg(not(target_arch = "wasm32"))]
fn lay_out(_: usize) {
    BUFFER.take();
}

/// Resizes the buffer to `length` bytes, and returns its address. Its content is kept.
// SAFETY: nothing else in the module has this name.
#[unsafe(no_mangle)]
pub extern "C" fn regc_buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the request in the buffer by its answer, and returns the answer's length.
// SAFETY: nothing else in the module has this name.
#[unsafe(no_mangle)]
pub extern "C" fn regc_answer() -> usize {
    let graphviz = |graph: &str| {
        lay_out(put(graph.into()));
        Some(take()).filter(|positions| !positions.is_empty())
    };
    put(regc_codegen::playground::answer(&take(), &graphviz))
}

/// Takes the text out of the buffer, which is then empty.
fn take() -> String {
    String::from_utf8(BUFFER.take()).unwrap_or_default()
}

/// Moves `text` into the buffer, and returns its length.
fn put(text: String) -> usize {
    let length = text.len();
    BUFFER.set(text.into());
    length
}
