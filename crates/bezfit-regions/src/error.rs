/// Why an image could not be divided into regions.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The pixels are not grey, grey and alpha, RGB or RGBA.
    #[error("a pixel must have 1 to 4 channels, but has {0}")]
    Channels(usize),
    /// The image has more pixels than can be numbered.
    #[error("the image has {0} pixels, but must have fewer than 2^31")]
    TooLarge(usize),
    /// Too few or too many colours were asked for, or given.
    #[error("the number of colours must be 1 to 255, but is {0}")]
    ColorCount(usize),
    /// The watcher of the progress asked to stop.
    #[error(transparent)]
    Cancelled(#[from] bezfit_curve::Cancelled),
}
