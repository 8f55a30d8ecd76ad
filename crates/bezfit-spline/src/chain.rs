//! The path under construction: a linked list of segments, so that local changes stay local.

use crate::samples::{Samples, wrapped};
use crate::segment::Segment;
use crate::solve::{MOST_SEGMENTS, Rim, Window};

/// A segment's place in the chain.
pub(crate) type Id = usize;

#[derive(Debug, Clone)]
struct Slot {
    segment: Segment,
    previous: Option<Id>,
    next: Option<Id>,
    alive: bool,
}

/// Consecutive segments.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Span {
    ids: [Id; MOST_SEGMENTS],
    len: usize,
}

impl Span {
    pub(crate) fn ids(&self) -> &[Id] {
        &self.ids[..self.len]
    }

    fn push(&mut self, id: Id) {
        self.ids[self.len] = id;
        self.len += 1;
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Chain {
    slots: Vec<Slot>,
    /// Each point's parameter on its segment.
    pub t: Vec<f64>,
    head: Id,
    len: usize,
    closed: bool,
    /// What lies before the start of an open path.
    lead: Rim,
}

impl Chain {
    pub(crate) fn new(segments: &[Segment], t: Vec<f64>, closed: bool) -> Self {
        let len = segments.len();
        let slots = segments.iter().enumerate().map(|(id, &segment)| Slot {
            segment,
            previous: (closed || id > 0).then(|| (id + len - 1) % len),
            next: (closed || id + 1 < len).then(|| (id + 1) % len),
            alive: true,
        });
        Self {
            slots: slots.collect(),
            t,
            head: 0,
            len,
            closed,
            lead: Rim::End,
        }
    }

    #[must_use]
    pub(crate) fn with_lead(self, lead: Rim) -> Self {
        Self { lead, ..self }
    }

    pub(crate) fn lead(&self) -> Rim {
        self.lead
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.closed
    }

    /// The segment with this id, unless a change has replaced it.
    pub(crate) fn get(&self, id: Id) -> Option<&Segment> {
        self.slots[id].alive.then_some(&self.slots[id].segment)
    }

    pub(crate) fn previous(&self, id: Id) -> Option<Id> {
        self.slots[id].previous
    }

    pub(crate) fn next(&self, id: Id) -> Option<Id> {
        self.slots[id].next
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = Id> + '_ {
        std::iter::successors(Some(self.head), |&id| self.next(id)).take(self.len)
    }

    pub(crate) fn segments(&self) -> impl Iterator<Item = &Segment> {
        self.ids().map(|id| &self[id])
    }

    /// Up to `before` segments, then `id`, then up to `after`; and the position of `id` in them.
    /// A short ring is shared between the two sides.
    pub(crate) fn span(&self, id: Id, before: usize, after: usize) -> (Span, usize) {
        let spare = if self.closed {
            self.len - 1
        } else {
            usize::MAX
        };
        let before = before.min(spare.div_ceil(2).max(spare.saturating_sub(after)));
        let earlier = std::iter::successors(Some(id), |&id| self.previous(id));
        let (position, first) = earlier
            .take(before + 1)
            .enumerate()
            .last()
            .unwrap_or((0, id));
        let mut span = Span::default();
        let count = (position + 1 + after).min(self.len);
        std::iter::successors(Some(first), |&id| self.next(id))
            .take(count)
            .for_each(|id| span.push(id));
        (span, position)
    }

    /// Copies a span and its points into a window.
    pub(crate) fn open(&self, span: &Span, samples: &Samples, window: &mut Window) {
        let (first, last) = (span.ids[0], span.ids[span.len - 1]);
        let count = span.ids().iter().map(|&id| self[id].len).sum();
        window.load(samples, self[first].first, count);
        let mut local = 1;
        for range in wrapped(self[first].first, count, self.t.len()) {
            window.state.t[local..local + range.len()].copy_from_slice(&self.t[range.clone()]);
            local += range.len();
        }
        local = 1;
        for &id in span.ids() {
            window.state.segments.push(Segment {
                first: local,
                ..self[id]
            });
            local += self[id].len;
        }
        let joined = |node: &Segment, outside: &Segment, direction| Rim::Joined {
            join: node.join,
            hold: node.hold,
            direction,
            line: outside.line,
        };
        window.rims = [
            self.previous(first).map_or(self.lead, |id| {
                joined(&self[first], &self[id], self[id].end_direction())
            }),
            self.next(last).map_or(Rim::End, |id| {
                joined(&self[id], &self[id], self[id].start_direction())
            }),
        ];
    }

    /// Replaces a span by what its window now holds. Ids are reused in order, from the start.
    pub(crate) fn commit(&mut self, span: &Span, window: &Window) -> Span {
        let segments = &window.state.segments;
        let (origin, points) = (self[span.ids[0]].first, self.t.len());
        let mut local = 1;
        for range in wrapped(
            origin,
            segments[segments.len() - 1].points().end - 1,
            points,
        ) {
            self.t[range.clone()].copy_from_slice(&window.state.t[local..local + range.len()]);
            local += range.len();
        }
        let after = self.next(span.ids[span.len - 1]);
        for &id in span.ids().iter().skip(segments.len()) {
            self.slots[id].alive = false;
            if self.head == id {
                self.head = span.ids[0];
            }
        }
        let mut placed = Span::default();
        for (index, segment) in segments.iter().enumerate() {
            let first = origin + segment.first - 1;
            let segment = Segment {
                first: if self.closed { first % points } else { first },
                ..*segment
            };
            if let Some(&id) = span.ids().get(index) {
                self.slots[id].segment = segment;
                placed.push(id);
            } else {
                placed.push(self.slots.len());
                self.slots.push(Slot {
                    segment,
                    previous: None,
                    next: None,
                    alive: true,
                });
            }
        }
        for pair in placed.ids().windows(2) {
            (self.slots[pair[0]].next, self.slots[pair[1]].previous) =
                (Some(pair[1]), Some(pair[0]));
        }
        let last = placed.ids[placed.len - 1];
        self.slots[last].next = after;
        if let Some(after) = after {
            self.slots[after].previous = Some(last);
        }
        self.len = self.len + placed.len - span.len;
        placed
    }
}

impl std::ops::Index<Id> for Chain {
    type Output = Segment;

    fn index(&self, id: Id) -> &Segment {
        &self.slots[id].segment
    }
}
