//! Edges to a fraction of a pixel.
//!
//! [`trace`] follows the rings round the ink and places points on the true edge. How depends on
//! the [`Kind`] of image: it inverts the covered area of anti-aliased pixels, takes the middle of
//! each step of a bilevel staircase, and interpolates a scan after undoing some of its blur.

mod coverage;
mod hairlines;
mod runs;
mod sharpen;
mod staircase;

use bezfit_curve::{Contour, Point};
use ndarray::{ArrayView2, CowArray};
use rayon::prelude::*;

use crate::ink::{Ink, Kind};
use crate::mask::{Corner, Mask, Ring};

use runs::Runs;

/// The largest speck in a sharp image, in pixels.
const SPECK: f64 = 2.0;
/// The share of the page above which specks are its texture, as in a halftone, and every pixel
/// is kept as it is.
const TEXTURE: f64 = 0.1;

/// The fewest rings that are worth handing to another thread.
const RINGS_PER_TASK: usize = 16;

/// Points along an edge.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// The points, in pixels.
    pub contour: Contour,
    /// How uncertain each point is, from 0 to 1, beside the least certain in such an image.
    /// All are 0 if the points are the corners of an exact polygon.
    pub spread: Vec<f64>,
    /// The middle of the pixel side at which each point was read, unless the points lie there
    /// anyway. Edges through these places keep apart.
    pub sides: Vec<Point>,
    /// The number of pixel sides along it.
    pub length: usize,
    /// The share of its turns that are bumps, which a smooth edge does not have when it is
    /// drawn without anti-aliasing.
    pub roughness: f64,
    /// How often it turns back along x or y by more than a pixel: four times on a convex ring.
    pub reversals: usize,
}

/// The edge round one shape or one hole.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Outline {
    /// The closed edge, with ink on its right: clockwise round a shape, anticlockwise round a hole.
    pub edge: Edge,
    /// Whether it has paper just inside it.
    pub is_hole: bool,
    /// The index of the nearest outline around this one, which always comes earlier in the list.
    pub parent: Option<usize>,
}

/// Settings for [`trace`].
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    speck_size: Option<usize>,
}

impl Options {
    /// Drops shapes and holes of at most this many pixels; 0 keeps all. By default it is 2 in a
    /// bilevel image, more in a blurred one, and 0 in an anti-aliased one.
    #[must_use]
    pub fn with_speck_size(mut self, pixels: usize) -> Self {
        self.speck_size = Some(pixels);
        self
    }
}

/// Finds the outlines of the ink, in reading order of their top left pixels.
///
/// ```
/// use bezfit_edges::{Point, ink, ndarray::Array2, outline};
///
/// // A black disc of radius 10, with 15 by 17 samples in each pixel.
/// let disc = Array2::from_shape_fn((32, 32), |(y, x)| {
///     let place = |it: u8| (x as f64 + f64::from(it % 15) / 15.0, y as f64 + f64::from(it / 15) / 17.0);
///     (0..255).filter(|&it| Point::from(place(it)).distance(Point::new(16.0, 16.0)) > 10.0).count() as u8
/// });
/// let ink = ink::measure(disc.view(), &ink::Options::default());
/// let outlines = outline::trace(&ink, &outline::Options::default());
/// let radius = |point: &Point| point.distance(Point::new(16.0, 16.0));
/// assert!(outlines[0].edge.contour.points.iter().all(|it| (radius(it) - 10.0).abs() < 0.1));
/// ```
pub fn trace(ink: &Ink, options: &Options) -> Vec<Outline> {
    let image = match ink.kind {
        Kind::Scan => CowArray::from(sharpen::sharpen(ink)),
        _ => CowArray::from(ink.coverage.view()),
    };
    let mut mask = Mask::new(image.view(), |level| level >= 128);
    if ink.kind != Kind::Bilevel {
        hairlines::restore(&mut mask, image.view(), ink);
    }
    let rings = mask.rings(|corner| is_minority(&mask, corner));
    let (kept, is_texture) = without_specks(&rings, image.view(), ink, options);
    let level = |x: isize, y: isize| {
        image
            .get([y as usize, x as usize])
            .map(|&level| f64::from(level) / 255.0)
    };
    let mut new_index = vec![None; rings.len()];
    let mut chosen = Vec::new();
    for (index, ring) in rings.into_iter().enumerate() {
        let parent = ring.parent.map(|parent| new_index[parent]);
        if kept[index] && parent != Some(None) {
            new_index[index] = Some(chosen.len());
            chosen.push((ring, parent.flatten()));
        }
    }
    // Each ring is dropped once it is read, so that its memory serves for the next edge.
    let outline = |(ring, parent): (Ring, Option<usize>)| {
        let edge = if is_texture {
            exact(&ring.corners)
        } else {
            place(&ring.corners, true, ink.kind, level)
        };
        Outline {
            edge,
            is_hole: ring.is_hole,
            parent,
        }
    };
    chosen
        .into_par_iter()
        .with_min_len(RINGS_PER_TASK)
        .map(outline)
        .collect()
}

/// Places points on the true edge along a path that runs between pixels.
///
/// The path goes from corner to corner of the pixel grid, across or down; other steps are
/// skipped. `coverage(x, y)` is how much of a pixel is covered by what lies on the path's right
/// with y down, from 0 to 1, or `None` outside the image. An open path's own ends are not among
/// the points.
pub fn locate(
    path: &[[i32; 2]],
    closed: bool,
    kind: Kind,
    coverage: impl Fn(i32, i32) -> Option<f64>,
) -> Edge {
    let corners: Vec<Corner> = path
        .iter()
        .map(|corner| corner.map(|value| value as isize))
        .collect();
    let share = |x: isize, y: isize| {
        coverage(x.try_into().ok()?, y.try_into().ok()?).filter(|share| !share.is_nan())
    };
    place(&corners, closed, kind, |x, y| {
        share(x, y).map(|share| share.clamp(0.0, 1.0))
    })
}

fn place(
    corners: &[Corner],
    closed: bool,
    kind: Kind,
    level: impl Fn(isize, isize) -> Option<f64>,
) -> Edge {
    let (runs, mut edge) = start(corners, closed);
    match kind {
        Kind::Bilevel => staircase::place(&runs, &mut edge),
        _ => coverage::place(&runs, kind, level, &mut edge),
    }
    edge
}

/// The polygon round the pixels themselves.
fn exact(corners: &[Corner]) -> Edge {
    let (runs, mut edge) = start(corners, true);
    staircase::keep_corners(&runs, &mut edge);
    edge
}

fn start(corners: &[Corner], closed: bool) -> (Runs, Edge) {
    let runs = Runs::new(corners, closed);
    let length = runs.runs.iter().map(|run| run.length).sum();
    let mut edge = Edge {
        length,
        reversals: runs.reversals(),
        ..Edge::default()
    };
    edge.contour.closed = closed;
    (runs, edge)
}

impl Edge {
    fn push(&mut self, point: Point, spread: f64) {
        self.contour.points.push(point);
        self.spread.push(spread);
    }
}

/// Whether ink is the rarer around a corner. Joining the rarer keeps thin lines whole.
fn is_minority(mask: &Mask, [x, y]: Corner) -> bool {
    let around = (-2..2).flat_map(|dy| (-2..2).map(move |dx| [x + dx, y + dy]));
    around.filter(|&pixel| mask.get(pixel)).count() <= 8
}

/// Which rings are more than specks, and whether the specks are the picture's texture.
fn without_specks(
    rings: &[Ring],
    image: ArrayView2<'_, u8>,
    ink: &Ink,
    options: &Options,
) -> (Vec<bool>, bool) {
    let areas: Vec<usize> = rings.iter().map(Ring::area).collect();
    let size = options
        .speck_size
        .unwrap_or((SPECK * (1.0 + ink.blur * ink.blur)) as usize);
    let specks: Vec<usize> = areas.iter().copied().filter(|&area| area <= size).collect();
    let many = specks.len() == rings.len()
        || specks.iter().sum::<usize>() as f64 > TEXTURE * image.len() as f64;
    let automatic = options.speck_size.is_none();
    let texture = automatic && ink.kind == Kind::Bilevel && (many || ink.is_pixel_art);
    // In a clean drawing every dot is meant, unless it is only a faint scrap of a hairline.
    let is_dot = |ring: &Ring| {
        let [x, y] = ring
            .corners
            .iter()
            .copied()
            .min_by_key(|&[x, y]| (y, x))
            .unwrap_or_default();
        let level = image.get([y as usize, x as usize]).copied().unwrap_or(0);
        ink.kind == Kind::AntiAliased && (level >= 128) != ring.is_hole
    };
    let keep =
        |(ring, &area): (&Ring, &usize)| area > size || texture || (automatic && is_dot(ring));
    (rings.iter().zip(&areas).map(keep).collect(), texture)
}
