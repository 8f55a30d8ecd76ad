use bezfit_curve::{Color, Progress};
use bezfit_edges::ink::Kind;

/// The most colours in a palette, besides transparency.
pub const MOST_COLORS: usize = 255;

/// How much more detail halves the residual that is put up with.
const DETAIL_TO_HALVE: f32 = 22.0;

/// Where the palette comes from.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum Choice {
    /// From the image.
    #[default]
    Automatic,
    /// From the image, up to a number of colours.
    AtMost(usize),
    /// From the caller.
    Given(Vec<Color>),
}

impl Choice {
    /// The most colours that it allows, if it limits them.
    pub fn count(&self) -> Option<usize> {
        match self {
            Self::Automatic => None,
            Self::AtMost(count) => Some(*count),
            Self::Given(palette) => Some(palette.len()),
        }
    }

    /// That number, if it is out of range.
    pub fn invalid_count(&self) -> Option<usize> {
        self.count()
            .filter(|count| !(1..=MOST_COLORS).contains(count))
    }
}

/// Overrides for what [`trace`](crate::trace) would decide from the image.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    pub(crate) choice: Choice,
    pub(crate) kind: Option<Kind>,
    pub(crate) speck_size: Option<usize>,
    pub(crate) without_gradients: bool,
    detail: Option<u8>,
    pub(crate) progress: Progress,
}

impl Options {
    /// Keeps at most this many colours, from 1 to 255, besides transparency. Replaces
    /// [`with_palette`](Self::with_palette).
    #[must_use]
    pub fn with_colors(mut self, colors: usize) -> Self {
        self.choice = Choice::AtMost(colors);
        self
    }

    /// Replaces each colour of the image by the nearest of these 1 to 255. Transparency stays.
    /// Replaces [`with_colors`](Self::with_colors).
    #[must_use]
    pub fn with_palette(mut self, palette: impl IntoIterator<Item = Color>) -> Self {
        self.choice = Choice::Given(palette.into_iter().collect());
        self
    }

    /// Sets how the image shows its edges.
    #[must_use]
    pub fn with_kind(mut self, kind: Kind) -> Self {
        self.kind = Some(kind);
        self
    }

    /// Gives regions of at most this many pixels to their neighbours; 0 keeps all. By default a
    /// region stays if it stands out from the noise.
    #[must_use]
    pub fn with_speck_size(mut self, pixels: usize) -> Self {
        self.speck_size = Some(pixels);
        self
    }

    /// Sets whether shading comes back as gradients, which is the default, or as bands of flat
    /// colour. A number of colours or a palette means bands.
    #[must_use]
    pub fn with_gradients(mut self, gradients: bool) -> Self {
        self.without_gradients = !gradients;
        self
    }

    /// Sets how closely texture and shading are followed, from 0 to 100; more counts as 100. The
    /// default is 50. Flat artwork and lettering are exact at any detail.
    #[must_use]
    pub fn with_detail(mut self, detail: u8) -> Self {
        self.detail = Some(detail.min(100));
        self
    }

    /// Reports how much of the work is done, and lets the watcher cancel it.
    #[must_use]
    pub fn with_progress(mut self, progress: Progress) -> Self {
        self.progress = progress;
        self
    }

    /// The residual that is put up with in texture and shading, beside that at the default detail.
    pub(crate) fn coarseness(&self) -> f32 {
        ((50.0 - f32::from(self.detail.unwrap_or(50))) / DETAIL_TO_HALVE).exp2()
    }

    /// Where the palette comes from.
    #[doc(hidden)]
    pub fn choice(&self) -> &Choice {
        &self.choice
    }
}
