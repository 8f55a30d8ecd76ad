use super::declare::options;
use super::reading::ReadOptions;
use super::rules::require;
use crate::Error;

options! {
    /// The options of [`rank`](crate::rank).
    CompareOptions {
        /// The largest turn either way that a match may make, in degrees. By default any.
        max_rotation: Option<f64> = with_max_rotation(f64);
    }
    groups {
        /// How points are read, for [`Strokes::read`](crate::Strokes::read).
        reading: ReadOptions = with_reading;
    }
}

impl CompareOptions {
    /// Checks all that can be checked without the strokes. [`rank`](crate::rank) does so too.
    ///
    /// # Errors
    /// Fails on a value out of range.
    pub fn check(&self) -> Result<(), Error> {
        require(
            self.max_rotation
                .is_none_or(|degrees| (0.0..=180.0).contains(&degrees)),
            "--max-rotation is in degrees, from 0 to 180",
        )?;
        Ok(self.reading.check()?)
    }
}
