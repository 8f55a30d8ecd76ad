//! Regions from pixels: neighbours merge while that lowers the cost of the drawing.
//!
//! The cost is the squared residual over the local noise, plus a price for each region, for a
//! slope in its colour and for each pixel of border. This is the region merging of Koepfler, Lopez
//! and Morel (1994) for the Mumford-Shah functional, with a linear gradient allowed in each region.

mod moments;
mod scan;

pub(crate) use moments::{Moments, Slope};

use crate::noise::Noise;
use crate::pixels::Pixels;
use crate::prices;
use crate::sets::Sets;
use scan::{Scan, Stretch};

/// The share of the prices that the first round offers, so that the best merges come first.
const FIRST_OFFER: f32 = 1.0 / 32.0;
/// By how much the offer grows from round to round.
const OFFER_GROWTH: f32 = 1.8;
/// The most rounds at the full prices. Few merges are left after the third.
const FULL_ROUNDS: usize = 5;

/// The number of a piece.
pub(crate) type PieceId = u16;

/// The pixels divided into pieces, numbered from 0.
#[derive(Debug)]
pub(crate) struct Partition {
    pub labels: Vec<PieceId>,
    pub pieces: Vec<Moments>,
}

/// The border between two pieces.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Link {
    /// The lesser first.
    pub pieces: [u32; 2],
    /// The number of pixel sides along it.
    pub length: f32,
    /// How much the residual grew when the two were last tried as one.
    loss: f32,
}

impl Link {
    pub(crate) fn new(pieces: [u32; 2], length: f32) -> Self {
        Self {
            pieces,
            length,
            loss: 0.0,
        }
    }
}

/// Divides an image into no more than `most` pieces, which a [`PieceId`] must be able to number.
pub(crate) fn partition(image: &Pixels, noise: &Noise, most: usize) -> Partition {
    let Scan {
        stretches,
        count,
        mut links,
    } = scan::scan(image, noise);
    let mut pieces = moments(image, noise, &stretches, count);
    let mut gains: Vec<f64> = pieces.iter().map(Moments::gain).collect();
    // The round from which the links of each piece have all been tried since it last grew.
    let mut settled_from = vec![1_u32; count];
    let mut sets = Sets::new(count);
    let mut left = count;
    let mut offer = FIRST_OFFER;
    let mut full_rounds = 0;
    let mut round = 0;
    while full_rounds < FULL_ROUNDS || left > most {
        gather(&mut links, &mut sets, count);
        let before = left;
        for link in &mut links {
            let [first, second] = link.pieces.map(|piece| sets.find(piece) as usize);
            let price = offer * (prices::BORDER * link.length + prices::REGION);
            let is_known = settled_from[first].max(settled_from[second]) <= round;
            if first == second || (is_known && link.loss > price) {
                continue;
            }
            let both = pieces[first] + pieces[second];
            let gain = both.gain();
            link.loss = (gains[first] + gains[second] - gain) as f32;
            if link.loss <= price {
                let kept = sets.unite(first as u32, second as u32) as usize;
                pieces[kept] = both;
                gains[kept] = gain;
                settled_from[kept] = round + 2;
                left -= 1;
            }
        }
        round += 1;
        if offer >= 1.0 {
            full_rounds = if left == before {
                FULL_ROUNDS
            } else {
                full_rounds + 1
            };
        }
        let highest = if left > most {
            f32::MAX
        } else {
            offer.max(1.0)
        };
        offer = (offer * OFFER_GROWTH).min(highest);
    }
    drop(links);
    Partition::new(&stretches, pieces, sets)
}

impl Partition {
    /// Keeps one piece for each set. The piece that names a set must hold all of its moments.
    fn new(stretches: &[Stretch], mut pieces: Vec<Moments>, sets: Sets) -> Self {
        let (numbers, _) = sets.into_numbers();
        let mut numbered = numbers.iter();
        let mut next = 0;
        pieces.retain(|_| {
            let is_first = numbered.next() == Some(&next);
            next += u32::from(is_first);
            is_first
        });
        pieces.shrink_to_fit();
        let mut labels = Vec::with_capacity(stretches.iter().map(|it| it.length as usize).sum());
        for stretch in stretches {
            let piece = numbers[stretch.piece as usize] as PieceId;
            labels.resize(labels.len() + stretch.length as usize, piece);
        }
        Self { labels, pieces }
    }
}

fn moments(image: &Pixels, noise: &Noise, stretches: &[Stretch], count: usize) -> Vec<Moments> {
    let mut pieces = vec![Moments::default(); count];
    let mut index = 0;
    for stretch in stretches {
        let length = stretch.length as usize;
        let piece = &mut pieces[stretch.piece as usize];
        piece.add_run(
            image.place(index),
            length,
            image.tone(index),
            noise.weight(index),
        );
        index += length;
    }
    pieces
}

/// Leaves the links between the sets, each once, in order of their lesser ends.
pub(crate) fn gather(links: &mut Vec<Link>, sets: &mut Sets, count: usize) {
    let mut starts = vec![0_u32; count + 1];
    links.retain_mut(|link| {
        let [first, second] = link.pieces.map(|piece| sets.find(piece));
        link.pieces = [first.min(second), first.max(second)];
        starts[link.pieces[0] as usize + 1] += u32::from(first != second);
        first != second
    });
    (1..=count).for_each(|piece| starts[piece] += starts[piece - 1]);
    let mut sorted = links.clone();
    for link in links.drain(..) {
        let start = &mut starts[link.pieces[0] as usize];
        sorted[*start as usize] = link;
        *start += 1;
    }
    // Where the latest link to each greater end is kept.
    let mut slots = vec![u32::MAX; count];
    for link in sorted {
        let slot = &mut slots[link.pieces[1] as usize];
        let latest = links.get_mut(*slot as usize);
        match latest.filter(|known| known.pieces == link.pieces) {
            Some(known) => known.length += link.length,
            None => {
                *slot = links.len() as u32;
                links.push(link);
            }
        }
    }
}
