//! The characters that stand for all the endings of an unfinished character.
//!
//! `Matcher::is_dead` must tell whether any ending of the bytes so far leads on. With two or three
//! bytes missing there are up to 64³ endings, but they are one range of characters, and only its
//! classes matter. So it tries the first character of the range, and one of each other class.
//!
//! For `\w`, the bytes `F0 9F` begin U+1F000 to U+1FFFF. The first of those is no word character,
//! so the list has U+1F130, the first that is.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use regc_thompson::CollectVec;
use regc_thompson::{Alphabet, ClassRun, Symbol};

use crate::runtime::common::utf8;

/// Returns the samples of all beginnings that lack more than one byte, in ascending order. The
/// first ending of a beginning is always tried, so its class needs no sample.
pub(crate) fn samples(alphabet: &Alphabet) -> Vec<Symbol> {
    let leads = (0xE0..=0xF4).map(|lead| vec![lead]);
    let pairs = (0xF0..=0xF4).flat_map(|lead| (0x80..=0xBF).map(move |byte| vec![lead, byte]));
    let mut samples = BTreeSet::new();
    for beginning in leads.chain(pairs) {
        samples.extend(other_classes(alphabet, utf8::endings(&beginning)));
    }
    samples.into_iter().collect_vec()
}

/// Returns the first symbol in `range` of each class, except the class that `range` begins with.
fn other_classes(alphabet: &Alphabet, range: RangeInclusive<Symbol>) -> Vec<Symbol> {
    if range.is_empty() {
        return Vec::new();
    }
    let runs = alphabet.runs();
    let later = &runs[runs.partition_point(|run| run.start <= *range.start())..];
    let mut seen = BTreeSet::from([alphabet.class_of(*range.start())]);
    let mut samples = Vec::new();
    for &ClassRun { start, class } in later.iter().take_while(|run| range.contains(&run.start)) {
        if seen.insert(class) {
            samples.push(start);
        }
    }
    samples
}
