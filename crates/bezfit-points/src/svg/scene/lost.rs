//! What a shape loses of the path that it was made from.

use bezfit_curve::{Shape, Stroke};
use usvg::{Paint, PaintOrder};

use super::{Layer, Scene, UNSEEN_PIXELS};
use crate::pen::Pen;
use crate::svg::losses::Loss;
use crate::svg::plain::Drawn;

/// The ratio of a stroke's widths along two directions from which it looks stretched.
const STRETCHED: f64 = 1.1;

impl Scene<'_, '_> {
    pub(super) fn note_losses(
        &mut self,
        shape: &Shape,
        path: &usvg::Path,
        drawn: &Drawn<'_, '_>,
        pen: Option<Pen>,
        layer: Layer,
    ) {
        let [fill, stroke] = [
            path.fill().map(|it| it.paint()),
            path.stroke().map(|it| it.paint()),
        ];
        let [a, b, c, d, ..] = layer.transform.as_coeffs();
        let (turning, mirroring) = ((a + d).hypot(b - c), (a - d).hypot(b + c));
        let stretch = (turning + mirroring) / (turning - mirroring).abs();
        let loses_corners = |(pen, stroke): (Pen, Stroke)| {
            !pen.is_drawn_by(stroke, &shape.paths, UNSEEN_PIXELS * self.pixel)
        };
        let found = [
            (Loss::Clip, layer.is_clipped),
            (Loss::GroupOpacity, layer.shows_overlaps),
            (
                Loss::Pattern,
                [fill, stroke]
                    .iter()
                    .any(|it| matches!(it, Some(Paint::Pattern(_)))),
            ),
            (
                Loss::StrokeGradient,
                matches!(
                    stroke,
                    Some(Paint::LinearGradient(_) | Paint::RadialGradient(_))
                ),
            ),
            (
                Loss::Dashes,
                path.stroke().is_some_and(|it| it.dasharray().is_some()),
            ),
            (
                Loss::StrokeCorners,
                pen.zip(shape.stroke).is_some_and(loses_corners),
            ),
            (
                Loss::StretchedStroke,
                pen.is_some() && stretch > STRETCHED && !drawn.has_non_scaling_stroke,
            ),
            (
                Loss::PaintOrder,
                fill.and(stroke).is_some() && path.paint_order() == PaintOrder::StrokeAndFill,
            ),
        ];
        let own = found
            .into_iter()
            .filter_map(|(loss, is_found)| is_found.then_some(loss));
        for loss in own.chain(drawn.losses.iter().copied()) {
            self.losses.add(loss, drawn.node.range().start);
        }
    }
}
