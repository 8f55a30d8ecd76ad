use std::fmt;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};

/// The watcher of a [`Progress`] asked for the work to stop.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("the work was cancelled")]
#[non_exhaustive]
pub struct Cancelled;

/// Tells a watcher how much of one piece of work is done, and lets it stop the work.
///
/// The default has no watcher and costs nothing. Watching never changes a result, so all values
/// compare equal. Clones share one count.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let progress = bezfit_curve::Progress::new(|done| match done < 0.5 {
///     true => ControlFlow::Continue(()),
///     false => ControlFlow::Break(()),
/// });
/// let stage = progress.part(0.8);
/// assert!(stage.advance(0.5).is_ok());
/// assert!(stage.advance(0.5).is_err());
/// ```
#[derive(Clone, Default)]
pub struct Progress(Option<Arc<Mutex<Count>>>);

struct Count {
    done: f64,
    listener: Listener,
}

enum Listener {
    Watcher(Box<dyn FnMut(f64) -> ControlFlow<()> + Send>),
    Whole { whole: Progress, share: f64 },
    Cancelled(Cancelled),
}

impl Progress {
    /// Calls `watcher` with the share done, which rises from 0 to 1, until it breaks.
    ///
    /// Calls come from the working threads, one at a time, and may repeat a share. The work waits
    /// for each, so the watcher should be quick, and must not use this progress itself.
    pub fn new(watcher: impl FnMut(f64) -> ControlFlow<()> + Send + 'static) -> Self {
        Self::heard_by(Listener::Watcher(Box::new(watcher)))
    }

    /// The progress of a stage that makes up `share` of this work. Stages may run in parallel.
    #[must_use]
    pub fn part(&self, share: f64) -> Self {
        self.0.as_ref().map_or_else(Self::default, |_| {
            let whole = self.clone();
            Self::heard_by(Listener::Whole { whole, share })
        })
    }

    /// Counts a further `share` of this work as done, up to all of it. Zero only asks whether to
    /// go on.
    ///
    /// # Errors
    /// Fails once the watcher has asked to stop, and ever after.
    pub fn advance(&self, share: f64) -> Result<(), Cancelled> {
        let Some(count) = &self.0 else {
            return Ok(());
        };
        let mut count = count.lock().unwrap_or_else(PoisonError::into_inner);
        let before = count.done;
        // `max` turns NaN into zero.
        let done = (before + share.max(0.0)).min(1.0);
        count.done = done;
        match &mut count.listener {
            Listener::Cancelled(cancelled) => Err(*cancelled),
            Listener::Whole { whole, share } => whole.advance(*share * (done - before)),
            Listener::Watcher(watcher) => watcher(done).continue_value().ok_or_else(|| {
                count.listener = Listener::Cancelled(Cancelled);
                Cancelled
            }),
        }
    }

    /// Counts whatever is left of this work as done.
    ///
    /// # Errors
    /// As [`advance`](Self::advance).
    pub fn finish(&self) -> Result<(), Cancelled> {
        self.advance(1.0)
    }

    fn heard_by(listener: Listener) -> Self {
        let count = Count {
            done: 0.0,
            listener,
        };
        Self(Some(Arc::new(Mutex::new(count))))
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Progress").finish_non_exhaustive()
    }
}

impl PartialEq for Progress {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Progress {}
