//! Where a stroke enters a junction.

use bezfit_curve::median;

use crate::axis::{Disc, within};
use crate::border::Border;
use crate::graph::{End, Graph};
use crate::heading::Heading;
use crate::mark::Mark;

use super::wall;

/// The length of core that gives the pen's radius, in radii.
const RADIUS_RADII: f64 = 3.0;
/// The fewest marks that a lead must have to be told from the rounding of a notch.
const FEWEST_LEAD: usize = 2;

#[derive(Debug)]
pub(super) struct Port {
    pub end: End,
    /// The last disc of the core, facing the junction.
    pub disc: Disc,
    pub radius: f64,
    /// The marks from that disc on, as far as one edge of the stroke stays in sight.
    pub lead: Vec<Mark>,
    /// Where the stroke is going at that disc.
    pub entry: Heading,
    /// Where it is going at the end of the lead.
    pub heading: Heading,
    /// The medial axis from that disc to the node.
    pub axis: Vec<Disc>,
}

impl Port {
    pub(super) fn new(graph: &Graph, end: End, border: &Border) -> Option<Self> {
        let branch = &graph.branches[end.branch];
        let core = branch.core_from(end.side);
        let disc = core.clone().next()?.reversed();
        let near = within(core.clone(), disc.center, RADIUS_RADII * disc.radius);
        let radius = median(near.map(|disc| 0.5 * disc.chord(border)));
        let entry = Heading::new(
            core.map(|disc| disc.mark()),
            disc.direction(border),
            border.precision,
        );
        let passed = [
            branch.core.end - 1,
            branch.discs.len() - 1 - branch.core.start,
        ];
        let skipped = match end.side {
            0 => passed[1],
            _ => passed[0],
        };
        Some(Self {
            end,
            disc,
            radius,
            lead: vec![Mark::new(disc.center, radius, Mark::SEEN)],
            entry,
            heading: entry,
            axis: branch.entered_at(1 - end.side, skipped).collect(),
        })
    }

    /// Follows the longer of the stroke's two edges, given as border points up to their notches.
    pub(super) fn follow(&mut self, edges: [&[usize]; 2], graph: &Graph, border: &Border) {
        let edge = edges[usize::from(edges[1].len() > edges[0].len())];
        // The last points are already rounded into the notch.
        let edge = &edge[..edge.len().saturating_sub(1)];
        let marks = wall::offset(edge, [self.radius; 2], border);
        if marks.len() <= FEWEST_LEAD {
            return;
        }
        self.lead.extend(&marks[1..]);
        let core = graph.branches[self.end.branch].core_from(self.end.side);
        let behind = self
            .lead
            .iter()
            .rev()
            .copied()
            .chain(core.map(|disc| disc.mark()));
        self.heading = Heading::new(behind, self.entry.direction, border.precision);
    }
}
