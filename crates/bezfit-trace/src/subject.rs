//! The pixels that are traced, with what is known of how they came about.

use std::sync::OnceLock;

use bezfit_edges::capture::{self, Capture};
use bezfit_regions::Restoration;
use bezfit_restore::Restored;
use ndarray::ArrayView3;

/// The blur of a restored edge, in its pixels.
const RESTORED_BLUR: f64 = 0.2;

#[derive(Debug)]
pub(crate) struct Subject<'a> {
    /// In row order.
    pub pixels: ArrayView3<'a, u8>,
    /// How many times larger than these pixels the result will be shown.
    pub zoom: f64,
    /// What is known of the pixels, if the restorer made them.
    pub restoration: Option<Restoration<'a>>,
    capture: OnceLock<Capture>,
    is_colored: OnceLock<bool>,
}

impl<'a> Subject<'a> {
    pub(crate) fn new(pixels: ArrayView3<'a, u8>, zoom: f64) -> Self {
        Self {
            pixels,
            zoom,
            restoration: None,
            capture: OnceLock::new(),
            is_colored: OnceLock::new(),
        }
    }

    pub(crate) fn restored(
        restored: &'a Restored,
        original: ArrayView3<'a, u8>,
        zoom: f64,
    ) -> Self {
        let mut capture = Capture::CLEAN;
        capture.blur = RESTORED_BLUR;
        Self {
            pixels: restored.pixels.view(),
            zoom,
            restoration: Some(Restoration {
                original,
                doubt: restored.doubt.view(),
            }),
            capture: OnceLock::from(capture),
            is_colored: OnceLock::new(),
        }
    }

    /// It is measured when first asked for, which a large page of print never does.
    pub(crate) fn capture(&self) -> Capture {
        *self.capture.get_or_init(|| capture::measure(self.pixels))
    }

    pub(crate) fn is_colored(&self) -> bool {
        let is_colored = || bezfit_regions::is_colored_captured(self.pixels, || self.capture());
        *self.is_colored.get_or_init(is_colored)
    }
}
