use super::choice::{Axes, FitMethod};
use super::declare::options;
use super::fit::FitOptions;
use super::quantity::Tolerance;
use super::reading::ReadOptions;

options! {
    /// The options of [`Methods`](crate::Methods). Those for points are ignored in an image, and
    /// those for images in points, so that one comparison can have both.
    MethodsOptions {
        /// The largest distance from a point. By default 2 px in an image, and otherwise 0.5% of
        /// the points' diagonal.
        tolerance: Option<Tolerance> = with_tolerance(Tolerance);
        /// The methods to run, in this order. By default all.
        only: Option<Vec<String>> = with_only(Vec<String>);
        /// How many seeds a seeded method is run with. By default 5.
        seeds: Option<usize> = with_seeds(usize);
        /// Whether to run at ¼, ½, 2 and 4 times the tolerance too. An HTML page always does.
        sweep: bool = with_sweep(bool);
        /// In an image, grey levels below this are dark. By default it is Otsu's threshold.
        threshold: Option<u8> = with_threshold(u8);
        /// Whether an image's light pixels are the ink.
        invert: bool = with_invert(bool);
        /// Whether the points form a ring.
        closed: bool = with_closed(bool);
        /// Whether each path that ends on its first point is a ring.
        close_rings: bool = with_close_rings(bool);
        /// The distance between two points beyond which a new path starts.
        gap: Option<Tolerance> = with_gap(Tolerance);
        /// Whether x and y are measured in one unit, or each against its own range.
        axes: Option<Axes> = with_axes(Axes);
    }
    groups {
        /// How points are read.
        reading: ReadOptions = with_reading;
    }
}

impl MethodsOptions {
    /// The options under which a published method, run alone, gets the same points and units.
    pub(crate) fn of_fit(&self) -> FitOptions {
        FitOptions {
            method: Some(FitMethod::NelderMead),
            tolerance: self.tolerance,
            closed: self.closed,
            close_rings: self.close_rings,
            gap: self.gap,
            axes: self.axes,
            reading: self.reading.clone(),
            ..FitOptions::default()
        }
    }
}
