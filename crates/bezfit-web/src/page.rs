//! What only the page uses. The npm package does not export it.

use std::io::{Cursor, Write};

use bezfit_job::kept::{format_named, page};
use wasm_bindgen::prelude::wasm_bindgen;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::{Failure, Job, Watcher};

/// A file, and all that the page shows of it.
#[wasm_bindgen(getter_with_clone)]
#[derive(Debug)]
pub struct Presentation {
    /// The file that the command would write.
    #[wasm_bindgen(readonly)]
    pub file: Vec<u8>,
    /// The report, the notices and the frame, as JSON.
    #[wasm_bindgen(readonly)]
    pub record: String,
    /// The curves and their input, as JSON in UTF-8, which can be handed on without a copy.
    #[wasm_bindgen(readonly)]
    pub scene: Vec<u8>,
}

/// Rows of pixels.
#[wasm_bindgen(getter_with_clone)]
#[derive(Debug)]
pub struct Picture {
    /// Four bytes for each.
    #[wasm_bindgen(readonly)]
    pub rgba: Vec<u8>,
    /// How many there are in a row.
    #[wasm_bindgen(readonly)]
    pub width: u32,
}

/// What the page's own calls throw.
#[wasm_bindgen(getter_with_clone)]
#[derive(Debug)]
pub struct Refusal {
    /// The cause and then the warnings as a JSON array, for the page to put in its own words.
    #[wasm_bindgen(readonly)]
    pub notices: String,
}

impl From<bezfit_job::Error> for Refusal {
    fn from(error: bezfit_job::Error) -> Self {
        Self {
            notices: page::refusal(&error),
        }
    }
}

#[doc(hidden)]
#[wasm_bindgen]
impl Job {
    /// What the input is, under these options for reading.
    pub fn survey(&self, reading: &str) -> Result<String, Refusal> {
        Ok(self.0.survey(reading)?)
    }

    /// Whether the curves for these options are already known.
    pub fn knows(&self, options: &str, format: &str) -> Result<bool, Refusal> {
        Ok(self.0.knows(options, format_named(format)?))
    }

    /// The paints under these options.
    pub fn paints(
        &mut self,
        options: &str,
        format: &str,
        watcher: Watcher,
    ) -> Result<String, Refusal> {
        let progress = watcher.into_progress();
        Ok(self.0.paints(options, format_named(format)?, &progress)?)
    }

    /// Runs with these options, and writes the result.
    pub fn present(
        &mut self,
        options: &str,
        format: &str,
        watcher: Watcher,
    ) -> Result<Presentation, Refusal> {
        let progress = watcher.into_progress();
        let shown = self.0.present(options, format_named(format)?, &progress)?;
        Ok(Presentation {
            file: shown.file,
            record: shown.record,
            scene: shown.scene.into_bytes(),
        })
    }

    /// The image of the last result, or where its trace differs from it.
    pub fn picture(&self, is_difference: bool) -> Result<Option<Picture>, Refusal> {
        Ok(self.0.picture(is_difference)?.map(|image| Picture {
            width: image.width(),
            rgba: image.into_raw(),
        }))
    }
}

/// The ticks of an axis, as JSON.
#[wasm_bindgen]
pub fn ticks(low: f64, high: f64, most: f64, scale: &str) -> String {
    page::ticks([low, high], most, scale)
}

/// Several files as one ZIP file.
#[wasm_bindgen]
#[derive(Debug)]
pub struct Archive(ZipWriter<Cursor<Vec<u8>>>);

#[wasm_bindgen]
impl Archive {
    /// One without files.
    pub fn empty() -> Self {
        Self(ZipWriter::new(Cursor::default()))
    }

    /// Adds a file, whose name must be new.
    pub fn add(&mut self, name: &str, content: &[u8]) -> Result<(), Failure> {
        let started = self.0.start_file(name, SimpleFileOptions::default());
        started.map_err(Failure::input)?;
        self.0.write_all(content).map_err(Failure::input)
    }

    /// The ZIP file.
    pub fn finish(self) -> Result<Vec<u8>, Failure> {
        Ok(self.0.finish().map_err(Failure::input)?.into_inner())
    }
}
