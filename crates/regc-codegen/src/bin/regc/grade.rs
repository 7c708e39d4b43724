//! `regc grade`: finds the submissions, and grades them on several threads.

use std::collections::{BTreeMap, HashSet};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use regc_codegen::Error;
use regc_codegen::internals::theory::grading::{Assignment, Grade, Verdict, is_system_file};
use regc_codegen::internals::{Input, Origin, counted, excerpt, plain_error, with_stack};
use regc_thompson::{Diagnostic, Limits};
use walkdir::{DirEntry, WalkDir};

use crate::args::{Grading, Report, file_origin};
use crate::reports::GradedFile;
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
    session.flush_messages();

    let limits = session.compiler.options.limits;
    let grades = grade_all(&assignment, &files, &limits)?;
    let warning = warning_about_key(&assignment, &files, &grades, &limits)?;
    let summary = summary(&grades);
    let rows: Vec<_> = files
        .iter()
        .zip(grades)
        .map(|(path, grade)| GradedFile { file: path.to_string_lossy().into_owned(), grade })
        .collect();
    let report = reports::write(args.format, &rows, assignment.test_count());
    session.deliver(&report, args.output.as_deref())?;
    session.compiler.messages.push(summary);
    session.compiler.messages.extend(warning);
    Ok(true)
}

/// Returns the files to grade. Finding none is an error, except for Gradescope, which needs its
/// report even if a student has handed in nothing.
fn find_files(args: &Grading, key: &Origin, session: &mut Session) -> Result<Vec<PathBuf>, Error> {
    let allows_none = matches!(args.format, Report::Gradescope);
    let key_file = if let Origin::File(path) = key { Some(path) } else { None };
    let teacher_files = [key_file, args.tests.as_ref(), args.output.as_ref()];
    let teacher_files: Vec<_> =
        teacher_files.into_iter().flatten().filter_map(|path| path.canonicalize().ok()).collect();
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
        files.extend(files_at(path, &teacher_files));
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

/// Returns the files at `root`, in order, without system files. In a folder, hidden files are left
/// out too, and so are the `teacher_files`: the key, the tests and the report.
fn files_at(root: &Path, teacher_files: &[PathBuf]) -> Vec<PathBuf> {
    let is_left_out = |path: &Path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_teachers = || path.canonicalize().is_ok_and(|path| teacher_files.contains(&path));
        is_system_file(&name) || path != root && (name.starts_with('.') || is_teachers())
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

/// Returns a warning if the `files`, which have `grades`, fit another reading of the key better.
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

/// Returns the grades of `files`, in order. Each worker takes the next file that no other has.
fn grade_all(
    assignment: &Assignment,
    files: &[PathBuf],
    limits: &Limits,
) -> Result<Vec<Grade>, Error> {
    let shows_progress = io::stderr().is_terminal();
    let next_file = AtomicUsize::new(0);
    let work = || {
        let mut grades_by_file = BTreeMap::new();
        loop {
            let number = next_file.fetch_add(1, Ordering::Relaxed);
            let Some(file) = files.get(number) else { return Ok(grades_by_file) };
            if shows_progress {
                let _ = write!(io::stderr(), "\rgrading {} of {}", number + 1, files.len());
            }
            grades_by_file.insert(number, grade_file(assignment, file, limits));
        }
    };
    let worker_count =
        thread::available_parallelism().map_or(1, usize::from).min(MOST_WORKERS).min(files.len());
    let shares: Result<Vec<_>, Error> = thread::scope(|scope| {
        let workers: Vec<_> =
            (0..worker_count).map(|_| scope.spawn(|| with_stack(limits, work))).collect();
        workers
            .into_iter()
            .map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    if shows_progress {
        let _ = write!(io::stderr(), "\r{:40}\r", "");
    }
    let grades_by_file: BTreeMap<_, _> = shares?.into_iter().flatten().collect();
    Ok(grades_by_file.into_values().collect())
}

fn grade_file(assignment: &Assignment, path: &Path, limits: &Limits) -> Grade {
    // Reading a pipe or a device might never end.
    match path.is_file().then(|| Origin::File(path.into()).read(limits)) {
        Some(Ok(Input::File { name, bytes })) => assignment.grade(&name, bytes),
        _ => Grade::unreadable("it is no ordinary file, or cannot be opened"),
    }
}
