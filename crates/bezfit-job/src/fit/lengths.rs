//! Lengths with a unit: metres on the ground, or millimetres on the page.

use bezfit_curve::kurbo::Rect;
use bezfit_curve::{Bezier, Drawing, Path, Shape};
use bezfit_io::output;
use bezfit_io::points::{Kind, Points};

use crate::{Cause, FitOptions, Length, Tolerance};

/// The equatorial radius in metres, and the squared eccentricity, of the WGS 84 ellipsoid.
const EARTH_RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY2: f64 = 6.694_38e-3;

/// The metres in a degree of longitude and of latitude, if that is what the points are. Each is the
/// most that it is anywhere among them, so that a tolerance holds everywhere.
pub(crate) fn meters_per_degree(points: &Points) -> Option<[f64; 2]> {
    let bounds = points.bounds();
    // GeoJSON's polygons are a drawing, which unlike any other has no page.
    let is_map = points.kind == Kind::Map || points.original().is_some_and(|it| it.page.is_none());
    if !is_map || !Rect::new(-180.0, -90.0, 360.0, 90.0).contains_rect(bounds) {
        return None;
    }
    let degree = EARTH_RADIUS.to_radians();
    let flattening = |latitude: f64| 1.0 - ECCENTRICITY2 * latitude.to_radians().sin().powi(2);
    let nearest_equator = 0.0_f64.clamp(bounds.y0, bounds.y1);
    let nearest_pole = bounds.y0.abs().max(bounds.y1.abs());
    let east = degree * nearest_equator.to_radians().cos() / flattening(nearest_equator).sqrt();
    let north = degree * (1.0 - ECCENTRICITY2) / flattening(nearest_pole).powf(1.5);
    Some([east.max(1e-3), north])
}

/// A tolerance or a gap in the units in which it is measured.
#[derive(Debug, Clone, Copy)]
pub(super) enum Measure {
    /// In the points' own unit.
    Distance(f64),
    Share(f64),
    /// In metres, with the metres in a degree along x and y.
    Ground(f64, [f64; 2]),
}

impl Measure {
    /// `flag` names the option in an error.
    pub(super) fn new(
        given: Tolerance,
        flag: &str,
        points: &Points,
        job: &FitOptions,
    ) -> Result<Self, Cause> {
        match given {
            Tolerance::Distance(distance) => Ok(Self::Distance(distance)),
            Tolerance::Share(share) => Ok(Self::Share(share)),
            Tolerance::Length(length) => Self::of_length(length, points, job)?.ok_or_else(|| {
                Cause::Unsuitable(format!(
                    "{flag} with a unit needs a physical size; give --width, --height or --dpi, or name the columns lon and lat"
                ))
            }),
        }
    }

    fn of_length(length: Length, points: &Points, job: &FitOptions) -> Result<Option<Self>, Cause> {
        let meters = length.millimeters / 1000.0;
        let is_sized = job.output.is_sized();
        if let Some(degree) = meters_per_degree(points).filter(|_| !is_sized) {
            return Ok(Some(Self::Ground(meters, degree)));
        }
        let bounds = points.bounds();
        let diagonal = Bezier::from_points(&[bounds.origin(), (bounds.x1, bounds.y1).into()])?;
        let outline = Drawing::new(vec![Shape::new(vec![Path::new(vec![diagonal], false)?])]);
        let mut drawing = points.original().unwrap_or(outline);
        drawing.dpi = job.output.dpi.map(|dpi| [dpi; 2]).or(drawing.dpi);
        let scale = output::stated_scale(&drawing, &job.output.writer().with_points(points))?;
        let on_page = scale.map(|scale| length.millimeters / scale.x.max(scale.y));
        // Eastings and northings are in metres.
        Ok(on_page
            .or((points.kind == Kind::Map).then_some(meters))
            .map(Self::Distance))
    }
}
