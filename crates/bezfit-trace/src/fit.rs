//! From a measured edge to a curve.

use bezfit_curve::{Bezier, Path};
use bezfit_edges::outline::Edge;
use bezfit_spline::Fit;

use crate::evidence::{Evidence, mean_width};
use crate::{Error, deviation, fine, snap};

/// The points on each side of a tip that show how sharp it is.
const TIP_ARM: usize = 3;
/// The share of a given tolerance that the sharpest tip keeps.
const TIP_ROOM: f64 = 0.3;

/// A fitted edge.
#[derive(Debug, Clone)]
pub(crate) struct Curve {
    pub path: Path,
    /// Where each point lies on it: a segment's index plus its parameter. Polygons and fine
    /// detail have none.
    pub parameters: Vec<f64>,
}

/// Fits one edge, and makes its nearly level and upright lines exactly so.
pub(crate) fn fit_edge(edge: &Edge, evidence: &Evidence) -> Result<Curve, Error> {
    let (path, parameters) = if evidence.is_exact(edge) {
        (polygon(edge)?, Vec::new())
    } else if evidence.is_fine(edge) && !(evidence.is_rough || evidence.only_arcs) {
        (fine::fit(edge, evidence, |_| 1.0)?, Vec::new())
    } else {
        let mut fit = fit_points(edge, evidence)?;
        if !evidence.is_rough {
            snap::to_axes(&mut fit, edge, evidence)?;
        }
        (fit.path, fit.parameters)
    };
    Ok(Curve { path, parameters })
}

/// The fewest segments along an edge that nobody drew, which has no corners or straight lines to find.
pub(crate) fn fit_undrawn(edge: &Edge, evidence: &Evidence) -> Result<Curve, Error> {
    let plain = Evidence {
        rounding: 0.0,
        effort: 0.0,
        fewest: true,
        ..*evidence
    };
    let Fit {
        path, parameters, ..
    } = fit_points(edge, &plain)?;
    Ok(Curve { path, parameters })
}

fn fit_points(edge: &Edge, evidence: &Evidence) -> Result<Fit, Error> {
    // A hairline has no corners to rebuild, and its two sides would meet in long spikes.
    let width = if edge.contour.closed && edge.length > 0 {
        mean_width(edge)
    } else {
        f64::INFINITY
    };
    let scales = edge.spread.iter().enumerate().map(|(point, &spread)| {
        let room = evidence.given.map_or(1.0, |_| room_at(edge, point));
        room * evidence.scale(spread)
    });
    let options = bezfit_spline::Options::default()
        .with_closed(edge.contour.closed)
        .with_tolerance(evidence.tolerance)
        .with_tolerance_scales(scales)
        .with_corner_rounding(if evidence.is_fine(edge) {
            0.0
        } else {
            evidence.rounding_for(width)
        })
        .with_effort(evidence.effort)
        // Measured points turn by chance, so their turns say nothing of the shape.
        .with_shape_preserving(false)
        .with_exact_shapes(evidence.effort > 0.0)
        .with_arcs(evidence.only_arcs && !evidence.is_rough);
    let options = if evidence.fewest {
        options
    } else {
        options.with_noise(evidence.noise)
    };
    let mut fit = bezfit_spline::fit(edge.contour.to_array().view(), &options)?;
    if evidence.given.is_some() && edge.spread.len() > 1 {
        let error = deviation::stray(&fit.path, polygon(edge)?).max(fit.path.max_error());
        fit.path = fit.path.with_max_error(error);
    }
    Ok(fit)
}

/// The share of a given tolerance that a point keeps. The tip of a wedge keeps least, since the
/// wedge goes on where it is too thin to be read.
fn room_at(edge: &Edge, index: usize) -> f64 {
    let points = &edge.contour.points;
    let count = points.len();
    let is_inner = edge.contour.closed || (TIP_ARM..count.saturating_sub(TIP_ARM)).contains(&index);
    if !is_inner || count <= 2 * TIP_ARM {
        return 1.0;
    }
    let arriving = points[index] - points[(index + count - TIP_ARM) % count];
    let leaving = points[(index + TIP_ARM) % count] - points[index];
    let cosine = arriving.dot(leaving) / (arriving.length() * leaving.length()).max(1e-12);
    (1.0 + cosine).clamp(TIP_ROOM, 1.0)
}

/// The lines through an edge's points.
pub(crate) fn polygon(edge: &Edge) -> Result<Path, Error> {
    let points = &edge.contour.points;
    let ends = points
        .iter()
        .skip(1)
        .chain(points.first().filter(|_| edge.contour.closed));
    let lines = points
        .iter()
        .zip(ends)
        .map(|(&start, &end)| Bezier::from_points(&[start, end]));
    Ok(Path::new(
        lines.collect::<Result<_, _>>()?,
        edge.contour.closed,
    )?)
}

#[cfg(test)]
mod tests {
    use bezfit_edges::ink::Kind;
    use kurbo::Point;

    use super::*;
    use crate::Options;

    #[test]
    fn exact_points_may_lie_among_measured_ones() -> Result<(), Error> {
        let mut edge = Edge::default();
        edge.contour.points = (0..9).map(|step| Point::new(step.into(), 2.0)).collect();
        edge.spread = (0..9).map(|step| f64::from(step % 2)).collect();
        let evidence = Evidence::new(
            Kind::AntiAliased,
            0.0,
            0.0,
            std::slice::from_ref(&edge),
            &Options::default(),
        );
        let line = Bezier::from_points(&[Point::new(0.0, 2.0), Point::new(8.0, 2.0)])?;
        assert_eq!(fit_edge(&edge, &evidence)?.path.segments(), [line]);
        Ok(())
    }
}
