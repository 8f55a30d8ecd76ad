use bezfit_curve::Color;
use bezfit_finish::Recoloring;
use bezfit_io::output::Format;
use bezfit_methods::nelder_mead::Start;
use bezfit_trace::Kind;

use super::choice::TraceMethod::{
    self, MasoodSarfraz, NelderMead, Optimal, SarfrazKhan, SarfrazRazzak, Stoce,
};
use super::declare::options;
use super::output::OutputOptions;
use super::quantity::Length;
use super::rules::{apart, at_least_one, at_most_one, not_negative, only_for, positive, require};
use crate::Error;

options! {
    /// The options of [`trace`](crate::trace). What is not given is decided from the image.
    TraceOptions {
        /// Our tracer, or a published method.
        method: TraceMethod = with_method(TraceMethod);
        /// The largest distance from the edge, in pixels.
        tolerance: Option<f64> = with_tolerance(f64);
        /// The same at the drawing's physical size. In a map of options it is a `tolerance` with a unit.
        physical_tolerance: Option<Length> = with_physical_tolerance(Length);
        /// The grey level below which pixels are dark.
        threshold: Option<u8> = with_threshold(u8);
        /// Whether the light pixels are the ink.
        invert: Option<bool> = with_invert(bool);
        /// Whether to draw one stroke down the middle of each line, in place of outlines.
        centerline: bool = with_centerline(bool);
        /// How the image shows its edges.
        kind: Option<Kind> = with_kind(Kind);
        /// The area in pixels up to which shapes and holes are dropped.
        speck_size: Option<usize> = with_speck_size(usize);
        /// Whether to even out the lighting.
        flatten: Option<bool> = with_flatten(bool);
        /// Whether to restore the image before tracing it.
        restore: Option<bool> = with_restore(bool);
        /// The work spent on improving each curve; 0 is quickest.
        effort: Option<f64> = with_effort(f64);
        /// Whether to trace as black ink, whatever the image's colours.
        mono: bool = with_mono(bool);
        /// The most of the image's colours to trace in.
        colors: Option<u8> = with_colors(u8);
        /// The colours to trace in.
        palette: Option<Vec<Color>> = with_palette(Vec<Color>);
        /// Whether colours lie side by side with shared edges, and are not stacked.
        cutout: bool = with_cutout(bool);
        /// Whether shading becomes bands of flat colour, and not gradients.
        no_gradients: bool = with_no_gradients(bool);
        /// How closely texture and shading are followed, from 0 to 100.
        detail: Option<u8> = with_detail(u8);
        /// Whether to leave out the shape of an opaque image's background.
        no_background: bool = with_no_background(bool);
        /// Whether to trace all that is not transparent, as black ink.
        silhouette: bool = with_silhouette(bool);
        /// Whether lines of even width become strokes, round their fills if they have any.
        strokes: bool = with_strokes(bool);
        /// Whether each colour is one layer, named by it.
        layers: bool = with_layers(bool);
        /// The paints to change or leave out after tracing.
        recolor: Option<Vec<Recoloring>> = with_recolor(Vec<Recoloring>);
        /// The seed of a published method's random numbers.
        seed: Option<u64> = with_seed(u64);
        /// Nelder-Mead's starting simplex.
        simplex: Option<Start> = with_simplex(Start);
        /// Whether a published method keeps to one segment from corner to corner.
        no_subdivide: bool = with_no_subdivide(bool);
        /// Whether a published method finds edges with Canny's detector, not a threshold.
        canny: bool = with_canny(bool);
    }
    groups {
        /// How the drawing is to be written.
        output: OutputOptions = with_output;
    }
}

/// The options that only some methods obey.
const ONLY_FOR: &[(&[TraceMethod], &[&str])] = &[
    (
        &[Optimal],
        &[
            "centerline",
            "kind",
            "speck_size",
            "flatten",
            "restore",
            "effort",
        ],
    ),
    (&[Optimal], IN_COLOR),
    (
        &[Optimal],
        &[
            "no_gradients",
            "detail",
            "no_background",
            "silhouette",
            "strokes",
        ],
    ),
    (&[NelderMead, Stoce], &["seed"]),
    (
        &[NelderMead, Stoce, SarfrazKhan, SarfrazRazzak, MasoodSarfraz],
        &["no_subdivide", "canny"],
    ),
    (&[NelderMead], &["simplex"]),
];
const IN_COLOR: &[&str] = &["colors", "palette", "cutout"];
const IN_ONE_INK: &[&str] = &["mono", "threshold", "invert", "flatten"];

impl TraceOptions {
    /// These options for a drawing that is to be written in some format. DXF has no gradients, so
    /// shading becomes bands.
    #[must_use]
    pub fn for_format(mut self, format: Format) -> Self {
        self.no_gradients |= format == Format::Dxf && self.method == Optimal;
        self
    }

    /// Checks all that can be checked without the image. [`trace`](crate::trace) does so too.
    ///
    /// # Errors
    /// Fails on a value out of range, on options that contradict each other, and on one that the
    /// method would ignore.
    pub fn check(&self) -> Result<(), Error> {
        positive("--tolerance", self.tolerance)?;
        positive(
            "--tolerance",
            self.physical_tolerance.map(|it| it.millimeters),
        )?;
        require(
            self.tolerance.is_none() || self.physical_tolerance.is_none(),
            "--tolerance is in pixels or has a unit, not both",
        )?;
        not_negative("--effort", self.effort)?;
        at_least_one("--colors", self.colors.map(usize::from))?;
        require(self.detail <= Some(100), "--detail must be from 0 to 100")?;
        apart(
            self,
            &["silhouette"],
            &["colors", "palette", "cutout", "invert", "flatten"],
        )?;
        at_most_one(self, &["colors", "palette"])?;
        at_most_one(self, &["canny", "threshold"])?;
        apart(self, IN_COLOR, IN_ONE_INK)?;
        at_most_one(self, &["cutout", "centerline"])?;
        apart(self, &["strokes"], &["centerline", "cutout", "single_cut"])?;
        at_most_one(self, &["layers", "single_cut"])?;
        only_for(self, self.method, ONLY_FOR)?;
        Ok(self.output.check()?)
    }
}
