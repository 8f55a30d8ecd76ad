//! How often the nearest template is the right letter, beside dynamic time warping.

use std::f64::consts::PI;

use anyhow::Result;
use bezfit_curve::Progress;
use bezfit_curve::kurbo::{Point, Vec2};
use bezfit_methods::compare::Handwriting;
use rayon::prelude::*;

use crate::datasets::{self, Letter};
use crate::format;
use crate::reproduce::figure::rows;

const WRITERS: usize = 20;
/// The numbers of people who wrote the templates.
const TEMPLATE_WRITERS: [usize; 3] = [1, 5, WRITERS - 1];
/// The places at equal steps of length that are warped, a few more than a signature's 24.
const PLACES: usize = 32;

type Places = [Vec2; PLACES];

pub(super) fn table() -> Result<String> {
    let letters = datasets::letters()?;
    let written = letters
        .iter()
        .map(|it| Handwriting::new(it.strokes.clone()));
    let written = written.collect::<Result<Vec<_>, _>>()?;
    let places = Vec::from_iter(letters.iter().map(places));
    let by_signature = |max_rotation: f64| {
        let written = &written;
        move |query: usize, template: usize| {
            let unwatched = Progress::default();
            let comparison = written[query].compare(&written[template], max_rotation, &unwatched);
            comparison.map_or(f64::INFINITY, |it| it.distance)
        }
    };
    let as_drawn = |query: usize, template: usize| warped(&places[query], &places[template]);
    let row = |name: &str, distance: &(dyn Fn(usize, usize) -> f64 + Sync)| {
        let to_all = |query| Vec::from_iter((0..letters.len()).map(|it| distance(query, it)));
        let distances: Vec<_> = (0..letters.len()).into_par_iter().map(to_all).collect();
        let rates = TEMPLATE_WRITERS.map(|count| accuracy(&letters, &distances, count));
        let cells = rates.map(|rate| format!("{:.1}%", 100.0 * rate));
        [name.to_owned()].into_iter().chain(cells).collect()
    };
    let rows = [
        row("`bezfit compare`", &by_signature(PI)),
        row(
            "With `--max-rotation 30`",
            &by_signature(30_f64.to_radians()),
        ),
        row("With `--max-rotation 0`", &by_signature(0.0)),
        row("Dynamic time warping", &as_drawn),
    ];
    Ok(format::table(
        "Templates by | 1 writer | 5 writers | 19 writers",
        rows,
    ))
}

/// The share of right answers, where each run of `count` writers in turn gives the templates and
/// all the others give the queries.
fn accuracy(letters: &[Letter], distances: &[Vec<f64>], count: usize) -> f64 {
    let mut answers = Vec::new();
    for first in 0..WRITERS {
        let is_template = |&index: &usize| (letters[index].writer + first) % WRITERS < count;
        let (templates, queries): (Vec<_>, Vec<_>) = (0..letters.len()).partition(is_template);
        for query in queries {
            let distance = |&template: &usize| distances[query][template];
            let nearest = templates
                .iter()
                .min_by(|a, b| distance(a).total_cmp(&distance(b)));
            answers.push(nearest.is_some_and(|&it| letters[it].name == letters[query].name));
        }
    }
    format::share(answers)
}

/// The strokes joined as they were drawn, at equal steps of length, with a mean of zero and a
/// root mean squared radius of one.
fn places(letter: &Letter) -> Places {
    let strokes = letter.strokes.iter();
    let mut points: Vec<Point> = strokes.flat_map(|it| rows(it.view())).collect();
    points.dedup();
    let mut lengths = vec![0.0];
    for (index, edge) in points.windows(2).enumerate() {
        lengths.push(lengths[index] + edge[0].distance(edge[1]));
    }
    let last = points.len() - 1;
    let places: Places = std::array::from_fn(|step| {
        let length = lengths[last] * step as f64 / (PLACES - 1) as f64;
        let next = lengths.partition_point(|&it| it <= length).min(last);
        let share = (length - lengths[next - 1]) / (lengths[next] - lengths[next - 1]);
        points[next - 1].lerp(points[next], share).to_vec2()
    });
    let mean = places.into_iter().sum::<Vec2>() / PLACES as f64;
    let squares: f64 = places.iter().map(|&it| (it - mean).hypot2()).sum();
    places.map(|place| (place - mean) / (squares / PLACES as f64).sqrt())
}

/// The least sum of squared distances over all matchings that keep both orders, from end to end.
fn warped(first: &Places, second: &Places) -> f64 {
    let mut above = [f64::INFINITY; PLACES];
    let mut corner = 0.0;
    for &place in first {
        let mut diagonal = std::mem::replace(&mut corner, f64::INFINITY);
        let mut left = f64::INFINITY;
        for (cell, &other) in above.iter_mut().zip(second) {
            left = (place - other).hypot2() + left.min(diagonal).min(*cell);
            diagonal = std::mem::replace(cell, left);
        }
    }
    above[PLACES - 1]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn warping_forgives_a_pause_and_counts_an_offset() {
        let step = |at: usize, y: f64| -> Places {
            std::array::from_fn(|index| Vec2::new(f64::from(index >= at), y))
        };
        assert_eq!(warped(&step(5, 0.0), &step(20, 0.0)), 0.0);
        assert_eq!(warped(&step(5, 0.0), &step(5, 0.5)), 0.25 * PLACES as f64);
    }

    #[test]
    fn no_query_meets_its_own_writer() {
        let letters = datasets::letters().unwrap();
        // Only a letter's own writer has it nearest; among the others a wrong letter is.
        let distance = |a: &Letter, b: &Letter| match (a.name == b.name, a.writer == b.writer) {
            (true, true) => 0.0,
            (true, false) => 2.0,
            (false, _) => 1.0,
        };
        let to_all = |a| Vec::from_iter(letters.iter().map(|b| distance(a, b)));
        let distances = Vec::from_iter(letters.iter().map(to_all));
        assert_eq!(
            TEMPLATE_WRITERS.map(|it| accuracy(&letters, &distances, it)),
            [0.0; 3]
        );
    }
}
