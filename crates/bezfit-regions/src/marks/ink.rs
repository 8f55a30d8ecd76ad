//! The ink of a mark: a paint that the image has elsewhere if one explains it, and else its own.

use super::{Member, Outlier};
use crate::labels::Unmixer;
use crate::noise::Noise;
use crate::paint::{CLEAR, Paint, PaintId, UNKNOWN};
use crate::pixels::Pixels;
use crate::prices;
use crate::tone::Tone;

/// The most paints that are tried as inks.
const MOST_TRIED: usize = 160;
/// The most pixels of a mark that they are tried on, the strongest first.
const MOST_EXAMINED: usize = 24;
/// The variances in the slack of a pixel: beside an edge, its slack is two standard deviations.
const VARIANCES_IN_SLACK: f32 = 4.0;
/// How far from the ground a pixel must be to count towards a new ink, as a share of the distance
/// between the colours around it. Blending in linear light strays by up to a fifth.
const NEW_INK_SLACK: f32 = 0.2;
/// The least share of a paint in the strongest pixels of a mark: one so thin that it may fill no
/// pixel, and a wider one.
const LEAST_SHARE: [f32; 2] = [0.47, 0.85];
/// How much the first of those grows for each level of noise.
const SHARE_PER_LEVEL: f32 = 0.075;
/// The widest that a sharp line can look and fill no pixel, in pixels, and more for each of blur.
const UNFILLED: [f32; 2] = [2.15, 2.6];
/// How far the mean colour of a mark may be from the blends with its ink, as a share of how far it
/// stands out: in a clean image, and more for each level of noise.
const HUE_BIAS: [f32; 2] = [0.06, 0.018];
/// The least alpha at the crest of a line that fills no pixel, for it to be taken as opaque.
const FAINTEST_OPAQUE: f32 = 0.33;
/// The most pixels in the faint tip of a wedge, in a sharp image.
const LONGEST_TIP: f32 = 10.0;
/// By how much the share of a paint rises from its tip towards the rest of it.
const RISING: f32 = 0.02;
/// The most of the background that shows in a seam between shapes that abut.
const SEAM: f32 = 0.3;
/// What a paint pays for covering none of a mark, beside missing it by all of its slack.
const FAINTNESS_PRICE: f32 = 0.5;
/// The share of their slack that a mark's pixels have in common, and that does not average out.
const SHARED_NOISE: f32 = 0.1;
/// How much of an edge's overshoot a thin line gains at its crest.
const HALO_ON_LINES: f32 = 0.7;

/// The paints that marks may take.
pub(super) struct Inks {
    known: Vec<PaintId>,
    /// What shows through a seam: transparency, or the commonest paint of an opaque image.
    background: PaintId,
}

impl Inks {
    pub(super) fn new(image: &Pixels, paints: &[Paint]) -> Self {
        let drawn = (0..paints.len()).filter(|&paint| !paints[paint].is_texture);
        Self {
            background: CLEAR + PaintId::from(image.values.runs().all(|(_, pixel)| pixel[3] > 0)),
            known: drawn
                .take(MOST_TRIED / 2)
                .map(|paint| paint as PaintId)
                .collect(),
        }
    }

    /// The colour of the known paint that explains a pixel and covers most of it, if any covers enough.
    pub(super) fn likeliest(&self, unmixer: &Unmixer<'_>, outlier: &Outlier) -> Option<Tone> {
        let (place, slack) = (unmixer.image.place(outlier.index), outlier.slack(unmixer));
        let inks = self
            .known
            .iter()
            .map(|&paint| unmixer.paints[usize::from(paint)].at(place));
        let trials = inks.map(|ink| (outlier.with_ink(unmixer, ink), ink));
        let likely =
            trials.filter(|&((share, miss), _)| share >= LEAST_SHARE[0] && miss <= 0.5 * slack);
        likely
            .map(|((share, miss), ink)| (cost([share, miss / slack]), ink))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|best| best.1)
    }

    /// The ink of a mark, unless it is only noise or a seam. A new one is added to the paints.
    pub(super) fn choose(
        &mut self,
        image: &Pixels,
        noise: &Noise,
        paints: &mut Vec<Paint>,
        seeds: &[PaintId],
        mark: &[Member],
        only_known: bool,
    ) -> Option<PaintId> {
        let unmixer = Unmixer::new(image, noise, paints);
        // What the mark explains of the pixels that are so far from their ground, in variances.
        let explained = |slack: f32| {
            let outliers = mark
                .iter()
                .map(|member| member.outlier)
                .filter(|outlier| !unmixer.accepts(outlier.index, &outlier.ground, slack));
            outliers
                .map(|outlier| outlier.ground.miss / noise.slack(outlier.index))
                .sum::<f32>()
                * VARIANCES_IN_SLACK
        };
        if explained(0.0) < prices::MARK {
            return None;
        }
        let mut core = mark.to_vec();
        core.sort_by(|a, b| b.share.total_cmp(&a.share));
        core.truncate((1 + mark.len() / 4).min(MOST_EXAMINED));
        let spread: Vec<Member> = mark
            .iter()
            .step_by(1 + mark.len() / MOST_EXAMINED)
            .chain(&core)
            .copied()
            .collect();
        let is_unfilled = width(image, &core) <= UNFILLED[0] + UNFILLED[1] * image.blur();
        let trials = self.known.iter().filter_map(|&paint| {
            Some((
                paint,
                share_of(&unmixer, &paints[usize::from(paint)], &core, &spread)?,
            ))
        });
        let trials: Vec<(PaintId, [f32; 2])> = trials.collect();
        // Noise breaks a line that is drawn much thinner than it looks.
        let least = LEAST_SHARE[0] + SHARE_PER_LEVEL * noise.level;
        let least = if is_unfilled { least } else { LEAST_SHARE[1] };
        // The tip of a wedge fades to nothing.
        let is_short = mark.len() as f32 <= LONGEST_TIP * (1.0 + 2.0 * image.blur()).powi(2);
        let is_tip_of = |paint: PaintId| {
            let Outlier { index, ground } = core[0].outlier;
            let ink = unmixer.paints[usize::from(paint)].at(image.place(index));
            let share = |index: usize| image.tone(index).between(ground.tone, ink).0;
            let is_rising = image
                .window(index, 1)
                .flatten()
                .any(|next| share(next) > share(index) + RISING);
            is_short
                && is_rising
                && image
                    .window(index, image.reach() + 4)
                    .any(|row| seeds[row].contains(&paint))
        };
        let likely = trials
            .iter()
            .filter(|&&(paint, [share, _])| share >= least || is_tip_of(paint));
        if let Some(&(paint, _)) = likely.min_by(|a, b| cost(a.1).total_cmp(&cost(b.1))) {
            return Some(paint);
        }
        let background = self.background;
        // Between two regions, any paint may lie beneath the seam.
        let is_on_border = 2 * core
            .iter()
            .filter(|member| member.outlier.is_on_border(image, seeds))
            .count()
            > core.len();
        let is_beneath = |paint: PaintId| {
            is_on_border || (paint == background && core[0].outlier.ground.mix.share(paint) == 0)
        };
        let shows_through =
            |&(paint, [share, _]): &(PaintId, [f32; 2])| share < SEAM && is_beneath(paint);
        let is_seam = is_unfilled && trials.iter().any(shows_through);
        let has_room = paints.len() < usize::from(UNKNOWN);
        let price = prices::MARK + prices::INK;
        if only_known || is_seam || !has_room || explained(NEW_INK_SLACK) < price {
            return None;
        }
        let own = own_ink(image, &core, is_unfilled);
        if self.known.len() < MOST_TRIED {
            self.known.push(paints.len() as PaintId);
        }
        paints.push(own);
        Some(paints.len() as PaintId - 1)
    }
}

/// Of paints that are in line, and so miss alike, the one that covers most is the likeliest.
fn cost([share, miss]: [f32; 2]) -> f32 {
    miss + FAINTNESS_PRICE * (1.0 - share)
}

/// The share of a paint in a mark's core, and the mean of its pixels' squared distances from their
/// blends with it over their slack, if that is under 1.
fn share_of(
    unmixer: &Unmixer<'_>,
    paint: &Paint,
    core: &[Member],
    spread: &[Member],
) -> Option<[f32; 2]> {
    let trial = |member: &Member| {
        let (share, miss) = member
            .outlier
            .with_ink(unmixer, paint.at(unmixer.image.place(member.outlier.index)));
        [share, miss / member.outlier.slack(unmixer)]
    };
    let mean = |members: &[Member], part: usize| {
        members
            .iter()
            .map(|member| trial(member)[part])
            .sum::<f32>()
            / members.len() as f32
    };
    let miss = (trial(&core[0])[1] <= 4.0 && mean(core, 1) <= 1.0).then(|| mean(spread, 1))?;
    // Noise averages out over a mark, and a wrong hue does not.
    let (image, count) = (unmixer.image, spread.len() as f32);
    let offset = |member: &Member| {
        let Outlier { index, .. } = member.outlier;
        image.tone(index)
            - member
                .outlier
                .blend(unmixer, paint.at(image.place(index)))
                .tone
    };
    let bias = image
        .unweigh(spread.iter().map(offset).sum::<Tone>() * count.recip())
        .norm();
    let [strength, slack] = [0, 1].map(|part| {
        let terms = spread.iter().map(|member| {
            [
                member.outlier.ground.miss,
                unmixer.noise.slack(member.outlier.index),
            ][part]
        });
        terms.sum::<f32>() / count
    });
    let hue = HUE_BIAS[0] + HUE_BIAS[1] * unmixer.noise.level;
    (miss <= 1.0 && bias <= hue * hue * strength + slack * (SHARED_NOISE + count.recip()))
        .then(|| [mean(core, 0), miss])
}

/// How wide a mark is at its strongest pixels, if they hold its ink alone: the median of the ink
/// summed along the row, column or diagonal that has least.
fn width(image: &Pixels, core: &[Member]) -> f32 {
    let reach = 1 + image.reach() as isize;
    let across = |member: &Member| {
        let (index, ground) = (member.outlier.index, member.outlier.ground.tone);
        let sum = |[dx, dy]: [isize; 2]| {
            let shares = (-reach..=reach).filter_map(|step| {
                let x = (index % image.width)
                    .checked_add_signed(step * dx)
                    .filter(|&x| x < image.width)?;
                let y = (index / image.width)
                    .checked_add_signed(step * dy)
                    .filter(|&y| y < image.height)?;
                Some(
                    image
                        .tone(y * image.width + x)
                        .between(ground, image.tone(index))
                        .0,
                )
            });
            shares.sum::<f32>() * (dx as f32).hypot(dy as f32)
        };
        [[1, 0], [0, 1], [1, 1], [1, -1]]
            .map(sum)
            .into_iter()
            .fold(f32::MAX, f32::min)
    };
    let mut widths: Vec<f32> = core.iter().map(across).collect();
    *widths
        .select_nth_unstable_by(core.len() / 2, f32::total_cmp)
        .1
}

/// The colour of a mark's strongest pixels.
fn own_ink(image: &Pixels, core: &[Member], is_unfilled: bool) -> Paint {
    let mean = |tone: &dyn Fn(&Member) -> Tone| {
        core.iter().map(tone).sum::<Tone>() * (core.len() as f32).recip()
    };
    let (ground, strongest) = (
        mean(&|member| member.outlier.ground.tone),
        mean(&|member| image.tone(member.outlier.index)),
    );
    // A line that fills no pixel looks translucent on transparency, and is far more often opaque.
    let least_alpha = if is_unfilled {
        FAINTEST_OPAQUE
    } else {
        LEAST_SHARE[1]
    };
    // Sharpening adds a halo from each side.
    let tone = ground
        + (strongest - ground) * (1.0 + HALO_ON_LINES * image.capture.overshoot as f32).recip();
    let alpha = tone.0[3] / 255.0;
    let tone = if alpha >= least_alpha {
        tone * alpha.recip()
    } else {
        tone
    };
    Paint::flat(image.weigh(image.unweigh(tone).rounded().into()))
}
