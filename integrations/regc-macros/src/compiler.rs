//! The calls of regc-codegen, whose results are kept in the store.

use std::convert::identity;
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

/// Returns the name of each group of the pattern of `builder`, from group 0 on.
pub fn group_names(builder: &Builder) -> Result<Vec<Option<String>>, Error> {
    // No name is empty, so an empty field is a group without one.
    let fields = stored(&format!("groups: {builder:?}"), || {
        Ok(macros::group_names(builder)?.into_iter().map(Option::unwrap_or_default).collect())
    })?;
    Ok(fields.into_iter().map(|name| (!name.is_empty()).then_some(name)).collect())
}

/// Returns the patterns of the set `builder`, with its definitions pasted in.
pub fn paste(builder: &Builder) -> Result<macros::Pasted, Error> {
    // Only a result without mistakes is stored. Any other passes as the error of `stored`.
    let fields = stored(&format!("pasted: {builder:?}"), || match macros::paste(builder) {
        Ok(pasted) if pasted.errors.is_empty() => {
            Ok(pasted.patterns.into_iter().flatten().collect())
        }
        faulty => Err(faulty),
    });
    fields.map_or_else(identity, |patterns| {
        let mut pasted = macros::Pasted::default();
        pasted.patterns = patterns.into_iter().map(Some).collect();
        Ok(pasted)
    })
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
