//! The path under construction: a linked list of segments, so that local changes stay local.

use crate::samples::{Samples, wrapped};
use crate::segment::Segment;
use crate::solve::{Outside, Rim, Window};

/// A segment's place in the chain.
pub(crate) type Id = usize;

#[derive(Debug, Clone)]
struct Slot<const N: usize> {
    segment: Segment<N>,
    previous: Option<Id>,
    next: Option<Id>,
    alive: bool,
}

/// Consecutive segments.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Span {
    pub first: Id,
    pub len: usize,
}

#[derive(Debug, Clone)]
pub(crate) struct Chain<const N: usize> {
    slots: Vec<Slot<N>>,
    /// Each point's parameter on its segment.
    pub t: Vec<f64>,
    /// What lies before the start of an open path, and after its end.
    pub rims: [Rim<N>; 2],
    /// All the segments.
    pub whole: Span,
    pub closed: bool,
}

impl<const N: usize> Chain<N> {
    pub(crate) fn new(segments: &[Segment<N>], t: Vec<f64>, closed: bool) -> Self {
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
            rims: [Rim::End; 2],
            whole: Span { first: 0, len },
            closed,
        }
    }

    /// Puts other segments in place of all.
    pub(crate) fn replace(&mut self, segments: &[Segment<N>]) {
        let rims = self.rims;
        *self = Self::new(segments, std::mem::take(&mut self.t), self.closed);
        self.rims = rims;
    }

    pub(crate) fn len(&self) -> usize {
        self.whole.len
    }

    /// Whether no change has removed this segment.
    pub(crate) fn contains(&self, id: Id) -> bool {
        self.slots[id].alive
    }

    pub(crate) fn previous(&self, id: Id) -> Option<Id> {
        self.slots[id].previous
    }

    pub(crate) fn next(&self, id: Id) -> Option<Id> {
        self.slots[id].next
    }

    /// The ids from this one on, once round a ring.
    pub(crate) fn onward(&self, id: Id) -> impl Iterator<Item = Id> + Clone {
        std::iter::successors(Some(id), |&id| self.next(id)).take(self.len())
    }

    pub(crate) fn ids_of(&self, span: Span) -> impl Iterator<Item = Id> + Clone {
        self.onward(span.first).take(span.len)
    }

    pub(crate) fn ids(&self) -> Vec<Id> {
        self.ids_of(self.whole).collect()
    }

    pub(crate) fn segments(&self) -> impl Iterator<Item = &Segment<N>> + Clone {
        self.ids_of(self.whole).map(|id| &self[id])
    }

    /// A span with up to `reach` more segments on each side, and how many of those come first.
    /// A short ring is shared between the two sides.
    pub(crate) fn widened(&self, mut span: Span, reach: usize) -> (Span, usize) {
        let spare = self.len().saturating_sub(span.len);
        let most = if self.closed { spare / 2 } else { spare };
        let mut before = 0;
        while before < reach.min(most)
            && let Some(previous) = self.previous(span.first)
        {
            span.first = previous;
            before += 1;
        }
        span.len += before + reach;
        span.len = self.ids_of(span).count();
        (span, before)
    }

    /// Copies a span and its points into a window.
    pub(crate) fn open(&self, span: Span, samples: &Samples<N>, window: &mut Window<N>) {
        let origin = self[span.first].first;
        let count = self.ids_of(span).map(|id| self[id].len).sum();
        window.load(samples, origin, count);
        let mut local = 1;
        for range in wrapped(origin, count, self.t.len()) {
            window.state.t[local..local + range.len()].copy_from_slice(&self.t[range.clone()]);
            local += range.len();
        }
        let mut first = 1;
        let mut last = span.first;
        for id in self.ids_of(span) {
            window.state.segments.push(Segment { first, ..self[id] });
            first += self[id].len;
            last = id;
        }
        if self.closed && span.len == self.len() {
            window.rims = [Rim::Ring; 2];
            return;
        }
        let before = self.previous(span.first);
        let before = before.map(|id| Outside::new(&self[span.first], &self[id], 1));
        let after = self.next(last).map(|id| &self[id]);
        let after = after.map(|segment| Outside::new(segment, segment, 0));
        window.rims[0] = before.map_or(self.rims[0], Rim::Joined);
        window.rims[1] = after.map_or(self.rims[1], Rim::Joined);
    }

    /// Replaces a span by what its window now holds. Ids are reused in order, from the start.
    pub(crate) fn commit(&mut self, span: Span, window: &Window<N>) -> Span {
        let segments = &window.state.segments;
        let origin = self[span.first].first;
        let count = segments.iter().map(|segment| segment.len).sum();
        let mut local = 1;
        for range in wrapped(origin, count, self.t.len()) {
            self.t[range.clone()].copy_from_slice(&window.state.t[local..local + range.len()]);
            local += range.len();
        }
        let mut previous = self.previous(span.first);
        let mut next = Some(span.first);
        for index in 0..span.len.max(segments.len()) {
            let id = next.filter(|_| index < span.len);
            next = id.map_or(next, |id| self.next(id));
            let id = id.unwrap_or(self.slots.len());
            let Some(mut segment) = segments.get(index).copied() else {
                self.slots[id].alive = false;
                if self.whole.first == id {
                    self.whole.first = span.first;
                }
                continue;
            };
            segment.first = origin + segment.first - 1;
            if self.closed {
                segment.first %= self.t.len();
            }
            if id == self.slots.len() {
                self.slots.push(self.slots[span.first].clone());
            }
            self.slots[id].segment = segment;
            if index > 0 {
                self.link(previous, Some(id));
            }
            previous = Some(id);
        }
        self.link(previous, next);
        for (side, beyond) in [self.previous(span.first), next].into_iter().enumerate() {
            if beyond.is_none() {
                self.rims[side] = window.rims[side];
            }
        }
        self.whole.len = self.len() + segments.len() - span.len;
        let len = segments.len();
        Span { len, ..span }
    }

    fn link(&mut self, before: Option<Id>, after: Option<Id>) {
        if let Some(id) = before {
            self.slots[id].next = after;
        }
        if let Some(id) = after {
            self.slots[id].previous = before;
        }
    }
}

impl<const N: usize> std::ops::Index<Id> for Chain<N> {
    type Output = Segment<N>;

    fn index(&self, id: Id) -> &Segment<N> {
        &self.slots[id].segment
    }
}

impl<const N: usize> std::ops::IndexMut<Id> for Chain<N> {
    fn index_mut(&mut self, id: Id) -> &mut Segment<N> {
        &mut self.slots[id].segment
    }
}
