//! The first cut of the data into lines and cubics: a shortest path over the polygon's vertices.
//!
//! Each piece is fitted alone, with loose ends. A piece's loss only grows as it gets longer, so
//! its last known loss bounds its next, and most candidates are never fitted.

mod coarse;
mod piece;

use crate::joining::choose_join;
use crate::model::{CUBIC_PRICE, LINE_PRICE};
use crate::samples::Samples;
use crate::segment::{Segment, turn};
use crate::solve::{Rim, Window};
use coarse::Coarse;
use piece::PieceFitter;

/// The most starts kept alive at once.
const MOST_STARTS: usize = 6;
/// By how much a piece of one kind may trail the other and still be the better one to go on from.
const KIND_MARGIN: f64 = 1.5;
/// By how much a start may trail the best before it is dropped for good.
const DROP_MARGIN: f64 = 2.0;

/// The number of vertices in a piece for each one that the search may stride over.
const VERTICES_PER_STRIDE: usize = 8;

/// The best known way to reach a vertex with a piece of one kind.
#[derive(Debug, Clone, Copy)]
struct Arrival {
    price: f64,
    piece: Segment,
    /// The stop and the kind of the arrival before.
    from: (usize, usize),
}

/// A vertex that has been reached, and what is known of the pieces that leave it.
#[derive(Debug, Clone, Copy)]
struct Stop {
    vertex: usize,
    /// By kind: line, then cubic.
    arrivals: [Option<Arrival>; 2],
    price: f64,
    /// By kind, the least that the loss of a longer piece from here will cost.
    least_loss: [f64; 2],
}

struct Search<'a> {
    pieces: PieceFitter<'a>,
    stops: Vec<Stop>,
}

/// Cuts an open path, from its first vertex to its last, into pieces that share their end points
/// but do not yet meet.
pub(crate) fn partition(
    samples: &Samples,
    vertices: &[usize],
    window: &mut Window,
) -> Vec<Segment> {
    let Some(coarse) = Coarse::new(samples, vertices) else {
        return shortest_path(samples, vertices, window);
    };
    let model = window.model;
    window.model.fidelity *= coarse.group as f64;
    window.model.scatter /= coarse.group as f64;
    let mut pieces = shortest_path(&coarse.samples, &coarse.vertices, window);
    window.model = model;
    let dense =
        |sample: usize| vertices[coarse.vertices.partition_point(|&vertex| vertex < sample)];
    for piece in &mut pieces {
        (piece.first, piece.len) = (
            dense(piece.first),
            dense(piece.first + piece.len) - dense(piece.first),
        );
    }
    pieces
}

fn shortest_path(samples: &Samples, vertices: &[usize], window: &mut Window) -> Vec<Segment> {
    window.rims = [Rim::Loose; 2];
    let origin = Stop {
        vertex: 0,
        arrivals: [None; 2],
        price: 0.0,
        least_loss: [0.0; 2],
    };
    let mut search = Search {
        pieces: PieceFitter::new(samples, vertices, window),
        stops: vec![origin],
    };
    let mut starts = vec![0];
    let (mut reached, mut stride) = (0, 1);
    while reached + 1 < vertices.len() {
        let vertex = search.sharpest(reached + 1 + stride / 2, reached + stride);
        let stop = search.reach(vertex, &starts, vertex == reached + 1);
        let best = stop
            .arrivals
            .iter()
            .flatten()
            .find(|arrival| arrival.price == stop.price);
        let Some(best) = best else {
            stride = 1;
            continue;
        };
        stride = 1 + (vertex - search.stops[best.from.0].vertex) / VERTICES_PER_STRIDE;
        reached = vertex;
        let bound = |start: usize| {
            let start = &search.stops[start];
            start.price + (start.least_loss[0] + LINE_PRICE - CUBIC_PRICE).min(start.least_loss[1])
        };
        starts.retain(|&start| bound(start) <= stop.price + DROP_MARGIN);
        if starts.len() >= MOST_STARTS {
            // The oldest start leads to the longest piece, and the newest sit at recent corners.
            let worst = (1..starts.len() - 3)
                .max_by(|&a, &b| bound(starts[a]).total_cmp(&bound(starts[b])));
            starts.remove(worst.unwrap_or(0));
        }
        starts.push(search.stops.len());
        search.stops.push(stop);
    }
    search.best_pieces()
}

impl Search<'_> {
    /// The vertex from `from` to `to` at which the polygon turns most.
    fn sharpest(&self, from: usize, to: usize) -> usize {
        let last = self.pieces.vertices.len() - 1;
        if from >= to || to >= last {
            return to.min(last);
        }
        let sharpness = |vertex: usize| {
            let (before, after) = (
                self.pieces.place(vertex) - self.pieces.place(vertex - 1),
                self.pieces.place(vertex + 1) - self.pieces.place(vertex),
            );
            turn(crate::segment::unit(before), crate::segment::unit(after))
        };
        (from..=to)
            .max_by(|&a, &b| sharpness(a).total_cmp(&sharpness(b)))
            .unwrap_or(to)
    }

    /// Finds the best arrivals at a vertex. Only a `neighbor` of the last stop is sure to have one.
    fn reach(&mut self, vertex: usize, starts: &[usize], neighbor: bool) -> Stop {
        let mut stop = Stop {
            vertex,
            arrivals: [None; 2],
            price: f64::INFINITY,
            least_loss: [0.0; 2],
        };
        let mut candidates = [(0.0, 0, 0); 2 * MOST_STARTS];
        for (slots, &start) in candidates.chunks_exact_mut(2).zip(starts) {
            let Stop {
                price, least_loss, ..
            } = self.stops[start];
            slots.copy_from_slice(&[
                (price + LINE_PRICE + least_loss[0], start, 0),
                (price + CUBIC_PRICE + least_loss[1], start, 1),
            ]);
        }
        let candidates = &mut candidates[..2 * starts.len()];
        candidates.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let (mut failed, mut failures) = ([(0, 0); 2 * MOST_STARTS], 0);
        for &mut (bound, start, kind) in candidates {
            let to_beat = stop.arrivals[kind]
                .map_or(f64::INFINITY, |arrival| arrival.price)
                .min(stop.price + KIND_MARGIN);
            if bound >= to_beat {
                continue;
            }
            let sure = neighbor && kind == 0 && start + 1 == self.stops.len();
            let Some(piece) = self
                .pieces
                .fit(self.stops[start].vertex, vertex, kind == 0, sure)
            else {
                failed[failures] = (start, kind);
                failures += 1;
                continue;
            };
            self.stops[start].least_loss[kind] = self.pieces.window.model.loss_price(&piece);
            let arrival = self.arrive(start, piece);
            if arrival.price < to_beat {
                stop.price = stop.price.min(arrival.price);
                stop.arrivals[kind] = Some(arrival);
            }
        }
        // With no arrival, the stride has jumped past a corner that these starts may still reach.
        if stop.price.is_finite() {
            for &(start, kind) in &failed[..failures] {
                self.stops[start].least_loss[kind] = f64::INFINITY;
            }
        }
        stop
    }

    /// Puts a piece after the better of the two arrivals at its start.
    fn arrive(&self, start: usize, piece: Segment) -> Arrival {
        let own = self.pieces.window.model.segment_price(&piece)
            + self.pieces.window.model.loss_price(&piece);
        let mut best = Arrival {
            price: if start == 0 { own } else { f64::MAX },
            piece,
            from: (start, 0),
        };
        for (kind, before) in self.stops[start].arrivals.iter().enumerate() {
            let Some(before) = before else { continue };
            let (join, price) = choose_join(
                &before.piece,
                &piece,
                self.pieces.samples,
                self.pieces.window,
            );
            if before.price + price + own < best.price {
                best = Arrival {
                    price: before.price + price + own,
                    piece: Segment { join, ..piece },
                    from: (start, kind),
                };
            }
        }
        best
    }

    fn best_pieces(&self) -> Vec<Segment> {
        let last = &self.stops[self.stops.len() - 1];
        let mut arrival = last
            .arrivals
            .iter()
            .flatten()
            .find(|arrival| arrival.price == last.price);
        let mut pieces = Vec::new();
        while let Some(Arrival { piece, from, .. }) = arrival {
            pieces.push(*piece);
            arrival = self.stops[from.0].arrivals[from.1].as_ref();
        }
        pieces.reverse();
        pieces
    }
}
