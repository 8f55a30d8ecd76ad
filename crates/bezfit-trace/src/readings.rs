//! The points of the edges as they were read, which the finished shapes are measured against.

use std::collections::BTreeMap;

use bezfit_curve::{Color, Path, Shape};
use kurbo::Point;
use rayon::prelude::*;

use crate::deviation;

/// The points that the outlines of each colour should pass.
#[derive(Debug, Default)]
pub(crate) struct Readings(BTreeMap<Color, Vec<Point>>);

impl Readings {
    pub(crate) fn add(&mut self, color: Color, points: impl IntoIterator<Item = Point>) {
        self.0.entry(color).or_default().extend(points);
    }

    pub(crate) fn by_color(&self) -> &BTreeMap<Color, Vec<Point>> {
        &self.0
    }

    /// Raises the error of each path to the distance of its points.
    pub(crate) fn measure(&self, shapes: &mut [Shape]) {
        let mut paths: BTreeMap<Color, Vec<&mut Path>> = BTreeMap::new();
        for shape in shapes {
            let own = paths.entry(shape.fill.unwrap_or(Color::BLACK)).or_default();
            own.extend(&mut shape.paths);
        }
        paths.into_par_iter().for_each(|(color, mut paths)| {
            if let Some(points) = self.0.get(&color) {
                deviation::measure(&mut paths, points.iter().copied());
            }
        });
    }
}
