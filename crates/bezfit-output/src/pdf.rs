mod fill;
mod layers;
mod patterns;
mod spots;

use std::collections::BTreeSet;

use bezfit_curve::kurbo::Affine;
use bezfit_curve::{Drawing, FillRule, Stroke, YAxis};
use fill::{Colors, GradientFill};
use layers::Layers;
use patterns::Patterns;
use pdf_writer::{Filter, Finish, Name, Pdf, Rect, Ref, TextStr};
use spots::Spots;

use crate::frame::Frame;
use crate::number::rough;
use crate::operators::{POINTS_PER_INCH, cap_and_join, push_paths, rgb};
use crate::options::Options;
use bezfit_format::Error;

/// The zlib level: the higher ones take several times as long to save a few percent.
const COMPRESSION: u8 = 3;
/// The longest side of a page that viewers open, in its units: 200 inches of points. A larger page
/// needs a `UserUnit` of several points, from PDF 1.6.
const LONGEST_SIDE: f64 = 14_400.0;

pub(crate) fn write(drawing: &Drawing, options: &Options<'_>) -> Result<Vec<u8>, Error> {
    let frame = Frame::new(drawing, options, true)?;
    let user_unit = (frame.size(POINTS_PER_INCH).max_side() / LONGEST_SIDE).ceil();
    let per_inch = POINTS_PER_INCH / user_unit;
    let transform = frame.transform(per_inch, YAxis::Up);
    let [catalog, tree, leaf, stream, info, mut free] = [1, 2, 3, 4, 5, 6].map(Ref::new);
    let layers = Layers::new(drawing, &mut free);
    let spots = Spots::new(drawing);
    let patterns = Patterns::new(drawing, transform, free)?;
    let (content, opacities) = paint(
        drawing, &patterns, &layers, &spots, &frame, transform, options,
    )?;
    let size = frame.size(per_inch);
    let media = Rect::new(0.0, 0.0, size.width as f32, size.height as f32);
    if !(media.x2.is_normal() && media.y2.is_normal() && (user_unit as f32).is_normal()) {
        return Err(Error::InvalidValue(
            "the page is too large or too small for PDF".to_owned(),
        ));
    }
    let mut pdf = Pdf::new();
    pdf.set_version(1, if user_unit > 1.0 { 6 } else { layers.version() });
    layers.list_in(pdf.catalog(catalog).pages(tree));
    layers.write(&mut pdf);
    pdf.pages(tree).kids([leaf]).count(1);
    let mut page = pdf.page(leaf);
    page.parent(tree).contents(stream).media_box(media);
    if user_unit > 1.0 {
        page.user_unit(user_unit as f32);
    }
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
    for GradientFill { name, state, .. } in &patterns.distinct {
        states.pairs(state.map(|state| (Name(name.as_bytes()), state)));
    }
    spots.add_state(&mut states);
    states.finish();
    spots.add_spaces(&mut resources);
    layers.add_properties(&mut resources);
    let (mut named_patterns, mut named_shadings) = (Vec::new(), Vec::new());
    for GradientFill { name, colors, .. } in &patterns.distinct {
        match *colors {
            Colors::Pattern(id) => named_patterns.push((Name(name.as_bytes()), id)),
            Colors::Shading(id, _) => named_shadings.push((Name(name.as_bytes()), id)),
        }
    }
    if !patterns.distinct.is_empty() {
        resources.patterns().pairs(named_patterns);
        resources.shadings().pairs(named_shadings);
    }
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
    pdf.extend(&patterns.objects);
    Ok(pdf.finish())
}

/// The page's content, and the pairs of fill and stroke opacities that it needs states for.
fn paint(
    drawing: &Drawing,
    patterns: &Patterns,
    layers: &Layers<'_>,
    spots: &Spots<'_>,
    frame: &Frame,
    transform: Affine,
    options: &Options<'_>,
) -> Result<(Vec<u8>, BTreeSet<[u8; 2]>), Error> {
    let mut content = b"1 J 1 j\n".to_vec();
    let (mut opacities, mut current) = (BTreeSet::new(), [u8::MAX; 2]);
    let mut layer = None;
    for (shape, pattern) in drawing.shapes.iter().zip(&patterns.of_shape) {
        layers.change(&mut content, &mut layer, shape.layer.as_deref());
        let fill = shape.fill.filter(|_| pattern.is_none());
        let stroke = frame.stroke(shape, transform);
        let opacity = [fill, stroke.map(|stroke| stroke.color)]
            .map(|color| color.map_or(u8::MAX, |color| color.a));
        if opacity != current {
            content.extend(format!("/{} gs\n", state_name(opacity)).bytes());
            opacities.insert(opacity);
            current = opacity;
        }
        let rule = if shape.fill_rule == FillRule::EvenOdd {
            "*"
        } else {
            ""
        };
        let mut paths = Vec::new();
        if !push_paths(&mut paths, shape, transform, options)? {
            continue;
        }
        // A gradient is painted on its own, so that its soft mask does not fade the stroke.
        if let Some(index) = *pattern {
            patterns.distinct[index].paint(&mut content, &paths, rule);
        }
        if let Some(fill) = fill {
            content.extend(format!("{} rg\n", rgb(fill)).bytes());
        }
        if let Some(stroke) = stroke {
            content.extend(format!("{} RG {} w\n", rgb(stroke.color), rough(stroke.width)).bytes());
        }
        let operator = match (fill, stroke) {
            (None, None) => continue,
            (None, Some(_)) => "S\n".to_owned(),
            (Some(_), None) => format!("f{rule}\n"),
            // One operator for both would knock the fill out beneath a translucent stroke.
            (Some(_), Some(stroke)) if stroke.color.a < u8::MAX => {
                format!("f{rule}\n{}S\n", String::from_utf8_lossy(&paths))
            }
            (Some(_), Some(_)) => format!("B{rule}\n"),
        };
        let mut style = String::new();
        if let Some(stroke) = stroke.filter(|stroke| !stroke.is_round()) {
            let [cap, join] = cap_and_join(stroke);
            style += &format!(" {cap} J {join} j {} M", Stroke::MITER_LIMIT);
        }
        style.extend(spots.selection(shape));
        if !style.is_empty() {
            content.extend(format!("q{style}\n").bytes());
        }
        content.extend(paths);
        content.extend(operator.bytes());
        if !style.is_empty() {
            content.extend(b"Q\n");
        }
    }
    layers.change(&mut content, &mut layer, None);
    Ok((content, opacities))
}

fn state_name([fill, stroke]: [u8; 2]) -> String {
    format!("A{fill:02x}{stroke:02x}")
}
