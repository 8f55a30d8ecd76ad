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
use crate::sets::Sets;

/// The price of a pixel of border, and of a region, in variances.
const BORDER_PRICE: f32 = 8.0;
const REGION_PRICE: f32 = 60.0;
/// The share of those prices that the first round offers, so that the best merges come first.
const FIRST_OFFER: f32 = 1.0 / 32.0;
/// By how much the offer grows from round to round.
const OFFER_GROWTH: f32 = 1.8;
/// The most rounds at the full prices. Few merges are left after the third.
const FULL_ROUNDS: usize = 5;

/// The pixels divided into pieces, numbered from 0.
#[derive(Debug)]
pub(crate) struct Partition {
    pub labels: Vec<u32>,
    pub pieces: Vec<Moments>,
}

/// The border between two pieces.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Link {
    /// The lesser first.
    pub pieces: [u32; 2],
    /// The number of pixel sides along it.
    pub length: f32,
}

/// Divides an image into no more than `most` pieces.
pub(crate) fn partition(image: &Pixels, noise: &Noise, most: usize) -> Partition {
    let (labels, count) = scan::label(image, noise);
    let mut pieces = moments(image, noise, &labels, count);
    let mut links = Vec::new();
    image.for_each_side(&labels, |first, second| {
        links.push(Link {
            pieces: [labels[first], labels[second]],
            length: 1.0,
        });
    });
    let mut gains: Vec<f64> = pieces.iter().map(Moments::gain).collect();
    let (mut sets, mut left) = (Sets::new(count), count);
    let (mut offer, mut full_rounds) = (FIRST_OFFER, 0);
    let prices = [BORDER_PRICE, REGION_PRICE];
    while full_rounds < FULL_ROUNDS || left > most {
        links = gather(&links, &mut sets, count);
        let before = left;
        for link in &links {
            let [first, second] = link.pieces.map(|piece| sets.find(piece) as usize);
            if first == second {
                continue;
            }
            let both = pieces[first] + pieces[second];
            let gain = both.gain();
            let loss = (gains[first] + gains[second] - gain) as f32;
            if loss <= offer * (prices[0] * link.length + prices[1]) {
                let kept = sets.unite(first as u32, second as u32) as usize;
                (pieces[kept], gains[kept], left) = (both, gain, left - 1);
            }
        }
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
    let mut partition = Partition { labels, pieces };
    partition.keep(sets);
    partition
}

impl Partition {
    /// Keeps one piece for each set. The piece that names a set must hold all of its moments.
    fn keep(&mut self, sets: Sets) {
        let (numbers, _) = sets.into_numbers();
        let (mut numbered, mut next) = (numbers.iter(), 0);
        self.pieces.retain(|_| {
            let is_first = numbered.next() == Some(&next);
            next += u32::from(is_first);
            is_first
        });
        self.labels
            .iter_mut()
            .for_each(|label| *label = numbers[*label as usize]);
    }
}

fn moments(image: &Pixels, noise: &Noise, labels: &[u32], count: usize) -> Vec<Moments> {
    let mut pieces = vec![Moments::default(); count];
    for (y, row) in labels.chunks(image.width.max(1)).enumerate() {
        let mut left = 0;
        for run in row.chunk_by(|a, b| a == b) {
            let pixels = (left..left + run.len()).map(|x| {
                let index = y * image.width + x;
                (
                    image.tone(index),
                    noise.weight(index, noise.texture_at([x, y])),
                )
            });
            pieces[run[0] as usize].add_run([left, y], pixels);
            left += run.len();
        }
    }
    pieces
}

/// The links between the sets, each once, in order of their lesser ends.
pub(crate) fn gather(links: &[Link], sets: &mut Sets, count: usize) -> Vec<Link> {
    let named = |link: &Link| {
        let [first, second] = link.pieces.map(|piece| sets.find(piece));
        (first != second).then_some(Link {
            pieces: [first.min(second), first.max(second)],
            ..*link
        })
    };
    let links: Vec<Link> = links.iter().filter_map(named).collect();
    let mut starts = vec![0_u32; count + 1];
    links
        .iter()
        .for_each(|link| starts[link.pieces[0] as usize + 1] += 1);
    (1..=count).for_each(|piece| starts[piece] += starts[piece - 1]);
    let mut sorted = links.clone();
    for link in links {
        let start = &mut starts[link.pieces[0] as usize];
        sorted[*start as usize] = link;
        *start += 1;
    }
    // Where the latest link to each greater end is kept.
    let (mut slots, mut kept) = (vec![usize::MAX; count], Vec::<Link>::new());
    for link in sorted {
        let slot = &mut slots[link.pieces[1] as usize];
        match kept
            .get_mut(*slot)
            .filter(|known| known.pieces == link.pieces)
        {
            Some(known) => known.length += link.length,
            None => {
                *slot = kept.len();
                kept.push(link);
            }
        }
    }
    kept
}
