//! The calls of regc-codegen, whose results are kept in the store.

use std::path::Path;
use std::sync::Once;

use regc_codegen::{Builder, Error, macros};

use crate::profile::is_optimized;
use crate::store::Store;

/// The size above which the store drops its oldest entries. Each edit of a pattern adds one.
const MOST_STORED_BYTES: u64 = 256 << 20;

/// Returns the items for the pattern or the set of `builder`, in the form that suits this build.
pub fn expand(builder: &Builder) -> Result<String, Error> {
    let compile = if is_optimized() { macros::expand } else { macros::expand_unoptimized };
    let key = format!("optimized: {}, {builder:?}", is_optimized());
    let fields = stored(&key, || Ok(vec![compile(builder)?]))?;
    Ok(fields.concat())
}

/// Returns the fields that `make` gives, or gave in an earlier build. `key` must spell out all that
/// they depend on.
pub fn stored<E>(
    key: &str,
    make: impl FnOnce() -> Result<Vec<String>, E>,
) -> Result<Vec<String>, E> {
    static SHRINKING: Once = Once::new();
    let store = Store { folder: Path::new(env!("REGC_STORE")) };
    if let Some(fields) = store.load(key) {
        return Ok(fields);
    }
    let fields = make()?;
    SHRINKING.call_once(|| store.shrink_to(MOST_STORED_BYTES));
    store.save(key, &fields);
    Ok(fields)
}
