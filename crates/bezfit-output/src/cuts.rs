//! The order in which a cutter takes the paths, and borders that it takes only once.

use std::collections::HashSet;

use bezfit_curve::{Bezier, Color, Drawing, Path, Shape, Stroke};

use bezfit_format::Error;

/// The width of a cut's line, as a share of the drawing's longer side.
const HAIRLINE: f64 = 1e-3;

/// Each path with the index of its shape: open paths first, then every ring before any ring round
/// it, since a part that has been cut free can move.
pub(crate) fn in_order(drawing: &Drawing) -> Vec<(usize, &Path)> {
    let shapes = drawing.shapes.iter().enumerate();
    let mut paths = Vec::from_iter(shapes.flat_map(|(index, shape)| {
        // A ring inside another ends no further right, and is smaller. This also sweeps the sheet once.
        let bounds = |path: &Path| path.is_closed().then(|| path.bounding_box()).flatten();
        let key = move |path: &Path| {
            bounds(path).map_or([f64::MIN; 2], |bounds| [bounds.x1, bounds.area()])
        };
        shape.paths.iter().map(move |path| (key(path), index, path))
    }));
    paths.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]).then(a.0[1].total_cmp(&b.0[1])));
    paths
        .into_iter()
        .map(|(_, shape, path)| (shape, path))
        .collect()
}

/// The drawing as lines in cutting order, without any segment that an earlier path has.
pub(crate) fn each_once(drawing: &Drawing) -> Result<Drawing, Error> {
    let bounds = drawing
        .paths()
        .filter_map(Path::bounding_box)
        .reduce(|all, own| all.union(own));
    let width = HAIRLINE
        * drawing
            .page
            .or(bounds)
            .unwrap_or_default()
            .size()
            .max_side();
    let (mut taken, mut shapes) = (HashSet::new(), Vec::new());
    for (shape, path) in in_order(drawing) {
        let mut marked = Vec::from_iter(
            path.segments()
                .iter()
                .map(|segment| (taken.insert(identity(segment)), segment)),
        );
        let first_taken = marked.iter().position(|(is_new, _)| !is_new);
        marked.rotate_left(first_taken.filter(|_| path.is_closed()).unwrap_or(0));
        let runs = marked
            .split(|(is_new, _)| !is_new)
            .filter(|run| !run.is_empty());
        let cuts = runs.map(|run| {
            let segments = run.iter().map(|&(_, segment)| segment.clone()).collect();
            let cut = Path::new(segments, path.is_closed() && first_taken.is_none());
            Ok(cut
                .map_err(bezfit_format::cubics::unusable)?
                .with_max_error(path.max_error()))
        });
        let source = &drawing.shapes[shape];
        let stroke = source
            .stroke
            .unwrap_or(Stroke::new(source.fill.unwrap_or(Color::BLACK), width));
        let mut shape = Shape::new(cuts.collect::<Result<_, Error>>()?).with_stroke(stroke);
        shape.name.clone_from(&source.name);
        shape.layer.clone_from(&source.layer);
        shape.spot.clone_from(&source.spot);
        shapes.extend((!shape.paths.is_empty()).then_some(shape));
    }
    let mut cuts = Drawing::new(shapes).with_y_axis(drawing.y_axis);
    (cuts.page, cuts.dpi) = (drawing.page, drawing.dpi);
    Ok(cuts)
}

/// The same for a segment and its reverse.
fn identity(segment: &Bezier) -> Vec<[u64; 2]> {
    let forwards = Vec::from_iter(
        segment
            .points()
            .map(|point| [point.x, point.y].map(|value| (value + 0.0).to_bits())),
    );
    let backwards = forwards.iter().rev().copied().collect();
    forwards.min(backwards)
}
