use bezfit_job::{Cause, Warning};
use wasm_bindgen::prelude::wasm_bindgen;

/// What a call throws, for JavaScript to turn into an `Error`.
#[wasm_bindgen(getter_with_clone)]
#[derive(Debug)]
pub struct Failure {
    /// Whether the options are at fault, and not the input.
    #[wasm_bindgen(readonly, js_name = isUsage)]
    pub is_usage: bool,
    /// The command's message.
    #[wasm_bindgen(readonly)]
    pub message: String,
    /// What had been assumed or left out by then.
    #[wasm_bindgen(readonly)]
    pub warnings: Vec<String>,
}

impl Failure {
    pub(crate) fn usage(cause: impl ToString) -> Self {
        bezfit_job::Error::from(Cause::Usage(cause.to_string())).into()
    }

    pub(crate) fn input(cause: impl ToString) -> Self {
        bezfit_job::Error::from(Cause::Unsuitable(cause.to_string())).into()
    }
}

impl From<bezfit_job::Error> for Failure {
    fn from(error: bezfit_job::Error) -> Self {
        Self {
            is_usage: matches!(error.cause, Cause::Usage(_)),
            message: error.to_string(),
            warnings: texts(&error.warnings),
        }
    }
}

pub(crate) fn texts(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(Warning::to_string).collect()
}
