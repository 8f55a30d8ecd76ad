//! The README's picture: a drawing with gradients, beside its traces by bezfit and by vtracer.

use std::path::Path;

use anyhow::Result;
use image::{RgbImage, imageops};

use super::tracers;
use crate::artwork::Artwork;

const FIGURE: &str = "docs/figures/gradients.png";
/// The side of the bitmap that is traced, and of each panel, in pixels.
const SIDE: u32 = 256;
const PANEL: u32 = 384;

const DRAWING: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256">
<linearGradient id="sky" x2=".3" y2="1"><stop stop-color="#3a2d8f"/><stop offset=".55" stop-color="#d9528c"/><stop offset="1" stop-color="#ffc46b"/></linearGradient>
<radialGradient id="sun" fx=".36" fy=".32"><stop stop-color="#fff6c9"/><stop offset="1" stop-color="#ff9d3c"/></radialGradient>
<linearGradient id="hill" x2="1" y2=".6"><stop stop-color="#1d9a9c"/><stop offset="1" stop-color="#16336b"/></linearGradient>
<rect x="12.4" y="12.4" width="231" height="231" rx="48" fill="url(#sky)"/>
<circle cx="150" cy="108" r="46" fill="url(#sun)"/>
<path d="M12.4 180L84 112L140 176L182 146L243.4 190V195.4A48 48 0 0 1 195.4 243.4H60.4A48 48 0 0 1 12.4 195.4Z" fill="url(#hill)"/>
</svg>"##;

/// Writes the picture, with its bitmap and traces in `folder`.
pub(super) fn write(bezfit: &Path, folder: &Path) -> Result<()> {
    let input = folder.join("showcase.png");
    let bitmap = Artwork::parse(DRAWING.as_bytes())?.color((SIDE, SIDE))?;
    bitmap.save(&input)?;
    let mut panels = vec![imageops::resize(
        &bitmap,
        PANEL,
        PANEL,
        imageops::FilterType::Triangle,
    )];
    for command in ["bezfit trace", "vtracer"] {
        let (_, svg) = tracers::trace(bezfit, command, &input)?;
        panels.push(
            Artwork::parse(&svg)?
                .with_width(PANEL as f32)
                .color((PANEL, PANEL))?,
        );
    }
    let mut figure = RgbImage::new(PANEL * panels.len() as u32, PANEL);
    for (panel, left) in panels.iter().zip((0..).step_by(PANEL as usize)) {
        imageops::replace(&mut figure, panel, left, 0);
    }
    Ok(figure.save(crate::root().join(FIGURE))?)
}
