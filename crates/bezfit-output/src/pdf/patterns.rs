//! Gradients as shading patterns, with soft masks for their opacity.

use bezfit_curve::kurbo::{Affine, Rect};
use bezfit_curve::{Color, Drawing, Gradient};
use pdf_writer::types::{FunctionShadingType, MaskType};
use pdf_writer::{Chunk, Content, Finish, Name, Ref};

use super::fill::{Colors, GradientFill};
use crate::gradients::{Gradients, unplaceable};
use crate::operators::channel;
use crate::shading::Shading;
use bezfit_format::Error;
use bezfit_format::cubics::hull;

/// Points by which a mask reaches beyond its shapes, so that it does not clip their edge pixels.
const MASK_MARGIN: f64 = 2.0;

/// The objects of a drawing's gradients.
pub(super) struct Patterns {
    pub(super) objects: Chunk,
    pub(super) distinct: Vec<GradientFill>,
    /// For each shape, its gradient's index in `distinct`.
    pub(super) of_shape: Vec<Option<usize>>,
    next: Ref,
}

impl Patterns {
    /// `first` is the first object number that is free.
    pub(super) fn new(drawing: &Drawing, transform: Affine, first: Ref) -> Result<Self, Error> {
        let Gradients { distinct, of_shape } = Gradients::new(drawing, transform)?;
        let mut covered: Vec<Option<Rect>> = vec![None; distinct.len()];
        for (shape, index) in drawing.shapes.iter().zip(&of_shape) {
            if let Some(index) = *index {
                let own = shape.paths.iter().map(hull);
                covered[index] = own.chain(covered[index]).reduce(|all, one| all.union(one));
            }
        }
        let mut patterns = Self {
            objects: Chunk::new(),
            distinct: Vec::new(),
            of_shape,
            next: first,
        };
        for (gradient, covered) in distinct.iter().zip(covered) {
            patterns.add(
                gradient,
                transform.transform_rect_bbox(covered.unwrap_or_default()),
            )?;
        }
        Ok(patterns)
    }

    fn add(&mut self, gradient: &Gradient, covered: Rect) -> Result<(), Error> {
        let shading = Shading::new(gradient);
        let matrix = narrow(shading.matrix.as_coeffs())?;
        let rgb = |color: Color| [color.r, color.g, color.b].map(|level| channel(level) as f32);
        let colors = self.shading(&shading, rgb)?;
        let opacity = shading.stops.first().map_or(u8::MAX, |stop| stop.color.a);
        let (colors, state) = if shading.stops.iter().all(|stop| stop.color.a == opacity) {
            let pattern = self.next.bump();
            self.objects
                .shading_pattern(pattern)
                .shading_ref(colors)
                .matrix(matrix);
            let state = (opacity < u8::MAX).then(|| self.next.bump());
            if let Some(state) = state {
                self.objects
                    .ext_graphics(state)
                    .non_stroking_alpha(f32::from(opacity) / 255.0);
            }
            (Colors::Pattern(pattern), state)
        } else {
            let (group, state) = (self.mask(&shading, matrix, covered)?, self.next.bump());
            self.objects
                .ext_graphics(state)
                .soft_mask()
                .subtype(MaskType::Luminosity)
                .group(group);
            (Colors::Shading(colors, matrix), Some(state))
        };
        let name = format!("G{}", self.distinct.len());
        self.distinct.push(GradientFill {
            name,
            colors,
            state,
        });
        Ok(())
    }

    /// A transparency group whose grey levels are the shading's opacity.
    fn mask(&mut self, shading: &Shading, matrix: [f32; 6], covered: Rect) -> Result<Ref, Error> {
        let grays = self.shading(shading, |color| [f32::from(color.a) / 255.0])?;
        let Rect { x0, y0, x1, y1 } = covered.inflate(MASK_MARGIN, MASK_MARGIN);
        let [x0, y0, x1, y1] = narrow([x0, y0, x1, y1])?;
        let (name, mut content) = (Name(b"S"), Content::new());
        content.transform(matrix).shading(name);
        let (id, content) = (self.next.bump(), content.finish());
        let mut form = self.objects.form_xobject(id, &content);
        form.bbox(pdf_writer::Rect::new(x0, y0, x1, y1));
        form.group().transparency().color_space().device_gray();
        form.resources().shadings().pair(name, grays);
        form.finish();
        Ok(id)
    }

    /// A shading of one channel, as grey, or of three.
    fn shading<const N: usize>(
        &mut self,
        shading: &Shading,
        channels: impl Fn(Color) -> [f32; N],
    ) -> Result<Ref, Error> {
        let mut spans = Vec::new();
        for pair in shading.stops.windows(2) {
            let id = self.next.bump();
            let [from, to] = [pair[0], pair[1]].map(|stop| channels(stop.color));
            self.objects
                .exponential_function(id)
                .domain([0.0, 1.0])
                .c0(from)
                .c1(to)
                .n(1.0);
            spans.push(id);
        }
        let function = match spans[..] {
            [only] => only,
            _ => {
                let id = self.next.bump();
                self.objects
                    .stitching_function(id)
                    .domain([0.0, 1.0])
                    .encode([0.0, 1.0].repeat(spans.len()))
                    .bounds(shading.bounds().map(|offset| offset as f32))
                    .functions(spans);
                id
            }
        };
        let coordinates = shading.coordinates.iter().map(|&value| narrow([value]));
        let coordinates = coordinates.collect::<Result<Vec<_>, _>>()?;
        let id = self.next.bump();
        let mut dictionary = self.objects.function_shading(id);
        dictionary.shading_type(match shading.is_radial {
            true => FunctionShadingType::Radial,
            false => FunctionShadingType::Axial,
        });
        match N {
            1 => dictionary.color_space().device_gray(),
            _ => dictionary.color_space().device_rgb(),
        }
        dictionary
            .function(function)
            .coords(coordinates.concat())
            .extend([true; 2]);
        Ok(id)
    }
}

fn narrow<const N: usize>(values: [f64; N]) -> Result<[f32; N], Error> {
    let values = values.map(|value| value as f32);
    match values.iter().all(|value| value.is_finite()) {
        true => Ok(values),
        false => Err(unplaceable()),
    }
}
