use std::collections::BTreeSet;

use bezfit_curve::{Drawing, FillRule, YAxis};
use pdf_writer::{Filter, Finish, Name, Pdf, Rect, Ref, TextStr};

use super::frame::Frame;
use super::number::rough;
use super::operators::{POINTS_PER_INCH, push_paths, rgb};
use super::options::Options;
use crate::Error;

/// The zlib level: the higher ones take several times as long to save a few percent.
const COMPRESSION: u8 = 3;

pub(super) fn write(drawing: &Drawing, options: &Options<'_>) -> Result<Vec<u8>, Error> {
    let frame = Frame::new(drawing, options, true)?;
    let transform = frame.transform(POINTS_PER_INCH, YAxis::Up);
    let mut content = b"1 J 1 j\n".to_vec();
    let (mut opacities, mut current) = (BTreeSet::new(), [u8::MAX; 2]);
    for shape in &drawing.shapes {
        let stroke = frame.stroke(shape, transform);
        let opacity = [shape.fill, stroke.map(|stroke| stroke.color)]
            .map(|color| color.map_or(u8::MAX, |color| color.a));
        if opacity != current {
            content.extend(format!("/{} gs\n", state_name(opacity)).bytes());
            opacities.insert(opacity);
            current = opacity;
        }
        if let Some(fill) = shape.fill {
            content.extend(format!("{} rg\n", rgb(fill)).bytes());
        }
        if let Some(stroke) = stroke {
            content.extend(format!("{} RG {} w\n", rgb(stroke.color), rough(stroke.width)).bytes());
        }
        if push_paths(&mut content, shape, transform, options)? {
            let paint = match (shape.fill.map(|_| shape.fill_rule), stroke) {
                (None, _) => "S\n",
                (Some(FillRule::NonZero), None) => "f\n",
                (Some(FillRule::EvenOdd), None) => "f*\n",
                (Some(FillRule::NonZero), Some(_)) => "B\n",
                (Some(FillRule::EvenOdd), Some(_)) => "B*\n",
            };
            content.extend(paint.bytes());
        }
    }

    let [catalog, tree, leaf, stream, info] = [1, 2, 3, 4, 5].map(Ref::new);
    let size = frame.size(POINTS_PER_INCH);
    let media = Rect::new(0.0, 0.0, size.width as f32, size.height as f32);
    if !(media.x2.is_normal() && media.y2.is_normal()) {
        return Err(Error::InvalidValue(
            "the page is too large or too small for PDF".to_owned(),
        ));
    }
    let mut pdf = Pdf::new();
    pdf.set_version(1, 4);
    pdf.catalog(catalog).pages(tree);
    pdf.pages(tree).kids([leaf]).count(1);
    let mut page = pdf.page(leaf);
    page.parent(tree).contents(stream).media_box(media);
    let mut resources = page.resources();
    let mut states = resources.ext_g_states();
    for opacity in opacities {
        let [fill, stroke] = opacity.map(|alpha| f32::from(alpha) / 255.0);
        states
            .insert(Name(state_name(opacity).as_bytes()))
            .dict()
            .pair(Name(b"ca"), fill)
            .pair(Name(b"CA"), stroke);
    }
    states.finish();
    resources.finish();
    page.finish();
    pdf.stream(
        stream,
        &miniz_oxide::deflate::compress_to_vec_zlib(&content, COMPRESSION),
    )
    .filter(Filter::FlateDecode);
    let mut about = pdf.document_info(info);
    about.producer(TextStr("bezfit"));
    if let Some(title) = options.title_of(drawing) {
        about.title(TextStr(title));
    }
    about.finish();
    Ok(pdf.finish())
}

fn state_name([fill, stroke]: [u8; 2]) -> String {
    format!("A{fill:02x}{stroke:02x}")
}
