//! A comparison of methods, in which a Python function can be a row.

use bezfit_job::bench::{Fit, Method, MethodError, Path, Task};
use bezfit_job::kept;
use pyo3::prelude::*;

use crate::background::{Control, Kept};
use crate::job::Job;
use crate::{arrays, errors, path};

/// The inputs, the rows, and the results so far.
#[pyclass(frozen, module = "bezfit._native")]
#[derive(Debug)]
pub(crate) struct Methods(Kept<bezfit_job::Methods>);

#[pymethods]
impl Methods {
    /// Each row is a name, a function, whether that takes a seed, and whether a tolerance.
    #[new]
    fn new(options: &str, rows: Vec<(String, Py<PyAny>, bool, bool)>) -> PyResult<Self> {
        let mut methods = kept::methods(options).map_err(errors::of_job)?;
        for (name, function, is_seeded, takes_tolerance) in rows {
            let row = Function {
                function,
                is_seeded,
                takes_tolerance,
            };
            methods.add_row(&name, row);
        }
        Ok(Self(Kept::new(methods)))
    }

    /// Reads the inputs of these jobs, and gives the warnings, each under its input's name.
    fn add_inputs(
        &self,
        py: Python<'_>,
        inputs: Vec<(String, PyRef<'_, Job>)>,
        control: Control<'_>,
    ) -> PyResult<Vec<String>> {
        let inputs = Vec::from_iter(
            inputs
                .into_iter()
                .map(|(name, job)| (name, job.0.snapshot())),
        );
        self.0.update(py, &control, move |methods, _| {
            let mut warnings = Vec::new();
            for (name, job) in inputs {
                warnings.extend(job.add_to(methods, &name)?);
            }
            Ok(warnings)
        })
    }

    /// Runs whatever this format still needs.
    fn write(&self, py: Python<'_>, format: &str, control: Control<'_>) -> PyResult<String> {
        let format = kept::table_format_named(format).map_err(errors::of_job)?;
        self.0.update(py, &control, move |methods, progress| {
            methods.write(format, progress)
        })
    }
}

/// It takes the points' bytes, their shape, whether they are closed, the tolerance and the seed,
/// and gives the control points of each segment.
struct Function {
    function: Py<PyAny>,
    is_seeded: bool,
    takes_tolerance: bool,
}

impl Method for Function {
    fn fit(&self, task: &Task<'_>) -> Result<Fit, MethodError> {
        let series = task.series;
        let call = |py: Python<'_>| {
            let values = arrays::of_floats(py, &Vec::from_iter(series.points.iter().copied()));
            let shape = series.points.dim();
            let arguments = (values, shape, series.closed, task.tolerance, task.seed);
            let segments = self.function.call1(py, arguments)?;
            path::curves(&segments.extract::<Vec<_>>(py)?)
        };
        // Work that was interrupted can outlive the interpreter.
        let curves = Python::try_attach(|py| call(py).map_err(|error| error.to_string()));
        let curves = curves.ok_or("Python has stopped")??;
        let is_ring = series.closed && Path::new(curves.clone(), true).is_ok();
        Ok(Path::new(curves, is_ring)?.into())
    }

    fn is_seeded(&self) -> bool {
        self.is_seeded
    }

    fn takes_tolerance(&self) -> bool {
        self.takes_tolerance
    }
}
