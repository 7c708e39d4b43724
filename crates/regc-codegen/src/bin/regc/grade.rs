//! `regc grade`: finding the submissions, and grading them side by side.

use std::collections::HashSet;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use regc_codegen::Error;
use regc_codegen::internals::theory::grading::{Assignment, Grade, Verdict, is_litter};
use regc_codegen::internals::{Input, Origin, counted, excerpt, plain_error, with_stack};
use regc_thompson::{Diagnostic, Limits};
use walkdir::{DirEntry, WalkDir};

use crate::args::{Grading, Report, file_origin};
use crate::terminal::Session;
use crate::{Answer, reports};

/// The most submissions that are graded at once. Each may take all of `--max-memory`.
const MOST_WORKERS: usize = 8;

pub fn grade(args: &Grading, session: &mut Session) -> Answer {
    let origin = args.source.origin();
    let reference = session.read(&origin)?;
    let tests = args.tests.as_deref().map(|path| session.read(&file_origin(path))).transpose()?;
    let assignment =
        Assignment::new(&mut session.compiler, reference, args.require, tests.as_ref())?;
    let files = find_files(args, &origin, session)?;
    session.settle();

    let limits = session.compiler.options.limits;
    let grades = grade_all(&assignment, &files, &limits)?;
    let warning = warning_about_key(&assignment, &files, &grades, &limits)?;
    let summary = summary(&grades);
    let names = files.iter().map(|path| path.to_string_lossy().into_owned());
    let rows: Vec<_> = names.zip(grades).collect();
    let report = reports::write(args.format, &rows, assignment.test_count());
    session.deliver(&report, args.output.as_deref())?;
    session.compiler.messages.push(summary);
    session.compiler.messages.extend(warning);
    Ok(true)
}

/// The files to grade. Gradescope needs its report even if a student has handed in nothing, so only
/// for the other formats is that an error.
fn find_files(args: &Grading, key: &Origin, session: &mut Session) -> Result<Vec<PathBuf>, Error> {
    let allows_none = matches!(args.format, Report::Gradescope);
    let key_file = if let Origin::File(path) = key { Some(path) } else { None };
    let own = [key_file, args.tests.as_ref(), args.output.as_ref()];
    let own: Vec<_> =
        own.into_iter().flatten().filter_map(|path| path.canonicalize().ok()).collect();
    let mut files = Vec::new();
    for path in &args.submissions {
        if let Err(error) = path.metadata() {
            let problem = format!("cannot read {}: {error}", excerpt(&path.to_string_lossy(), 300));
            if !allows_none {
                let help = "check the path, which is relative to the current folder";
                return Err(plain_error(Diagnostic::error(problem).help(help)));
            }
            session.compiler.messages.push(format!("warning: {problem}"));
            continue;
        }
        if path.is_file() {
            session.protect(Origin::File(path.clone()));
        }
        files.extend(files_at(path, &own));
    }
    // A file may be named, and be in a folder that is named too.
    let mut seen = HashSet::new();
    files.retain(|path| seen.insert(path.components().collect::<PathBuf>()));
    if files.is_empty() && !allows_none {
        return Err(plain_error(
            Diagnostic::error("there are no submissions")
                .help("name files, or folders that hold some, after `--submissions`"),
        ));
    }
    Ok(files)
}

/// The files at `root`, in order, without litter. In a folder, what is hidden and the command's `own`
/// files are left out too.
fn files_at(root: &Path, own: &[PathBuf]) -> Vec<PathBuf> {
    let is_left_out = |path: &Path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_own = || path.canonicalize().is_ok_and(|path| own.contains(&path));
        is_litter(&name) || path != root && (name.starts_with('.') || is_own())
    };
    let file = |entry: walkdir::Result<DirEntry>| match entry {
        Ok(entry) => (!entry.file_type().is_dir()).then(|| entry.into_path()),
        // What cannot be opened is reported as unreadable.
        Err(error) => error
            .path()
            .filter(|path| error.loop_ancestor().is_none() && !is_left_out(path))
            .map(PathBuf::from),
    };
    let entries = WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter();
    entries.filter_entry(|entry| !is_left_out(entry.path())).filter_map(file).collect()
}

/// A warning if the `files`, which have `grades`, speak for another reading of the key.
fn warning_about_key(
    assignment: &Assignment,
    files: &[PathBuf],
    grades: &[Grade],
    limits: &Limits,
) -> Result<Option<String>, Error> {
    for reading in assignment.other_readings(grades) {
        let regrades = grade_all(&reading.assignment, files, limits)?;
        if let Some(warning) = reading.warning(grades, &regrades) {
            return Ok(Some(warning));
        }
    }
    Ok(None)
}

fn summary(grades: &[Grade]) -> String {
    let counts = Verdict::ALL.map(|verdict| {
        let count = grades.iter().filter(|grade| grade.verdict == verdict).count();
        format!("{count} {}", verdict.name())
    });
    format!("{}: {}", counted(grades.len(), "submission"), counts.join(", "))
}

fn grade_all(
    assignment: &Assignment,
    files: &[PathBuf],
    limits: &Limits,
) -> Result<Vec<Grade>, Error> {
    let (next, shows_progress) = (AtomicUsize::new(0), io::stderr().is_terminal());
    let work = || {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&number| number < files.len());
        let grade = |number: usize| {
            if shows_progress {
                let _ = write!(io::stderr(), "\rgrading {} of {}", number + 1, files.len());
            }
            (number, grade_file(assignment, &files[number], limits))
        };
        Ok(numbers.map(grade).collect::<Vec<_>>())
    };
    let count =
        thread::available_parallelism().map_or(1, usize::from).min(MOST_WORKERS).min(files.len());
    let parts: Result<Vec<_>, Error> = thread::scope(|scope| {
        let workers: Vec<_> =
            (0..count).map(|_| scope.spawn(|| with_stack(limits, work))).collect();
        workers
            .into_iter()
            .map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    if shows_progress {
        let _ = write!(io::stderr(), "\r{:40}\r", "");
    }
    let mut grades = parts?.concat();
    grades.sort_by_key(|grade| grade.0);
    Ok(grades.into_iter().map(|grade| grade.1).collect())
}

fn grade_file(assignment: &Assignment, path: &Path, limits: &Limits) -> Grade {
    // Reading a pipe or a device might never end.
    match path.is_file().then(|| Origin::File(path.into()).read(limits)) {
        Some(Ok(Input::File { name, bytes })) => assignment.grade(&name, bytes),
        _ => Grade::unreadable("it is no ordinary file, or cannot be opened"),
    }
}
