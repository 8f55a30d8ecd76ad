//! Measures bezfit beside its peers, and keeps the figures in `docs/performance.md`.

mod apart;
mod bitmaps;
mod contest;
mod fitters;
mod libraries;
mod modes;
mod page;
mod point_sets;
mod process;
mod scaling;
mod showcase;
mod tracers;

use std::fs;

use anyhow::{Result, ensure};

use contest::Contest;
pub(crate) use fitters::serve as fit;
pub(crate) use process::serve as launch;

pub(crate) fn run(write: bool) -> Result<()> {
    ensure!(
        !cfg!(debug_assertions),
        "timings need a release build, which `cargo xtask` makes"
    );
    let bezfit = tracers::build_bezfit()?;
    let folder = bezfit.with_file_name("bench");
    fs::create_dir_all(&folder)?;

    let (mut traces, mut fits) = (Vec::new(), Vec::new());
    for set in bitmaps::sets(&folder)? {
        eprintln!("{}", set.title);
        traces.push(tracers::contest(&bezfit, &set)?);
    }
    for set in point_sets::COMPARED {
        eprintln!("{}", set.title);
        fits.push(fitters::contest(&set, &folder)?);
    }
    eprintln!("Scaling");
    let scaling = scaling::tables(&bezfit, &folder)? + "\n" + &modes::table(&bezfit, &folder)?;

    let tables = |contests: &[Contest]| contests.iter().map(Contest::table).collect::<String>();
    let figures = format!(
        "{}\n## Tracing\n{}\n## Fitting points\n{}\n## Scaling\n\n{scaling}\n\
         ## Where a peer is ahead\n\n{}",
        page::setting(&bezfit)?,
        tables(&traces),
        tables(&fits),
        contest::leads(traces.iter().chain(&fits)),
    );
    print!("{figures}");
    if write {
        page::write(&figures)?;
        showcase::write(&bezfit, &folder)?;
        apart::write()?;
    }
    Ok(())
}
