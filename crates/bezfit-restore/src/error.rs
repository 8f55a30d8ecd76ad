/// Why an image could not be restored.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The pixels are not grey, grey and alpha, RGB or RGBA.
    #[error("a pixel must have 1 to 4 channels, but has {0}")]
    Channels(usize),
    /// The result does not fit in memory.
    #[error("there is not enough memory to restore an image of {0} pixels")]
    TooLarge(usize),
    /// The watcher of the progress asked to stop.
    #[error(transparent)]
    Cancelled(#[from] bezfit_curve::Cancelled),
}
