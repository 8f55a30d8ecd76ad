//! Gives each centreline its pen, and cuts one that passes from one pen's stroke into another's.
//!
//! The lines are found in the ink of all pens together, so that they cross as lines of one pen do.

use bezfit_curve::Color;
use bezfit_skeleton::Centerline;
use kurbo::Point;

/// The fewest points in a row, beyond the line's width in pixels, that show a change of pen. Fewer
/// may be a crossing.
const FEWEST_POINTS: usize = 5;
/// How many times as many points another pen may hide, at a slant, before the first goes on.
const LONGEST_CROSSING: usize = 4;

/// Whose ink lies where.
pub(crate) trait Pens {
    /// The pens' colours, in the order in which they draw.
    fn colors(&self) -> Vec<Color>;
    /// The index of the pen at a place, and whether that is beyond doubt.
    fn at(&self, place: Point) -> Option<(usize, bool)>;
}

/// The first point of a stretch of a line, and its pen.
#[derive(Debug, Clone, Copy)]
struct Stretch {
    start: usize,
    pen: usize,
}

/// The lines, cut where their pen changes, and the pen of each.
pub(super) fn split(lines: &[Centerline], pens: &dyn Pens) -> (Vec<Centerline>, Vec<usize>) {
    let (mut parts, mut pen_of_part) = (Vec::new(), Vec::new());
    // For each line, the first point and the index of each of its parts.
    let mut starts: Vec<Vec<(usize, usize)>> = Vec::new();
    for line in lines {
        let stretches = stretches(line, pens);
        starts.push(
            stretches
                .iter()
                .map(|stretch| stretch.start)
                .zip(parts.len()..)
                .collect(),
        );
        pen_of_part.extend(stretches.iter().map(|stretch| stretch.pen));
        parts.extend((0..stretches.len()).map(|index| part(line, &stretches, index)));
    }
    for landing in parts
        .iter_mut()
        .flat_map(|part| &mut part.landings)
        .flatten()
    {
        let (count, starts) = (lines[landing.line].widths.len(), &starts[landing.line]);
        // The last part of a ring goes on through the ring's first point.
        let holder = starts
            .iter()
            .rfind(|start| start.0 <= landing.point)
            .or(starts.last());
        if let Some(&(start, part)) = holder {
            (landing.line, landing.point) = (part, (landing.point + count - start) % count);
        }
    }
    (parts, pen_of_part)
}

/// At least one stretch.
fn stretches(line: &Centerline, pens: &dyn Pens) -> Vec<Stretch> {
    let found = line.contour.points.iter().enumerate();
    let found: Vec<(usize, (usize, bool))> = found
        .filter_map(|(index, &point)| Some((index, pens.at(point)?)))
        .collect();
    let sure: Vec<(usize, usize)> = found
        .iter()
        .filter(|point| point.1.1)
        .map(|&(index, (pen, _))| (index, pen))
        .collect();
    let fewest = FEWEST_POINTS + line.width() as usize;
    let (mut stretches, mut end) = (Vec::<Stretch>::new(), 0_usize);
    for run in sure
        .chunk_by(|a, b| a.1 == b.1)
        .filter(|run| run.len() >= fewest)
    {
        let (first, pen) = run[0];
        let resumes = stretches
            .iter()
            .rev()
            .nth(1)
            .is_some_and(|before| before.pen == pen);
        let is_crossing =
            |last: &Stretch| resumes && first - last.start < LONGEST_CROSSING * fewest;
        match stretches.last() {
            Some(last) if last.pen == pen => {}
            Some(last) if is_crossing(last) => drop(stretches.pop()),
            Some(_) => stretches.push(Stretch {
                start: end.midpoint(first),
                pen,
            }),
            None => stretches.push(Stretch { start: 0, pen }),
        }
        end = run[run.len() - 1].0;
    }
    match stretches[..] {
        [] => {
            let votes = |pen: &usize| found.iter().filter(|point| point.1.0 == *pen).count();
            let pen = found
                .iter()
                .map(|point| point.1.0)
                .take(4 * fewest)
                .max_by_key(votes);
            vec![Stretch {
                start: 0,
                pen: pen.unwrap_or(0),
            }]
        }
        [first, _, .., last] if line.contour.closed && first.pen == last.pen => {
            stretches.split_off(1)
        }
        _ => stretches,
    }
}

fn part(line: &Centerline, stretches: &[Stretch], index: usize) -> Centerline {
    let (mut part, count) = (line.clone(), line.widths.len());
    if stretches.len() == 1 {
        return part;
    }
    let last = if line.contour.closed {
        count + stretches[0].start
    } else {
        count - 1
    };
    let end = stretches.get(index + 1).map_or(last, |next| next.start);
    let points = || (stretches[index].start..=end).map(|point| point % count);
    part.contour.closed = false;
    part.contour.points = points().map(|point| line.contour.points[point]).collect();
    part.widths = points().map(|point| line.widths[point]).collect();
    part.deviations = points().map(|point| line.deviations[point]).collect();
    part.landings = [
        line.landings[0].filter(|_| index == 0),
        line.landings[1].filter(|_| index + 1 == stretches.len()),
    ];
    part
}
