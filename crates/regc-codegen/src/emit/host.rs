//! Printing the library that the expansions of macros share: the kernels and the types.

use super::STYLE;
use super::code::Code;
use super::link::Linker;
use super::re::types::{Parts, Types};
use crate::runtime::re::ROOM_WITH_HEAP;
use crate::runtime::registry::KERNELS;

/// The module `runtime`, with what `has_alloc` and `has_simd` allow.
pub(crate) fn runtime(has_alloc: bool, has_simd: bool) -> String {
    let mut linker = Linker::default();
    // No macro generates `accepts`.
    for kernel in KERNELS.iter().filter(|kernel| kernel.folder != "accepts") {
        if kernel.architecture.is_none() || has_simd {
            let text =
                if kernel.name == "room" && has_alloc { ROOM_WITH_HEAP } else { kernel.text };
            linker.publish(kernel, text);
        }
    }
    let mut types = Types::default();
    types.parts = [Parts { regex: true, replacing: has_alloc, set: true }; 2];
    types.declare(&mut linker);
    let mut code = Code::default();
    code.open(format!(
        "#[doc(hidden)] #[allow({STYLE})]\npub mod runtime"
    ));
    linker.print(false, &mut code);
    code.close();
    code.text
}
