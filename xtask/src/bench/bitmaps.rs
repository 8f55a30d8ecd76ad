//! The bitmaps to trace, each rendered from a drawing that is then its truth.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use bezfit_curve::kurbo::{Line, Vec2};
use image::{GrayImage, RgbImage};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::artwork::{self, Artwork};
use crate::outline::{self, CHORD};
use crate::score::{self, Damage};

const OUTLINES: [&str; 6] = ["sabr", "ilm", "kanji", "plane", "fork", "ellipses"];
const DAMAGES: [Damage; 8] = [
    Damage::Jpeg,
    Damage::WebpLike,
    Damage::Enlarged,
    Damage::Ringing,
    Damage::Shrunk,
    Damage::Sharpened,
    Damage::Gif,
    Damage::Reposted,
];
const GLYPHS: [&str; 3] = ["sabr", "ilm", "kanji"];
/// A sheet of A4 at about 290 dpi, in pixels.
pub(super) const PAGE: (u32, u32) = (2320, 3408);
/// The side of a glyph's cell on the page, in pixels. It makes some 3,500 contours.
const CELL: u32 = 74;
/// Chords on the page are longer than elsewhere, in pixels, so that measuring takes seconds.
const PAGE_CHORD: f64 = 1.0;
/// Colour is compared at this many times the size, where a misplaced edge shows.
pub(super) const ZOOM: u32 = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Task {
    Outline,
    Arcs,
    Color,
    Centerline,
}

pub(super) enum Truth {
    /// Chords, and their length.
    Curves(Vec<Line>, f64),
    Pixels(RgbImage),
}

pub(super) struct Bitmap {
    pub(super) file: PathBuf,
    pub(super) width: u32,
    pub(super) truth: Truth,
}

pub(super) struct Set {
    pub(super) title: &'static str,
    pub(super) note: String,
    pub(super) task: Task,
    pub(super) bitmaps: Vec<Bitmap>,
}

/// Writes a rendering in some form, under a name without an extension, and returns the file.
type Save = fn(&GrayImage, &Path) -> Result<PathBuf>;

pub(super) fn sets(folder: &Path) -> Result<Vec<Set>> {
    let drawings = |title, names: &[&str], side: f32, tag: &str, save: Save| -> Result<Set> {
        let (mut bitmaps, mut drawn) = (Vec::new(), 0);
        for name in names {
            let artwork = Artwork::source(name)?.with_longer_side(side);
            let shapes = artwork.shapes();
            drawn += shapes
                .iter()
                .flat_map(|shape| outline::segments(&shape.path))
                .count();
            bitmaps.push(Bitmap {
                file: save(&artwork.gray()?, &folder.join(format!("{name}-{tag}")))?,
                width: artwork.size().0,
                truth: Truth::Curves(outline::visible(&shapes, CHORD), CHORD),
            });
        }
        Ok(Set {
            title,
            note: format!("Drawn with {drawn} segments."),
            task: Task::Outline,
            bitmaps,
        })
    };
    Ok(vec![
        drawings("Anti-aliased, 256 px", &OUTLINES, 256.0, "256", pgm)?,
        drawings("Anti-aliased, 64 px", &OUTLINES, 64.0, "64", pgm)?,
        drawings("Bilevel, 512 px", &OUTLINES, 512.0, "bilevel", pbm)?,
        drawings("Simulated scan, 512 px", &OUTLINES, 512.0, "scan", scan)?,
        color(folder)?,
        generated(folder, "Gradients, 256 px", true, &[Damage::Clean])?,
        generated(folder, "Damaged logos, 256 px", false, &DAMAGES)?,
        painted(folder, 512)?,
        Set {
            task: Task::Arcs,
            ..drawings("Lines and arcs, 256 px", &OUTLINES, 256.0, "arcs", pgm)?
        },
        Set {
            task: Task::Centerline,
            ..drawings("Line drawing, 256 px", &["bicycle"], 256.0, "line", pgm)?
        },
        Set {
            task: Task::Centerline,
            ..drawings(
                "Scanned line drawing, 512 px",
                &["bicycle"],
                512.0,
                "line-scan",
                scan,
            )?
        },
        page(folder, PAGE.1)?,
    ])
}

fn color(folder: &Path) -> Result<Set> {
    let artwork = Artwork::source("lighthouse")?.with_longer_side(256.0);
    let file = folder.join("lighthouse.png");
    artwork.color(artwork.size())?.save(&file)?;
    let width = artwork.size().0;
    let large = artwork.magnified(ZOOM as f32);
    let truth = Truth::Pixels(large.color(large.size())?);
    Ok(Set {
        title: "Flat colour, 256 px",
        note: "The lighthouse. potrace has no colour.".into(),
        task: Task::Color,
        bitmaps: vec![Bitmap { file, width, truth }],
    })
}

/// Drawings of the quality set.
fn generated(
    folder: &Path,
    title: &'static str,
    are_shaded: bool,
    kinds: &[Damage],
) -> Result<Set> {
    let mut bitmaps = Vec::new();
    for (artwork, input) in score::samples(are_shaded, kinds, 256.0)? {
        let file = folder.join(format!("generated-{are_shaded}-{}.png", bitmaps.len()));
        input.save(&file)?;
        let large = artwork.magnified(ZOOM as f32);
        let truth = Truth::Pixels(large.color(large.size())?);
        bitmaps.push(Bitmap {
            file,
            width: input.width(),
            truth,
        });
    }
    let note = format!(
        "{} generated drawings of [the quality set](quality.md).",
        bitmaps.len()
    );
    Ok(Set {
        title,
        note,
        task: Task::Color,
        bitmaps,
    })
}

/// Soft dabs of colour over each other, with grain, on a square canvas.
pub(super) fn painted(folder: &Path, side: u32) -> Result<Set> {
    let mut rng = Pcg64Mcg::seed_from_u64(1);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{side}' height='{side}'><rect width='100%' height='100%' fill='#a98'/>"
    );
    for _ in 0..side * side / 150 {
        let [x, y] = [0; 2].map(|_| rng.random_range(0.0..f64::from(side)));
        let [red, green, blue] = [x, y, x + y]
            .map(|at| (128.0 + 80.0 * (at / 70.0).sin() + rng.random_range(-35.0..35.0)) as u8);
        let (length, angle) = (rng.random_range(6..30), rng.random_range(0..70));
        svg += &format!(
            "<ellipse rx='{length}' ry='4' transform='translate({x} {y}) rotate({angle})' fill='rgb({red},{green},{blue})' fill-opacity='0.6'/>"
        );
    }
    let artwork = Artwork::parse((svg + "</svg>").as_bytes())?;
    let mut image = image::imageops::blur(&artwork.color(artwork.size())?, 0.8);
    image
        .iter_mut()
        .for_each(|level| *level = level.saturating_add_signed(rng.random_range(-4..=4)));
    let file = folder.join(format!("painted-{side}.png"));
    image.save(&file)?;
    let large = artwork.magnified(ZOOM as f32);
    let truth = Truth::Pixels(large.color(large.size())?);
    Ok(Set {
        title: "Painted, 512 px",
        note: "Translucent dabs of colour, blurred and with grain.".into(),
        task: Task::Color,
        bitmaps: vec![Bitmap {
            file,
            width: side,
            truth,
        }],
    })
}

/// A bilevel page of this height, with glyphs of varied size and place in rows.
pub(super) fn page(folder: &Path, height: u32) -> Result<Set> {
    let mut glyphs = Vec::new();
    for side in [54.0, 57.5, 61.0, 64.5] {
        for name in GLYPHS {
            let artwork = Artwork::source(name)?.with_longer_side(side);
            glyphs.push((outline::visible(&artwork.shapes(), PAGE_CHORD), artwork));
        }
    }
    let mut rng = Pcg64Mcg::seed_from_u64(1);
    let (mut canvas, mut truth) = (artwork::canvas((PAGE.0, height))?, Vec::new());
    let columns = PAGE.0 / CELL;
    for cell in 0..columns * (height / CELL) {
        let (chords, artwork) = &glyphs[cell as usize % glyphs.len()];
        let [x, y] = [cell % columns, cell / columns]
            .map(|index| (index * CELL) as f32 + rng.random_range(1.0..3.0));
        artwork.draw(&mut canvas, x, y);
        truth.extend(
            chords
                .iter()
                .map(|&chord| chord + Vec2::new(x.into(), y.into())),
        );
    }
    let image = artwork::ink(&canvas)?;
    let levels =
        ndarray::Array2::from_shape_vec((height as usize, PAGE.0 as usize), image.to_vec())?;
    let contours = crate::datasets::outlines(&levels).len();
    Ok(Set {
        title: "Bilevel page",
        note: format!("{}×{height} px, with {contours} contours.", PAGE.0),
        task: Task::Outline,
        bitmaps: vec![Bitmap {
            file: pbm(&image, &folder.join(format!("page-{height}")))?,
            width: PAGE.0,
            truth: Truth::Curves(truth, PAGE_CHORD),
        }],
    })
}

fn pgm(image: &GrayImage, stem: &Path) -> Result<PathBuf> {
    let header = format!("P5 {} {} 255\n", image.width(), image.height());
    let file = stem.with_extension("pgm");
    fs::write(&file, [header.as_bytes(), image].concat())?;
    Ok(file)
}

fn pbm(image: &GrayImage, stem: &Path) -> Result<PathBuf> {
    let mut bytes = format!("P4 {} {}\n", image.width(), image.height()).into_bytes();
    let pack = |levels: &[u8]| -> u8 {
        let dark = levels.iter().enumerate().filter(|&(_, &level)| level < 128);
        dark.map(|(place, _)| 0x80 >> place).sum()
    };
    for row in image.chunks(image.width() as usize) {
        bytes.extend(row.chunks(8).map(pack));
    }
    let file = stem.with_extension("pbm");
    fs::write(&file, bytes)?;
    Ok(file)
}

/// Blur, grey ink, light that fades across the sheet, and noise. Mid-grey still parts ink from
/// paper, so that a program with a fixed threshold is not shut out.
fn scan(image: &GrayImage, stem: &Path) -> Result<PathBuf> {
    let mut rng = Pcg64Mcg::seed_from_u64(1);
    let mut scanned = image::imageops::blur(image, 1.0);
    for (x, _, level) in scanned.enumerate_pixels_mut() {
        let light = 1.0 - 0.2 * f64::from(x) / f64::from(image.width());
        // Three uniform draws are near enough Gaussian, with a deviation of 5 levels.
        let noise: f64 = (0..3).map(|_| rng.random_range(-5.0..5.0)).sum();
        level[0] = (light * (40.0 + f64::from(level[0]) * 200.0 / 255.0) + noise).round() as u8;
    }
    pgm(&scanned, stem)
}
