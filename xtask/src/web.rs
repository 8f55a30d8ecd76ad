//! Builds the browser page as a static folder, and the module of the npm package.

mod compile;
mod offline;
mod serve;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Parser;

/// The files of `datasets/` that the page offers.
const SAMPLES: [&str; 5] = [
    "images/lighthouse.png",
    "images/plane.png",
    "images/bicycle.png",
    "points/naca-2412.csv",
    "points/readings.csv",
];

/// Builds the browser page
#[derive(Debug, Parser)]
#[command(name = "cargo xtask web", no_binary_name = true)]
struct Arguments {
    /// Then show the page on localhost
    #[arg(long)]
    serve: bool,
    /// The port to serve on; 0 takes any that is free
    #[arg(long, default_value_t = 8080, requires = "serve")]
    port: u16,
}

pub(crate) fn run(arguments: &[&str]) -> Result<()> {
    let arguments = Arguments::parse_from(arguments);
    let package = crate::root().join("crates/bezfit-web");
    let target = std::env::var_os("CARGO_TARGET_DIR")
        .map_or_else(|| crate::root().join("target"), PathBuf::from);
    let target = std::path::absolute(target)?;

    let module = compile::module(&target.join("wasm"))?;
    compile::bind(&module, &package.join("lib/wasm"))?;
    // npm packs no links, so the licences go with the module.
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        copy(
            &crate::root().join(licence),
            &package.join("lib/wasm").join(licence),
        )?;
    }

    let site = target.join("site");
    if site.exists() {
        fs::remove_dir_all(&site).context("could not clear the old page")?;
    }
    copy_folder(&package.join("page"), &site)?;
    copy_folder(&package.join("lib"), &site.join("lib"))?;
    for sample in SAMPLES {
        let source = crate::root().join("datasets").join(sample);
        copy(
            &source,
            &site
                .join("samples")
                .join(source.file_name().unwrap_or_default()),
        )?;
    }
    offline::write_list(&site)?;
    eprintln!("The page is in {}", site.display());
    match arguments.serve {
        true => serve::run(&site, arguments.port),
        false => Ok(()),
    }
}

/// Copies all but TypeScript's files, which no browser asks for.
fn copy_folder(source: &Path, target: &Path) -> Result<()> {
    for entry in
        fs::read_dir(source).with_context(|| format!("could not list {}", source.display()))?
    {
        let entry = entry?;
        let (source, target) = (entry.path(), target.join(entry.file_name()));
        if source.is_dir() {
            copy_folder(&source, &target)?;
        } else if !source.ends_with("tsconfig.json") && source.extension() != Some("ts".as_ref()) {
            copy(&source, &target)?;
        }
    }
    Ok(())
}

fn copy(source: &Path, target: &Path) -> Result<()> {
    target.parent().map(fs::create_dir_all).transpose()?;
    fs::copy(source, target).with_context(|| format!("could not copy {}", source.display()))?;
    Ok(())
}
