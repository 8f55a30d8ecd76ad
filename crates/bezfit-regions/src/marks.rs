//! Thin lines, dots and small letters, in which no pixel need hold the ink alone.
//!
//! Their pixels are those that no blend of the regions around them explains. The one that stands
//! out most holds most of its ink, so a mark grows from it, over all that a share of that ink
//! explains. The whole mark then gets one ink.

mod ink;

use crate::fills::Fills;
use crate::labels::{BLEND_SLACK, Unmixer, add_window};
use crate::mix::{Candidates, Unmixed};
use crate::noise::Noise;
use crate::paint::{CLEAR, PaintId, UNKNOWN};
use crate::pixels::Pixels;
use crate::plane::Plane;
use crate::tone::Tone;

/// How far a pixel of a mark may be from a blend with its ink, as a share of how far it stands
/// out: in general, and where hue is stored coarsely.
const HUE_SLACK: [f32; 2] = [0.12, 0.25];
/// The longest step within a mark, in pixels.
const STEP: usize = 2;
/// How quickly the ink that a mark grows by follows a change of hue, for each pixel.
const DRIFT: f32 = 0.15;

/// In place of the rank of an outlier that a mark has taken.
const TAKEN: u32 = u32::MAX;
/// How many times its slack a pixel within a region must be off to belong to a mark.
const SWALLOWED: f32 = 4.0;

/// A pixel that the regions around it do not explain.
#[derive(Debug, Clone, Copy)]
struct Outlier {
    index: usize,
    /// The nearest blend of those regions.
    ground: Unmixed,
}

/// A pixel of a mark.
#[derive(Debug, Clone, Copy)]
struct Member {
    outlier: Outlier,
    /// The strongest colour of the mark, with the hue that it has here.
    ink: Tone,
    /// How much of that colour the pixel holds.
    share: f32,
}

impl Outlier {
    /// The share of an ink in the nearest blend with the ground, and the squared distance left.
    fn with_ink(&self, unmixer: &Unmixer<'_>, ink: Tone) -> (f32, f32) {
        let found = self.blend(unmixer, ink);
        (found.mix.share(UNKNOWN) as f32 / 255.0, found.miss)
    }

    /// The nearest blend of the ground and an ink, which is [`UNKNOWN`] in it.
    fn blend(&self, unmixer: &Unmixer<'_>, ink: Tone) -> Unmixed {
        let mut candidates = Candidates::default();
        candidates.add(UNKNOWN);
        let (mut tones, place) = ([ink; 4], unmixer.image.place(self.index));
        for (tone, (color, _)) in tones[1..].iter_mut().zip(self.ground.mix.parts()) {
            candidates.add(color);
            *tone = unmixer.paints[usize::from(color)].at(place);
        }
        candidates.unmix(unmixer.image.tone(self.index), &tones, 0.0)
    }

    /// The squared distance within which an ink explains it.
    fn slack(&self, unmixer: &Unmixer<'_>) -> f32 {
        let hue = HUE_SLACK[usize::from(unmixer.image.capture.has_coarse_chroma())];
        unmixer.noise.slack(self.index) + hue * hue * self.ground.miss
    }
}

/// Finds the marks among some pixels, given their nearest blends of the seeds, and makes the marks'
/// pixels seeds too. Returns which pixels are near enough to one to hold its ink.
pub(crate) fn add(
    image: &Pixels,
    noise: &Noise,
    fills: &mut Fills,
    seeds: &mut [PaintId],
    pixels: &[u32],
    blends: &[Unmixed],
) -> Plane<bool> {
    let Fills { colors, paints } = fills;
    let unmixer = Unmixer::new(image, noise, paints);
    let outliers = pixels.iter().zip(blends).filter_map(|(&index, &ground)| {
        let outlier = Outlier {
            index: index as usize,
            ground,
        };
        match colors[outlier.index] {
            UNKNOWN => outlier.in_thin_piece(&unmixer, seeds),
            _ => Some(outlier).filter(|outlier| outlier.was_swallowed(&unmixer)),
        }
    });
    let mut outliers: Vec<Outlier> = outliers.collect();
    let (mut inks, mut is_near) = (
        ink::Inks::new(image, paints),
        Plane::filled(false, seeds.len()),
    );
    let mut ranks = Plane::filled(TAKEN, seeds.len());
    // Known paints go first, so that a pixel where two of them cross founds no ink of its own.
    for is_known in [true, false] {
        outliers.sort_by(|a, b| b.ground.miss.total_cmp(&a.ground.miss));
        outliers
            .iter()
            .enumerate()
            .for_each(|(rank, outlier)| ranks.set(outlier.index, rank as u32));
        for founder in &outliers {
            let unmixer = Unmixer::new(image, noise, paints);
            let ink = match is_known {
                _ if ranks[founder.index] == TAKEN => None,
                true => inks.likeliest(&unmixer, founder),
                false if is_near[founder.index] && founder.is_explained(&unmixer, seeds) => None,
                false => Some(image.tone(founder.index)),
            };
            let Some(ink) = ink else {
                continue;
            };
            let mark = grow(&unmixer, &outliers, &mut ranks, *founder, ink, is_known);
            let color = inks.choose(image, noise, paints, seeds, &mark, is_known);
            for (index, color) in mark
                .iter()
                .filter_map(|member| Some((member.outlier.index, color?)))
            {
                seeds[index] = color;
                image
                    .window(index, image.reach() + 2)
                    .flatten()
                    .for_each(|near| is_near.set(near, true));
            }
        }
        let unmixer = Unmixer::new(image, noise, paints);
        outliers
            .iter()
            .for_each(|outlier| ranks.set(outlier.index, TAKEN));
        outliers.retain(|outlier| {
            is_known
                && seeds[outlier.index] == UNKNOWN
                && !(is_near[outlier.index] && outlier.is_explained(&unmixer, seeds))
        });
    }
    is_near
}

impl Outlier {
    /// Whether the marks found since explain it.
    fn is_explained(&self, unmixer: &Unmixer<'_>, seeds: &[PaintId]) -> bool {
        let ground = unmixer.search(self.index, seeds).0;
        Self { ground, ..*self }
            .in_thin_piece(unmixer, seeds)
            .is_none()
    }

    /// Whether the seeds within an edge's reach have several paints.
    fn is_on_border(&self, image: &Pixels, seeds: &[PaintId]) -> bool {
        let mut near = Candidates::default();
        add_window(&mut near, image, seeds, self.index, image.reach() + 1);
        near.colors().len() > 1
    }

    /// Whether a pixel stands far out from the region that it was merged with, and lies on no edge.
    fn was_swallowed(&self, unmixer: &Unmixer<'_>) -> bool {
        let (noise, index) = (unmixer.noise, self.index);
        noise.texture(index) == 0.0
            && self.ground.miss > SWALLOWED * noise.slack(index) + f32::from(noise.ramps[index])
    }

    /// The outlier, if a pixel of a piece that is too thin to have a paint is one.
    fn in_thin_piece(self, unmixer: &Unmixer<'_>, seeds: &[PaintId]) -> Option<Self> {
        let Self { index, mut ground } = self;
        // An edge blends in only the paints within its reach.
        let mut near = Candidates::default();
        add_window(
            &mut near,
            unmixer.image,
            seeds,
            index,
            unmixer.image.reach() + 1,
        );
        if !near.colors().is_empty()
            && ground
                .mix
                .parts()
                .any(|(color, _)| color != CLEAR && !near.colors().contains(&color))
        {
            ground = unmixer.unmix(index, &near);
        }
        (!unmixer.accepts(index, &ground, BLEND_SLACK)).then_some(Self { index, ground })
    }
}

/// The mark of some ink that grows from an outlier. `ranks` holds those that are still free.
fn grow(
    unmixer: &Unmixer<'_>,
    outliers: &[Outlier],
    ranks: &mut Plane<u32>,
    founder: Outlier,
    ink: Tone,
    is_known: bool,
) -> Vec<Member> {
    let (image, drift) = (unmixer.image, if is_known { 0.0 } else { DRIFT });
    ranks.set(founder.index, TAKEN);
    let mut mark = vec![Member {
        outlier: founder,
        ink,
        share: founder.with_ink(unmixer, ink).0,
    }];
    let mut done = 0;
    while let Some(&Member {
        outlier: from, ink, ..
    }) = mark.get(done)
    {
        done += 1;
        for next in image.window(from.index, STEP).flatten() {
            let Some(&outlier) = outliers.get(ranks[next] as usize) else {
                continue;
            };
            let (share, miss) = outlier.with_ink(unmixer, ink);
            if miss <= outlier.slack(unmixer) {
                ranks.set(next, TAKEN);
                let (ground, pixel) = (outlier.ground.tone, image.tone(next));
                let off_hue = pixel - ground - (ink - ground) * pixel.between(ground, ink).0;
                mark.push(Member {
                    outlier,
                    ink: ink + off_hue * (drift * share),
                    share,
                });
            }
        }
    }
    mark
}
