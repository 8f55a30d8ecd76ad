//! What is done to a drawing as it is written: cropping to the part, and the cut line.

use bezfit_curve::kurbo::{Affine, Rect, Vec2};
use bezfit_curve::{Color, Drawing, Path, Primitive, Shape, Stroke};
use bezfit_io::output::{self, Format, Options, Size};

use crate::{Cause, OutputOptions};

/// The name by which print shops' software knows a cut line, and the colour that it is shown in.
const CUT_CONTOUR: &str = "CutContour";
const MAGENTA: Color = Color::rgb(255, 0, 255);
/// The width of the cut line, in millimetres: the customary quarter of a point.
const CUT_WIDTH: f64 = 0.25 * MILLIMETERS_PER_INCH / 72.0;
const MILLIMETERS_PER_INCH: f64 = 25.4;

/// A drawing as it is written.
pub(crate) struct Layout<'a> {
    pub drawing: Drawing,
    pub options: Options<'a>,
    /// The width and height of the curves, and of the cut line, in millimetres.
    pub size: Option<[f64; 2]>,
    pub cut_size: Option<[f64; 2]>,
}

impl<'a> Layout<'a> {
    /// `paper` has the paths of each shape that is only the paper.
    pub(crate) fn new(
        mut drawing: Drawing,
        paper: &[Vec<Path>],
        format: Format,
        output: &OutputOptions,
        options: Options<'a>,
    ) -> Result<Self, Cause> {
        let is_paper = |shape: &mut Shape| paper.contains(&shape.paths);
        let mut ground = Vec::new();
        if output.crop || output.cut_line.is_some() {
            ground.extend(drawing.shapes.extract_if(.., is_paper));
        }
        let size = output
            .is_sized()
            .then(|| output::physical_size(&drawing, &options));
        let mut layout = Self {
            size: size.transpose()?,
            cut_size: None,
            drawing,
            options,
        };
        // Light artwork needs its ground to be seen, but a cutter would take that for a frame.
        let is_picture = format != Format::Dxf && !output.single_cut;
        let keeps_ground =
            !output.crop || (is_picture && is_light_on_dark(&layout.drawing, &ground));
        let old_page = layout.drawing.page;
        let mut page = old_page;
        if output.crop && !ground.is_empty() {
            page = Some(output::extent(&layout.drawing)?);
        }
        if let Some(distance) = output.cut_line {
            layout.add_cut_line(distance.millimeters, output.crop)?;
            page = layout.drawing.page;
        }
        if keeps_ground {
            if let ([only], Some(page)) = (&mut ground[..], page.filter(|_| page != old_page))
                && only.paths.len() == 1
            {
                only.paths = vec![rectangle(page)?];
            }
            if output.crop && ground.iter().any(|shape| shape.paths.len() > 1) {
                // Cut-out paper reaches the old page's edge, and would undo the crop.
                ground.clear();
            }
            layout.drawing.shapes.splice(..0, ground);
        }
        Ok(layout)
    }

    /// Adds the cut line, and a page that holds it. The artwork keeps its physical size.
    fn add_cut_line(&mut self, millimeters: f64, is_cropped: bool) -> Result<(), Cause> {
        let scale = output::stated_scale(&self.drawing, &self.options)?.ok_or_else(|| {
            let rule =
                "--cut-line needs the artwork's physical size; give --width, --height or --dpi";
            Cause::Usage(rule.to_owned())
        })?;
        let to_millimeters = Affine::scale_non_uniform(scale.x, scale.y);
        let unit = (scale.x * scale.y).sqrt();
        let mut artwork = self.drawing.clone();
        for shape in &mut artwork.shapes {
            for path in &mut shape.paths {
                *path = path.transformed(to_millimeters)?;
            }
            if let Some(stroke) = &mut shape.stroke {
                stroke.width *= unit;
            }
        }
        let path = bezfit_finish::cut_line(&artwork, millimeters)?;
        self.cut_size = path.bounding_box().map(|it| [it.width(), it.height()]);
        // Its error is that of no edge in the input.
        let path = path
            .transformed(to_millimeters.inverse())?
            .with_max_error(0.0);
        let stroke = Stroke::new(MAGENTA, CUT_WIDTH / unit);
        let bounds = path
            .bounding_box()
            .unwrap_or_default()
            .inset(0.5 * stroke.width);
        let drawing = &mut self.drawing;
        let cut = Shape::new(vec![path]).with_stroke(stroke);
        drawing
            .shapes
            .push(cut.with_layer(CUT_CONTOUR).with_spot(CUT_CONTOUR));
        if let Some(page) = &mut drawing.page {
            *page = if is_cropped {
                bounds
            } else {
                page.union(bounds)
            };
            self.options = std::mem::take(&mut self.options).with_crop(false);
        }
        let Vec2 { x, y } = scale;
        drawing.dpi = Some([x, y].map(|unit| MILLIMETERS_PER_INCH / unit));
        self.options = std::mem::take(&mut self.options).with_size(Size::Dpi);
        Ok(())
    }
}

/// Whether the ground is dark, and some of the artwork is lighter.
fn is_light_on_dark(artwork: &Drawing, ground: &[Shape]) -> bool {
    let lightness =
        |color: Color| 3 * u32::from(color.r) + 6 * u32::from(color.g) + u32::from(color.b);
    let ground = ground
        .first()
        .and_then(|shape| shape.fill)
        .map_or(u32::MAX, lightness);
    let middle = lightness(Color::WHITE) / 2;
    let mut colors = artwork.shapes.iter().filter_map(Shape::color);
    ground < middle && colors.any(|color| lightness(color) > ground)
}

fn rectangle(page: Rect) -> Result<Path, Cause> {
    let rectangle = Primitive::Rectangle {
        center: page.center(),
        size: page.size(),
        rotation: 0.0,
        radius: 0.0,
    };
    Ok(rectangle.to_path()?)
}
