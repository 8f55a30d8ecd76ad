//! Opens a ring, so that it can be partitioned like a path.

use crate::joining::choose_join;
use crate::partition::partition;
use crate::polygon;
use crate::samples::Samples;
use crate::segment::{Segment, turn, unit};
use crate::solve::Window;

/// Partitions a ring from its sharpest vertex, where a node is most likely to be needed anyway.
pub(crate) fn ring_pieces(samples: &Samples, window: &mut Window) -> Vec<Segment> {
    let count = samples.len();
    let mut vertices = polygon::vertices(&samples.run(0, count));
    vertices.pop();
    let sharpness = |index: usize| {
        let place = |offset: usize| samples.point(vertices[(index + offset) % vertices.len()]);
        turn(
            unit(place(0) - place(vertices.len() - 1)),
            unit(place(1) - place(0)),
        )
    };
    let sharpest = (0..vertices.len())
        .max_by(|&a, &b| sharpness(a).total_cmp(&sharpness(b)))
        .unwrap_or(0);
    let start = vertices[sharpest];
    vertices.rotate_left(sharpest);
    vertices
        .iter_mut()
        .for_each(|vertex| *vertex = (*vertex + count - start) % count);
    vertices.push(count);

    let opened = samples.run(start, count);
    let mut pieces = partition(&opened, &vertices, window);
    if pieces.len() < 2 {
        let distance = |index: usize| (opened.point(index) - opened.point(0)).hypot2();
        let far = (1..count)
            .max_by(|&a, &b| distance(a).total_cmp(&distance(b)))
            .unwrap_or(1);
        vertices.retain(|&vertex| vertex != far);
        let middle = vertices.partition_point(|&vertex| vertex < far);
        vertices.insert(middle, far);
        pieces = partition(&opened, &vertices[..=middle], window);
        pieces.extend(partition(&opened, &vertices[middle..], window));
    }
    pieces[0].join = choose_join(&pieces[pieces.len() - 1], &pieces[0], &opened, window).0;
    pieces
        .iter_mut()
        .for_each(|piece| piece.first = (piece.first + start) % count);
    pieces
}
