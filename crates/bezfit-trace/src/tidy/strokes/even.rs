//! The stretches of centrelines that have an even width.

use std::ops::Range;

use bezfit_skeleton::Centerline;

use crate::centerline::{self, Stretch};
use crate::deviation::Tree;

/// By how much the width of one stroke may vary: as a share of it, and in the image's pixels.
const SPREAD: f64 = 0.05;
const NOISE: f64 = 0.2;
/// The least length of a stroke, in its widths. A shorter one needs a pen that others have shown.
const SHORTEST: f64 = 3.0;
/// The length from which a stroke shows a pen, in its widths.
const TELLING: f64 = 5.0;
/// The longest swelling within a stroke, as at a corner, in its widths.
const LONGEST_SWELLING: f64 = 2.0;
/// The length over which a stroke's width may stray, as at its tips, in its widths.
const SLIGHT: f64 = 0.5;
/// The least share of a stroke that has an edge in sight.
const IN_SIGHT: f64 = 0.3;
/// The number that `Stretch` has for no pen.
const UNEVEN: usize = usize::MAX;

/// Some points of a line that have one width.
struct Run {
    points: Range<usize>,
    width: f64,
    length: f64,
}

fn agree(first: f64, second: f64, zoom: f64) -> bool {
    (first - second).abs() <= SPREAD * first + NOISE * zoom
}

/// The widths of the long strokes of some pieces, in the image's pixels. The longest set them.
/// Each piece comes as its lines and its zoom.
pub(super) fn pens<'a>(pieces: impl Iterator<Item = (&'a [Centerline], f64)>) -> Vec<f64> {
    let mut long: Vec<(f64, f64)> = Vec::new();
    for (lines, zoom) in pieces {
        let runs = lines.iter().flat_map(|line| runs(line, zoom));
        let telling = runs.filter(|run| run.length >= TELLING * run.width);
        long.extend(telling.map(|run| (run.length / zoom, run.width / zoom)));
    }
    long.sort_by(|a, b| b.0.total_cmp(&a.0));
    // The summed length of each pen's strokes, and their mean width.
    let mut pens: Vec<(f64, f64)> = Vec::new();
    for (length, width) in long {
        match pens.iter_mut().find(|pen| agree(pen.1, width, 0.5)) {
            Some((total, mean)) => {
                *total += length;
                *mean += (width - *mean) * length / *total;
            }
            None => pens.push((length, width)),
        }
    }
    pens.into_iter().map(|pen| pen.1).collect()
}

/// The lines, cut where they stop being strokes, and the width of each part that is one.
pub(super) fn parts(
    lines: &[Centerline],
    outline: &Tree,
    pens: &[f64],
    zoom: f64,
) -> (Vec<Centerline>, Vec<Option<f64>>) {
    let (parts, mut widths) = even_parts(lines, pens, zoom);
    // Inside a filled area, a line keeps the width that it came with. The outline tells it apart.
    let mut seen: Vec<Vec<usize>> = Vec::new();
    for (part, width) in parts.iter().zip(&mut widths) {
        let distances = outline.distances(part.contour.points.iter().copied());
        let has_edge = |distance: f64| width.is_some_and(|it| agree(it, 2.0 * distance, zoom));
        let own = seen.push_mut(
            distances
                .enumerate()
                .filter(|it| has_edge(it.1))
                .map(|it| it.0)
                .collect(),
        );
        if own.len() as f64 <= IN_SIGHT * part.widths.len() as f64 {
            *width = None;
        }
    }
    let mut indices = 0..;
    let (parts, labels) = centerline::cut(&parts, |part| {
        let index = indices.next().unwrap_or(0);
        let mut stretches = vec![Stretch {
            start: 0,
            pen: index,
        }];
        let (Some(width), false) = (widths[index], part.contour.closed) else {
            return stretches;
        };
        let is_loose = |side: usize| part.landings[side].is_none_or(|it| widths[it.line].is_none());
        let points = &part.contour.points;
        let [first, last] = [seen[index][0], seen[index][seen[index].len() - 1]];
        let is_buried = |side: usize, last_seen: usize| {
            let end = points[side * (points.len() - 1)];
            is_loose(side) && first < last && end.distance(points[last_seen]) > SLIGHT * width
        };
        // The last points before a filled area already lean towards its middle.
        let is_clear =
            |from: usize, point: usize| points[from].distance(points[point]) >= SLIGHT * width;
        let middle = first.midpoint(last);
        if is_buried(0, first) {
            let start = (first..middle)
                .find(|&it| is_clear(first, it))
                .unwrap_or(first);
            stretches[0].pen = UNEVEN;
            stretches.push(Stretch { start, pen: index });
        }
        if is_buried(1, last) {
            let start = (middle + 1..last)
                .rfind(|&it| is_clear(last, it))
                .unwrap_or(last);
            stretches.push(Stretch { start, pen: UNEVEN });
        }
        stretches
    });
    let widths = labels.iter().map(|&label| *widths.get(label)?);
    (parts, widths.collect())
}

/// The lines, cut where their widths change, and the width of each part that is even.
fn even_parts(
    lines: &[Centerline],
    pens: &[f64],
    zoom: f64,
) -> (Vec<Centerline>, Vec<Option<f64>>) {
    let mut widths = Vec::new();
    let (parts, labels) = centerline::cut(lines, |line| {
        let count = line.widths.len();
        let mut stretches = vec![Stretch {
            start: 0,
            pen: UNEVEN,
        }];
        for run in runs(line, zoom) {
            let nearest = pens
                .iter()
                .min_by(|a, b| (*a - run.width).abs().total_cmp(&(*b - run.width).abs()));
            let known = nearest.filter(|&&pen| agree(pen, run.width, zoom));
            let is_whole = run.points.len() == count && count > 1;
            if run.length < SHORTEST * run.width && !(known.is_some() && is_whole) {
                continue;
            }
            // A part needs two points.
            stretches.pop_if(|last| last.pen == UNEVEN && last.start + 1 >= run.points.start);
            let start = if stretches.is_empty() {
                0
            } else {
                run.points.start
            };
            stretches.push(Stretch {
                start,
                pen: widths.len(),
            });
            widths.push(known.copied().unwrap_or(run.width));
            if run.points.end + 1 < count {
                stretches.push(Stretch {
                    start: run.points.end - 1,
                    pen: UNEVEN,
                });
            }
        }
        stretches
    });
    let widths = labels.iter().map(|&label| widths.get(label).copied());
    (parts, widths.collect())
}

/// The runs of a line, in order. Each is found round the commonest width of what is left.
fn runs(line: &Centerline, zoom: f64) -> Vec<Run> {
    let steps = line
        .contour
        .points
        .windows(2)
        .map(|it| it[0].distance(it[1]));
    let mut along = vec![0.0];
    along.extend(steps.scan(0.0, |sum, step| {
        *sum += step;
        Some(*sum)
    }));
    let mut runs = Vec::new();
    let mut pending = vec![Range {
        start: 0,
        end: line.widths.len(),
    }];
    while let Some(left) = pending.pop() {
        let width = commonest(&line.widths[left.clone()], zoom);
        let Some(points) = longest_run(&line.widths, &along, left.clone(), width, zoom) else {
            continue;
        };
        let length = along[points.end - 1] - along[points.start];
        // What is shorter than it is wide ends the search, as a taper would have a run at every point.
        if length >= width {
            pending.extend([left.start..points.start, points.end..left.end]);
        }
        runs.push(Run {
            points,
            width,
            length,
        });
    }
    runs.sort_by_key(|run| run.points.start);
    runs
}

/// The median of the largest group of widths that agree.
fn commonest(widths: &[f64], zoom: f64) -> f64 {
    let mut sorted = widths.to_vec();
    sorted.sort_by(f64::total_cmp);
    let group = |first: usize| {
        let count = sorted[first..].partition_point(|&it| agree(sorted[first], it, zoom));
        (count, first + count / 2)
    };
    let largest = (0..sorted.len()).map(group).max_by_key(|group| group.0);
    largest.map_or(0.0, |(_, middle)| sorted[middle])
}

/// The longest run of some width among some points. `along` has the length up to each point.
fn longest_run(
    widths: &[f64],
    along: &[f64],
    among: Range<usize>,
    width: f64,
    zoom: f64,
) -> Option<Range<usize>> {
    let is_even = |point: &usize| agree(width, widths[*point], zoom);
    let is_wider = |point: usize| widths[point] > width;
    let gap = |from: usize, to: usize| (along[to] - along[from]).abs();
    let even = Vec::from_iter(among.clone().filter(is_even));
    let runs = even.chunk_by(|&from, &to| {
        let is_slight = gap(from, to) <= SLIGHT * width;
        to == from + 1
            || is_slight
            || (gap(from, to) <= LONGEST_SWELLING * width && (from + 1..to).all(is_wider))
    });
    let longest = runs.max_by_key(|run| run.len())?;
    let [first, last] = [longest[0], longest[longest.len() - 1]];
    let goes_on = |from: usize, to: usize| gap(from, to) <= SLIGHT * width;
    let before = (among.start..first)
        .rev()
        .take_while(|&it| goes_on(first, it));
    let after = (last + 1..among.end).take_while(|&it| goes_on(last, it));
    Some(first - before.count()..last + 1 + after.count())
}
