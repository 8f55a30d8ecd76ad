//! Gives each centreline its pen, and cuts one that passes from one pen's stroke into another's.
//!
//! The lines are found in the ink of all pens together, so that they cross as lines of one pen do.

use bezfit_curve::Color;
use bezfit_skeleton::Centerline;
use kurbo::Point;

use super::cut::{Stretch, cut};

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

/// The lines, cut where their pen changes, and the pen of each.
pub(super) fn split(lines: &[Centerline], pens: &dyn Pens) -> (Vec<Centerline>, Vec<usize>) {
    cut(lines, |line| stretches(line, pens))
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
