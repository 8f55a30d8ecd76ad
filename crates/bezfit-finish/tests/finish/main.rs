//! Layers, other colours and cut lines of drawings whose right results are known.
#![cfg(test)]

mod cut_lines;
mod layers;
mod recoloring;

use bezfit_curve::kurbo::BezPath;
use bezfit_curve::{Color, Path, Primitive, Shape};

const RED: Color = Color::rgb(0xdd, 0x2e, 0x44);
const BLUE: Color = Color::rgb(0x55, 0xac, 0xee);

fn shape(data: &str) -> Shape {
    Shape::new(Path::from_kurbo(&BezPath::from_svg(data).unwrap()).unwrap())
}

fn disc(x: f64, y: f64, radius: f64, color: Color) -> Shape {
    let center = (x, y).into();
    let circle = Primitive::Circle { center, radius };
    Shape::new(vec![circle.to_path().unwrap()]).with_fill(color)
}
