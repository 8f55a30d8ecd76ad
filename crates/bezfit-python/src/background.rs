//! Runs a job on other threads, while the caller's waits without the GIL and listens for Ctrl-C.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use std::{mem, process};

use bezfit_job::Progress;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::errors;

/// The time between looks at signals and progress, which a person takes for no delay.
const POLL: Duration = Duration::from_millis(50);

/// The threads of the last call, kept because starting them takes longer than a small fit.
static POOL: Mutex<Option<Pool>> = Mutex::new(None);

struct Pool {
    process: u32,
    threads: usize,
    workers: Arc<ThreadPool>,
}

/// How a call is to run.
#[derive(Debug, FromPyObject)]
pub(crate) struct Control<'py> {
    /// By default, one for each core.
    threads: Option<usize>,
    /// Called with the share done.
    progress: Option<Bound<'py, PyAny>>,
}

#[derive(Default)]
struct Shared {
    /// The bits of an `f64`.
    done: AtomicU64,
    abandoned: AtomicBool,
}

impl Control<'_> {
    /// Returns as soon as a signal handler or the callback raises. The work then ends by itself,
    /// when it next reports progress.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Progress) -> Result<T, bezfit_job::Error> + Send + 'static,
    ) -> PyResult<T> {
        let shared = Arc::new(Shared::default());
        let watched = Arc::clone(&shared);
        let progress = Progress::new(move |done| {
            watched.done.store(done.to_bits(), Ordering::Relaxed);
            match watched.abandoned.load(Ordering::Relaxed) {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        });
        let (sender, mut receiver) = mpsc::channel();
        let workers = workers(self.threads.unwrap_or(0))?;
        // Nobody listens to work that was abandoned.
        workers.spawn(move || drop(sender.send(work(&progress))));
        loop {
            let answer;
            (answer, receiver) = py.detach(move || (receiver.recv_timeout(POLL), receiver));
            match answer {
                Ok(result) => {
                    let value = result.map_err(errors::of_job)?;
                    return self.report(1.0).map(|()| value);
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err(
                        "an internal fault stopped this job",
                    ));
                }
                Err(RecvTimeoutError::Timeout) => {
                    let done = f64::from_bits(shared.done.load(Ordering::Relaxed));
                    let heard = py.check_signals().and_then(|()| self.report(done));
                    heard.inspect_err(|_| shared.abandoned.store(true, Ordering::Relaxed))?;
                }
            }
        }
    }

    fn report(&self, done: f64) -> PyResult<()> {
        self.progress
            .iter()
            .try_for_each(|callback| callback.call1((done,)).map(drop))
    }
}

/// A value that calls from any thread may change.
#[derive(Debug)]
pub(crate) struct Kept<Value>(Mutex<Arc<Value>>);

impl<Value: Clone + Send + Sync + 'static> Kept<Value> {
    pub(crate) fn new(value: Value) -> Self {
        Self(Mutex::new(Arc::new(value)))
    }

    pub(crate) fn snapshot(&self) -> Arc<Value> {
        Arc::clone(&self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Works on a copy, so that no lock is held by work that was interrupted, or that a thread of
    /// the pool has left waiting while it runs another call on this value.
    pub(crate) fn update<T: Send + 'static>(
        &self,
        py: Python<'_>,
        control: &Control<'_>,
        work: impl FnOnce(&mut Value, &Progress) -> Result<T, bezfit_job::Error> + Send + 'static,
    ) -> PyResult<T> {
        let mut value = self.snapshot();
        let (result, value) = control.run(py, move |progress| {
            Ok((work(Arc::make_mut(&mut value), progress)?, value))
        })?;
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = value;
        Ok(result)
    }
}

/// Rayon's global pool would hang in a child of `fork`, which inherits the pool but not its threads.
fn workers(threads: usize) -> PyResult<Arc<ThreadPool>> {
    let mut kept = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    // Dropping a parent's pool would take locks that its threads may have held.
    mem::forget(kept.take_if(|pool| pool.process != process::id()));
    if let Some(pool) = kept.as_ref().filter(|pool| pool.threads == threads) {
        return Ok(Arc::clone(&pool.workers));
    }
    // Without a handler a panic aborts the interpreter. With one, it only drops the sender.
    let builder = ThreadPoolBuilder::new()
        .num_threads(threads)
        .panic_handler(drop);
    let workers = builder
        .build()
        .map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    let pool = kept.insert(Pool {
        process: process::id(),
        threads,
        workers: Arc::new(workers),
    });
    Ok(Arc::clone(&pool.workers))
}
