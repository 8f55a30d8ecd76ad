//! Paths cut into chains at the junctions where a shared border begins or ends.

use std::collections::HashMap;

use bezfit_curve::ndarray::{Array2, ArrayView1};
use bezfit_curve::{Bezier, Path};
use bezfit_format::cubics;
use rayon::prelude::*;

use super::overlaps;

/// Points this close, as a share of the drawing's size, are one: far more than relative coordinates
/// and transforms add, and far less than any file's last digit.
const SAME: f64 = 1e-9;
/// The size of a drawing counts as at least this share of its distance from the origin.
const LEAST_SIZE: f64 = 1e-3;

/// Segments from one junction to the next, or a ring without any.
pub(super) struct Chain {
    pub(super) path: Path,
    /// The indices of the paths that run along it, rising.
    pub(super) owners: Vec<usize>,
}

pub(super) struct Step {
    pub(super) chain: usize,
    pub(super) is_reversed: bool,
}

pub(super) struct Network {
    pub(super) chains: Vec<Chain>,
    /// The chains of each path in order; none for a path that shares nothing.
    pub(super) routes: Vec<Vec<Step>>,
}

/// A segment, as the indices of its control points among the distinct ones.
pub(super) type Segment = Vec<usize>;

/// A path's use of one of the distinct segments.
#[derive(Clone, Copy)]
struct Pass<'s> {
    edge: usize,
    segment: &'s [usize],
    /// Whether it runs against the direction that the edge is known by.
    is_reversed: bool,
}

impl Pass<'_> {
    fn ends(self) -> [usize; 2] {
        [self.segment[0], self.segment[self.segment.len() - 1]]
    }
}

impl Network {
    /// `None` if no two paths share a segment, or part of a straight one.
    pub(super) fn new(paths: &[&Path]) -> Option<Self> {
        let hulls = paths
            .par_iter()
            .filter(|_| paths.len() > 1)
            .map(|path| cubics::hull(path));
        let bounds = hulls.reduce_with(|all, own| all.union(own))?;
        let size = bounds
            .size()
            .max_side()
            .max(LEAST_SIZE * bounds.center().to_vec2().hypot());
        let may_share = overlaps::may_share(paths, bounds.center(), SAME * size);
        if !may_share.contains(&true) {
            return None;
        }
        let (places, mut segments) = distinct_points(paths, &may_share, SAME * size);
        overlaps::split(&mut segments, &places, bounds.center(), SAME * size);
        let (passes, is_shared) = distinct_edges(&segments);
        if !is_shared.contains(&true) {
            return None;
        }
        let is_junction = junctions(paths, &passes, &is_shared, places.len());
        let mut network = Self {
            chains: Vec::new(),
            routes: Vec::new(),
        };
        // For each shared edge, its chain and whether that runs against it.
        let mut homes: Vec<Option<(usize, bool)>> = vec![None; is_shared.len()];
        for (owner, (path, mut passes)) in paths.iter().zip(passes).enumerate() {
            let mut route = Vec::new();
            if !passes.iter().any(|pass| is_shared[pass.edge]) {
                passes.clear();
            }
            let first_junction = passes.iter().position(|pass| is_junction[pass.ends()[0]]);
            if path.is_closed() {
                passes.rotate_left(first_junction.unwrap_or(0));
            }
            for run in passes.chunk_by(|_, next| !is_junction[next.ends()[0]]) {
                let (chain, is_against) = match homes[run[0].edge] {
                    Some(home) => home,
                    None => {
                        let chain = network.chains.len();
                        for pass in run.iter().filter(|pass| is_shared[pass.edge]) {
                            homes[pass.edge] = Some((chain, pass.is_reversed));
                        }
                        let path =
                            to_path(run, &places, path.is_closed() && first_junction.is_none())?;
                        network.chains.push(Chain {
                            path,
                            owners: Vec::new(),
                        });
                        (chain, run[0].is_reversed)
                    }
                };
                let owners = &mut network.chains[chain].owners;
                owners.extend((owners.last() != Some(&owner)).then_some(owner));
                route.push(Step {
                    chain,
                    is_reversed: is_against != run[0].is_reversed,
                });
            }
            network.routes.push(route);
        }
        Some(network)
    }
}

/// The distinct control points, and the segments of each wanted path among them, without those of
/// no length.
fn distinct_points<'p>(
    paths: &[&'p Path],
    is_wanted: &[bool],
    step: f64,
) -> (Vec<ArrayView1<'p, f64>>, Vec<Vec<Segment>>) {
    let mut places = Vec::new();
    let mut known = HashMap::new();
    let mut index_of = |place: ArrayView1<'p, f64>| {
        let z = place.get(2).map(|z| z.to_bits());
        let key = (
            overlaps::cell(place[0], step),
            overlaps::cell(place[1], step),
            z,
        );
        *known.entry(key).or_insert_with(|| {
            places.push(place);
            places.len() - 1
        })
    };
    let mut segments_of = |path: &'p Path| {
        let all = path
            .segments()
            .iter()
            .map(|it| Segment::from_iter(it.control_points().into_outer_iter().map(&mut index_of)));
        Vec::from_iter(all.filter(|it| it.iter().any(|&place| place != it[0])))
    };
    let wanted = paths.iter().zip(is_wanted);
    let segments = wanted
        .map(|(&path, &is_wanted)| {
            if is_wanted {
                segments_of(path)
            } else {
                Vec::new()
            }
        })
        .collect();
    (places, segments)
}

/// Each path's passes, and for each distinct edge whether several paths have it.
fn distinct_edges(paths: &[Vec<Segment>]) -> (Vec<Vec<Pass<'_>>>, Vec<bool>) {
    let mut known: HashMap<Segment, (usize, usize)> = HashMap::new();
    let mut is_shared = Vec::new();
    let mut passes = Vec::new();
    for (owner, segments) in paths.iter().enumerate() {
        passes.push(Vec::from_iter(segments.iter().map(|segment| {
            let mut key = segment.clone();
            let is_reversed = segment.iter().rev().lt(segment);
            if is_reversed {
                key.reverse();
            }
            let (edge, first_owner) = *known.entry(key).or_insert((is_shared.len(), owner));
            is_shared.resize(is_shared.len().max(edge + 1), false);
            is_shared[edge] |= first_owner != owner;
            Pass {
                edge,
                segment,
                is_reversed,
            }
        })));
    }
    (passes, is_shared)
}

/// For each point, whether it is on a shared edge and the paths through it do not all take the
/// same two edges.
fn junctions(
    paths: &[&Path],
    passes: &[Vec<Pass<'_>>],
    is_shared: &[bool],
    count: usize,
) -> Vec<bool> {
    let mut ways: Vec<Option<[usize; 2]>> = vec![None; count];
    let mut is_fork = vec![false; count];
    let mut is_on_border = vec![false; count];
    for (path, passes) in paths.iter().zip(passes) {
        for (pass, next) in passes.iter().zip(passes.iter().cycle().skip(1)) {
            let way = [pass.edge.min(next.edge), pass.edge.max(next.edge)];
            let node = pass.ends()[1];
            is_fork[node] |= *ways[node].get_or_insert(way) != way || pass.edge == next.edge;
            for end in pass.ends() {
                is_on_border[end] |= is_shared[pass.edge];
            }
        }
        if let (Some(first), Some(last), false) = (passes.first(), passes.last(), path.is_closed())
        {
            is_fork[first.ends()[0]] = true;
            is_fork[last.ends()[1]] = true;
        }
    }
    is_fork
        .into_iter()
        .zip(is_on_border)
        .map(|(a, b)| a && b)
        .collect()
}

fn to_path(run: &[Pass<'_>], places: &[ArrayView1<'_, f64>], is_closed: bool) -> Option<Path> {
    let curve = |Pass { segment, .. }: &Pass<'_>| {
        let shape = (segment.len(), places[segment[0]].len());
        Bezier::new(Array2::from_shape_fn(shape, |(row, axis)| {
            places[segment[row]][axis]
        }))
        .ok()
    };
    Path::new(run.iter().map(curve).collect::<Option<_>>()?, is_closed).ok()
}
