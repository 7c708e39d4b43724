//! Filters, which skip text that cannot hold a match.

#[cfg(test)]
pub(crate) mod long_run;
pub(crate) mod pair_buckets;
pub(crate) mod prefix_hash;
#[cfg(test)]
pub(crate) mod probes;
#[cfg(test)]
pub(crate) mod rare_byte_loop;
#[cfg(test)]
pub(crate) mod shift_or;
#[cfg(test)]
pub(crate) mod teddy;
