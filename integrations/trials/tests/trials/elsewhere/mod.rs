//! Macros that are defined in one folder and called in another. Both have a `pattern.txt`.

macro_rules! from_file {
    ($file:expr) => {
        (regc::regex!(include_str!($file)).as_str(), include_str!($file))
    };
}

macro_rules! from_stem {
    ($stem:ident) => {{
        let set = regc::regex_set![include_str!(concat!("./", stringify!($stem), ".txt"))];
        (set.patterns()[0], include_str!(concat!("./", stringify!($stem), ".txt")))
    }};
}

pub(crate) use {from_file, from_stem};

/// What regc reads, and what Rust does.
pub fn called_here() -> (&'static str, &'static str) {
    from_file!("pattern.txt")
}
