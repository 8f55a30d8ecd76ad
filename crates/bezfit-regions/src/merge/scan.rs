//! The first pieces, from one pass over the pixels: each joins a neighbour that has its colour.

use crate::noise::Noise;
use crate::pixels::Pixels;
use crate::sets::Sets;
use crate::tone::Tone;

/// The squared residual, in variances, that joining may add.
const ALIKE: f32 = 4.0;

#[derive(Debug, Clone, Copy)]
struct Piece {
    mean: Tone,
    weight: f32,
}

impl Piece {
    /// How much the squared residual grows if two pieces have one colour.
    #[inline]
    fn loss(self, other: Self) -> f32 {
        self.mean.gap(other.mean) * self.weight * other.weight / (self.weight + other.weight)
    }

    #[inline]
    fn join(self, other: Self) -> Self {
        let weight = self.weight + other.weight;
        Self {
            mean: self.mean + (other.mean - self.mean) * (other.weight / weight),
            weight,
        }
    }
}

/// Each pixel's piece, and the number of pieces.
pub(super) fn label(image: &Pixels, noise: &Noise) -> (Vec<u32>, usize) {
    let width = image.width;
    let alike = ALIKE;
    let (mut sets, mut pieces) = (Sets::default(), Vec::<Piece>::new());
    let mut labels: Vec<u32> = Vec::with_capacity(image.values.len());
    for y in 0..image.height {
        for (x, index) in (y * width..(y + 1) * width).enumerate() {
            let own = Piece {
                mean: image.tone(index),
                weight: noise.weight(index, noise.texture_at([x, y])),
            };
            let left = (x > 0).then(|| labels[index - 1]);
            let above = (y > 0).then(|| sets.find(labels[index - width]));
            let offer = |piece: u32| (own.loss(pieces[piece as usize]), piece);
            let offers = [left, above.filter(|_| above != left)]
                .map(|piece| piece.map(offer).filter(|offer| offer.0 <= alike));
            let label = match offers {
                [None, None] => {
                    pieces.push(own);
                    labels.push(sets.add());
                    continue;
                }
                [Some((_, piece)), None] | [None, Some((_, piece))] => piece,
                [Some(first), Some(second)] => {
                    let [a, b] = [first.1, second.1].map(|piece| pieces[piece as usize]);
                    if a.loss(b) <= alike {
                        let kept = sets.unite(first.1, second.1);
                        pieces[kept as usize] = a.join(b);
                        kept
                    } else if first.0 <= second.0 {
                        first.1
                    } else {
                        second.1
                    }
                }
            };
            pieces[label as usize] = pieces[label as usize].join(own);
            labels.push(label);
        }
    }
    let (numbers, count) = sets.into_numbers();
    labels
        .iter_mut()
        .for_each(|label| *label = numbers[*label as usize]);
    (labels, count)
}
