//! Opens a ring, so that it can be partitioned like a path.

use crate::polygon;
use crate::samples::Samples;
use crate::segment::Segment;
use crate::solve::Window;
use crate::vector::turn_at;

impl<const N: usize> Window<N> {
    /// Partitions a ring from its sharpest vertex, where a node is most likely to be needed anyway.
    pub(super) fn partition_ring(&mut self, samples: &Samples<N>) -> Vec<Segment<N>> {
        let count = samples.len();
        let mut vertices = polygon::vertices(&samples.run(0, count));
        vertices.pop();
        let sharpness = |index: usize| {
            let place = |offset: usize| samples[vertices[(index + offset) % vertices.len()]].place;
            turn_at([vertices.len() - 1, 0, 1].map(place))
        };
        let sharpest = (0..vertices.len()).max_by_key(|&at| (1e6 * sharpness(at)) as u32);
        vertices.rotate_left(sharpest.unwrap_or(0));
        let start = vertices[0];
        for vertex in &mut vertices {
            *vertex = (*vertex + count - start) % count;
        }
        vertices.push(count);

        let opened = samples.run(start, count);
        let mut pieces = self.partition(&opened, &vertices);
        if pieces.len() < 2 {
            let distance = |index: usize| (opened[index].place - opened[0].place).norm2();
            let far = (1..count).max_by(|&a, &b| distance(a).total_cmp(&distance(b)));
            let far = far.unwrap_or(1);
            vertices.retain(|&vertex| vertex != far);
            let middle = vertices.partition_point(|&vertex| vertex < far);
            vertices.insert(middle, far);
            pieces = self.partition(&opened, &vertices[..=middle]);
            pieces.extend(self.partition(&opened, &vertices[middle..]));
        }
        let seam = [&pieces[pieces.len() - 1], &pieces[0]];
        pieces[0].join = opened.choose_join(seam, &self.model).0;
        for piece in &mut pieces {
            piece.first = (piece.first + start) % count;
        }
        pieces
    }
}
