//! Standard output, standard error, progress and signals.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use clap::builder::styling::{AnsiColor, Style};
use regc_codegen::internals::{Compiler, Input, Options, Origin, Program, plain_error, write_file};
use regc_codegen::{Error, Limit};
use regc_thompson::{Diagnostic, Progress};
use signal_hook::consts::TERM_SIGNALS;

/// A compiler, and what it shows while it works.
pub struct Session {
    pub compiler: Compiler,
    /// What has been read, and so must not be overwritten.
    sources: Vec<Origin>,
    /// The display of progress, while there is one.
    meter: Option<Meter>,
}

impl Session {
    pub fn new(options: Options) -> Self {
        static BEGAN: LazyLock<Instant> = LazyLock::new(Instant::now);
        let progress = Progress::default();
        let work_limit = options.limits.get(Limit::Work);
        let mut compiler = Compiler::new(options, progress.clone());
        compiler.clock = || BEGAN.elapsed();
        Self { compiler, sources: Vec::new(), meter: Meter::start(progress, work_limit) }
    }

    /// Keeps `-o` from overwriting `origin`.
    pub fn protect(&mut self, origin: Origin) {
        self.sources.push(origin);
    }

    /// Reads a source.
    pub fn read(&mut self, origin: &Origin) -> Result<Input, Error> {
        self.protect(origin.clone());
        origin.read(&self.compiler.options.limits)
    }

    /// Reads a source into an ε-NFA.
    pub fn load(&mut self, origin: &Origin) -> Result<Program, Error> {
        let input = self.read(origin)?;
        self.compiler.load(&input)
    }

    /// Reads a source that is to be planned.
    pub fn load_to_plan(&mut self, origin: &Origin) -> Result<Program, Error> {
        let input = self.read(origin)?;
        self.compiler.load_to_plan(&input)
    }

    /// Ends the progress display, and prints the warnings and notes so far.
    pub fn flush_messages(&mut self) {
        if let Some(meter) = self.meter.take() {
            meter.stop();
        }
        for message in self.compiler.messages.drain(..) {
            report(&message);
        }
    }

    /// Prints a result. If the reader has gone, the program ends quietly.
    pub fn print(&mut self, text: &str) -> Result<(), Error> {
        self.flush_messages();
        let mut stdout = io::stdout().lock();
        match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
            Ok(()) => Ok(()),
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => std::process::exit(0),
            Err(error) => Err(plain_error(
                Diagnostic::error(format!("cannot write to standard output: {error}"))
                    .help("check where it leads"),
            )),
        }
    }

    /// Prints a whole result, or writes it to `file`.
    pub fn deliver(&mut self, text: &str, file: Option<&Path>) -> Result<(), Error> {
        self.compiler.budget.check(Limit::Output, text.len() as u64).map_err(plain_error)?;
        let Some(file) = file.filter(|file| *file != Path::new("-")) else {
            return self.print(text);
        };
        self.flush_messages();
        // An interrupt waits until the temporary file is renamed or removed. A device or a pipe
        // has none, and may block.
        let caught = Arc::new(AtomicUsize::new(0));
        for &signal in TERM_SIGNALS.iter().filter(|_| file.is_file() || !file.exists()) {
            let _ = signal_hook::flag::register_usize(signal, Arc::clone(&caught), signal as usize);
        }
        // With this signal caught, a limit on the size of files is an ordinary write error.
        #[cfg(unix)]
        let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
        let written = write_file(file, text, &self.sources);
        if let signal @ 1.. = caught.load(Ordering::SeqCst) {
            let _ = signal_hook::low_level::emulate_default_handler(signal as i32);
        }
        written
    }
}

/// A thread that shows the compiler's progress on standard error.
struct Meter {
    /// Nothing is sent. Dropping the sender wakes the thread, which then ends.
    running: Sender<()>,
    thread: JoinHandle<()>,
}

impl Meter {
    /// Starts the thread, if standard error is a terminal.
    fn start(progress: Progress, work_limit: u64) -> Option<Self> {
        if !io::stderr().is_terminal() {
            return None;
        }
        let (running, stopped) = mpsc::channel();
        let show = move || show_progress(&progress, work_limit, &stopped);
        Some(Self { running, thread: thread::Builder::new().spawn(show).ok()? })
    }

    /// Waits until the thread has erased its line.
    fn stop(self) {
        drop(self.running);
        let _ = self.thread.join();
    }
}

fn show_progress(progress: &Progress, limit: u64, stopped: &mpsc::Receiver<()>) {
    const INTERVAL: Duration = Duration::from_millis(250);
    let began = Instant::now();
    let mut width = 0;
    while stopped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
        // No steps are taken while the source is still being typed.
        if progress.million_steps() > 0 {
            let line = format!(
                "working: {:.1} s, {} of at most {limit} million steps",
                began.elapsed().as_secs_f64(),
                progress.million_steps()
            );
            width = line.len();
            let _ = write!(io::stderr(), "\r{line}");
        }
    }
    if width > 0 {
        let _ = write!(io::stderr(), "\r{}\r", " ".repeat(width));
    }
}

/// Prints a rendered message on standard error, in colour where that is wanted.
pub fn report(message: &str) {
    let mut stderr = anstream::stderr();
    let mut style = Style::new();
    for line in message.lines() {
        let heading =
            [("error", AnsiColor::Red), ("warning", AnsiColor::Yellow), ("note", AnsiColor::Cyan)]
                .into_iter()
                .find(|(word, _)| line.starts_with(word));
        let _ = match heading {
            Some((word, color)) => {
                style = color.on_default().bold();
                writeln!(stderr, "{style}{word}{style:#}{}", &line[word.len()..])
            }
            // The carets under a span get the colour of the heading above them.
            None if line.ends_with('^') && line.trim_matches([' ', '^']) == "|" => {
                let (gutter, marks) = line.split_at(line.find('^').unwrap_or(0));
                writeln!(stderr, "{gutter}{style}{marks}{style:#}")
            }
            None => writeln!(stderr, "{line}"),
        };
    }
}
