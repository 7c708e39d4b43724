//! Stable sorting that costs rustc little.
//!
//! The standard library's sorts are generic, and rustc compiles about 40 functions anew for each
//! type and closure. Every user of the macros waits for that. So these functions share one sort, of
//! indexes, and then move the items. That is slower by an indirect call for each comparison, so a
//! loop that the compiler spends its time in uses the standard library's own.

use std::cmp::Ordering;

/// Sorts `items`.
pub fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, T::cmp);
}

/// Sorts `items` by their `key`. Those with equal keys keep their order.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, |one, other| key(one).cmp(&key(other)));
}

/// Sorts `items` by `compare`. Equal ones keep their order.
pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let sources = sorted_indexes(items.len(), &|one, other| compare(&items[one], &items[other]));
    permute(sources, &mut |one, other| items.swap(one, other));
}

fn sorted_indexes(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indexes: Vec<usize> = (0..count).collect();
    indexes.sort_by(|&one, &other| compare(one, other));
    indexes
}

/// Calls `swap` so that each position gets the item that was at its entry in `sources`.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..sources.len() {
        // The item from `first` is carried along its cycle, and each position that it leaves is
        // done. A position that is done becomes its own source.
        let mut at = first;
        while sources[at] != first {
            let source = sources[at];
            swap(at, source);
            sources[at] = at;
            at = source;
        }
        sources[at] = at;
    }
}

#[cfg(test)]
mod tests {
    use super::sort_by_key;

    #[test]
    fn every_short_list_is_sorted_as_by_the_standard_library() {
        for length in 0..=6 {
            for number in 0..4usize.pow(length) {
                let keys = (0..length).map(|place| number / 4usize.pow(place) % 4);
                let mut items: Vec<_> = keys.enumerate().collect();
                let mut expected = items.clone();
                expected.sort_by_key(|&(_, key)| key);
                sort_by_key(&mut items, |&(_, key)| key);
                assert_eq!(items, expected);
            }
        }
    }
}
