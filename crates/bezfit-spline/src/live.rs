//! Fits a stroke while it is drawn.

mod tail;

use bezfit_curve::{Bezier, Path};
use ndarray::{ArrayView2, arr2};

use crate::prepare::Input;
use crate::vector::Vector;
use crate::{Error, Options, Result};
use tail::{Lead, Tail};

/// The most segments that stay open to change. With fewer, nodes are placed before the stroke
/// has shown where it is going.
const OPEN_SEGMENTS: usize = 4;
/// The most points that stay open to change, which bounds the work for each new one.
const OPEN_POINTS: usize = 1024;

/// Fits a pen stroke point by point, under the [contract](crate#the-contract).
///
/// After every point, the [settled](Self::settled) segments and the [tail](Self::tail) together
/// keep the contract for all the points so far. Settled segments never change. The tail has at
/// most four segments and about a thousand points, so the work for a point does not grow with
/// the stroke.
///
#[doc = include_str!("../doc/live.md")]
#[derive(Debug, Clone)]
pub struct Live {
    tolerance: f64,
    settled: Vec<Bezier>,
    settled_error: f64,
    /// The points that are not settled, after the last one that is.
    points: Vec<[f64; 2]>,
    pushed: usize,
    /// How the settled segments end.
    lead: Option<Lead>,
    tail: Option<Tail>,
    curves: Vec<Bezier>,
}

impl Live {
    /// Starts a stroke that keeps within `tolerance` of its points, in their units.
    ///
    /// # Errors
    /// Fails unless the tolerance is positive and finite.
    pub fn new(tolerance: f64) -> Result<Self, Error> {
        let options = Options::default().with_tolerance(tolerance);
        options.check(arr2(&[[0.0; 2]]).view())?;
        Ok(Self {
            tolerance,
            settled: Vec::new(),
            settled_error: 0.0,
            points: Vec::new(),
            pushed: 0,
            lead: None,
            tail: None,
            curves: Vec::new(),
        })
    }

    /// Adds a point, as x and y.
    ///
    /// # Errors
    /// Fails on a point that is not finite, or so far out that its rounding exceeds the tolerance.
    /// The stroke then stays as it was.
    pub fn push(&mut self, point: [f64; 2]) -> Result<(), Error> {
        if !point.iter().all(|value| value.is_finite()) {
            return Err(Error::NotFinite(self.pushed));
        }
        let furthest = (1e11 * self.tolerance).min(1e300);
        if point.iter().any(|value| value.abs() > furthest) {
            return Err(Error::Conflict(
                "the tolerance is finer than the rounding of a point",
            ));
        }
        self.pushed += 1;
        // Points that only rounding tells apart would be one to the fitter.
        let near = tail::REPEAT * self.tolerance;
        let is_repeat = |last: &[f64; 2]| (0..2).all(|it| (last[it] - point[it]).abs() <= near);
        if self.points.last().is_some_and(is_repeat) {
            return Ok(());
        }
        self.points.push(point);
        if self.points.len() == 1 {
            self.curves = vec![Bezier::new(arr2(&[point, point]))?];
            return Ok(());
        }
        let extended = |tail: Tail| tail.extended(Vector(point));
        if let Some(tail) = self.tail.take().and_then(extended) {
            return self.settle(tail);
        }
        let options = Options::default();
        let input = Input::new(ArrayView2::from(self.points.as_slice()), &options)?;
        self.settle(Tail::fit(input, self.tolerance, self.lead))
    }

    /// The segments that will not change again. Later calls only add to them.
    pub fn settled(&self) -> &[Bezier] {
        &self.settled
    }

    /// The segments from the end of the settled ones to the last point. A lone point is a line of
    /// no length.
    pub fn tail(&self) -> &[Bezier] {
        &self.curves
    }

    /// Ends the stroke. The path is the settled segments and the tail as they were last shown.
    ///
    /// # Errors
    /// Fails if there were no points.
    pub fn finish(mut self) -> Result<Path, Error> {
        if self.points.is_empty() {
            return Err(Error::NoPoints);
        }
        let error = self.tail.map_or(0.0, |tail| tail.error(usize::MAX));
        self.settled.append(&mut self.curves);
        Ok(Path::new(self.settled, false)?.with_max_error(error.max(self.settled_error)))
    }

    fn settle(&mut self, mut tail: Tail) -> Result<()> {
        let start = self.lead.map_or(Vector(self.points[0]), |lead| lead.place);
        let ends = [start, Vector(self.points[self.points.len() - 1])];
        self.curves = tail.curves(ends)?;
        let is_long = self.points.len() > OPEN_POINTS;
        if is_long && self.curves.len() == 1 {
            tail.cut_near_end();
            self.curves = tail.curves(ends)?;
        }
        let surplus = self.curves.len().saturating_sub(OPEN_SEGMENTS);
        let count = surplus.max(usize::from(is_long));
        if count > 0 {
            self.settled_error = self.settled_error.max(tail.error(count));
            let (lead, passed) = tail.drop_first(count, &self.curves[count - 1]);
            self.settled.extend(self.curves.drain(..count));
            self.points.drain(..passed);
            self.lead = Some(lead);
        }
        self.tail = Some(tail);
        Ok(())
    }
}
