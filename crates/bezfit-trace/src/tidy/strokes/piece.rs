//! What shows of one shape, as centrelines and as an outline, and the strokes that would draw it.

use bezfit_curve::{Color, Path, Shape, Stroke};
use bezfit_edges::ink::{self, Kind};
use bezfit_edges::outline;
use bezfit_skeleton::Centerline;
use kurbo::{Affine, Point, Rect};

use super::{Line, Stroked, even, remnant, style};
use crate::check::is_opaque;
use crate::check::{Scene, blue_levels};
use crate::cubics::{line, segments};
use crate::deviation::Tree;
use crate::tidy::ring::samples;
use crate::{Error, Options, centerline};

/// The width at which thin lines are drawn to be thinned, in pixels, and the most that they are
/// enlarged for it.
const DRAWN_WIDTH: f64 = 7.0;
const MOST_ZOOM: f64 = 4.0;
/// The most pixels that a shape is enlarged to.
const MOST_PIXELS: f64 = 4e6;
/// The bare pixels round it.
const MARGIN: f64 = 4.0;
/// The largest speck of it that is left out, in those pixels.
const SPECK: usize = 3;

/// Its places are in the pixels that it was drawn in.
pub(super) struct Piece {
    /// The index of its shape.
    pub shape: usize,
    /// How many of its pixels make one of the image's.
    pub zoom: f64,
    to_image: Affine,
    pub lines: Vec<Centerline>,
    /// The points of its outline, with the shape on their right.
    rings: Vec<Vec<Point>>,
}

impl Piece {
    /// `bounds` are those of all shapes. There is no piece of one that no stroke could paint.
    pub(super) fn new(
        shapes: &[Shape],
        bounds: &[Rect],
        index: usize,
    ) -> Result<Option<Self>, Error> {
        let shape = &shapes[index];
        if shape.gradient.is_some() || !is_opaque(shape) || bounds[index].area() == 0.0 {
            return Ok(None);
        }
        let above = (index + 1..shapes.len())
            .filter(|&it| bounds[it].overlaps(bounds[index]) && is_opaque(&shapes[it]));
        let above = Vec::from_iter(above.map(|it| &shapes[it]));
        let mut zoom = 1.0;
        let mut view = View::new(shape, &above, bounds[index], zoom)?;
        let wanted =
            (DRAWN_WIDTH / view.mean_width()).min((MOST_PIXELS / bounds[index].area()).sqrt());
        if wanted >= 1.5 {
            zoom = wanted.round().min(MOST_ZOOM);
            view = View::new(shape, &above, bounds[index], zoom)?;
        }
        Ok(Some(Self {
            shape: index,
            zoom,
            to_image: view.to_image,
            lines: bezfit_skeleton::trace(&view.ink, &without_specks()),
            rings: view.rings,
        }))
    }

    /// The strokes and fills that draw it, if it has any strokes. `pens` are the widths that the
    /// drawing is known to have, and `slack` is that of a width. Both are in the image's pixels.
    pub(super) fn stroked(
        &self,
        shape: &Shape,
        pens: &[f64],
        slack: impl Fn(f64) -> f64,
        options: &Options,
    ) -> Result<Option<Stroked>, Error> {
        let pens = Vec::from_iter(pens.iter().map(|pen| pen * self.zoom));
        let outline = Tree::new(self.rings.iter().map(|ring| {
            let ends = ring.iter().skip(1).chain(ring.first());
            ring.iter().zip(ends).map(|(&from, &to)| line(from, to))
        }));
        let (parts, widths) = even::parts(&self.lines, &outline, &pens, self.zoom);
        let Some(width) = widths.iter().flatten().copied().reduce(f64::max) else {
            return Ok(None);
        };
        let slack = slack(width / self.zoom);
        let fitting = Options::default().with_arcs(options.arcs);
        let paths = centerline::fit(&parts, &fitting)?.paths;
        let color = shape.fill.unwrap_or(Color::BLACK);
        let mut lines = Vec::new();
        let mut free_ends = Vec::new();
        for ((path, part), width) in paths.into_iter().zip(&parts).zip(widths) {
            let Some(width) = width else {
                continue;
            };
            if clearance(&path, &outline) >= 0.5 * width - slack * self.zoom {
                let stroke = Stroke::new(color, width);
                lines.push(Line {
                    path: path.with_widths(Vec::new()),
                    stroke,
                });
                free_ends.push(part.landings.map(|landing| landing.is_none()));
            }
        }
        if lines.is_empty() {
            return Ok(None);
        }
        style::choose(&mut lines, &free_ends, &outline)?;
        let Some(remnants) = remnant::find(&self.rings, &lines, slack * self.zoom, &fitting)?
        else {
            return Ok(None);
        };
        let own_error = shape.paths.iter().map(Path::max_error).fold(0.0, f64::max);
        let error = own_error + remnants.error / self.zoom;
        let in_image =
            |path: &Path| Ok::<_, Error>(path.transformed(self.to_image)?.with_max_error(error));
        for line in &mut lines {
            line.path = in_image(&line.path)?;
            line.stroke.width /= self.zoom;
        }
        Ok(Some(Stroked {
            shape: self.shape,
            lines,
            remnants: remnants
                .rings
                .iter()
                .map(in_image)
                .collect::<Result<_, _>>()?,
            width: width / self.zoom,
            slack,
        }))
    }
}

fn without_specks() -> outline::Options {
    outline::Options::default().with_speck_size(SPECK)
}

/// The least distance of a path from an outline.
fn clearance(path: &Path, outline: &Tree) -> f64 {
    let places = samples(&segments(path), 1.0).into_iter().map(|it| it.place);
    outline.distances(places).fold(f64::INFINITY, f64::min)
}

/// What shows of a shape, as ink.
struct View {
    ink: ink::Ink,
    rings: Vec<Vec<Point>>,
    to_image: Affine,
}

impl View {
    fn new(shape: &Shape, above: &[&Shape], bounds: Rect, zoom: f64) -> Result<Self, Error> {
        let area = bounds.scale_from_origin(zoom).inset(MARGIN).expand();
        let to_view = Affine::translate(-area.origin().to_vec2()) * Affine::scale(zoom);
        let placed = |shape: &Shape, color: Color| {
            let paths = shape.paths.iter().map(|path| path.transformed(to_view));
            Ok::<_, Error>(Shape::new(paths.collect::<Result<_, _>>()?).with_fill(color))
        };
        let mut shapes = vec![placed(shape, Color::WHITE)?];
        for shape in above {
            shapes.push(placed(shape, Color::BLACK)?);
        }
        let size = [area.width() as usize, area.height() as usize];
        let levels = blue_levels(&Scene::new(&shapes), size);
        let reading = ink::Options::default()
            .with_kind(Kind::AntiAliased)
            .with_threshold(128)
            .with_invert(true)
            .with_flatten(false);
        let ink = ink::measure(levels.view(), &reading);
        let rings = outline::trace(&ink, &without_specks()).into_iter();
        Ok(Self {
            rings: rings.map(|ring| ring.edge.contour.points).collect(),
            ink,
            to_image: to_view.inverse(),
        })
    }

    /// Twice its area over the length of its outline.
    fn mean_width(&self) -> f64 {
        let area: f64 = self
            .ink
            .coverage
            .iter()
            .map(|&it| f64::from(it) / 255.0)
            .sum();
        let steps = self.rings.iter().flat_map(|ring| ring.windows(2));
        let length: f64 = steps.map(|pair| pair[0].distance(pair[1])).sum();
        2.0 * area.max(1.0) / length.max(1.0)
    }
}
