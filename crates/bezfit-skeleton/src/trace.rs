//! The entry point: each piece of ink goes through the stages alone.

use bezfit_edges::ink::Ink;
use bezfit_edges::outline::{self, Edge, Options};
use rayon::prelude::*;

use crate::border::Border;
use crate::graph::Graph;
use crate::mesh::Mesh;
use crate::precision::Precision;
use crate::{Centerline, assemble, corners, ends, junction, prune};

/// Finds the centrelines of the ink, piece by piece in reading order.
///
/// The outline of each piece is triangulated, which takes `n log n` time in its length; all else
/// is proportional to the number of pixels.
///
/// ```
/// use bezfit_skeleton::{Options, ink, ndarray::Array2, trace};
///
/// // A ring, drawn with a pen 4 px wide.
/// let image = Array2::from_shape_fn((48, 48), |(y, x)| {
///     let from_line = ((x as f64 - 23.5).hypot(y as f64 - 23.5) - 16.0).abs();
///     (255.0 * (from_line - 1.5)).round() as u8
/// });
/// let lines = trace(&ink::measure(image.view(), &ink::Options::default()), &Options::default());
/// assert!(lines[0].contour.closed && (lines[0].width() - 4.0).abs() < 0.2);
/// ```
pub fn trace(ink: &Ink, options: &Options) -> Vec<Centerline> {
    let outlines = outline::trace(ink, options);
    let precision = Precision::new(ink, &outlines);
    let mut pieces: Vec<Vec<&Edge>> = vec![Vec::new(); outlines.len()];
    for (index, outline) in outlines.iter().enumerate() {
        let outer = outline.parent.filter(|_| outline.is_hole);
        pieces[outer.unwrap_or(index)].push(&outline.edge);
    }
    let traced: Vec<Vec<Centerline>> = pieces
        .par_iter()
        .map(|edges| trace_piece(edges, precision))
        .collect();

    let mut lines = Vec::new();
    for mut piece in traced {
        let landings = piece.iter_mut().flat_map(|line| &mut line.landings);
        landings
            .flatten()
            .for_each(|landing| landing.line += lines.len());
        lines.append(&mut piece);
    }
    lines
}

fn trace_piece(edges: &[&Edge], precision: Precision) -> Vec<Centerline> {
    let mut border = Border::new(edges, precision);
    if border.points.is_empty() {
        return Vec::new();
    }
    let mut mesh = Mesh::new(&mut border);
    prune::remove_spurs(&mut mesh, &border);
    let mut graph = Graph::new(&mesh, &border);
    drop(mesh);
    ends::trim(&mut graph, &border);
    if graph.branches.is_empty() {
        return vec![assemble::lone(&ends::dab(&border), precision)];
    }
    corners::split(&mut graph, &border);
    let routes = junction::resolve(&mut graph, &border);
    assemble::join(&graph, routes, &border)
}
