use bezfit_job::kept;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::{Failure, Job, Watcher};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;
}

/// A comparison of methods: its inputs, and the results so far.
#[wasm_bindgen]
#[derive(Debug)]
pub struct Methods(bezfit_job::Methods);

#[wasm_bindgen]
impl Methods {
    /// One with these options, as JSON, and no inputs yet.
    #[wasm_bindgen(constructor)]
    pub fn new(options: &str) -> Result<Self, Failure> {
        let mut methods = kept::methods(options)?;
        methods.set_clock(|| milliseconds() / 1e3);
        Ok(Self(methods))
    }

    /// Reads a job's input, and gives the warnings. The job is used up.
    pub fn add(&mut self, name: &str, job: Job) -> Result<Vec<String>, Failure> {
        Ok(job.0.add_to(&mut self.0, name)?)
    }

    /// Runs whatever this format still needs, and gives the document.
    pub fn write(&mut self, format: &str, watcher: Watcher) -> Result<String, Failure> {
        let format = kept::table_format_named(format)?;
        Ok(self.0.write(format, &watcher.into_progress())?)
    }
}
