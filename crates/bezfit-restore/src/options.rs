use bezfit_curve::Progress;

/// Settings for [`restore`](crate::restore).
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    pub(crate) keeps_size: bool,
    pub(crate) progress: Progress,
}

impl Options {
    /// Sets whether the result is [`SCALE`](crate::SCALE) times as large, which is the default.
    /// Otherwise it is the clean render at the image's own size.
    #[must_use]
    pub fn with_enlarging(mut self, enlarging: bool) -> Self {
        self.keeps_size = !enlarging;
        self
    }

    /// Reports how much of the work is done, and lets the watcher cancel it.
    #[must_use]
    pub fn with_progress(mut self, progress: Progress) -> Self {
        self.progress = progress;
        self
    }
}
