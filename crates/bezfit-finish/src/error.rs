use bezfit_curve::Color;

/// The most paints that a message lists.
const MOST_LISTED: usize = 24;

/// Why a drawing could not be finished.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text of a [`Recoloring`](crate::Recoloring) is not two colours.
    #[error("expected a colour and its replacement, such as f2a900=0055ff or f2a900=none")]
    InvalidRecoloring,
    /// A colour is near none of the drawing's.
    #[error(
        "{color} is near none of the drawing's colours, which are: {}",
        listed(paints)
    )]
    #[non_exhaustive]
    UnknownPaint {
        /// The colour that was named.
        color: Color,
        /// The drawing's own.
        paints: Vec<Color>,
    },
    /// Two colours are nearest to one paint.
    #[error("{} and {} both name the colour {paint}; give only one of them", colors[0], colors[1])]
    #[non_exhaustive]
    PaintNamedTwice {
        /// The colours that were named.
        colors: [Color; 2],
        /// That paint.
        paint: Color,
    },
    /// The distance of a cut line is not positive and finite, or is out of all proportion.
    #[error("a cut line's distance must be from a 10,000th of the artwork's size to 100 times it")]
    InvalidDistance,
    /// There is nothing to draw a cut line round.
    #[error("there is no artwork to draw a cut line round")]
    NoArtwork,
    /// The cut line could not be fitted.
    #[error(transparent)]
    Spline(#[from] bezfit_spline::Error),
    /// A curve or a gradient is not valid.
    #[error(transparent)]
    Curve(#[from] bezfit_curve::Error),
}

fn listed(paints: &[Color]) -> String {
    let mut names = Vec::from_iter(paints.iter().take(MOST_LISTED).map(Color::to_string));
    match paints.len() {
        0 => names.push("none".to_owned()),
        count if count > MOST_LISTED => names.push(format!("and {} more", count - MOST_LISTED)),
        _ => {}
    }
    names.join(", ")
}
