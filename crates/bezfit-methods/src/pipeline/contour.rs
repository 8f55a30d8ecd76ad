//! Cuts one contour at its corners, and joins the fits of its pieces.

use std::cell::Cell;

use bezfit_curve::{Bezier, Contour, Path, Point, Progress};

use super::measures::Tally;
use super::{Options, Piece, Pipeline};
use crate::Error;

/// A pipeline with its settings for one input.
pub(super) struct Run<'a> {
    pub(super) pipeline: &'a Pipeline,
    pub(super) options: &'a Options,
    /// The length that stands for a pixel.
    pub(super) unit: f64,
    pub(super) tolerance: f64,
}

impl Run<'_> {
    /// Fits a contour of one point or more. The tally's lengths are in multiples of the unit.
    pub(super) fn fit(
        &self,
        contour: &Contour,
        progress: &Progress,
    ) -> Result<(Path, Tally), Error> {
        progress.advance(0.0)?;
        let count = contour.points.len();
        let origin = contour.points[0];
        let mut scaled = contour.clone();
        for point in &mut scaled.points {
            *point = ((*point - origin) / self.unit).to_point();
        }
        let corners = self.corners(&scaled)?;
        let mut tally = Tally::of_contour(count, corners.len());
        if count == 1 {
            tally.count_lone_point();
            let dot = Bezier::from_points(&[origin; 2])?;
            return Ok((Path::new(vec![dot], contour.closed)?, tally));
        }

        // A ring is unrolled to start and end at its first corner.
        let shift = corners
            .first()
            .filter(|_| contour.closed)
            .map_or(0, |&first| first);
        let mut points = scaled.points;
        points.rotate_left(shift);
        if contour.closed {
            points.push(points[0]);
        }
        let mut cuts = vec![0];
        cuts.extend(corners.iter().map(|corner| corner - shift));
        cuts.push(points.len() - 1);
        cuts.dedup();

        let mut segments = Vec::new();
        for cut in cuts.windows(2) {
            let points = &points[cut[0]..=cut[1]];
            let mut knots = vec![0, points.len() - 1];
            if contour.closed && cuts.len() == 2 {
                knots.insert(1, farthest_from_first(points));
            }
            let piece = Piece {
                points,
                knots,
                is_ring: contour.closed && corners.is_empty(),
                tolerance: self.tolerance / self.unit,
                subdivide: self.options.subdivide,
                seed: self.options.seed,
                progress: progress.part((points.len() - 1) as f64 / count as f64),
                effort: Cell::default(),
            };
            let spans = self.pipeline.pieces.fit(&piece)?;
            piece.check_covered_by(&spans)?;
            for span in spans {
                let given = |index: usize| contour.points[(shift + cut[0] + index) % count];
                let [start, end] = [span.first, span.last].map(given);
                let [outward, inward] = span.handles.map(|handle| self.unit * handle);
                let control = [start, start + outward, end + inward, end];
                segments.push(Bezier::from_points(&control).map_err(|_| Error::OutOfRange)?);
                tally.count(&span);
            }
            tally.effort.add(piece.effort.get());
            piece.progress.finish()?;
        }
        let path = Path::new(segments, contour.closed)?;
        Ok((path.with_max_error(self.unit * tally.max_error), tally))
    }

    /// The indices of the corners, in order and each once, however the detector lists them.
    fn corners(&self, contour: &Contour) -> Result<Vec<usize>, Error> {
        let found = self.pipeline.corners.detect(contour)?;
        let mut indices = Vec::from_iter(found.iter().map(|corner| corner.index));
        indices.sort_unstable();
        indices.dedup();
        let count = contour.points.len();
        match indices.last() {
            Some(last) if *last >= count => Err(Error::Other(format!(
                "the detector gave a corner at point {last}, but there are {count} points"
            ))),
            _ => Ok(indices),
        }
    }
}

/// Where to cut a ring that has too few corners: one cubic cannot go all the way round.
fn farthest_from_first(points: &[Point]) -> usize {
    let reach = |&index: &usize| points[index].distance_squared(points[0]);
    (1..points.len() - 1)
        .max_by(|a, b| reach(a).total_cmp(&reach(b)))
        .unwrap_or(1)
}
