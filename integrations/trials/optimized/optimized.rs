//! The trials whose expansions depend on the profile. The workspace optimizes this package.

#[path = "../tests/trials/agreement.rs"]
mod agreement;
#[path = "../tests/trials/lints.rs"]
mod lints;
