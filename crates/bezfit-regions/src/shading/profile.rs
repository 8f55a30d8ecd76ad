//! The least-squares function that is linear between knots, of several values at once.

use std::array::from_fn;

/// The most knots.
pub(super) const MOST_KNOTS: usize = 16;
/// How firmly neighbouring knots are tied, as a share of all the weight. It settles a knot with no
/// samples beside it.
const TIE: f32 = 1e-7;

/// A place between two knots.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Between {
    /// The first of the two.
    pub knot: usize,
    /// The share of the way to the second.
    pub share: f32,
}

/// The values at the knots.
#[derive(Debug, Clone, Copy)]
pub(super) struct Profile<const N: usize>(pub [[f32; N]; MOST_KNOTS]);

impl<const N: usize> Profile<N> {
    /// Solves the tridiagonal normal equations for two or more knots, from weighted values.
    #[inline]
    pub(super) fn fit(
        knots: usize,
        samples: impl Iterator<Item = (Between, f32, [f32; N])>,
    ) -> Self {
        let (mut diagonal, mut beside) = ([0.0_f32; MOST_KNOTS], [0.0_f32; MOST_KNOTS]);
        let (mut values, mut total) = ([[0.0; N]; MOST_KNOTS], 0.0);
        for (Between { knot, share }, weight, value) in samples {
            let (first, second) = (weight * (1.0 - share), weight * share);
            diagonal[knot] += first * (1.0 - share);
            diagonal[knot + 1] += second * share;
            beside[knot] += first * share;
            values[knot] = from_fn(|lane| values[knot][lane] + first * value[lane]);
            values[knot + 1] = from_fn(|lane| values[knot + 1][lane] + second * value[lane]);
            total += weight;
        }
        let tie = (TIE * total).max(1e-20);
        for knot in 1..knots {
            diagonal[knot - 1] += tie;
            beside[knot - 1] -= tie;
            let factor = beside[knot - 1] / diagonal[knot - 1];
            diagonal[knot] = (diagonal[knot] + tie - factor * beside[knot - 1]).max(0.01 * tie);
            values[knot] = from_fn(|lane| values[knot][lane] - factor * values[knot - 1][lane]);
        }
        let mut next = [0.0; N];
        for knot in (0..knots).rev() {
            next =
                from_fn(|lane| (values[knot][lane] - beside[knot] * next[lane]) / diagonal[knot]);
            values[knot] = next;
        }
        Self(values)
    }

    #[inline]
    pub(super) fn at(&self, Between { knot, share }: Between) -> [f32; N] {
        from_fn(|lane| self.0[knot][lane] + share * (self.0[knot + 1][lane] - self.0[knot][lane]))
    }
}
