//! The traces that a `<traceView>` selects.

use std::ops::RangeInclusive;

use roxmltree::Node;

use super::context::{Ids, fault};
use bezfit_format::quote;
use bezfit_format::{Error, limits};

/// A trace with the indices of some of its points, or a group.
pub(super) enum View<'a, 'i> {
    Trace(Node<'a, 'i>, RangeInclusive<usize>),
    Group(Vec<View<'a, 'i>>),
}

pub(super) fn is_ink(node: &Node<'_, '_>) -> bool {
    matches!(node.tag_name().name(), "trace" | "traceGroup" | "traceView")
}

impl<'a, 'i> View<'a, 'i> {
    /// `count` adds up the elements visited, which views of views can multiply.
    pub(super) fn new(
        node: Node<'a, 'i>,
        ids: &Ids<'a, 'i>,
        depth: usize,
        count: &mut usize,
    ) -> Result<Self, Error> {
        *count += 1;
        limits::check_points(*count)?;
        limits::check_nesting(depth)?;
        if node.has_tag_name("trace") {
            return Ok(Self::Trace(node, 0..=usize::MAX));
        }
        // A view of another file's ink, or of ink that is missing, shows nothing here.
        let Some(target) = ids.follow(node, "traceDataRef").filter(is_ink) else {
            let members = node.children().filter(is_ink);
            let members = members.map(|member| Self::new(member, ids, depth + 1, count));
            return members.collect::<Result<_, _>>().map(Self::Group);
        };
        // A place is an index from 1 at each level, as in `2:14`.
        let place = |name: &str| {
            let text = node.attribute(name).unwrap_or_default();
            let indices = text
                .split_terminator(':')
                .map(|it| it.trim().parse::<usize>().ok()?.checked_sub(1));
            let indices: Option<Vec<usize>> = indices.collect();
            indices.ok_or_else(|| fault(node, format!("{} is not a place in a trace", quote(text))))
        };
        Ok(Self::new(target, ids, depth + 1, count)?.between(&place("from")?, &place("to")?))
    }

    /// The part from one place to another, inclusive. An empty place is the start or the end.
    fn between(self, from: &[usize], to: &[usize]) -> Self {
        let (first, from) = from.split_first().unwrap_or((&0, &[]));
        let (last, to) = to.split_first().unwrap_or((&usize::MAX, &[]));
        match self {
            Self::Trace(node, range) => {
                let [first, last] = [first, last].map(|index| range.start().saturating_add(*index));
                Self::Trace(node, first..=last.min(*range.end()))
            }
            Self::Group(members) => {
                let kept = members
                    .into_iter()
                    .enumerate()
                    .filter(|(index, _)| (first..=last).contains(&index));
                let cut = |(index, member): (usize, Self)| {
                    let from = if index == *first { from } else { &[] };
                    member.between(from, if index == *last { to } else { &[] })
                };
                Self::Group(kept.map(cut).collect())
            }
        }
    }

    pub(super) fn traces(self) -> Vec<(Node<'a, 'i>, RangeInclusive<usize>)> {
        match self {
            Self::Trace(node, range) => vec![(node, range)],
            Self::Group(members) => members.into_iter().flat_map(Self::traces).collect(),
        }
    }
}
