use bezfit_job::image::{DynamicImage, RgbaImage};
use bezfit_job::kept::{self, Task};
use bezfit_job::ndarray::ArrayView2;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::failure::texts;
use crate::{Failure, Watcher};

/// An input and its results. Options and reports are JSON.
#[wasm_bindgen]
#[derive(Debug)]
pub struct Job(pub(crate) kept::Job);

/// A file, and what its format left out.
#[wasm_bindgen(getter_with_clone)]
#[derive(Debug)]
pub struct Written {
    /// The content.
    #[wasm_bindgen(readonly)]
    pub bytes: Vec<u8>,
    /// The warnings, as text.
    #[wasm_bindgen(readonly)]
    pub warnings: Vec<String>,
}

#[wasm_bindgen]
impl Job {
    /// A file to trace, or to fit. Without `traced`, its content decides.
    #[wasm_bindgen(js_name = ofFile)]
    pub fn of_file(bytes: Vec<u8>, traced: Option<bool>) -> Self {
        let task = match traced {
            Some(true) => Task::Trace,
            Some(false) => Task::Fit,
            None => Task::for_content(&bytes),
        };
        Self(kept::Job::new(task, bytes))
    }

    /// Rows of RGBA to trace.
    #[wasm_bindgen(js_name = ofPixels)]
    pub fn of_pixels(rgba: Vec<u8>, width: u32, height: u32) -> Result<Self, Failure> {
        let is_whole = rgba.len() as u128 == 4 * u128::from(width) * u128::from(height);
        let image = RgbaImage::from_raw(width, height, rgba).filter(|_| is_whole);
        let image =
            image.ok_or_else(|| Failure::input("the data must hold four bytes for each pixel"))?;
        Ok(Self(kept::Job::new(Task::Trace, DynamicImage::from(image))))
    }

    /// Rows of coordinates to fit.
    #[wasm_bindgen(js_name = ofPoints)]
    pub fn of_points(values: &[f64], rows: usize, columns: usize) -> Result<Self, Failure> {
        let rows = ArrayView2::from_shape((rows, columns), values).map_err(Failure::input)?;
        Ok(Self(kept::Job::new(Task::Fit, rows)))
    }

    /// Runs with these options, and gives the report.
    pub fn run(&mut self, options: &str, watcher: Watcher) -> Result<String, Failure> {
        Ok(self.0.run(options, &watcher.into_progress())?.report_json())
    }

    /// The curves.
    pub fn drawing(&mut self, watcher: Watcher) -> Result<String, Failure> {
        Ok(self.0.outcome(&watcher.into_progress())?.drawing_json())
    }

    /// Writes the result, with further output options.
    pub fn write(
        &mut self,
        format: &str,
        layout: &str,
        watcher: Watcher,
    ) -> Result<Written, Failure> {
        let format = kept::format_named(format)?;
        let written = self.0.write(format, layout, &watcher.into_progress())?;
        Ok(Written {
            warnings: texts(&written.warnings),
            bytes: written.bytes,
        })
    }

    /// How alike the strokes of two inputs are.
    pub fn compare(
        &self,
        other: &Self,
        reading: &str,
        watcher: Watcher,
    ) -> Result<String, Failure> {
        Ok(self
            .0
            .compare(&other.0, reading, &watcher.into_progress())?
            .to_json())
    }

    /// The templates with the closest first. They are used up.
    pub fn rank(
        &self,
        templates: Vec<Job>,
        options: &str,
        watcher: Watcher,
    ) -> Result<String, Failure> {
        let templates = Vec::from_iter(templates.iter().map(|job| &job.0));
        Ok(self.0.rank(&templates, options, &watcher.into_progress())?)
    }
}

/// The extension of every format that can be written.
#[wasm_bindgen]
pub fn formats() -> Vec<String> {
    kept::formats()
        .map(|format| format.extension().to_owned())
        .collect()
}
