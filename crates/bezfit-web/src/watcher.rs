//! Progress, reported to JavaScript.

use std::ops::ControlFlow;

use bezfit_job::Progress;
use wasm_bindgen::prelude::wasm_bindgen;

/// The least progress that is worth a call: a pixel of a wide bar.
const STEP: f64 = 0.002;

#[wasm_bindgen]
extern "C" {
    /// An object that hears how much is done. It must not throw, as Rust cannot unwind here.
    #[wasm_bindgen(typescript_type = "{ proceed(done: number): boolean }")]
    #[derive(Debug)]
    pub type Watcher;

    #[wasm_bindgen(method)]
    fn proceed(this: &Watcher, done: f64) -> bool;
}

impl Watcher {
    pub(crate) fn into_progress(self) -> Progress {
        let mut next = 0.0;
        Progress::new(move |done| {
            if done < next {
                return ControlFlow::Continue(());
            }
            next = if done < 1.0 {
                (done + STEP).min(1.0)
            } else {
                f64::INFINITY
            };
            match self.proceed(done) {
                true => ControlFlow::Continue(()),
                false => ControlFlow::Break(()),
            }
        })
    }
}
