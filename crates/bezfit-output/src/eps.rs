mod backdrop;

use std::collections::BTreeMap;

use bezfit_curve::kurbo::Affine;
use bezfit_curve::{Color, Drawing, FillRule, Gradient, Stroke, YAxis};

use crate::frame::Frame;
use crate::gradients;
use crate::number::{rough, text};
use crate::operators::{POINTS_PER_INCH, cap_and_join, process_inks, push_paths, rgb};
use crate::options::Options;
use crate::shading::Shading;
use bezfit_format::Error;

/// Letters of a name that are kept, so that its comment stays within the 255 bytes of a line.
const NAME_BYTES: usize = 230;
const BOUNDS_PER_LINE: usize = 8;
const PROLOGUE: &str = "%%EndComments
save 4 dict begin
/m /moveto load def /l /lineto load def /c /curveto load def /h /closepath load def
1 setlinecap 1 setlinejoin
";

pub(crate) fn write(drawing: &Drawing, options: &Options<'_>) -> Result<Vec<u8>, Error> {
    let frame = Frame::new(drawing, options, true)?;
    let transform = frame.transform(POINTS_PER_INCH, YAxis::Up);
    let size = frame.size(POINTS_PER_INCH);
    let exact = [size.width, size.height].map(text);
    // From the rounded text, so that 144.00000000000003 does not become 145.
    let whole = exact
        .each_ref()
        .map(|side| side.parse().map_or(0.0, f64::ceil).to_string());
    let mut out = format!(
        "%!PS-Adobe-3.0 EPSF-3.0\n%%Creator: bezfit\n%%BoundingBox: 0 0 {}\n%%HiResBoundingBox: 0 0 {}\n",
        whole.join(" "),
        exact.join(" ")
    )
    .into_bytes();
    if let Some(title) = options.title_of(drawing) {
        out.extend(format!("%%Title: {}\n", string(title)).bytes());
    }
    out.extend(custom_colors(drawing).bytes());
    // Shadings came with level 3.
    let has_gradient = drawing.shapes.iter().any(|shape| shape.gradient.is_some());
    let level = if has_gradient { 3 } else { 2 };
    out.extend(format!("%%LanguageLevel: {level}\n{PROLOGUE}").bytes());
    for (shape, backdrop) in drawing.shapes.iter().zip(backdrop::backdrops(drawing)) {
        if let Some(name) = &shape.name {
            out.extend(format!("% {}\n", string(name)).bytes());
        }
        if !push_paths(&mut out, shape, transform, options)? {
            continue;
        }
        let rule = if shape.fill_rule == FillRule::EvenOdd {
            "eo"
        } else {
            ""
        };
        if let Some(gradient) = &shape.gradient {
            if let Some(backdrop) = backdrop {
                let opaque = Gradient::new(gradient.ramp(), backdrop::flatten(gradient, backdrop));
                let opaque = opaque.map_err(|_| gradients::unplaceable())?;
                let shading = shading(&Shading::new(&gradients::place(&opaque, transform)?));
                out.extend(format!("gsave {rule}clip {shading} shfill grestore\n").bytes());
            }
        } else if let Some(fill) = shape.fill.and_then(on_white) {
            out.extend(format!("gsave {fill} setrgbcolor {rule}fill grestore\n").bytes());
        }
        if let Some(stroke) = frame.stroke(shape, transform) {
            out.extend(
                stroking(stroke, shape.spot.as_deref())
                    .unwrap_or_default()
                    .bytes(),
            );
        }
        out.extend(b"newpath\n");
    }
    out.extend(b"end restore showpage\n%%EOF\n");
    Ok(out)
}

/// The comments that name the spot colours.
fn custom_colors(drawing: &Drawing) -> String {
    let shapes = drawing.shapes.iter();
    let spots =
        shapes.filter_map(|shape| Some((string(shape.spot.as_ref()?), shape.stroke?.color)));
    let spots = BTreeMap::from_iter(spots);
    let mut names = String::new();
    let mut inks = String::new();
    for (name, color) in spots {
        let [lead, inks_lead] = if names.is_empty() {
            ["%%DocumentCustomColors:", "%%CMYKCustomColor:"]
        } else {
            ["%%+"; 2]
        };
        let [cyan, magenta, yellow, black] = process_inks(color);
        names += &format!("{lead} {name}\n");
        inks += &format!("{inks_lead} {cyan} {magenta} {yellow} {black} {name}\n");
    }
    names + &inks
}

/// Code that draws a line along the current path, unless the line is wholly transparent.
fn stroking(stroke: Stroke, spot: Option<&str>) -> Option<String> {
    let color = match spot {
        Some(name) => {
            let [cyan, magenta, yellow, black] = process_inks(stroke.color);
            let tint = format!(
                "dup {cyan} mul exch dup {magenta} mul exch dup {yellow} mul exch {black} mul"
            );
            // It overprints, so that it takes no ink away from the artwork beneath.
            format!(
                "[/Separation {} /DeviceCMYK\n{{{tint}}}] setcolorspace\n1 setcolor true setoverprint",
                string(name)
            )
        }
        None => format!("{} setrgbcolor", on_white(stroke.color)?),
    };
    let line = format!("{color} {} setlinewidth stroke", rough(stroke.width));
    if stroke.is_round() && spot.is_none() {
        return Some(line + "\n");
    }
    let [cap, join] = cap_and_join(stroke);
    let limit = Stroke::MITER_LIMIT;
    Some(format!(
        "gsave {cap} setlinecap {join} setlinejoin {limit} setmiterlimit\n{line} grestore\n"
    ))
}

/// The colour that shows on white paper, or `None` if it is wholly transparent.
fn on_white(color: Color) -> Option<String> {
    (color.a > 0).then(|| rgb(backdrop::mix(color, Color::WHITE)))
}

/// Code that enters a shading's coordinates and pushes its dictionary, in lines of under 255 bytes.
fn shading(shading: &Shading) -> String {
    let list = |values: &[f64]| Vec::from_iter(values.iter().copied().map(text)).join(" ");
    let mut out = match shading.matrix {
        Affine::IDENTITY => String::new(),
        matrix => format!("[{}] concat", list(&matrix.as_coeffs())),
    };
    out += &format!(
        "\n<< /ShadingType {} /ColorSpace /DeviceRGB /Coords [{}] /Extend [true true]\n/Function ",
        if shading.is_radial { 3 } else { 2 },
        list(&shading.coordinates)
    );
    let spans = shading.stops.windows(2).map(|pair| {
        let [from, to] = [pair[0], pair[1]].map(|stop| rgb(stop.color));
        format!("<< /FunctionType 2 /Domain [0 1] /N 1 /C0 [{from}] /C1 [{to}] >>\n")
    });
    match Vec::from_iter(spans).as_slice() {
        [only] => out += only,
        spans => {
            let bounds = Vec::from_iter(shading.bounds());
            let bounds = Vec::from_iter(bounds.chunks(BOUNDS_PER_LINE).map(list)).join("\n");
            out += &format!(
                "<< /FunctionType 3 /Domain [0 1] /Functions [\n{}]\n/Bounds [{bounds}] /Encode [{} {{0 1}} repeat] >>\n",
                spans.concat(),
                spans.len()
            );
        }
    }
    out + ">>"
}

/// A PostScript string on one line, with all but plain ASCII as octal UTF-8.
fn string(name: &str) -> String {
    let mut out = String::from("(");
    for letter in name.chars() {
        if out.len() > NAME_BYTES - 16 {
            break;
        }
        match letter {
            ' '..='~' if !"()\\%".contains(letter) => out.push(letter),
            _ => out.extend(
                letter
                    .to_string()
                    .bytes()
                    .map(|byte| format!("\\{byte:03o}")),
            ),
        }
    }
    out + ")"
}
