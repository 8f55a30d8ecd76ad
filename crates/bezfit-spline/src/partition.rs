//! The first cut of the data into lines and cubics: a shortest path over the polygon's vertices.
//!
//! Each piece is fitted alone, with loose ends. A piece's loss only grows as it gets longer, so
//! its last known loss bounds its next, and most candidates are never fitted.

mod coarse;
mod piece;
mod ring;

use std::iter::successors;

use crate::chain::Chain;
use crate::model::CUBIC_PRICE;
use crate::polygon;
use crate::samples::Samples;
use crate::segment::{Kind, Segment};
use crate::solve::Window;
use crate::vector::turn_at;
use coarse::Coarse;

const KINDS: [Kind; 2] = [Kind::Line, Kind::Cubic];
/// The most starts kept alive at once.
const MOST_STARTS: usize = 6;
/// By how much a start may trail the best before it is dropped for good.
const DROP_MARGIN: f64 = 2.0;

/// The number of vertices in a piece for each one that the search may stride over.
const VERTICES_PER_STRIDE: usize = 8;
/// The same while the piece is far inside the tolerance, when the fewest segments are wanted.
const VERTICES_PER_EASY_STRIDE: usize = 2;
/// The mean squared error, in tolerances, under which a piece is that far inside.
const EASY_MISFIT: f64 = 0.03;
/// The turn of the polygon (about 44°) at which a vertex is likely to be a corner.
const PLAIN_TURN: f64 = 0.75;
/// How many times longer than its neighbour a side of the polygon is likely to be a straight run.
/// At an inflection it is about twice as long.
const STRAIGHT_RUN: f64 = 4.0;

/// A vertex that has been reached, and what is known of the pieces that leave it.
#[derive(Debug, Clone, Copy)]
struct Stop<const N: usize> {
    vertex: usize,
    /// The last piece of the best known way here, and the stop at which that piece starts.
    arrival: Option<(Segment<N>, usize)>,
    price: f64,
    /// For a line and for a cubic, the least that the loss of a longer one from here will cost.
    least_loss: [f64; 2],
}

impl<const N: usize> Stop<N> {
    fn new(vertex: usize, price: f64) -> Self {
        Self {
            vertex,
            arrival: None,
            price,
            least_loss: [0.0; 2],
        }
    }

    /// The least price of a way that goes on from here with a line or a cubic.
    fn bound(&self, kind: usize) -> f64 {
        self.price + KINDS[kind].price() + self.least_loss[kind]
    }
}

/// The search over one open path.
struct Search<'a, const N: usize> {
    samples: &'a Samples<N>,
    vertices: &'a [usize],
    window: &'a mut Window<N>,
    stops: Vec<Stop<N>>,
}

impl<const N: usize> Window<N> {
    /// Cuts a path or a ring into pieces, and makes them meet.
    pub(crate) fn first_chain(&mut self, samples: &Samples<N>) -> Chain<N> {
        if samples.closed {
            return samples.join(self.partition_ring(samples));
        }
        samples.join(self.partition(samples, &polygon::vertices(samples)))
    }

    /// Cuts an open path into pieces that share their end points but do not yet meet.
    fn partition(&mut self, samples: &Samples<N>, vertices: &[usize]) -> Vec<Segment<N>> {
        let Some(coarse) = Coarse::new(samples, vertices) else {
            return self.shortest_path(samples, vertices);
        };
        let model = self.model;
        self.model.fidelity *= coarse.group as f64;
        let mut pieces = self.shortest_path(&coarse.samples, &coarse.vertices);
        self.model = model;
        let dense = |sample: usize| vertices[coarse.vertices.partition_point(|&it| it < sample)];
        for piece in &mut pieces {
            piece.len = dense(piece.points().end) - dense(piece.first);
            piece.first = dense(piece.first);
        }
        pieces
    }

    fn shortest_path(&mut self, samples: &Samples<N>, vertices: &[usize]) -> Vec<Segment<N>> {
        let mut search = Search {
            samples,
            vertices,
            window: self,
            stops: vec![Stop::new(0, 0.0)],
        };
        let mut starts = vec![0];
        let (mut reached, mut stride) = (0, 1);
        while reached + 1 < vertices.len() {
            let vertex = search.next_stop(reached, stride);
            let stop = search.reach(vertex, &starts, vertex == reached + 1);
            let Some((piece, from)) = stop.arrival else {
                stride = 1;
                continue;
            };
            let vertices = vertex - search.stops[from].vertex;
            stride = 1 + vertices / VERTICES_PER_STRIDE;
            // A piece that is far inside the tolerance is not about to end, but at a corner.
            let model = &search.window.model;
            let misfit = piece.loss / piece.len as f64;
            if model.fewest && misfit < EASY_MISFIT {
                stride = 1 + vertices / VERTICES_PER_EASY_STRIDE;
            }
            reached = vertex;
            let stops = &search.stops;
            let bound = |start: usize| stops[start].bound(0).min(stops[start].bound(1));
            starts.retain(|&start| bound(start) <= stop.price + CUBIC_PRICE + DROP_MARGIN);
            if starts.len() >= MOST_STARTS {
                // The oldest start leads to the longest piece, and the newest sit at recent corners.
                let middle = 1..starts.len() - 3;
                let worst = middle.max_by(|&a, &b| bound(starts[a]).total_cmp(&bound(starts[b])));
                starts.remove(worst.unwrap_or(0));
            }
            starts.push(search.stops.len());
            search.stops.push(stop);
        }
        let previous = |stop: &&Stop<N>| Some(&search.stops[stop.arrival?.1]);
        let ways = successors(search.stops.last(), previous);
        let mut pieces = Vec::from_iter(ways.filter_map(|stop| Some(stop.arrival?.0)));
        pieces.reverse();
        pieces
    }
}

impl<const N: usize> Search<'_, N> {
    /// The vertex in the far half of a stride at which the polygon turns most, unless the stride
    /// would pass a plain corner or the end of a straight run.
    fn next_stop(&self, reached: usize, stride: usize) -> usize {
        let last = self.vertices.len() - 1;
        let end = last.min(reached + stride);
        let sharpness = |at| turn_at([self.place(at - 1), self.place(at), self.place(at + 1)]);
        let is_landmark = |&at: &usize| {
            let side = |to: usize| (self.place(to) - self.place(at)).norm();
            let [before, after] = [at - 1, at + 1].map(side);
            sharpness(at) > PLAIN_TURN || before.max(after) > STRAIGHT_RUN * before.min(after)
        };
        let mut passed = (reached + 1..end).filter(|_| self.window.model.fewest);
        if let Some(landmark) = passed.find(is_landmark) {
            return landmark;
        }
        let far = (reached + 1 + stride / 2..=end).filter(|_| end < last);
        // Rounding must not choose between equal turns.
        let sharpest = far.max_by_key(|&at| (1e6 * sharpness(at)) as u32);
        sharpest.unwrap_or(end)
    }

    /// Finds the best arrival at a vertex. Only a `neighbor` of the last stop is sure to have one.
    fn reach(&mut self, vertex: usize, starts: &[usize], neighbor: bool) -> Stop<N> {
        let mut stop = Stop::new(vertex, f64::INFINITY);
        let mut candidates = Vec::from_iter(starts.iter().flat_map(|&it| [(it, 0), (it, 1)]));
        let bound = |&(start, kind): &(usize, usize)| self.stops[start].bound(kind);
        candidates.sort_by(|a, b| bound(a).total_cmp(&bound(b)));
        let mut failed = Vec::new();
        for (start, kind) in candidates {
            if self.stops[start].bound(kind) >= stop.price {
                break;
            }
            let sure = neighbor && kind == 0 && start + 1 == self.stops.len();
            let Some(mut piece) = self.fit([self.stops[start].vertex, vertex], KINDS[kind], sure)
            else {
                failed.push((start, kind));
                continue;
            };
            let (from, model) = (&mut self.stops[start], &self.window.model);
            from.least_loss[kind] = model.loss_price(&piece);
            let mut price = from.price + model.segment_price(&piece) + from.least_loss[kind];
            if let Some((before, _)) = &from.arrival {
                let (join, join_price) = self.samples.choose_join([before, &piece], model);
                piece.join = join;
                price += join_price;
            }
            if price < stop.price {
                stop.price = price;
                stop.arrival = Some((piece, start));
            }
        }
        // With no arrival, the stride has jumped past a corner that these starts may still reach.
        if stop.price.is_finite() {
            for (start, kind) in failed {
                self.stops[start].least_loss[kind] = f64::INFINITY;
            }
        }
        stop
    }
}
