//! Other paints for the same shapes.

use std::collections::{BTreeMap, BTreeSet};
use std::str::FromStr;

use bezfit_curve::{Color, Drawing, Gradient, Shape, Stop};

use crate::Error;

/// The largest distance in RGB, in levels, at which a colour still names a paint. Compression moves a
/// small mark's colour by up to about half of it.
const NEAR: u32 = 40;

/// A change of one paint. It parses from `f2a900=0055ff`, or `f2a900=none`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recoloring {
    /// A colour near the paint.
    pub from: Color,
    /// Its replacement, or `None` to leave it out.
    pub to: Option<Color>,
}

impl Recoloring {
    /// Replaces the paint nearest to `from`, or leaves it out.
    pub fn new(from: Color, to: Option<Color>) -> Self {
        Self { from, to }
    }
}

impl FromStr for Recoloring {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let color = |text: &str| text.parse().map_err(|_| Error::InvalidRecoloring);
        let (from, to) = text.split_once('=').ok_or(Error::InvalidRecoloring)?;
        let is_removal = to.trim().eq_ignore_ascii_case("none");
        let to = (!is_removal).then(|| color(to)).transpose()?;
        Ok(Self::new(color(from)?, to))
    }
}

/// The colours of a drawing's fills, strokes and gradient stops, in the order of their first use.
pub fn paints(drawing: &Drawing) -> Vec<Color> {
    let mut known = BTreeSet::new();
    let mut paints = Vec::new();
    for shape in &drawing.shapes {
        let stops = shape.gradient.iter().flat_map(Gradient::stops);
        let fill = shape.fill.filter(|_| shape.gradient.is_none());
        let own = fill.into_iter().chain(stops.map(|stop| stop.color));
        let own = own.chain(shape.stroke.map(|stroke| stroke.color));
        paints.extend(own.filter(|&color| known.insert(color)));
    }
    paints
}

/// Changes [paints](paints), and no geometry. All changes are made at once, so two can swap.
///
/// A translucent paint keeps its opacity, unless the new colour has one of its own. A shape whose
/// paints are all left out is removed, and a gradient's stop that is left out becomes transparent.
///
/// ```
/// use bezfit_finish::bezfit_curve::{Color, Drawing, Point, Primitive, Shape};
///
/// let disc = Primitive::Circle { center: Point::ZERO, radius: 10.0 }.to_path()?;
/// let mut drawing = Drawing::new(vec![Shape::new(vec![disc]).with_fill(Color::BLACK)]);
/// bezfit_finish::recolor(&mut drawing, &["000000=0055ff".parse()?])?;
/// assert_eq!(bezfit_finish::paints(&drawing), [Color::rgb(0x00, 0x55, 0xff)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Fails, and changes nothing, on a colour that is near no paint and on two that name the same one.
pub fn recolor(drawing: &mut Drawing, changes: &[Recoloring]) -> Result<(), Error> {
    let paints = paints(drawing);
    let mut named: BTreeMap<Color, Recoloring> = BTreeMap::new();
    for &change in changes {
        let distance = |paint: &&Color| squared_distance(**paint, change.from);
        let nearest = paints
            .iter()
            .min_by_key(|it| (distance(it), it.a.abs_diff(change.from.a)));
        let Some(&paint) = nearest.filter(|it| distance(it) <= NEAR * NEAR) else {
            let color = change.from;
            return Err(Error::UnknownPaint { color, paints });
        };
        if let Some(earlier) = named.insert(paint, change) {
            let colors = [earlier.from, change.from];
            return Err(Error::PaintNamedTwice { colors, paint });
        }
    }
    let replacement = |paint: Color| match named.get(&paint) {
        Some(change) => change.to.map(|new| match new.a {
            u8::MAX => Color { a: paint.a, ..new },
            _ => new,
        }),
        None => Some(paint),
    };
    let shapes = drawing.shapes.iter().map(|it| repainted(it, replacement));
    drawing.shapes = shapes
        .filter_map(Result::transpose)
        .collect::<Result<_, _>>()?;
    Ok(())
}

fn squared_distance(first: Color, second: Color) -> u32 {
    let pairs = [
        (first.r, second.r),
        (first.g, second.g),
        (first.b, second.b),
    ];
    pairs
        .iter()
        .map(|(a, b)| u32::from(a.abs_diff(*b)).pow(2))
        .sum()
}

/// A shape in its new paints, unless it has lost them all.
fn repainted(
    old: &Shape,
    replacement: impl Fn(Color) -> Option<Color>,
) -> Result<Option<Shape>, Error> {
    let mut shape = old.clone();
    shape.stroke = old.stroke.and_then(|mut stroke| {
        stroke.color = replacement(stroke.color)?;
        Some(stroke)
    });
    match &old.gradient {
        None => shape.fill = old.fill.and_then(&replacement),
        Some(gradient) => {
            let stops = Vec::from_iter(gradient.stops().iter().map(|stop| {
                let clear = Color { a: 0, ..stop.color };
                Stop::new(stop.offset, replacement(stop.color).unwrap_or(clear))
            }));
            if stops.iter().all(|stop| stop.color.a == 0) {
                shape.fill = None;
                shape.gradient = None;
            } else if stops != gradient.stops() {
                shape.fill = Some(mean(&stops));
                shape.gradient = Some(Gradient::new(gradient.ramp(), stops)?);
            }
        }
    }
    let is_painted = |shape: &Shape| shape.color().is_some() || shape.gradient.is_some();
    Ok((is_painted(&shape) || !is_painted(old)).then_some(shape))
}

/// The mean colour of some stops, which stands for their gradient where none can be shown.
fn mean(stops: &[Stop]) -> Color {
    let channel = |of: fn(Color) -> u8| {
        let sum: usize = stops.iter().map(|stop| usize::from(of(stop.color))).sum();
        (sum / stops.len().max(1)) as u8
    };
    Color::rgba(
        channel(|it| it.r),
        channel(|it| it.g),
        channel(|it| it.b),
        channel(|it| it.a),
    )
}
