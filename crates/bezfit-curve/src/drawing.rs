use kurbo::Rect;

use crate::{Color, Gradient, Path};

/// Which places count as inside a shape of several paths.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
pub enum FillRule {
    /// Inside where the winding number is not zero: holes run against their outer path.
    #[default]
    NonZero,
    /// Inside where the winding number is odd.
    EvenOdd,
}

/// A line along a shape's paths, with round caps and joins.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Stroke {
    /// The line's color.
    pub color: Color,
    /// The line's width, in the drawing's units.
    pub width: f64,
}

impl Stroke {
    /// A line of this color and width.
    pub fn new(color: Color, width: f64) -> Self {
        Self { color, width }
    }
}

/// Paths that are painted together. With neither fill nor stroke, it is a bare curve.
#[derive(Debug, Clone, Default, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default)
)]
#[non_exhaustive]
pub struct Shape {
    /// The paths: outlines with their holes, or open curves.
    pub paths: Vec<Path>,
    /// The color inside. Beside a gradient it is the mean color, for whatever cannot show one.
    pub fill: Option<Color>,
    /// The gradient inside, which is painted in place of the fill.
    pub gradient: Option<Gradient>,
    /// What counts as inside.
    pub fill_rule: FillRule,
    /// The line along the paths.
    pub stroke: Option<Stroke>,
    /// A name from the source, such as a dataset's or an airfoil's.
    pub name: Option<String>,
}

impl Shape {
    /// A shape of bare curves.
    pub fn new(paths: Vec<Path>) -> Self {
        Self {
            paths,
            ..Self::default()
        }
    }

    /// Fills the shape.
    #[must_use]
    pub fn with_fill(mut self, color: Color) -> Self {
        self.fill = Some(color);
        self
    }

    /// Paints a gradient in place of the fill, which should be set to its mean color.
    #[must_use]
    pub fn with_gradient(mut self, gradient: Gradient) -> Self {
        self.gradient = Some(gradient);
        self
    }

    /// Sets what counts as inside.
    #[must_use]
    pub fn with_fill_rule(mut self, rule: FillRule) -> Self {
        self.fill_rule = rule;
        self
    }

    /// Draws a line along the paths.
    #[must_use]
    pub fn with_stroke(mut self, stroke: Stroke) -> Self {
        self.stroke = Some(stroke);
        self
    }

    /// Names the shape.
    #[must_use]
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }
}

/// The direction in which y grows when a drawing is shown.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
pub enum YAxis {
    /// As in images and SVG.
    #[default]
    Down,
    /// As in plots and engineering drawings.
    Up,
}

/// Shapes in painting order, with what is known of the page.
#[derive(Debug, Clone, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Drawing {
    /// The shapes; later ones cover earlier ones.
    pub shapes: Vec<Shape>,
    /// The page, such as the traced image's bounds. Without one, the shapes' extent serves.
    pub page: Option<Rect>,
    /// The direction in which y grows.
    pub y_axis: YAxis,
    /// Drawing units to the inch, along x and y, where the source has a physical size.
    pub dpi: Option<[f64; 2]>,
}

impl Drawing {
    /// A drawing with y down and no page.
    pub fn new(shapes: Vec<Shape>) -> Self {
        Self {
            shapes,
            ..Self::default()
        }
    }

    /// Sets the page.
    #[must_use]
    pub fn with_page(mut self, page: Rect) -> Self {
        self.page = Some(page);
        self
    }

    /// Sets the direction in which y grows.
    #[must_use]
    pub fn with_y_axis(mut self, y_axis: YAxis) -> Self {
        self.y_axis = y_axis;
        self
    }

    /// Sets the drawing units to the inch, along x and y.
    #[must_use]
    pub fn with_dpi(mut self, dpi: [f64; 2]) -> Self {
        self.dpi = Some(dpi);
        self
    }

    /// Every path, in painting order.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.shapes.iter().flat_map(|shape| &shape.paths)
    }

    /// The number of lines and curves in all paths.
    pub fn segment_count(&self) -> usize {
        self.paths().map(|path| path.segments().len()).sum()
    }

    /// The largest [`Path::max_error`].
    pub fn max_error(&self) -> f64 {
        self.paths().map(Path::max_error).fold(0.0, f64::max)
    }
}
