//! The shapes of an SVG document, in its root's user units.
//!
//! usvg decides what is displayed, where, and with what paint. [`plain`] prepares the document for
//! it, and [`element`] keeps what is needed to write new curves into the original text.

mod calc;
mod colors;
mod css;
mod effects;
mod element;
mod geometry;
mod length;
mod links;
mod losses;
mod page;
mod paint;
mod path_data;
mod plain;
mod properties;
mod scene;
mod spread;
mod transform;

use bezfit_curve::Drawing;
use css::Sheet;
use element::Locator;
use length::{FONT_SIZE, PIXELS_PER_INCH};
use links::Links;
use losses::{Loss, Losses};
use plain::Plain;
use roxmltree::Document;
use scene::{Layer, Scene};

use crate::series::Points;
use crate::source::Source;
use crate::{Options, outline};
use bezfit_format::Error;
use bezfit_format::quote;

pub(crate) fn read(document: &Document<'_>, reading: &Options) -> Result<Points, Error> {
    let css = css::text(document);
    let (sheet, links) = (Sheet::new(&css), Links::new(document));
    let (mut plain, page) = Plain::new(document, &sheet, &links)?;
    let options = usvg::Options {
        font_size: FONT_SIZE as f32,
        ..usvg::Options::default()
    };
    // The plain text holds no images, so nothing is fetched.
    let tree = usvg::Tree::from_str(
        &std::mem::take(&mut plain.text),
        &options,
        &usvg::Resolvers::default(),
    )
    .map_err(Error::malformed)?;
    if let Some((rule, _)) = sheet.unapplied.first() {
        let cause = format!("the style rule {} is not applied", quote(rule));
        plain.losses.describe(cause, None);
    }
    if let Some(link) = document.descendants().find(|&node| css::links_sheet(node)) {
        plain.losses.add(Loss::OutsideStyle, link.range().start);
    }
    let pixel = page.dpi.map_or(1.0, |[x, y]| x.min(y) / PIXELS_PER_INCH);
    let mut scene = Scene {
        numbered: &plain.numbered,
        locator: Locator::new(document, &css, &sheet, &links),
        pixel,
        shapes: Vec::new(),
        elements: Vec::new(),
        losses: plain.losses,
        unread: Losses::default(),
        stops: 0,
    };
    scene.group(tree.root(), Layer::new(page.transform))?;
    drop(tree);
    if scene.shapes.is_empty() {
        let losses = scene.losses.warnings(document);
        let hint = losses
            .first()
            .map(|it| format!("; {}", it.cause))
            .unwrap_or_default();
        return Err(Error::malformed(format!(
            "the SVG draws no paths, polylines or shapes{hint}"
        )));
    }
    let mut drawing = Drawing::new(scene.shapes);
    (drawing.page, drawing.dpi) = (page.visible, page.dpi);
    let mut points = outline::from_drawing(drawing, reading)?;
    points.warnings = scene.unread.warnings(document);
    points.svg = Some(Source {
        text: document.input_text().to_owned(),
        encoding: encoding_rs::UTF_8,
        elements: scene.elements,
        losses: scene.losses.warnings(document),
    });
    Ok(points)
}
