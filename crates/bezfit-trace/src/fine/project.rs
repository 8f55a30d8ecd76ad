//! Projects samples on a cubic, several at a time. Most of a page's time is spent here.

use std::array::from_fn;

use kurbo::Vec2;

use super::smooth::Sample;

/// The samples that are taken together. The compiler makes one vector of them.
const LANES: usize = 4;
/// The furthest that a parameter moves at once.
const LONGEST_SLIDE: f32 = 0.2;

type Lanes = [f32; LANES];

/// The coefficients of t, t² and t³ from the start.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cubic([Vec2; 3]);

impl Cubic {
    pub(super) fn new(first: Vec2, last: Vec2, chord: Vec2) -> Self {
        let middle = chord - first - last;
        Self([first * 3.0, (middle - first) * 3.0, chord - middle * 3.0])
    }

    pub(super) fn place(self, t: f64) -> Vec2 {
        (self.0[0] + (self.0[1] + self.0[2] * t) * t) * t
    }
}

/// The normal equations for the lengths of the two handles.
#[derive(Debug)]
pub(super) struct Sums {
    pub normal: [f64; 3],
    pub pull: [f64; 2],
    pub loss: f64,
    /// Whether any sample is beyond its tolerance.
    pub outside: bool,
}

/// Samples as columns, each with [`LANES`] spare values at its end.
#[derive(Debug, Default)]
pub(super) struct Columns {
    /// From the first sample.
    places: [Vec<f32>; 2],
    directions: [Vec<f32>; 2],
    squared_tolerances: Vec<f32>,
}

impl Columns {
    pub(super) fn load(&mut self, samples: &[Sample], tolerance: f64) {
        fn fill(column: &mut Vec<f32>, samples: &[Sample], value: impl Fn(&Sample) -> f64) {
            column.clear();
            column.extend(samples.iter().map(|sample| value(sample) as f32));
            column.extend([0.0; LANES]);
        }
        let origin = samples[0].place;
        fill(&mut self.places[0], samples, |it| it.place.x - origin.x);
        fill(&mut self.places[1], samples, |it| it.place.y - origin.y);
        fill(&mut self.directions[0], samples, |it| it.direction.x);
        fill(&mut self.directions[1], samples, |it| it.direction.y);
        let squared = |it: &Sample| (tolerance * it.hold).powi(2);
        fill(&mut self.squared_tolerances, samples, squared);
    }

    /// Even parameters for the samples between two, and some spare ones.
    pub(super) fn spread(parameters: &mut Vec<f32>, [from, to]: [usize; 2]) {
        let step = ((to - from) as f32).recip();
        let count = (to - from - 1).next_multiple_of(LANES);
        parameters.clear();
        parameters.extend((0..count as i32).map(|index| (index + 1) as f32 * step));
    }

    /// Moves the parameters of the samples between two towards their feet, and sums the normal
    /// equations there.
    pub(super) fn project(
        &self,
        cubic: Cubic,
        [from, to]: [usize; 2],
        parameters: &mut [f32],
    ) -> Sums {
        let [a, b, c] = cubic.0.map(|it| [it.x as f32, it.y as f32]);
        let place = |t: f32| [0, 1].map(|axis| (a[axis] + (b[axis] + c[axis] * t) * t) * t);
        let velocity =
            |t: f32| [0, 1].map(|axis| a[axis] + (2.0 * b[axis] + 3.0 * c[axis] * t) * t);
        let origin = [0, 1].map(|axis| self.places[axis][from]);
        let [leaving, arriving] =
            [from, to].map(|end| [0, 1].map(|axis| self.directions[axis][end]));
        let mut sums = [[0.0; LANES]; 7];
        for (chunk, stored) in parameters.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            let start = from + 1 + chunk * LANES;
            let read = |column: &[f32]| column[start..].first_chunk().copied().unwrap_or_default();
            let places: [Lanes; 2] = [read(&self.places[0]), read(&self.places[1])];
            let directions: [Lanes; 2] = [read(&self.directions[0]), read(&self.directions[1])];
            let limits: Lanes = read(&self.squared_tolerances);
            let weights: Lanes = from_fn(|lane| f32::from(start + lane < to));
            for lane in 0..LANES {
                let miss =
                    |t: f32| [0, 1].map(|axis| places[axis][lane] - origin[axis] - place(t)[axis]);
                let heading = velocity(stored[lane]);
                let slide = dot(miss(stored[lane]), heading) / (dot(heading, heading) + 1e-12);
                let t = (stored[lane] + slide.clamp(-LONGEST_SLIDE, LONGEST_SLIDE)).clamp(0.0, 1.0);
                stored[lane] = t;
                // The samples' own normals serve, since the curve is near them if it is kept.
                let direction = [0, 1].map(|axis| directions[axis][lane] * weights[lane]);
                let across = cross(direction, miss(t));
                let blend = 3.0 * t * (1.0 - t);
                let first = blend * (1.0 - t) * cross(direction, leaving);
                let last = -blend * t * cross(direction, arriving);
                let is_outside = dot(miss(t), miss(t)) > limits[lane];
                sums[0][lane] += first * first;
                sums[1][lane] += first * last;
                sums[2][lane] += last * last;
                sums[3][lane] += first * across;
                sums[4][lane] += last * across;
                sums[5][lane] += across * across;
                sums[6][lane] += if is_outside { weights[lane] } else { 0.0 };
            }
        }
        let [normal @ .., first, last, loss, outside] =
            sums.map(|it| f64::from(it.iter().sum::<f32>()));
        Sums {
            normal,
            pull: [first, last],
            loss,
            outside: outside > 0.0,
        }
    }
}

#[inline]
fn dot(first: [f32; 2], second: [f32; 2]) -> f32 {
    first[0] * second[0] + first[1] * second[1]
}

#[inline]
fn cross(first: [f32; 2], second: [f32; 2]) -> f32 {
    first[0] * second[1] - first[1] * second[0]
}
