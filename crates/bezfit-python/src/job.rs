use std::path::PathBuf;

use bezfit_job::Input;
use bezfit_job::kept::{self, Task};
use pyo3::exceptions::PyFileExistsError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::background::{Control, Kept};
use crate::{arrays, errors};

/// An input with its options, and the results so far.
#[pyclass(frozen, module = "bezfit._native")]
#[derive(Debug)]
pub(crate) struct Job(pub(crate) Kept<kept::Job>);

impl Job {
    fn new<'a>(task: Task, input: impl Into<Input<'a>>, options: &str) -> PyResult<Self> {
        let mut job = kept::Job::new(task, input);
        job.set_options(options).map_err(errors::of_job)?;
        Ok(Self(Kept::new(job)))
    }
}

#[pymethods]
impl Job {
    #[staticmethod]
    fn of_file(content: &[u8], traced: bool, options: &str) -> PyResult<Self> {
        Self::new(
            if traced { Task::Trace } else { Task::Fit },
            content,
            options,
        )
    }

    #[staticmethod]
    fn of_pixels(
        samples: &[u8],
        shape: (u32, u32, u8),
        deep: bool,
        options: &str,
    ) -> PyResult<Self> {
        Self::new(Task::Trace, arrays::image(samples, shape, deep)?, options)
    }

    #[staticmethod]
    fn of_points(values: &[u8], shape: (usize, usize), options: &str) -> PyResult<Self> {
        Self::new(Task::Fit, arrays::rows(values, shape)?.view(), options)
    }

    /// The report and the drawing, as JSON.
    fn run(&self, py: Python<'_>, control: Control<'_>) -> PyResult<(String, String)> {
        self.0.update(py, &control, |job, progress| {
            let outcome = job.outcome(progress)?;
            Ok((outcome.report_json(), outcome.drawing_json()))
        })
    }

    /// A file's content, and the warnings about it.
    fn write<'py>(
        &self,
        py: Python<'py>,
        format: &str,
        layout: String,
        control: Control<'_>,
    ) -> PyResult<(Bound<'py, PyBytes>, Vec<String>)> {
        let format = kept::format_named(format).map_err(errors::of_job)?;
        let written = self.0.update(py, &control, move |job, progress| {
            job.write(format, &layout, progress)
        })?;
        Ok((
            PyBytes::new(py, &written.bytes),
            errors::texts(&written.warnings),
        ))
    }

    /// The likeness, as JSON.
    fn compare(
        &self,
        py: Python<'_>,
        other: &Self,
        reading: String,
        control: Control<'_>,
    ) -> PyResult<String> {
        let (first, second) = (self.0.snapshot(), other.0.snapshot());
        control.run(py, move |progress| {
            Ok(first.compare(&second, &reading, progress)?.to_json())
        })
    }

    /// The templates with the closest first, as JSON.
    fn rank(
        &self,
        py: Python<'_>,
        templates: Vec<PyRef<'_, Self>>,
        options: String,
        control: Control<'_>,
    ) -> PyResult<String> {
        let query = self.0.snapshot();
        let templates = Vec::from_iter(templates.into_iter().map(|job| job.0.snapshot()));
        control.run(py, move |progress| {
            let templates = Vec::from_iter(templates.iter().map(|job| &**job));
            query.rank(&templates, &options, progress)
        })
    }
}

/// Reads a file within the size limit.
#[pyfunction]
pub(crate) fn read_file(py: Python<'_>, path: PathBuf) -> PyResult<Bound<'_, PyBytes>> {
    let content = py.detach(|| bezfit_io::file::read(&path));
    Ok(PyBytes::new(
        py,
        &content.map_err(|error| errors::of_file(error, &path))?,
    ))
}

/// Replaces a file only once its new content is complete.
#[pyfunction]
pub(crate) fn write_file(
    py: Python<'_>,
    path: PathBuf,
    content: &[u8],
    force: bool,
) -> PyResult<()> {
    let holds_original = || {
        bezfit_io::file::is_replaced(&path)
            && bezfit_io::file::read(&path).is_ok_and(|old| bezfit_job::is_original(&old))
    };
    if !force && py.detach(holds_original) {
        let name = path.display();
        return Err(PyFileExistsError::new_err(format!(
            "{name} was not written by bezfit, and would be lost; choose another path, or pass force=True"
        )));
    }
    py.detach(|| bezfit_io::file::write(&path, content))
        .map_err(|error| errors::of_file(error, &path))
}
