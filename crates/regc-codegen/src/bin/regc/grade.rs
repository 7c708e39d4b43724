//! `regc grade`: finding the submissions, and grading them side by side.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use regc_codegen::Error;
use regc_codegen::internals::theory::grading::{Assignment, Grade, Verdict};
use regc_codegen::internals::{Input, Origin, counted, excerpt, plain_error, with_stack};
use regc_thompson::{Diagnostic, Limits};
use walkdir::WalkDir;

use crate::args::{Grading, file_origin};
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
    let own = if let Origin::File(path) = &origin { Some(path) } else { None };
    let files = submissions(&args.submissions, [own, args.tests.as_ref(), args.output.as_ref()])?;
    args.submissions
        .iter()
        .filter(|path| path.is_file())
        .for_each(|path| session.protect(Origin::File(path.clone())));
    session.settle();

    let grades = grade_all(&assignment, &files, &session.compiler.options.limits)?;
    let rows: Vec<_> =
        files.iter().map(|path| path.to_string_lossy().into_owned()).zip(grades).collect();
    session.deliver(
        &reports::write(args.format, &rows, assignment.test_count()),
        args.output.as_deref(),
    )?;
    let counts = Verdict::ALL.map(|verdict| {
        format!("{} {}", rows.iter().filter(|row| row.1.verdict == verdict).count(), verdict.name())
    });
    session.compiler.messages.push(format!(
        "{}: {}",
        counted(rows.len(), "submission"),
        counts.join(", ")
    ));
    Ok(true)
}

/// The files at `paths`, in order. In a folder, what is hidden and the command's `own` files are left out.
fn submissions(paths: &[PathBuf], own: [Option<&PathBuf>; 3]) -> Result<Vec<PathBuf>, Error> {
    let own: Vec<_> =
        own.into_iter().flatten().filter_map(|path| path.canonicalize().ok()).collect();
    let is_litter = |path: &Path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.starts_with('.')
            || ["__MACOSX", "Thumbs.db", "desktop.ini"].contains(&&*name)
            || path.canonicalize().is_ok_and(|path| own.contains(&path))
    };
    let mut files = Vec::new();
    for path in paths {
        let name = excerpt(&path.to_string_lossy(), 300);
        path.metadata().map_err(|error| {
            plain_error(
                Diagnostic::error(format!("cannot read {name}: {error}"))
                    .help("check the path, which is relative to the current folder"),
            )
        })?;
        let entries = WalkDir::new(path).follow_links(true).sort_by_file_name().into_iter();
        for entry in entries.filter_entry(|entry| entry.depth() == 0 || !is_litter(entry.path())) {
            // What cannot be opened is reported as unreadable.
            files.extend(match entry {
                Ok(entry) => (!entry.file_type().is_dir()).then(|| entry.into_path()),
                Err(error) => error
                    .path()
                    .filter(|path| error.loop_ancestor().is_none() && !is_litter(path))
                    .map(PathBuf::from),
            });
        }
    }
    if files.is_empty() {
        return Err(plain_error(
            Diagnostic::error("there are no submissions")
                .help("name files, or folders that hold some, after `--submissions`"),
        ));
    }
    Ok(files)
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
