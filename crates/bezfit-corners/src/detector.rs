//! The one shape in which a pipeline calls any corner detector.

use bezfit_curve::Contour;

use crate::{Corner, Error, chetverikov, chord};

/// A corner detector that a pipeline can call. Each module's `Options` is one, and so can yours be.
///
/// ```
/// use bezfit_corners::{Contour, Corner, Detector, Error, Point, chetverikov};
///
/// /// Takes every turn of over 60° between neighbouring steps.
/// struct Turns;
///
/// impl Detector for Turns {
///     fn detect(&self, contour: &Contour) -> Result<Vec<Corner>, Error> {
///         let turns = contour.points.windows(3).map(|it| {
///             let (before, after) = (it[1] - it[0], it[2] - it[1]);
///             before.cross(after).atan2(before.dot(after)).abs().to_degrees()
///         });
///         let sharp = (1..).zip(turns).filter(|&(_, turn)| turn > 60.0);
///         Ok(sharp.map(|(index, turn)| Corner::new(index, turn)).collect())
///     }
/// }
///
/// let roof = (0..=40).map(|x| Point::new(f64::from(x), f64::from(x - 20).abs()));
/// let roof = Contour::open(roof.collect());
/// for detector in [&Turns as &dyn Detector, &chetverikov::Options::default()] {
///     assert_eq!(detector.detect(&roof)?[0].index, 20);
/// }
/// # Ok::<(), Error>(())
/// ```
pub trait Detector: Send + Sync {
    /// Finds the corners of a contour whose points are about one unit apart.
    ///
    /// # Errors
    /// Fails if it cannot. [`Error::Other`] takes a cause in your own words.
    fn detect(&self, contour: &Contour) -> Result<Vec<Corner>, Error>;
}

impl Detector for chord::Options {
    fn detect(&self, contour: &Contour) -> Result<Vec<Corner>, Error> {
        chord::detect(contour, self)
    }
}

impl Detector for chetverikov::Options {
    fn detect(&self, contour: &Contour) -> Result<Vec<Corner>, Error> {
        chetverikov::detect(contour, self)
    }
}
