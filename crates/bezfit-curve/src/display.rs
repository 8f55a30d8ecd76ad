//! Curves as text for people and snapshots. The precision, as in `{:.2}`, applies to every length.

use std::fmt::{self, Display, Formatter};

use kurbo::Point;

use crate::{Bezier, Deviation, Drawing, FillRule, Gradient, Path, Ramp, Shape, YAxis};

/// A number as this crate displays it: to `precision` decimals or else exactly, and never as a
/// negative zero, whose sign is rounding noise that would upset a snapshot.
///
/// ```
/// assert_eq!(bezfit_curve::rounded(-0.004, Some(2)).to_string(), "0.00");
/// ```
pub fn rounded(value: f64, precision: Option<usize>) -> impl Display {
    let text = match precision {
        Some(decimals) => format!("{value:.decimals$}"),
        None if value == 0.0 || (1e-5..1e16).contains(&value.abs()) => value.to_string(),
        None => format!("{value:e}"),
    };
    match text.strip_prefix('-') {
        Some(size) if size.bytes().all(|byte| matches!(byte, b'0' | b'.')) => size.to_owned(),
        _ => text,
    }
}

/// As in `line (0, 0) (3, 4)`: the kind of curve, then its control points.
impl Display for Bezier {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self.degree() {
            1 => formatter.write_str("line")?,
            2 => formatter.write_str("quadratic")?,
            3 => formatter.write_str("cubic")?,
            degree => write!(formatter, "degree {degree}")?,
        }
        let precision = formatter.precision();
        let control = self.control_points();
        let mut points = control.outer_iter();
        points
            .try_for_each(|point| write!(formatter, " {}", tuple(point.iter().copied(), precision)))
    }
}

/// A heading with the recorded error, then one segment to a line.
impl Display for Path {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write_path(self, "", formatter)
    }
}

/// A heading with the name and the paint, then the paths.
impl Display for Shape {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let precision = formatter.precision();
        formatter.write_str("shape")?;
        if let Some(name) = &self.name {
            write!(formatter, " {name:?}")?;
        }
        if let Some(fill) = self.fill {
            write!(formatter, ", fill {fill}")?;
        }
        if self.fill_rule == FillRule::EvenOdd {
            formatter.write_str(", even-odd")?;
        }
        if let Some(stroke) = self.stroke {
            let width = rounded(stroke.width, precision);
            write!(formatter, ", stroke {} of width {width}", stroke.color)?;
            if !stroke.is_round() {
                write!(
                    formatter,
                    ", {:?} caps, {:?} joins",
                    stroke.cap, stroke.join
                )?;
            }
        }
        if let Some(spot) = &self.spot {
            write!(formatter, ", spot {spot:?}")?;
        }
        if let Some(layer) = &self.layer {
            write!(formatter, ", layer {layer:?}")?;
        }
        if let Some(gradient) = &self.gradient {
            formatter.write_str("\n  ")?;
            gradient.fmt(formatter)?;
        }
        self.paths.iter().try_for_each(|path| {
            formatter.write_str("\n  ")?;
            write_path(path, "  ", formatter)
        })
    }
}

/// A heading with the page, then the shapes in painting order.
impl Display for Drawing {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let precision = formatter.precision();
        formatter.write_str(match self.y_axis {
            YAxis::Down => "drawing, y down",
            YAxis::Up => "drawing, y up",
        })?;
        if let Some(page) = self.page {
            let [from, to] =
                [[page.x0, page.y0], [page.x1, page.y1]].map(|xy| tuple(xy, precision));
            write!(formatter, ", page {from} to {to}")?;
        }
        if let Some(dpi) = self.dpi {
            write!(formatter, ", dpi {}", tuple(dpi, precision))?;
        }
        self.shapes.iter().try_for_each(|shape| {
            formatter.write_str("\n")?;
            shape.fmt(formatter)
        })
    }
}

/// Where it lies, then each stop's colour and offset in percent.
impl Display for Gradient {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let precision = formatter.precision();
        let place = |point: Point| tuple([point.x, point.y], precision);
        match self.ramp() {
            Ramp::Linear { start, end } => {
                write!(
                    formatter,
                    "linear gradient from {} to {}",
                    place(start),
                    place(end)
                )?;
            }
            Ramp::Radial { ellipse, focus } => {
                let [a, b, c, d, x, y] = ellipse.as_coeffs();
                let [first, second, center] =
                    [[a, b], [c, d], [x, y]].map(|xy| tuple(xy, precision));
                let focus = place(ellipse * focus);
                write!(
                    formatter,
                    "radial gradient from {focus} to the ellipse around {center} with radii {first} {second}"
                )?;
            }
        }
        self.stops().iter().try_for_each(|stop| {
            write!(
                formatter,
                ", {} at {}%",
                stop.color,
                rounded(100.0 * stop.offset, precision)
            )
        })
    }
}

/// The largest, mean and root mean squared distance.
impl Display for Deviation {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let [largest, mean, rms] = [self.max_error, self.mean_error, self.rms_error]
            .map(|error| rounded(error, formatter.precision()));
        write!(formatter, "largest {largest}, mean {mean}, RMS {rms}")
    }
}

fn write_path(path: &Path, indent: &str, formatter: &mut Formatter<'_>) -> fmt::Result {
    let precision = formatter.precision();
    let kind = if path.is_closed() { "closed" } else { "open" };
    write!(
        formatter,
        "{kind} path, error {}",
        rounded(path.max_error(), precision)
    )?;
    let widths = || path.widths().iter().copied();
    if let Some(range) = widths().reduce(f64::min).zip(widths().reduce(f64::max)) {
        let [least, most] = <[f64; 2]>::from(range).map(|width| rounded(width, precision));
        write!(formatter, ", widths {least} to {most}")?;
    }
    path.segments().iter().try_for_each(|segment| {
        write!(formatter, "\n{indent}  ")?;
        segment.fmt(formatter)
    })
}

fn tuple(values: impl IntoIterator<Item = f64>, precision: Option<usize>) -> String {
    let values = values
        .into_iter()
        .map(|value| rounded(value, precision).to_string());
    format!("({})", Vec::from_iter(values).join(", "))
}
