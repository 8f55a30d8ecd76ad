//! Strokes as a plane graph: its nodes are where they meet, and its edges the parts between.

use kurbo::{ParamCurve, ParamCurveNearest, PathSeg, Point};

use super::Line;
use crate::cubics::{as_cubic, hull, on_segment, segments};
use crate::tidy::ring::{part, samples};
use crate::uncross::crossing;

/// A part of a stroke between two nodes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Link {
    pub line: usize,
    /// Where it starts and ends: the index of a segment plus its parameter. The last part of a ring
    /// goes on past the ring's start.
    pub span: [f64; 2],
    pub nodes: [usize; 2],
}

pub(super) struct Network {
    /// The segments of each stroke.
    pub lines: Vec<Vec<PathSeg>>,
    /// In the order of their strokes, and along each.
    pub links: Vec<Link>,
    pub node_count: usize,
}

impl Network {
    /// Strokes meet where they come within `reach`.
    pub(super) fn new(lines: &[&Line], reach: f64) -> Self {
        let mut network = Self {
            lines: lines.iter().map(|line| segments(&line.path)).collect(),
            links: Vec::new(),
            node_count: 0,
        };
        let is_closed = Vec::from_iter(lines.iter().map(|line| line.path.is_closed()));
        let mut nodes: Vec<Point> = Vec::new();
        for (line, cuts) in network.cuts(&is_closed, reach).into_iter().enumerate() {
            let mut stops = Vec::from_iter(cuts.into_iter().map(|position| {
                let place = network.place(line, position);
                let known = nodes.iter().position(|node| node.distance(place) <= reach);
                let node = known.unwrap_or_else(|| {
                    nodes.push(place);
                    nodes.len() - 1
                });
                (position, node)
            }));
            let length = network.lines[line].len() as f64;
            if is_closed[line] {
                stops.extend(
                    stops
                        .first()
                        .map(|&(position, node)| (position + length, node)),
                );
            }
            network.add_links(line, &stops, reach);
        }
        network.node_count = nodes.len();
        network
    }

    pub(super) fn segments(&self, line: usize, [from, to]: [f64; 2]) -> Vec<PathSeg> {
        part(&self.lines[line], from, to)
    }

    fn place(&self, line: usize, position: f64) -> Point {
        let (segment, t) = on_segment(position, self.lines[line].len());
        self.lines[line][segment].eval(t)
    }

    /// Links each stop of a stroke to the next. A part that stays within one node joins its neighbour.
    fn add_links(&mut self, line: usize, stops: &[(f64, usize)], reach: f64) {
        let first = self.links.len();
        let mut start = stops.first().copied().unwrap_or_default();
        for &(position, node) in stops.iter().skip(1) {
            let span = [start.0, position];
            let samples = samples(&self.segments(line, span), reach);
            let length: f64 = samples.iter().map(|sample| sample.length).sum();
            if node != start.1 || length > 4.0 * reach {
                self.links.push(Link {
                    line,
                    span,
                    nodes: [start.1, node],
                });
                start = (position, node);
            } else if let Some(last) = self.links[first..].last_mut() {
                last.span[1] = position;
                start.0 = position;
            }
        }
    }

    /// The positions on each stroke at which it ends or meets another, in order.
    fn cuts(&self, is_closed: &[bool], reach: f64) -> Vec<Vec<f64>> {
        let mut cuts = vec![Vec::new(); self.lines.len()];
        let mut meetings = Vec::new();
        for (line, own) in self.lines.iter().enumerate().filter(|it| !is_closed[it.0]) {
            cuts[line].extend([0.0, own.len() as f64]);
            meetings.extend([0.0, own.len() as f64].map(|end| self.place(line, end)));
        }
        let curves = Vec::from_iter(self.lines.iter().flatten().map(|&it| as_cubic(it)));
        for (index, curve) in curves.iter().enumerate() {
            let near = curves[..index]
                .iter()
                .filter(|it| hull(it).overlaps(hull(curve)));
            meetings.extend(near.filter_map(|other| crossing(curve, other)));
        }
        for (line, own) in self.lines.iter().enumerate() {
            for (index, segment) in own.iter().enumerate() {
                let bounds = hull(&as_cubic(*segment)).inset(reach);
                for &place in meetings.iter().filter(|&&place| bounds.contains(place)) {
                    let nearest = segment.nearest(place, 1e-6);
                    if nearest.distance_sq > reach * reach {
                        continue;
                    }
                    // A cut next to a node would leave a sliver of a segment.
                    let is_near = |end: &f64| segment.eval(*end).distance(place) <= reach;
                    let t = [0.0, 1.0].into_iter().find(is_near).unwrap_or(nearest.t);
                    cuts[line].push(index as f64 + t);
                }
            }
            if is_closed[line] {
                cuts[line].iter_mut().for_each(|it| *it %= own.len() as f64);
                if cuts[line].is_empty() {
                    cuts[line].push(0.0);
                }
            }
            cuts[line].sort_by(f64::total_cmp);
            cuts[line].dedup();
        }
        cuts
    }
}
