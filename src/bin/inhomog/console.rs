//! Standard error: notes, and a progress bar for long work.

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use inhomog::Note;

static QUIET: AtomicBool = AtomicBool::new(false);

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(700);

pub fn set_quiet(quiet: bool) {
    QUIET.store(quiet, Ordering::Relaxed);
}

pub fn note(message: impl AsRef<str>) {
    if !QUIET.load(Ordering::Relaxed) {
        say("note", message.as_ref());
    }
}

/// For what casts doubt on the result, and so is said in spite of `--quiet`.
pub fn warn(message: impl AsRef<str>) {
    say("warning", message.as_ref());
}

/// Shows what the library had to say, after `prefix`.
pub fn tell(prefix: &str, notes: &[Note]) {
    for remark in notes {
        let message = format!("{prefix}{}", remark.worded(Note::as_flag));
        if remark.is_warning() {
            warn(message)
        } else {
            note(message)
        }
    }
}

pub fn say(label: &str, message: &str) {
    let steers_a_terminal =
        |letter: char| letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}');
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(
        std::io::stderr(),
        "{label}: {}",
        message.replace(steers_a_terminal, " ")
    );
}

/// A bar that appears on a terminal once the work has taken a while, and clears itself.
pub struct Progress {
    bar: ProgressBar,
    start: Instant,
    waiting: bool,
}

impl Progress {
    const STEPS: u64 = 1000;

    pub fn new(label: &'static str) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}%  {elapsed}");
        let bar = ProgressBar::with_draw_target(Some(Self::STEPS), ProgressDrawTarget::hidden())
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_message(label);
        let waiting = std::io::stderr().is_terminal() && !QUIET.load(Ordering::Relaxed);
        Self {
            bar,
            start: Instant::now(),
            waiting,
        }
    }

    pub fn set(&mut self, fraction: f64) {
        if self.waiting && self.start.elapsed() > PATIENCE {
            self.waiting = false;
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar
            .set_position((fraction * Self::STEPS as f64) as u64);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// Runs library calls under a progress bar.
pub fn with_progress<T>(label: &'static str, work: impl FnOnce() -> T) -> T {
    let mut progress = Progress::new(label);
    let report = move |fraction| {
        progress.set(fraction);
        true
    };
    inhomog::with_progress(report, work)
}
