//! The first pieces, from one pass over the pixels: each joins a neighbour that has its colour.

use super::Link;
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

/// Pixels side by side that are alike, and in one piece.
#[derive(Debug, Clone, Copy)]
pub(super) struct Stretch {
    pub piece: u32,
    pub length: u32,
}

#[derive(Debug)]
pub(super) struct Scan {
    /// In reading order. None goes on into another row.
    pub stretches: Vec<Stretch>,
    /// The number of pieces.
    pub count: usize,
    /// Some join a piece to itself, and many are repeated.
    pub links: Vec<Link>,
}

#[derive(Debug, Default)]
struct Pieces {
    sets: Sets,
    /// The piece that names a set holds all of it.
    pieces: Vec<Piece>,
}

impl Pieces {
    /// The piece that a pixel joins or founds, given those on its left and above it.
    #[inline]
    fn choose(&mut self, own: Piece, left: Option<u32>, above: Option<u32>) -> u32 {
        let offer = |piece: u32| (own.loss(self.pieces[piece as usize]), piece);
        let offers = [left, above.filter(|_| above != left)]
            .map(|piece| piece.map(offer).filter(|offer| offer.0 <= ALIKE));
        match offers {
            [None, None] => {
                self.pieces.push(Piece { weight: 0.0, ..own });
                self.sets.add()
            }
            [Some((_, piece)), None] | [None, Some((_, piece))] => piece,
            [Some(first), Some(second)] => {
                let [a, b] = [first.1, second.1].map(|piece| self.pieces[piece as usize]);
                if a.loss(b) <= ALIKE {
                    let kept = self.sets.unite(first.1, second.1);
                    self.pieces[kept as usize] = a.join(b);
                    kept
                } else if first.0 <= second.0 {
                    first.1
                } else {
                    second.1
                }
            }
        }
    }
}

pub(super) fn scan(image: &Pixels, noise: &Noise) -> Scan {
    let mut found = Pieces::default();
    let mut stretches: Vec<Stretch> = Vec::new();
    let mut links = Vec::new();
    // The pieces of the row above, until this row's take their place.
    let mut row = vec![0; image.width];
    for y in 0..image.height {
        let start = y * image.width;
        for alike in noise.stretches(image, image.frame().row(y)) {
            let own = Piece {
                mean: image.tone(alike.start),
                weight: noise.weight(alike.start),
            };
            let mut x = alike.start - start;
            while start + x < alike.end {
                let left = x.checked_sub(1).map(|before| row[before]);
                let above = (y > 0).then(|| found.sets.find(row[x]));
                let piece = found.choose(own, left, above);
                let rest = &mut row[x..alike.end - start];
                let length = rest.iter().take_while(|&&it| it == rest[0]).count();
                rest[..length].fill(piece);
                let whole = &mut found.pieces[piece as usize];
                *whole = whole.join(Piece {
                    weight: own.weight * length as f32,
                    ..own
                });
                for (other, length) in [(left, 1), (above, length)] {
                    let other = other.filter(|&other| other != piece);
                    links.extend(other.map(|other| Link::new([other, piece], length as f32)));
                }
                let is_continued = start + x > alike.start && left == Some(piece);
                let length = length as u32;
                match stretches.last_mut().filter(|_| is_continued) {
                    Some(last) => last.length += length,
                    None => stretches.push(Stretch { piece, length }),
                }
                x += length as usize;
            }
        }
    }
    let (numbers, count) = found.sets.into_numbers();
    let in_stretches = stretches.iter_mut().map(|stretch| &mut stretch.piece);
    for piece in in_stretches.chain(links.iter_mut().flat_map(|link| &mut link.pieces)) {
        *piece = numbers[*piece as usize];
    }
    Scan {
        stretches,
        count,
        links,
    }
}
