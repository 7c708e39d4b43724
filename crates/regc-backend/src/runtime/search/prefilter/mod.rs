//! Prefilters, which skip text that cannot hold a match, and the one list of them.

#[cfg(test)]
pub(crate) mod rare_byte_loop;

/// The list of prefilters. It calls the macro `$callback` with any further tokens in braces, and
/// then these rows.
///
/// A row `name;` stands for two files, `name.rs` in this folder and in `plan/search/prefilter/`. It
/// declares both modules, gives the first to the linker, and has the planner ask the second for its
/// proposals. Of proposals with equal costs, that of the earlier row wins.
///
/// - `#[cfg(test)]` applies to the runtime module. The compiler only pastes its text, and so need
///   not build it, unless the planner uses its items.
/// - `needs` names the vector operations that a module is written over.
///
/// `cargo fmt` does not see modules that a macro declares. `just fmt` formats these too.
macro_rules! with_prefilters {
    ($callback:ident; $($tokens:tt)*) => {
        $callback! {
            {$($tokens)*}
            #[cfg(test)] probes;
            #[cfg(test)] teddy, needs Nibbles;
            #[cfg(test)] shift_or;
            #[cfg(test)] long_run;
            pair_buckets;
            prefix_hash;
        }
    };
}
pub(crate) use with_prefilters;

macro_rules! declare_modules {
    ({} $($(#[$attribute:meta])* $name:ident $(, needs $operations:ident)?;)*) => {
        $($(#[$attribute])* pub(crate) mod $name;)*
    };
}
with_prefilters! { declare_modules; }
