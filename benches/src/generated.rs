//! The code that build.rs generated for the rows, each as a function that sums its answers.

/// It is given the inputs of its row.
pub type Entry = fn(&[&str]) -> usize;

macro_rules! long {
    ($m:ident) => {
        |inputs| inputs.iter().filter(|input| $m::accepts(input)).count()
    };
}
use long as short;

macro_rules! search {
    ($m:ident) => {
        |inputs| $m::find_iter(inputs[0]).map(crate::search::weight).sum()
    };
}

macro_rules! captures {
    ($m:ident) => {
        |inputs| {
            $m::captures_iter(inputs[0])
                .map(|c| {
                    (0..$m::GROUPS)
                        .filter_map(|i| c.get(i))
                        .map(crate::search::weight)
                        .sum::<usize>()
                })
                .sum()
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/index.rs"));
