use std::fmt;

use bezfit_curve::kurbo::Rect;
use bezfit_io::output::Format;

use crate::text::{count, number};
use crate::{Choice, LogAxes};

/// Something about a result that is valid, but may not be what was meant.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The reader assumed something, or left something out.
    Reading(bezfit_io::Warning),
    /// The tracer found no shape.
    NothingTraced,
    /// The tracer found one shape that fills the page, in an image that plainly has more in it.
    OnlyBackground,
    /// A silhouette was asked of an image that has no transparency.
    NoTransparency,
    /// A trace differs plainly from its image.
    #[non_exhaustive]
    PoorMatch {
        /// By how much, and where.
        fidelity: bezfit_trace::Fidelity,
        /// The option that is likeliest to help, as the command spells it.
        advice: &'static str,
    },
    /// A curve is further from its edge than the tolerance that was given.
    #[non_exhaustive]
    ToleranceMissed {
        /// That tolerance, in pixels.
        tolerance: f64,
        /// The largest distance reached.
        reached: f64,
    },
    /// A table ends on its first point, but was not said to be closed.
    OpenRing,
    /// One axis spans so much more than the other that the other hardly counts.
    #[non_exhaustive]
    LopsidedAxes {
        /// The ranges of x and y.
        spans: [f64; 2],
        /// Whether it was a tolerance in the data's unit that made the axes equal.
        by_tolerance: bool,
    },
    /// Long, thin points were fitted as a shape, but may be a plot.
    #[non_exhaustive]
    MaybePlot {
        /// The ranges of x and y.
        spans: [f64; 2],
    },
    /// The format written holds only x and y.
    #[non_exhaustive]
    DroppedColumns {
        /// That format.
        format: Format,
        /// How many further columns were fitted.
        columns: usize,
    },
    /// Strokes were compared in the order given, as they are too many to try in every order.
    #[non_exhaustive]
    TooManyStrokes {
        /// How many there are.
        strokes: usize,
    },
    /// A plot spans several decades on an axis that is not logarithmic.
    #[non_exhaustive]
    SeveralDecades {
        /// The axes that should be.
        axes: LogAxes,
        /// The most decades on one of them.
        decades: f64,
    },
    /// A comparison used only x and y of points that have more columns.
    ComparedInPlane,
    /// The trace leaves out something that the image plainly shows, or changes its colour.
    #[non_exhaustive]
    PartLost {
        /// The bounds of the largest such part, in pixels.
        bounds: Rect,
        /// The option that is likeliest to help, as the command spells it.
        advice: &'static str,
    },
    /// A warning about one of several series.
    #[non_exhaustive]
    InSeries {
        /// Its number from 1, and its name.
        label: String,
        /// Its number from 0.
        #[doc(hidden)]
        index: usize,
        /// The warning.
        warning: Box<Warning>,
    },
    /// Some points of a function stand far off their neighbours.
    #[non_exhaustive]
    Outliers {
        /// Their numbers, from 0.
        points: Vec<usize>,
        /// Whether the fit has left them out.
        left_out: bool,
    },
    /// A table has several readings at each x, and was fitted as a path through all of them.
    Replicates,
    /// Two points are far further apart than those around them, and were joined.
    #[non_exhaustive]
    Jump {
        /// The number of the first, from 0.
        point: usize,
        /// Their distance.
        distance: f64,
        /// A gap that would part them.
        gap: f64,
        /// Whether both lengths are metres on the ground.
        in_meters: bool,
    },
    /// The points are so sparse that the curve between them is largely a guess.
    #[non_exhaustive]
    Sparse {
        /// The curve's largest distance from the lines through them, in tolerances.
        tolerances: f64,
    },
    /// A tolerance for longitude and latitude has no unit, and is so wide that it may lack one.
    #[non_exhaustive]
    ToleranceInDegrees {
        /// The tolerance.
        degrees: f64,
        /// What that is on the ground.
        meters: f64,
    },
    /// The format written does not show the confidence band.
    #[non_exhaustive]
    DroppedBand {
        /// That format.
        format: Format,
    },
    /// Paths share a border, but the options are for whole paths, so each was fitted on its own.
    BordersApart,
}

/// The most outliers that a warning names.
const MOST_NAMED: usize = 20;

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spanning =
            |&[x, y]: &[f64; 2]| format!("x spans {} and y spans {}", number(x), number(y));
        match self {
            Self::Reading(warning) => {
                let advice = warning.option.map(advice).unwrap_or_default();
                write!(formatter, "{warning}{advice}")
            }
            Self::NothingTraced => formatter
                .write_str("there is nothing to trace; --threshold or --invert may find it"),
            Self::OnlyBackground => formatter.write_str(
                "only a background was found, though the image has more in it; more --colors, another --palette or --threshold may find the rest",
            ),
            Self::NoTransparency => formatter.write_str(
                "the image has no transparency, so its silhouette is the whole page; --mono or --no-background may be what is meant",
            ),
            Self::PoorMatch { fidelity, advice } => write!(
                formatter,
                "the trace differs from the image by {:.0} of 255 levels around pixel ({:.0}, {:.0}), and by {:.1} on average; try {advice}, and see the difference with -o preview.html",
                fidelity.worst_difference, fidelity.worst_place.x, fidelity.worst_place.y, fidelity.mean_difference
            ),
            Self::PartLost { bounds, advice } => write!(
                formatter,
                "the trace loses a part of the image from pixel ({:.0}, {:.0}) to ({:.0}, {:.0}); try {advice}, and see the difference with -o preview.html",
                bounds.x0, bounds.y0, bounds.x1, bounds.y1
            ),
            Self::ToleranceMissed { tolerance, reached } => write!(
                formatter,
                "the tolerance of {} px could not be kept everywhere; {} px was reached",
                number(*tolerance),
                number(*reached)
            ),
            Self::OpenRing => formatter.write_str(
                "the last point repeats the first, but the path is left open; use --closed for a ring, or --close-rings to close just the paths that end so",
            ),
            Self::LopsidedAxes { spans, by_tolerance } => write!(
                formatter,
                "{}, so one hardly counts; use {} to measure each against its own range",
                spanning(spans),
                if *by_tolerance { "a tolerance such as 0.5%" } else { "--axes separate" }
            ),
            Self::MaybePlot { spans } => write!(
                formatter,
                "{}, and both were measured in one unit; if this is a plot, use --axes separate",
                spanning(spans)
            ),
            Self::DroppedColumns { format, columns } => write!(
                formatter,
                "{} holds only {}, and drops {}; use --format json to keep all",
                format.extension().to_uppercase(),
                if *format == Format::Dxf { "coordinates" } else { "x and y" },
                count(*columns, "further column")
            ),
            Self::SeveralDecades { axes, decades } => write!(
                formatter,
                "the data spans {decades:.0} decades, so its small values hardly count and may be far off; use --log {}",
                axes.name().unwrap_or_default()
            ),
            Self::ComparedInPlane => formatter.write_str("only x and y are compared; z and any further columns are ignored"),
            Self::InSeries { label, warning, .. } => write!(formatter, "{label}: {warning}"),
            Self::Outliers { points, left_out } => {
                let named = Vec::from_iter(points.iter().take(MOST_NAMED).map(usize::to_string));
                let mut list = named.join(", ");
                if points.len() > MOST_NAMED {
                    list += &format!(" and {} more, which --report lists,", points.len() - MOST_NAMED);
                }
                let (noun, verb, them) = match points.len() {
                    1 => ("point", "is an outlier", "it"),
                    _ => ("points", "are outliers", "them"),
                };
                let sequel = if *left_out {
                    format!(", and the curve and its error leave {them} out")
                } else {
                    format!(" that may pull the curve; use --robust to leave {them} out")
                };
                write!(formatter, "{noun} {list} (from 0) {verb}{sequel}")
            }
            Self::Replicates => formatter.write_str(
                "x has several readings, which the path joins in upright steps; use --function for their trend",
            ),
            Self::Jump { point, distance, gap, in_meters } => {
                let unit = if *in_meters { "m" } else { "" };
                write!(
                    formatter,
                    "points {point} and {} are {}{unit} apart, far more than those around them, and were joined; use --gap {}{unit} to start a new path there",
                    point + 1,
                    number(*distance),
                    number(format!("{gap:.0e}").parse().unwrap_or(*gap))
                )
            }
            Self::Sparse { tolerances } => write!(
                formatter,
                "the points are sparse, and between them the curve is up to {tolerances:.0} tolerances from their polyline; use --polyline if they are joined by straight lines"
            ),
            Self::ToleranceInDegrees { degrees, meters } => write!(
                formatter,
                "a tolerance of {0} means degrees, about {1} km; use -t {0}m for metres",
                number(*degrees),
                number(meters / 1000.0)
            ),
            Self::DroppedBand { format } => write!(
                formatter,
                "{} does not hold the band; it is in CSV samples and in the HTML and PNG previews",
                format.extension().to_uppercase()
            ),
            Self::BordersApart => formatter.write_str(
                "paths share a border, but these options fit each on its own, so gaps may open; the default method with --tolerance keeps borders together",
            ),
            Self::TooManyStrokes { strokes } => write!(
                formatter,
                "{strokes} strokes are too many to rearrange, so their order counts"
            ),
        }
    }
}

/// How to settle a reader's doubt. Each of its options has a flag of the same name.
pub(crate) fn advice(option: &str) -> String {
    let advice = match option {
        "blank_breaks" => "--blank-breaks to start a new curve there",
        "columns" => "--columns X,Y to choose",
        "dates" => "--dates day-first, month-first or year-first",
        "decimal" => "--decimal point or --decimal comma",
        "order" => "--order x or --order nearest to sort them, or --order file to keep them",
        "skip_invalid" => "--skip-invalid to leave such rows out",
        _ => return format!("; use --{} to choose", option.replace('_', "-")),
    };
    format!("; use {advice}")
}
