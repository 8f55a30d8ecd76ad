//! A flat colour, as some pixels of known doubt show it.
//!
//! A thin stroke looks much the same if it is paler and wider, so most of its doubt lies along the
//! line from its ground. Across that line it is sure, unless compression has damaged its hue.

use crate::tone::Tone;

/// The share of a pixel's variance that all pixels of one ink have in common.
const SHARED: f32 = 0.3;
/// The pixels whose further errors are alike, so that they count as one sample.
const PIXELS_PER_SAMPLE: f32 = 60.0;
/// The variance that no number of pixels removes, in squared levels.
const LEAST_VARIANCE: f32 = 1.0;
/// The share of the doubt that lies in hue: in a clean image, and more for each level of hue noise.
const HUE_SHARE: f32 = 0.25;
const HUE_SHARE_PER_LEVEL: f32 = 0.045;
/// The least variance of hue in a clean image, in squared levels.
const LEAST_HUE_VARIANCE: f32 = 3.0;
/// The share of the hue noise that is left in a whole stroke, however sure the restorer is.
const HUE_BLOTCHES: f32 = 0.4;
/// The share of its pixels that are deep, under which a shape is thin.
const THIN: f32 = 0.05;
/// How many times its variance a thin stroke may be paler than its ink.
const PALING: f32 = 8.0;
/// The most contrast that it may gain, as a share of its own. It would break if it got thinner.
const MOST_GAIN: f32 = 0.8;
/// The share of its saturation that compression takes from a thin stroke: for each level of hue
/// noise, and at most.
const GREYING_PER_LEVEL: f32 = 0.065;
const MOST_GREYING: f32 = 0.4;
/// The contrast from which a stroke is surely there, in levels over all channels.
const PLAIN_CONTRAST: f32 = 60.0;
/// The pixels under which a thin piece is a scrap.
const SCRAP: f32 = 40.0;
/// The further variance, in squared levels, of a piece of a scrap's size whose edge is too faint to
/// show as a blend. It may be a ripple that the restorer left.
const RIPPLE_VARIANCE: f32 = 30.0;
/// The variances by which a colour may miss: the original's exact one, a grey, and opacity.
const EXACT_SLACK: f32 = 4.0;
const PURE_SLACK: f32 = 1.5;
const OPAQUE_SLACK: f32 = 16.0;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Estimate {
    /// The sum of the pixels' colours, each over its variance.
    sum: [f64; 4],
    /// The sum of the reciprocals of their variances.
    weight: f64,
    count: f64,
    deep_count: f64,
    /// The sum of the colours met beside it, and their number.
    ground_sum: Tone,
    ground_count: f32,
}

/// The part of a colour's variance that lies across the line from its ground.
pub(super) fn hue_variance(variance: f32, hue_noise: f32) -> f32 {
    let share = (HUE_SHARE + HUE_SHARE_PER_LEVEL * hue_noise).min(1.0);
    LEAST_HUE_VARIANCE + share * share * variance + (HUE_BLOTCHES * hue_noise).powi(2)
}

impl Estimate {
    /// Transparency, which is as sure as a large area.
    pub(super) fn clear() -> Self {
        let count = f64::from(u32::MAX);
        Self {
            weight: count,
            count,
            ..Self::default()
        }
    }

    #[inline]
    pub(super) fn add(&mut self, tone: Tone, variance: f32, is_deep: bool) {
        let weight = f64::from(variance.recip());
        self.pool(Self {
            sum: tone.0.map(|value| weight * f64::from(value)),
            weight,
            count: 1.0,
            deep_count: f64::from(is_deep),
            ..Self::default()
        });
    }

    pub(super) fn add_ground(&mut self, tone: Tone) {
        self.ground_sum = self.ground_sum + tone;
        self.ground_count += 1.0;
    }

    #[inline]
    pub(super) fn pool(&mut self, other: Self) {
        self.sum = std::array::from_fn(|channel| self.sum[channel] + other.sum[channel]);
        self.weight += other.weight;
        self.count += other.count;
        self.deep_count += other.deep_count;
        self.ground_sum = self.ground_sum + other.ground_sum;
        self.ground_count += other.ground_count;
    }

    pub(super) fn is_empty(&self) -> bool {
        self.count == 0.0
    }

    pub(super) fn is_thin(&self) -> bool {
        self.deep_count < f64::from(THIN) * self.count
    }

    pub(super) fn is_scrap(&self) -> bool {
        self.count < f64::from(SCRAP) && self.deep_count == 0.0
    }

    pub(super) fn tone(&self) -> Tone {
        Tone(self.sum.map(|sum| (sum / self.weight) as f32))
    }

    /// Of each channel of the colour, in squared levels.
    pub(super) fn variance(&self) -> f32 {
        let of_pixel = (self.count / self.weight) as f32;
        let may_be_ripple = self.count < f64::from(SCRAP) && self.deep_count > 0.0;
        let ripple = if may_be_ripple { RIPPLE_VARIANCE } else { 0.0 };
        LEAST_VARIANCE + ripple + of_pixel * (SHARED + PIXELS_PER_SAMPLE / self.count as f32)
    }

    /// The mean squared difference of two colours' channels, in variances.
    pub(super) fn disagreement(&self, other: &Self, hue_noise: f32) -> f32 {
        let [surer, vaguer] = if self.variance() < other.variance() {
            [self, other]
        } else {
            [other, self]
        };
        let ground = vaguer.ground_sum * vaguer.ground_count.max(1.0).recip();
        let is_thin = vaguer.is_thin();
        let mut step = surer.tone() - vaguer.tone();
        if is_thin {
            let chroma = (surer.tone() - ground) - (surer.tone() - ground).gray();
            let most = (GREYING_PER_LEVEL * hue_noise).min(MOST_GREYING);
            let greying = (step.dot(chroma) / chroma.norm().max(1.0)).clamp(0.0, most);
            step = step - chroma * greying;
        }
        let contrast = (vaguer.tone() - ground).norm().sqrt();
        let along = step.dot(vaguer.tone() - ground) / contrast.max(1.0);
        // The doubt is about where a stroke lies and how wide it is, and not whether it is there.
        if contrast > PLAIN_CONTRAST && !(-0.5..=MOST_GAIN).contains(&(along / contrast)) {
            return f32::INFINITY;
        }
        let across = (step.norm() - along * along).max(0.0);
        let variance = surer.variance() + vaguer.variance();
        let paling = if is_thin && along > 0.0 { PALING } else { 1.0 };
        (along * along / (paling * variance) + across / hue_variance(variance, hue_noise)) / 3.0
    }

    /// Whether a colour that the original pixels have exactly may be this one.
    pub(super) fn allows(&self, tone: Tone) -> bool {
        self.tone().gap(tone) <= 3.0 * EXACT_SLACK * self.variance()
    }

    /// The colour in whole levels. Designers choose opaque, grey, black and white ones so often that
    /// those are taken wherever the doubt allows.
    pub(super) fn likeliest(&self, hue_noise: f32) -> Tone {
        let mut tone = self.tone();
        if (255.0 - tone.0[3]).powi(2) <= OPAQUE_SLACK * self.variance() {
            tone = tone * (255.0 / tone.0[3].max(1.0));
        }
        if tone.gap(tone.gray()) <= 3.0 * PURE_SLACK * hue_variance(self.variance(), hue_noise) {
            tone = tone.gray();
        }
        let is_near = |pure: &Tone| tone.gap(*pure) <= 3.0 * PURE_SLACK * self.variance();
        let pure = [Tone([255.0; 4]), Tone([0.0, 0.0, 0.0, 255.0])];
        pure.into_iter()
            .find(is_near)
            .unwrap_or(tone)
            .rounded()
            .into()
    }
}
