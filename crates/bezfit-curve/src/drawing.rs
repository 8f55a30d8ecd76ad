use kurbo::Rect;

use crate::{Color, Gradient, Path, Stroke};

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
    /// The layer that it is in. Shapes of one layer that follow each other are written as a group.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub layer: Option<String>,
    /// The name of the spot colour that its stroke is printed in, such as `CutContour`. The stroke's
    /// own colour stands for it on screen.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub spot: Option<String>,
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

    /// Puts the shape in a layer.
    #[must_use]
    pub fn with_layer(mut self, layer: impl Into<String>) -> Self {
        self.layer = Some(layer.into());
        self
    }

    /// Names the spot colour of the stroke.
    #[must_use]
    pub fn with_spot(mut self, spot: impl Into<String>) -> Self {
        self.spot = Some(spot.into());
        self
    }

    /// The colour that the shape is known by: its fill, or else its stroke's.
    #[doc(hidden)]
    pub fn color(&self) -> Option<Color> {
        self.fill.or(self.stroke.map(|stroke| stroke.color))
    }

    /// Gives its fill and its stroke one colour, where it has them.
    #[doc(hidden)]
    pub fn repaint(&mut self, color: Color) {
        self.fill = self.fill.map(|_| color);
        if let Some(stroke) = &mut self.stroke {
            stroke.color = color;
        }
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
///
/// ```
/// use bezfit_curve::{Color, Drawing, Point, Primitive, Shape};
///
/// let disc = Primitive::Circle { center: Point::ZERO, radius: 10.0 }.to_path()?;
/// let drawing = Drawing::new(vec![Shape::new(vec![disc]).with_fill(Color::BLACK)]);
/// assert_eq!(drawing.paths().count(), 1);
/// # Ok::<(), bezfit_curve::Error>(())
/// ```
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
