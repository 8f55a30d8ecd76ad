//! A method's curves over the points, as SVG. Only x and y are drawn.

use bezfit_curve::kurbo::{Affine, Point, Rect};
use bezfit_curve::{Bezier, Path, YAxis};

use crate::Subject;

/// The longer side of the points in the picture's units, which are written as whole numbers.
const SIDE: f64 = 20_000.0;
/// The space round the points, which shows the start of a swing.
const MARGIN: f64 = 0.04 * SIDE;
/// The width of a curve where points are few: about 1.5 px in a picture of 360.
const WIDEST_LINE: f64 = SIDE / 240.0;
/// The width of a curve in an image's pixels, where those are finer.
const LINE_IN_PIXELS: f64 = 0.7;
/// The same in a picture that has the whole width of the page.
const LINE_IN_PIXELS_IF_WIDE: f64 = 0.3;
/// The most outline points in a small picture: a word or a silhouette, but not a page.
const MOST_POINTS_IN_SMALL: usize = 10_000;
/// The ratio of the sides beyond which a picture is stretched, as a plot's would be a line.
const THINNEST: f64 = 50.0;
/// The chords that draw a curve above the cubic, for each degree.
const CHORDS_PER_DEGREE: usize = 24;

pub(super) struct Picture<'a> {
    id: usize,
    subject: &'a Subject,
    to_picture: Affine,
    frame: Rect,
    line_width: f64,
    /// Whether it has too much detail to be seen beside other pictures.
    pub(super) is_wide: bool,
}

impl<'a> Picture<'a> {
    /// The `id` tells this subject's points from the others on the page.
    pub(super) fn new(id: usize, subject: &'a Subject) -> Self {
        let bounds = subject.bounds();
        let longer = bounds.size().max_side();
        let scale = |side: f64| {
            let is_thin = !subject.is_image && side > 0.0 && THINNEST * side < longer;
            let scale = if is_thin {
                0.5 * SIDE / side
            } else {
                SIDE / longer
            };
            if scale.is_normal() { scale } else { 1.0 }
        };
        let down = if subject.y_axis == YAxis::Up {
            -1.0
        } else {
            1.0
        };
        let [x_scale, y_scale] = [bounds.width(), bounds.height()].map(scale);
        let to_picture = Affine::scale_non_uniform(x_scale, down * y_scale)
            * Affine::translate(-bounds.origin().to_vec2());
        let is_wide = subject.is_image && subject.size() > MOST_POINTS_IN_SMALL;
        let in_pixels = if is_wide {
            LINE_IN_PIXELS_IF_WIDE
        } else {
            LINE_IN_PIXELS
        };
        let line_width = if subject.is_image {
            WIDEST_LINE.min(in_pixels * x_scale)
        } else {
            WIDEST_LINE
        };
        Self {
            id,
            subject,
            to_picture,
            frame: to_picture
                .transform_rect_bbox(bounds)
                .inflate(MARGIN, MARGIN),
            line_width,
            is_wide,
        }
    }

    /// The points' polylines, which all of the subject's pictures share.
    pub(super) fn definitions(&self) -> String {
        let mut data = String::new();
        for series in &self.subject.series {
            let places = series.in_plane().map(|point| self.place(point));
            data += &format!("M{}h0", Vec::from_iter(places).join(" "));
            data += if series.closed { "Z" } else { "" };
        }
        format!(
            "<svg width=\"0\" height=\"0\" aria-hidden=\"true\"><defs>\
             <path id=\"points-{}\" d=\"{data}\"/></defs></svg>\n",
            self.id
        )
    }

    pub(super) fn svg(&self, paths: &[Path], color: &str) -> String {
        let (mut curves, mut nodes) = (String::new(), String::new());
        for segments in paths.iter().map(Path::segments) {
            let starts = segments.iter().take(1).map(Bezier::start);
            curves.extend(starts.clone().map(|it| format!("M{}", self.place(it))));
            curves.extend(segments.iter().map(|segment| self.command(segment)));
            let ends = starts.chain(segments.iter().map(Bezier::end));
            nodes.extend(ends.map(|node| format!("M{}h0", self.place(node))));
        }
        let Self { id, frame, .. } = self;
        let [curve_width, points_width, node_width] =
            [1.0, 3.0, 2.8].map(|it| it * self.line_width);
        format!(
            "<svg class=\"picture\" role=\"img\" aria-label=\"The curves over the points\" \
             viewBox=\"{:.0} {:.0} {:.0} {:.0}\">\n\
             <use class=\"points\" href=\"#points-{id}\" stroke-width=\"{points_width:.1}\"/>\n\
             <path stroke=\"{color}\" stroke-width=\"{curve_width:.1}\" d=\"{curves}\"/>\n\
             <path class=\"nodes\" stroke-width=\"{node_width:.1}\" d=\"{nodes}\"/>\n</svg>",
            frame.x0,
            frame.y0,
            frame.width(),
            frame.height(),
        )
    }

    fn command(&self, segment: &Bezier) -> String {
        let listed = |letter: char, points: &[Point]| {
            let places = points.iter().map(|&point| self.place(point));
            format!("{letter}{}", Vec::from_iter(places).join(" "))
        };
        match Vec::from_iter(segment.points())[..] {
            [_, end] => listed('L', &[end]),
            [_, control, end] => listed('Q', &[control, end]),
            [_, first, second, end] => listed('C', &[first, second, end]),
            _ => {
                let chords = CHORDS_PER_DEGREE * segment.degree();
                let places = (1..=chords).map(|step| segment.eval(step as f64 / chords as f64));
                listed(
                    'L',
                    &Vec::from_iter(places.map(|it| Point::new(it[0], it[1]))),
                )
            }
        }
    }

    fn place(&self, point: Point) -> String {
        // The cast saturates, so a wild control point still makes a valid number.
        let Point { x, y } = self.to_picture * point;
        format!("{},{}", x.round() as i32, y.round() as i32)
    }
}
