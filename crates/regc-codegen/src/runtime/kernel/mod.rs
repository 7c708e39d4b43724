pub(crate) mod blocks;
pub(crate) mod chains;
pub(crate) mod fours;
pub(crate) mod grams;
pub(crate) mod keywords;
pub(crate) mod lexer;
pub(crate) mod lockstep;
pub(crate) mod scan;
pub(crate) mod script;
pub(crate) mod search;
pub(crate) mod shift;
pub(crate) mod span;
pub(crate) mod swar;
pub(crate) mod utf8;
pub(crate) mod weighted;

#[cfg(test)]
pub(crate) mod aligned;
#[cfg(test)]
pub(crate) mod digrams;
#[cfg(test)]
pub(crate) mod gate;
#[cfg(test)]
pub(crate) mod mixed;
#[cfg(test)]
pub(crate) mod pairs;
#[cfg(test)]
pub(crate) mod probes;
#[cfg(test)]
pub(crate) mod sieve;
#[cfg(test)]
pub(crate) mod skim;
#[cfg(test)]
pub(crate) mod skip;
#[cfg(test)]
pub(crate) mod spooled;
#[cfg(test)]
pub(crate) mod stretch;
#[cfg(test)]
pub(crate) mod stride;
#[cfg(test)]
pub(crate) mod table;
#[cfg(test)]
pub(crate) mod template;

#[cfg(all(test, target_arch = "x86_64"))]
#[allow(unsafe_code)]
pub(crate) mod buckets;
#[cfg(all(test, target_arch = "x86_64"))]
#[allow(unsafe_code)]
pub(crate) mod classify;
#[cfg(all(test, target_arch = "x86_64"))]
#[allow(unsafe_code)]
pub(crate) mod cpu;
#[cfg(all(test, target_arch = "x86_64"))]
#[allow(unsafe_code)]
pub(crate) mod narrow;
#[cfg(all(test, target_arch = "x86_64"))]
#[allow(unsafe_code)]
pub(crate) mod shuffle;
#[cfg(all(test, target_arch = "x86_64"))]
#[allow(unsafe_code)]
pub(crate) mod skip_sse2;

#[cfg(test)]
mod tests;
