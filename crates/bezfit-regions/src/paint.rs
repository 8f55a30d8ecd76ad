//! What a region is filled with: a flat colour or a gradient.

use bezfit_curve::Gradient;

use crate::shading::Shading;
use crate::tone::Tone;

/// The number of a paint.
pub(crate) type PaintId = u16;

/// Transparency is always the first paint, and what lies outside the image.
pub(crate) const CLEAR: PaintId = 0;
/// Marks a pixel without a paint.
pub(crate) const UNKNOWN: PaintId = PaintId::MAX;
/// The most pieces in an image, which leaves some numbers for the inks of thin marks.
pub(crate) const MOST_PIECES: usize = 60_000;

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Paint {
    /// The colour, or a gradient's mean.
    pub tone: Tone,
    pub shading: Option<Box<Shading>>,
    /// Whether it stands for a patch of texture, and so is no colour that a designer chose.
    pub is_texture: bool,
}

impl Paint {
    /// Whether it is shading that somebody drew, and no patch of texture.
    pub(crate) fn is_gradient(&self) -> bool {
        self.shading.is_some() && !self.is_texture
    }

    pub(crate) fn flat(tone: Tone) -> Self {
        Self {
            tone,
            ..Self::default()
        }
    }

    #[inline]
    pub(crate) fn at(&self, place: [f32; 2]) -> Tone {
        self.shading
            .as_ref()
            .map_or(self.tone, |shading| shading.at(place))
    }

    /// The same paint with each of its colours changed.
    pub(crate) fn map(&self, change: impl Fn(Tone) -> Tone) -> Self {
        let mut paint = self.clone();
        paint.tone = change(self.tone);
        for stop in paint
            .shading
            .iter_mut()
            .flat_map(|shading| &mut shading.stops)
        {
            stop.1 = change(stop.1);
        }
        paint
    }

    pub(crate) fn gradient(&self) -> Option<Gradient> {
        self.shading.as_ref()?.to_gradient()
    }
}
