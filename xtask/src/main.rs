//! Development tasks, run as `cargo xtask TASK`.
#![allow(clippy::print_stderr, clippy::print_stdout)]

mod artwork;
mod bench;
mod ci;
mod datasets;
mod format;
mod generated;
mod outline;
mod reproduce;
mod score;
mod timing;
mod train;
mod web;

use std::path::Path;
use std::process::ExitCode;

use generated::Mode;

const USAGE: &str = "\
Usage: cargo xtask TASK

  datasets [--check]          Regenerate datasets/ from its sources
  reproduce-tables [--check]  Regenerate docs/reproduction.md, docs/figures/ and the tables of
                              docs/regression.md and docs/handwriting.md
  bench [--write]             Measure bezfit beside its peers; --write updates docs/performance.md
  score [--help]              Measure the tracer against drawings, clean and damaged
  train [--help]              Train the restorer again from a seed; needs Python and npm
  web [--serve] [--port N]    Build the browser page in target/site; --serve shows it on localhost
  ci                          Run every check, through .ci/run

With --check, nothing is written, and the task fails if the committed files are out of date.";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let outcome = match arguments[..] {
        ["datasets"] => datasets::run(Mode::Write),
        ["datasets", "--check"] => datasets::run(Mode::Check),
        ["reproduce-tables"] => reproduce::run(Mode::Write),
        ["reproduce-tables", "--check"] => reproduce::run(Mode::Check),
        ["bench"] => bench::run(false),
        ["bench", "--write"] => bench::run(true),
        // The benchmark starts these two as processes of its own.
        ["bench-fit", fitter, set, threads, output] => bench::fit(fitter, set, threads, output),
        ["bench-launch", program, ref arguments @ ..] => {
            bench::launch(program, arguments);
            Ok(())
        }
        ["score", ref arguments @ ..] => score::run(arguments),
        ["train", ref arguments @ ..] => train::run(arguments),
        ["web", ref arguments @ ..] => web::run(arguments),
        ["ci"] => ci::run(),
        ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

/// The top of the workspace.
fn root() -> &'static Path {
    let manifest = Path::new(env!("CARGO_MANIFEST_DIR"));
    manifest.parent().unwrap_or(manifest)
}
