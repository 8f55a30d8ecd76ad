#![doc = include_str!("../README.md")]

mod args;
mod bar;
mod batch;
mod compare;
mod failure;
mod inputs;
mod methods;
mod originals;
mod plan;
mod report;
mod stream;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::args::{Cli, Command};
use crate::failure::Failure;

/// Runs the command as the whole work of a process. The first argument is the program's name.
///
/// It takes over rayon's global pool, and exits the process after help or a malformed argument.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let arguments = Vec::from_iter(arguments);
    run(&Cli::parse_from(&arguments), &arguments).unwrap_or_else(|failure| {
        stream::tell(&format!("error: {failure}\n"));
        failure.status()
    })
}

fn run(cli: &Cli, arguments: &[OsString]) -> Result<ExitCode, Failure> {
    // As one of the pool, this thread need not hand work over and wait. 0 is one for each core.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(cli.threads.map_or(0, usize::from));
    pool.use_current_thread()
        .build_global()
        .map_err(Failure::input)?;
    match &cli.command {
        Command::Trace(args) => {
            let options = args.options();
            options.check()?;
            batch::run(&args.images, &args.output, |bytes, format, progress| {
                bezfit_job::trace(bytes, &options.clone().for_format(format), progress)
            })
        }
        Command::Fit(args) => {
            let options = args.options();
            options.check()?;
            originals::check_drawing(args, arguments)?;
            batch::run(&args.points, &args.output, |bytes, _, progress| {
                bezfit_job::fit(bytes, &options, progress)
            })
        }
        Command::Compare(args) => compare::run(args),
        Command::Methods(args) => methods::run(args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "bezfit", &mut script);
            stream::print(&script).map(|()| ExitCode::SUCCESS)
        }
    }
}
