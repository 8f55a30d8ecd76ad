//! From the paints found in the image to the colours that the caller chose.
//!
//! Edges are measured between the paints found, whatever they are filled with afterwards.

use bezfit_curve::Color;
use bezfit_curve::kurbo::Rect;

use crate::labels::Labels;
use crate::options::Choice;
use crate::paint::{CLEAR, Paint, PaintId};
use crate::tone::Tone;

/// The most colours that are weighed against each other, pair by pair.
const MOST_CLUSTERS: usize = 400;
/// The change in any channel from which a paint has plainly become another, in levels.
const VISIBLE: f32 = 20.0;

/// Changes the `fills` of the paints as chosen, and makes one paint of flat ones with equal fills.
/// Returns the bounds of the drawn colour that is missed most, if too few were allowed for it.
pub(crate) fn apply(
    choice: &Choice,
    paints: &mut [Paint],
    fills: &mut [Color],
    labels: &mut Labels,
    width: usize,
) -> Option<Rect> {
    let mut recolored = None;
    match choice {
        Choice::Automatic => {}
        Choice::AtMost(count) => {
            let mut areas = vec![0; fills.len()];
            for run in labels.colors.chunk_by(|a, b| a == b) {
                areas[usize::from(run[0])] += run.len();
            }
            let kept = reduce(paints, fills, &areas, *count);
            replace(fills, &kept);
            let missed = most_missed(paints, fills, &areas);
            recolored = missed.and_then(|paint| bounds(&labels.colors, width, paint));
        }
        Choice::Given(given) => replace(fills, given),
    }
    let mut firsts = std::collections::BTreeMap::from([(Color::rgba(0, 0, 0, 0), CLEAR)]);
    let mut same: Vec<PaintId> = (0..paints.len() as PaintId).collect();
    for (index, paint) in paints
        .iter_mut()
        .enumerate()
        .filter(|(_, paint)| paint.shading.is_none())
    {
        if fills[index].a == 0 {
            fills[index] = Color::rgba(0, 0, 0, 0);
        }
        same[index] = *firsts.entry(fills[index]).or_insert(index as PaintId);
        paint.tone = fills[index].into();
    }
    if same
        .iter()
        .enumerate()
        .any(|(paint, &first)| paint != usize::from(first))
    {
        let Labels { colors, mixes } = labels;
        let rename = |color: &mut PaintId| {
            *color = same.get(usize::from(*color)).copied().unwrap_or(*color);
        };
        colors.iter_mut().for_each(rename);
        mixes.update(|mix| mix.colors.iter_mut().for_each(rename));
    }
    recolored
}

/// The drawn paint whose fill is visibly another colour, over the largest area.
fn most_missed(paints: &[Paint], fills: &[Color], areas: &[usize]) -> Option<PaintId> {
    let is_missed = |&paint: &usize| {
        let change = paints[paint].tone - fills[paint].into();
        let is_visible = change.0.iter().any(|level| level.abs() >= VISIBLE);
        is_visible && areas[paint] > 0 && !paints[paint].is_texture
    };
    let missed = (0..paints.len()).filter(is_missed);
    missed
        .max_by_key(|&paint| areas[paint])
        .map(|paint| paint as PaintId)
}

fn bounds(colors: &[PaintId], width: usize, paint: PaintId) -> Option<Rect> {
    let in_row = |(y, row): (usize, &[PaintId])| {
        let left = row.iter().position(|&color| color == paint)?;
        let right = row.iter().rposition(|&color| color == paint)? + 1;
        Some(Rect::new(
            left as f64,
            y as f64,
            right as f64,
            (y + 1) as f64,
        ))
    };
    let rows = colors.chunks(width.max(1)).enumerate();
    rows.filter_map(in_row).reduce(|all, row| all.union(row))
}

/// Replaces each fill but transparency by the nearest of some colours.
fn replace(fills: &mut [Color], colors: &[Color]) {
    let offered: Vec<Tone> = colors.iter().map(|&color| color.into()).collect();
    for fill in fills.iter_mut().filter(|fill| fill.a > 0) {
        *fill = colors
            .get(Tone::from(*fill).nearest(&offered).0)
            .copied()
            .unwrap_or(*fill);
    }
}

/// Paints that one colour stands for.
#[derive(Debug, Clone, Copy)]
struct Cluster {
    mean: Tone,
    area: f32,
    /// Its largest drawn colour, with that colour's area.
    drawn: Option<(Color, f32)>,
}

impl Cluster {
    /// Ward's criterion: how much the squared error grows if two become one.
    fn loss(&self, other: &Self) -> f32 {
        self.mean.gap(other.mean) * self.area * other.area / (self.area + other.area)
    }

    fn absorb(&mut self, other: Self) {
        self.area += other.area;
        self.mean = self.mean + (other.mean - self.mean) * (other.area / self.area);
        self.drawn = self
            .drawn
            .into_iter()
            .chain(other.drawn)
            .max_by(|a, b| a.1.total_cmp(&b.1));
    }

    /// A drawn colour stays exact if it is a good part of its cluster.
    fn color(&self) -> Color {
        let drawn = self.drawn.filter(|drawn| 3.0 * drawn.1 >= self.area);
        drawn.map_or(self.mean.to_color(), |drawn| drawn.0)
    }
}

/// At most so many colours for some paints. Those that are missed least go first.
fn reduce(paints: &[Paint], fills: &[Color], areas: &[usize], count: usize) -> Vec<Color> {
    let cluster = |paint: usize| Cluster {
        mean: fills[paint].into(),
        area: areas[paint] as f32,
        drawn: (!paints[paint].is_texture).then_some((fills[paint], areas[paint] as f32)),
    };
    let shown = (0..fills.len()).filter(|&paint| areas[paint] > 0 && fills[paint].a > 0);
    let mut clusters: Vec<Cluster> = shown.map(cluster).collect();
    let mut cell = 2;
    while clusters.len() > MOST_CLUSTERS {
        let key = |cluster: &Cluster| cluster.mean.rounded().map(|value| u32::from(value) / cell);
        clusters.sort_by_key(key);
        clusters.dedup_by(|next, kept| {
            (key(next) == key(kept))
                .then(|| kept.absorb(*next))
                .is_some()
        });
        cell += cell.div_ceil(3);
    }
    while clusters.len() > count {
        let pairs =
            (1..clusters.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let losses =
            pairs.map(|(first, second)| (clusters[first].loss(&clusters[second]), first, second));
        let Some((_, first, second)) = losses.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            break;
        };
        let gone = clusters.swap_remove(second);
        clusters[first].absorb(gone);
    }
    clusters.iter().map(Cluster::color).collect()
}
