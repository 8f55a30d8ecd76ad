//! Cuts one contour at its corners, and joins the fits of its pieces.

use bezfit_curve::{Bezier, Contour, Path, Point, Progress};

use super::measures::Tally;
use super::method::{Method, Piece};
use crate::Error;

/// Fits a contour of one point or more. The tally's lengths are in multiples of `unit`.
pub(super) fn fit_contour(
    contour: &Contour,
    unit: f64,
    tolerance: f64,
    method: &impl Method,
    progress: &Progress,
) -> Result<(Path, Tally), Error> {
    progress.advance(0.0)?;
    let (count, origin) = (contour.points.len(), contour.points[0]);
    let mut scaled = contour.clone();
    for point in &mut scaled.points {
        *point = ((*point - origin) / unit).to_point();
    }
    let corners: Vec<usize> = method
        .find_corners(&scaled)?
        .iter()
        .map(|corner| corner.index)
        .collect();
    let mut tally = Tally::of_contour(count, corners.len());
    if count == 1 {
        tally.count_lone_point();
        return Ok((
            Path::new(vec![Bezier::from_points(&[origin; 2])?], contour.closed)?,
            tally,
        ));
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
    cuts.extend(
        corners
            .iter()
            .map(|corner| corner - shift)
            .filter(|&cut| cut > 0),
    );
    cuts.push(points.len() - 1);

    let mut segments = Vec::new();
    for cut in cuts.windows(2) {
        let points = &points[cut[0]..=cut[1]];
        let mut knots = vec![0, points.len() - 1];
        if contour.closed && cuts.len() == 2 {
            knots.insert(1, farthest_from_first(points));
        }
        let is_ring = contour.closed && corners.is_empty();
        let piece = Piece {
            points,
            knots,
            is_ring,
            tolerance: tolerance / unit,
            progress: progress.part((points.len() - 1) as f64 / count as f64),
        };
        for span in method.fit_piece(&piece, &mut tally.effort)? {
            let given = |index: usize| contour.points[(shift + cut[0] + index) % count];
            let (start, end) = (given(span.first), given(span.last));
            let control = [
                start,
                start + unit * span.handles[0],
                end + unit * span.handles[1],
                end,
            ];
            segments.push(Bezier::from_points(&control).map_err(|_| Error::OutOfRange)?);
            tally.count(&span);
        }
        piece.progress.finish()?;
    }
    let path = Path::new(segments, contour.closed)?.with_max_error(unit * tally.max_error);
    Ok((path, tally))
}

/// Where to cut a ring that has too few corners: one cubic cannot go all the way round.
fn farthest_from_first(points: &[Point]) -> usize {
    let reach = |&index: &usize| points[index].distance_squared(points[0]);
    (1..points.len() - 1)
        .max_by(|a, b| reach(a).total_cmp(&reach(b)))
        .unwrap_or(1)
}
