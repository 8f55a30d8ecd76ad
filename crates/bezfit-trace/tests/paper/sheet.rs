//! A sheet of paper under a camera: each stroke absorbs light by its distance from a path.

use bezfit_curve::{Path, Shape};
use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, Rgb, RgbImage};
use kurbo::{BezPath, ParamCurve, ParamCurveExtrema, ParamCurveNearest, PathSeg, Point};
use ndarray::Array2;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

pub(crate) const SIDE: usize = 200;
pub(crate) const BLACK: [u8; 3] = [25; 3];
pub(crate) const WHITE: [u8; 3] = [240; 3];
/// The lens's blur, in pixels.
const BLUR: f64 = 0.9;

/// The share of red, green and blue light that the ink lets through at each pixel.
pub(crate) struct Sheet(Array2<[f64; 3]>);

impl Sheet {
    pub(crate) fn new() -> Self {
        Self(Array2::from_elem((SIDE, SIDE), [1.0; 3]))
    }

    pub(crate) fn write(self, data: &str, width: f64, ink: [u8; 3]) -> Self {
        self.mark(data, width, ink, BLUR, |_| 1.0)
    }

    /// `pressure` is the share of its full darkness that the ink has at a place.
    pub(crate) fn sketch(self, data: &str, width: f64, pressure: impl Fn(Point) -> f64) -> Self {
        self.mark(data, width, BLACK, BLUR, pressure)
    }

    /// Writes on the back, so that the paper scatters the stroke.
    pub(crate) fn show_through(self, data: &str, share: f64) -> Self {
        self.mark(data, 4.0, BLACK, 2.0 * BLUR, |_| share)
    }

    fn mark(
        mut self,
        data: &str,
        width: f64,
        ink: [u8; 3],
        blur: f64,
        pressure: impl Fn(Point) -> f64,
    ) -> Self {
        let (curves, reach) = (curves(data), 0.5 * width + 4.0 * blur);
        let bounds: Vec<_> = curves
            .iter()
            .map(|curve| curve.bounding_box().inflate(reach, reach))
            .collect();
        // The logistic curve is within 0.01 of the normal distribution.
        let step = |distance: f64| 1.0 / (1.0 + (-1.702 * distance / blur).exp());
        for ((y, x), light) in self.0.indexed_iter_mut() {
            let place = Point::new(x as f64 + 0.5, y as f64 + 0.5);
            let near = curves
                .iter()
                .zip(&bounds)
                .filter(|pair| pair.1.contains(place));
            let distance = distance(place, near.map(|pair| pair.0));
            let covered = step(0.5 * width - distance) - step(-0.5 * width - distance);
            for (light, ink) in light.iter_mut().zip(ink) {
                *light *= 1.0 - covered * pressure(place) * (1.0 - f64::from(ink) / 255.0);
            }
        }
        self
    }

    /// A JPEG with grain, in light that falls by some share from left to right.
    pub(crate) fn photograph(&self, paper: [u8; 3], fall: f64) -> DynamicImage {
        let mut random = Pcg64::seed_from_u64(7);
        let image = RgbImage::from_fn(SIDE as u32, SIDE as u32, |x, y| {
            let light = 1.0 - fall * f64::from(x) / SIDE as f64;
            let grain = random.random_range(-4.0..4.0);
            let passed = self.0[[y as usize, x as usize]];
            Rgb([0, 1, 2].map(|at| (f64::from(paper[at]) * light * passed[at] + grain + 0.5) as u8))
        });
        let mut bytes = Vec::new();
        JpegEncoder::new_with_quality(&mut bytes, 88)
            .encode_image(&image)
            .unwrap();
        image::load_from_memory(&bytes).unwrap()
    }
}

fn curves(data: &str) -> Vec<PathSeg> {
    BezPath::from_svg(data).unwrap().segments().collect()
}

fn distance<'a>(point: Point, curves: impl IntoIterator<Item = &'a PathSeg>) -> f64 {
    let squares = curves
        .into_iter()
        .map(|curve| curve.nearest(point, 1e-3).distance_sq);
    squares.fold(1e12, f64::min).sqrt()
}

/// The nearest and the furthest that the traced paths are from the written ones, or these from them.
pub(crate) fn distances<'a>(shapes: impl IntoIterator<Item = &'a Shape>, data: &str) -> [f64; 2] {
    let segments = shapes
        .into_iter()
        .flat_map(|shape| &shape.paths)
        .flat_map(Path::segments);
    let found: Vec<PathSeg> = segments
        .map(|segment| segment.to_kurbo().unwrap())
        .collect();
    let written = curves(data);
    let mut range = [f64::MAX, 0.0];
    for (from, to) in [(&found, &written), (&written, &found)] {
        for (curve, step) in from
            .iter()
            .flat_map(|curve| (0..=30).map(move |step| (curve, step)))
        {
            let gap = distance(curve.eval(f64::from(step) / 30.0), to);
            range = [range[0].min(gap), range[1].max(gap)];
        }
    }
    range
}
