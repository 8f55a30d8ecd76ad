//! One progress bar for all inputs, shown on a terminal once the work has taken a while.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use bezfit_job::Progress;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// How long work goes on before the bar appears. On quicker work it would only flicker.
const DELAY: Duration = Duration::from_millis(250);
/// The steps of the whole bar.
const STEPS: u64 = 1000;

#[derive(Debug, Default)]
pub(crate) struct Bar {
    bar: Option<ProgressBar>,
    pub(crate) progress: Progress,
}

impl Bar {
    /// Runs `work` beside a bar, or one that does nothing if it is not `wanted` or cannot be seen.
    pub(crate) fn during<T>(wanted: bool, work: impl FnOnce(&Self) -> T) -> T {
        if !wanted || !io::stderr().is_terminal() {
            return work(&Self::default());
        }
        let bar = ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden());
        if let Ok(style) = ProgressStyle::with_template("{wide_bar} {percent:>3}% {elapsed}") {
            bar.set_style(style);
        }
        let moved = bar.clone();
        let progress = Progress::new(move |done| {
            moved.set_position((done * STEPS as f64).ceil() as u64);
            ControlFlow::Continue(())
        });
        let (working, ended) = mpsc::channel::<()>();
        let result = thread::scope(|scope| {
            let shown = &bar;
            scope.spawn(move || {
                while ended.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                    // Until something has been read, the user may be typing the input.
                    if shown.is_hidden() && shown.position() > 0 {
                        shown.set_draw_target(ProgressDrawTarget::stderr());
                    }
                    shown.tick();
                }
            });
            let bar = Some(bar.clone());
            let result = work(&Self { bar, progress });
            drop(working);
            result
        });
        bar.finish_and_clear();
        result
    }

    /// Takes the bar off the screen while `print` runs.
    pub(crate) fn aside<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}
