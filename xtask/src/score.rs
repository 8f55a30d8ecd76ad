//! The tracer's quality on drawings whose truth is known, clean and damaged.

mod bounds;
mod damage;
mod drawings;
mod measure;
mod pixels;
mod report;
mod sheet;
mod strokes;
mod structure;
mod trial;

use std::fs;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, Result, anyhow, ensure};
use clap::Parser;
use image::DynamicImage;

pub(crate) use damage::Damage;
use drawings::{Family, Truth};
use trial::Trial;

use crate::artwork::Artwork;

/// Traces drawings, clean and damaged, and compares each trace with its drawing.
#[derive(Debug, Parser)]
#[command(name = "cargo xtask score", no_binary_name = true)]
struct Arguments {
    /// A folder of SVG drawings to use in place of the project's set
    folder: Option<PathBuf>,
    /// Only these kinds of damage
    #[arg(long, value_delimiter = ',')]
    kinds: Vec<Damage>,
    /// Only the drawings whose names contain this
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,
    /// Fixes the generated drawings and the strength of each damage
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// The number of generated drawings of each family: flat, shaded and lettering
    #[arg(long, default_value_t = 8)]
    count: usize,
    /// The longer side of each input but lettering, in pixels
    #[arg(long, default_value_t = 256, value_parser = clap::value_parser!(u32).range(16..=2048))]
    size: u32,
    /// Restore every input, or none [default: as the tracer decides]
    #[arg(long, value_name = "BOOL")]
    restore: Option<bool>,
    /// Run a quick, fixed part, and fail if it is worse than its stored bounds
    #[arg(long, exclusive = true)]
    check: bool,
    /// Print a row for every file
    #[arg(long)]
    each: bool,
    /// Save the inputs in this folder, with truth/ and traces/ inside it
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
}

pub(crate) fn run(arguments: &[&str]) -> Result<()> {
    let arguments = Arguments::parse_from(arguments);
    if arguments.check {
        return bounds::check();
    }
    let mut truths = match &arguments.folder {
        Some(folder) => drawings::in_folder(folder)?,
        None => drawings::standard(arguments.seed, arguments.count)?,
    };
    let wanted = arguments.only.as_deref().unwrap_or_default();
    truths.retain(|truth| truth.name.contains(wanted));
    let kinds =
        Damage::all().filter(|kind| arguments.kinds.is_empty() || arguments.kinds.contains(kind));
    let kinds = Vec::from_iter(kinds);
    let options = bezfit_trace::Options::default();
    let options = match arguments.restore {
        Some(restore) => options.with_restore(restore),
        None => options,
    };
    let trials = run_trials(&truths, &kinds, arguments.size, arguments.seed, &options)?;
    ensure!(!trials.is_empty(), "there is no drawing to score");
    if arguments.each {
        println!("{}", report::by_file(&trials));
    }
    println!("{}", report::by_kind(&trials));
    println!("{}", report::structure(&trials));
    if arguments.folder.is_none() && arguments.only.is_none() && arguments.kinds.is_empty() {
        println!("{}", strokes::table(arguments.seed)?);
    }
    if let Some(folder) = &arguments.keep {
        keep(&trials, folder).with_context(|| format!("could not fill {}", folder.display()))?;
    }
    let worst = sheet::worst(&trials);
    let target = crate::root().join("target");
    fs::create_dir_all(&target)?;
    let file = target.join("score.png");
    sheet::draw(&worst)?.save(&file)?;
    println!("{} shows, from the top:", file.display());
    for trial in worst {
        let patch = &trial.difference.worst;
        let (name, level, [x, y]) = (trial.name(), patch.level, patch.center);
        println!("  {name}: {level:.0} at ({x:.0}, {y:.0})");
    }
    Ok(())
}

/// The generated drawings, shaded or flat, each with a bitmap of it. The kinds of damage take turns.
pub(crate) fn samples(
    are_shaded: bool,
    kinds: &[Damage],
    side: f32,
) -> Result<Vec<(Artwork, DynamicImage)>> {
    let mut truths = drawings::generated(1, 8)?;
    truths.retain(|truth| (truth.family == Family::Shaded) == are_shaded);
    let sample = |(truth, kind): (Truth, &Damage)| {
        let artwork = truth.artwork.with_longer_side(side);
        let drawn = pixels::Rendering::new(&artwork, artwork.size())?;
        let input = kind.apply(&artwork, &drawn, &mut drawings::random(1, &truth.name))?;
        Ok((artwork, input))
    };
    truths
        .into_iter()
        .zip(kinds.iter().cycle())
        .map(sample)
        .collect()
}

/// Every trial, by drawing and then by kind. Each core takes whole drawings and traces them on one
/// thread, so that a trace's time holds no other trace's work.
fn run_trials<'a>(
    truths: &'a [Truth],
    kinds: &[Damage],
    side: u32,
    seed: u64,
    options: &bezfit_trace::Options,
) -> Result<Vec<Trial<'a>>> {
    let next = AtomicUsize::new(0);
    let work = || -> Result<Vec<Trial<'a>>> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
        let mut trials = Vec::new();
        while let Some(truth) = truths.get(next.fetch_add(1, Ordering::Relaxed)) {
            let done = pool.install(|| trial::run(truth, kinds, side, seed, options));
            trials.extend(done.with_context(|| format!("could not score {}", truth.name))?);
        }
        Ok(trials)
    };
    let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
    let mut trials = Vec::new();
    std::thread::scope(|scope| -> Result<()> {
        for worker in Vec::from_iter((0..cores).map(|_| scope.spawn(work))) {
            trials.extend(worker.join().map_err(|_| anyhow!("a trial panicked"))??);
        }
        Ok(())
    })?;
    trials.sort_by_key(|trial| (&trial.truth.name, trial.kind));
    Ok(trials)
}

fn keep(trials: &[Trial<'_>], folder: &Path) -> Result<()> {
    let [truths, traces] = ["truth", "traces"].map(|name| folder.join(name));
    fs::create_dir_all(&truths)?;
    fs::create_dir_all(&traces)?;
    for trial in trials {
        let name = trial.name();
        trial.input.save(folder.join(format!("{name}.png")))?;
        fs::write(truths.join(format!("{name}.svg")), &trial.truth.svg)?;
        fs::write(traces.join(format!("{name}.svg")), &trial.trace)?;
    }
    Ok(())
}
