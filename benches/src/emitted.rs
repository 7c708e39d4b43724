//! regc's output for jobs: as source, and compiled into libraries that this process loads.

use std::path::Path;
use std::process::Command;
use std::{fs, io};

use libloading::Library;
use regc_codegen::{Api, Builder, Isa, Syntax};

use crate::job::{Haystack, Job, NamedEntrant};
use crate::task::Work;

/// The options of one of regc's entrants.
#[derive(Clone, Copy)]
pub struct Level {
    pub name: &'static str,
    simd: bool,
    max_isa: Option<Isa>,
}

pub const SAFE: Level = Level { name: "safe", simd: false, max_isa: None };
pub const SIMD: Level = Level { name: "simd", simd: true, max_isa: None };
const AVX2: Level = Level { name: "avx2", simd: true, max_isa: Some(Isa::Avx2) };
const NATIVE: &[Level] =
    if cfg!(target_arch = "x86_64") { &[SAFE, SIMD, AVX2] } else { &[SAFE, SIMD] };

/// A module with the code for `job`, and a function `number` that does its work on one piece.
pub fn module(job: &Job, level: Level) -> io::Result<String> {
    let groups = "(0..GROUPS).filter_map(move |group| found.get(group))";
    let sum = ".map(crate::task::weight).fold(0, usize::wrapping_add)";
    let number = match job.work {
        Work::Accepts => "accepts(piece).into()".into(),
        Work::IsMatch => "is_match(piece).into()".into(),
        Work::Find => format!("find_iter(piece){sum}"),
        Work::FirstCaptures => format!("captures(piece).map_or(0, |found| {groups}{sum})"),
        Work::Captures => {
            format!("captures_iter(piece).map(|found| {groups}{sum}).fold(0, usize::wrapping_add)")
        }
    };
    let api = match job.work {
        Work::Accepts => Api::Accepts,
        Work::IsMatch | Work::Find => Api::Find,
        Work::FirstCaptures | Work::Captures => Api::Captures,
    };
    let case = if job.ignore_case { "(?i)" } else { "" };
    let unicode = if job.unicode { "" } else { "(?-u)" };
    let builder = Builder::pattern(format!("{case}{unicode}{}", job.alternation))
        .syntax(if job.is_fancy { Syntax::Fancy } else { Syntax::Regex })
        .bytes(!job.unicode)
        .api([api])
        .simd(level.simd);
    let source = level.max_isa.into_iter().fold(builder, Builder::max_isa).generate();
    let source = source.map_err(|error| io::Error::other(format!("{}: {error}", job.name)))?;
    Ok(format!("{source}\n#[inline]\npub fn number(piece: &[u8]) -> usize {{ {number} }}\n"))
}

/// The exported function of a job. Each of `count` pieces is an address and a length.
const EXPORT: &str = "
mod job_@;
#[unsafe(no_mangle)]
pub unsafe extern \"C\" fn job_@(pieces: *const [usize; 2], count: usize) -> usize {
    // SAFETY: the caller gives `count` pieces that are alive.
    let pieces = unsafe { std::slice::from_raw_parts(pieces, count) }.iter();
    let pieces = pieces.map(|piece| unsafe { std::slice::from_raw_parts(piece[0] as *const u8, piece[1]) });
    pieces.map(job_@::number).fold(0, usize::wrapping_add)
}
";
type Export = unsafe extern "C" fn(*const [usize; 2], usize) -> usize;

fn compile(jobs: &[Job], level: Level, folder: &Path) -> io::Result<Library> {
    let folder = folder.join(level.name);
    fs::create_dir_all(&folder)?;
    let mut root = "mod task;\n".to_string();
    for (number, job) in jobs.iter().enumerate() {
        fs::write(folder.join(format!("job_{number}.rs")), module(job, level)?)?;
        root += &EXPORT.replace('@', &number.to_string());
    }
    fs::write(folder.join("task.rs"), include_str!("task.rs"))?;
    fs::write(folder.join("lib.rs"), root)?;
    let library = folder.join(libloading::library_filename("jobs"));
    let status = Command::new("rustc")
        .args(["-Copt-level=3", "--edition=2024", "--crate-type=cdylib", "-Adead_code", "-o"])
        .args([&library, &folder.join("lib.rs")])
        .status()?;
    if !status.success() {
        return Err(io::Error::other(format!("rustc failed on {}", folder.display())));
    }
    // SAFETY: the library was just built from Rust that runs nothing when it is loaded.
    unsafe { Library::new(&library) }.map_err(io::Error::other)
}

/// The jobs of a workload, compiled at each level.
pub struct Emitted {
    /// A library for each level of [`NATIVE`].
    libraries: Vec<Library>,
}

impl Emitted {
    /// `folder` must be new to this process, as a path is loaded only once.
    pub fn new(jobs: &[Job], folder: &Path) -> io::Result<Self> {
        let libraries = NATIVE.iter().map(|&level| compile(jobs, level, folder));
        Ok(Self { libraries: libraries.collect::<io::Result<_>>()? })
    }

    /// The entrants for the job at `index`.
    pub fn entrants<'a>(
        &'a self,
        index: usize,
        haystack: &'a Haystack,
    ) -> impl Iterator<Item = NamedEntrant<'a>> {
        NATIVE.iter().zip(&self.libraries).map(move |(level, library)| {
            // SAFETY: `EXPORT` gives the function this type.
            let export = unsafe { library.get::<Export>(format!("job_{index}").as_str()) }
                .expect("each job has a function");
            let pieces = haystack.pieces().into_iter();
            let pieces: Vec<_> =
                pieces.map(|piece| [piece.as_ptr() as usize, piece.len()]).collect();
            // SAFETY: the pieces are those of `haystack`, which outlives the entrant.
            let entrant = move || Some(unsafe { export(pieces.as_ptr(), pieces.len()) });
            NamedEntrant { name: level.name, entrant: Box::new(entrant) }
        })
    }
}
