//! The preview as one page. Its script only pans and zooms, and holds nothing from the input.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use bezfit_curve::Drawing;
use bezfit_curve::kurbo::{Line, Point};
use image::DynamicImage;

use crate::axes::Axes;
use crate::canvas::Canvas;
use crate::residuals::{Residual, residuals};
use crate::{difference, overlays, pixels};
use bezfit_format::Error;
use bezfit_format::markup::escape;
use bezfit_output::frame::is_filled;
use bezfit_output::number::{Grid, rough, text};
use bezfit_output::path_data;
use bezfit_output::placed::Placed;
use bezfit_output::svg::{Definitions, push_shape};
use bezfit_output::{Options, Table};
use bezfit_raster::is_pale_on_clear as needs_dark_paper;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
/// The canvas's longer side, in its own units.
const SIDE: f64 = 1000.0;
/// The step that marks are rounded to: a pixel on screen at a thousandfold zoom.
const STEP: f64 = 1e-3;
/// Bars in the chart of residuals; each shows the largest of the points that it covers.
const CHART_BARS: usize = 256;
/// Each layer's id and label, and whether it starts switched on.
const SWITCHES: [(&str, &str, bool); 8] = [
    ("band", "Confidence band", true),
    ("input", "Input", true),
    ("paint", "Paint", true),
    ("curves", "Curves", true),
    ("nodes", "Nodes", true),
    ("handles", "Handles", false),
    ("curvature", "Curvature", false),
    ("residuals", "Residuals", false),
];

pub(crate) fn write(drawing: &Drawing, options: &Options<'_>) -> Result<Vec<u8>, Error> {
    let canvas = Canvas::new(drawing, options, |_| SIDE)?;
    let residuals = residuals(drawing, options)?;
    let layers = layers(drawing, &canvas, &residuals, options)?;
    let title = escape(options.title_of(drawing).unwrap_or("bezfit preview"));
    let (mut switches, mut groups) = (String::new(), String::new());
    for ((id, label, on), content) in SWITCHES
        .iter()
        .zip(&layers)
        .filter(|(_, content)| !content.is_empty())
    {
        let checked = if *on { " checked" } else { "" };
        let label = match (*id, options.image) {
            ("residuals", Some(_)) => format!(
                "Difference <small>(full red at {} levels)</small>",
                difference::FULL_MARK
            ),
            _ => (*label).to_owned(),
        };
        switches += &format!(
            "<label class=\"{id}\"><input type=\"checkbox\" id=\"show-{id}\"{checked}>{label}</label>\n"
        );
        groups += &format!("<g id=\"{id}\">{content}</g>\n");
    }
    let mut figures = vec![
        ("Paths", drawing.paths().count().to_string()),
        ("Segments", drawing.segment_count().to_string()),
        ("Largest error", rough(drawing.max_error())),
    ];
    figures.extend(
        options
            .tolerance
            .map(|tolerance| ("Tolerance", rough(tolerance))),
    );
    let figures: String = figures
        .iter()
        .map(|(name, value)| format!("<dt>{name}</dt><dd>{value}</dd>"))
        .collect();
    let tables: String = options.tables.iter().map(table).collect();
    let (chart, axes) = (chart(&residuals), axes(&Axes::new(&canvas, options)));
    let paper = if options.image.is_some_and(needs_dark_paper) {
        "#464c58"
    } else {
        "#fff"
    };
    let (width, height) = (text(canvas.size.width), text(canvas.size.height));
    let page = format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<svg id="view" viewBox="0 0 {width} {height}" tabindex="0" role="img" aria-label="The curves over their input">
<rect width="{width}" height="{height}" fill="{paper}"/>
{axes}{groups}</svg>
<aside>
<h1>{title}</h1>
<dl>{figures}</dl>
<div id="switches">
{switches}</div>
<p><button id="reset">Show all</button> Drag to pan; scroll, pinch or press + and − to zoom.</p>
{chart}{tables}</aside>
<script>
{SCRIPT}</script>
</body>
</html>
"#
    );
    Ok(page.into_bytes())
}

/// The SVG of each layer, in the order of [`SWITCHES`].
fn layers(
    drawing: &Drawing,
    canvas: &Canvas,
    residuals: &[Residual],
    options: &Options<'_>,
) -> Result<[String; 8], Error> {
    let whiskers = residuals.iter().map(|it| canvas.transform * it.whisker);
    let (input, misses) = match options.image {
        Some(image) => (
            picture(image, canvas)?,
            picture(&difference::marks(drawing, image, canvas)?, canvas)?,
        ),
        None => (dots(whiskers.clone().map(|it| it.p0)), lines(whiskers)),
    };
    let Definitions { element, ids } = Definitions::new(drawing, canvas.transform)?;
    let (mut paint, mut curves) = (element.into_bytes(), Vec::new());
    for (shape, id) in drawing.shapes.iter().zip(&ids) {
        if is_filled(shape) || shape.stroke.is_some() {
            let (frame, transform) = (&canvas.frame, canvas.transform);
            push_shape(&mut paint, shape, id.as_deref(), frame, transform, options)?;
        }
        curves.extend(b"<path d=\"");
        for path in &shape.paths {
            path_data::push(&mut curves, &Placed::new(path, canvas.transform, options)?);
        }
        let name = shape
            .name
            .as_ref()
            .map(|name| format!("<title>{}</title>", escape(name)));
        curves.extend(format!("\">{}</path>", name.unwrap_or_default()).bytes());
    }
    let [paint, curves] = [paint, curves].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let handles = overlays::handles(drawing, canvas);
    let band = |outline: &Vec<Point>| {
        let corners = outline.iter().map(|it| format!("{:.2},{:.2}", it.x, it.y));
        format!(
            "<polygon points=\"{}\"/>",
            Vec::from_iter(corners).join(" ")
        )
    };
    Ok([
        overlays::bands(drawing, canvas, options)
            .iter()
            .map(band)
            .collect(),
        input,
        paint,
        curves,
        dots(overlays::nodes(drawing, canvas).into_iter()),
        lines(handles.iter().copied()) + &dots(handles.iter().map(|handle| handle.p1)),
        lines(overlays::comb(drawing, canvas)?.into_iter()),
        misses,
    ])
}

fn axes(axes: &Axes) -> String {
    if axes.lines.is_empty() {
        return String::new();
    }
    let labels = axes.labels.iter().map(|label| {
        let class = if label.is_on_x { "x" } else { "y" };
        let Point { x, y } = label.anchor;
        format!(
            "<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\">{}</text>",
            label.text
        )
    });
    let (lines, labels) = (lines(axes.lines.iter().copied()), String::from_iter(labels));
    format!(
        "<g id=\"axes\" font-size=\"{:.1}\">{lines}{labels}</g>\n",
        axes.text_size
    )
}

fn picture(image: &DynamicImage, canvas: &Canvas) -> Result<String, Error> {
    let bounds = canvas.image_bounds(image);
    let [x, y, width, height] = [bounds.x0, bounds.y0, bounds.width(), bounds.height()].map(text);
    let data = STANDARD.encode(pixels::encode(image)?);
    Ok(format!(
        r#"<image x="{x}" y="{y}" width="{width}" height="{height}" preserveAspectRatio="none" href="data:image/png;base64,{data}"/>"#
    ))
}

/// Lines of no length, whose round caps keep their size at any zoom.
fn dots(points: impl Iterator<Item = Point>) -> String {
    marks("dots", points.map(|point| Line::new(point, point)))
}

fn lines(lines: impl Iterator<Item = Line>) -> String {
    marks("lines", lines)
}

fn marks(class: &str, lines: impl Iterator<Item = Line>) -> String {
    let grid = Grid::new(STEP, SIDE);
    let mut data = Vec::new();
    for Line { p0, p1 } in lines {
        for (before, value) in [
            (b'M', p0.x),
            (b' ', p0.y),
            (b'l', p1.x - p0.x),
            (b' ', p1.y - p0.y),
        ] {
            data.push(before);
            grid.push(&mut data, grid.snap(value));
        }
    }
    match data.is_empty() {
        true => String::new(),
        false => format!(
            "<path class=\"{class}\" d=\"{}\"/>",
            String::from_utf8_lossy(&data)
        ),
    }
}

fn chart(residuals: &[Residual]) -> String {
    if residuals.is_empty() {
        return String::new();
    }
    let largest = |residuals: &[Residual]| {
        residuals
            .iter()
            .map(|residual| residual.error)
            .fold(0.0, f64::max)
    };
    let top = largest(residuals);
    let bars = residuals.chunks(residuals.len().div_ceil(CHART_BARS));
    let count = bars.len();
    let height = |bar: &[Residual]| 100.0 * largest(bar) / top.max(f64::MIN_POSITIVE);
    let data: String = bars
        .enumerate()
        .map(|(index, bar)| format!("M{index} 100v-{:.1}h.8V100", height(bar)))
        .collect();
    format!(
        "<figure><figcaption>Residuals along the points, up to {}</figcaption>\
         <svg viewBox=\"0 0 {count} 100\" preserveAspectRatio=\"none\"><path d=\"{data}\"/></svg></figure>\n",
        rough(top)
    )
}

fn table(table: &Table) -> String {
    let mut out = format!("<table><caption>{}</caption>\n", escape(&table.caption));
    for (index, row) in table.rows.iter().enumerate() {
        let tag = if index == 0 { "th" } else { "td" };
        out += if table.chosen == Some(index) {
            "<tr class=\"chosen\">"
        } else {
            "<tr>"
        };
        out.extend(
            row.iter()
                .map(|cell| format!("<{tag}>{}</{tag}>", escape(cell))),
        );
        out += "</tr>\n";
    }
    out + "</table>\n"
}
