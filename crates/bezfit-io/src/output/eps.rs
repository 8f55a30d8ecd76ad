use bezfit_curve::{Color, Drawing, FillRule, YAxis};

use super::frame::Frame;
use super::number::{rough, text};
use super::operators::{POINTS_PER_INCH, push_paths, rgb};
use super::options::Options;
use crate::Error;

/// Letters of a name that are kept, so that its comment stays within the 255 bytes of a line.
const NAME_BYTES: usize = 230;
const PROLOGUE: &str = "%%LanguageLevel: 2
%%EndComments
save 4 dict begin
/m /moveto load def /l /lineto load def /c /curveto load def /h /closepath load def
1 setlinecap 1 setlinejoin
";

pub(super) fn write(drawing: &Drawing, options: &Options<'_>) -> Result<Vec<u8>, Error> {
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
    out.extend(PROLOGUE.bytes());
    for shape in &drawing.shapes {
        if let Some(name) = &shape.name {
            out.extend(format!("% {}\n", string(name)).bytes());
        }
        if !push_paths(&mut out, shape, transform, options)? {
            continue;
        }
        if let Some(fill) = shape.fill.and_then(on_white) {
            let operator = if shape.fill_rule == FillRule::EvenOdd {
                "eofill"
            } else {
                "fill"
            };
            out.extend(format!("gsave {fill} setrgbcolor {operator} grestore\n").bytes());
        }
        if let Some(stroke) = frame.stroke(shape, transform)
            && let Some(color) = on_white(stroke.color)
        {
            out.extend(
                format!(
                    "{color} setrgbcolor {} setlinewidth stroke\n",
                    rough(stroke.width)
                )
                .bytes(),
            );
        }
        out.extend(b"newpath\n");
    }
    out.extend(b"end restore showpage\n%%EOF\n");
    Ok(out)
}

/// The colour that shows on white paper, or `None` if it is wholly transparent.
fn on_white(color: Color) -> Option<String> {
    let mix = |level: u8| 255 - ((u16::from(255 - level) * u16::from(color.a) + 127) / 255) as u8;
    (color.a > 0).then(|| rgb(Color::rgb(mix(color.r), mix(color.g), mix(color.b))))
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
