//! The command line.

mod colors;
mod compare;
mod fit;
mod fitters;
mod methods;
mod output;
mod published;
mod reading;
mod trace;
mod values;

use clap::{Parser, Subcommand};
pub(crate) use compare::Compare;
pub(crate) use fit::Fit;
pub(crate) use methods::Methods;
pub(crate) use output::Output;
use trace::Trace;

const EXAMPLES: &str = "\
Examples:
  bezfit trace logo.png -o logo.svg
  bezfit fit points.csv --tolerance 0.5 -o curve.dxf
  bezfit help trace

Exit status: 0 done, 1 bad input, 2 bad usage.";

/// Turns bitmaps, digitised points and pen strokes into Bézier curves
#[derive(Debug, Parser)]
#[command(name = "bezfit", version, after_help = EXAMPLES)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Threads to use; the result is the same on any number [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Trace images
    Trace(Box<Trace>),
    /// Fit curves to ordered points
    Fit(Box<Fit>),
    /// Say how alike drawn strokes are, or rank templates by their likeness to one
    Compare(Box<Compare>),
    /// Run the published methods and ours on the same points, and give their table
    Methods(Box<Methods>),
    /// Print a script that completes this command in a shell
    #[command(
        after_help = "Example:\n  bezfit completions bash > ~/.local/share/bash-completion/completions/bezfit"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[cfg(test)]
mod tests {
    use bezfit_job::{CompareOptions, FitOptions, MethodsOptions, TraceOptions};
    use clap::{CommandFactory, Parser};
    use serde_json::{Value, from_value, json};

    use super::{Cli, Command};

    /// The flags that are about files and messages.
    const COMMANDS_OWN: [&str; 6] = ["output", "format", "force", "report", "quiet", "json"];

    #[test]
    fn each_flag_reaches_the_option_of_its_name() {
        for job in ["trace", "fit", "compare", "methods"] {
            let command = Cli::command();
            for flag in command.find_subcommand(job).unwrap().get_arguments() {
                let Some(name) = flag.get_long().filter(|name| !COMMANDS_OWN.contains(name)) else {
                    continue;
                };
                let last_choice = flag.get_possible_values().pop();
                let texts = [
                    last_choice
                        .as_ref()
                        .map_or("123", |choice| choice.get_name()),
                    "3",
                    "0.5",
                    "3mm",
                    "f2a900=none",
                ];
                let mut tries = vec![(format!("--{name}"), Value::Bool(true))];
                tries.extend(texts.map(|text| (format!("--{name}={text}"), text.into())));
                let mut parsed = tries.into_iter().filter_map(|(argument, value)| {
                    let cli = Cli::try_parse_from(["bezfit", job, "a", "b", &argument]).ok()?;
                    Some((cli.command, json!({ name: value })))
                });
                match parsed.next() {
                    Some((Command::Trace(args), map)) => {
                        assert_ne!(args.options(), TraceOptions::default(), "{map}");
                        assert_eq!(args.options(), from_value(map).unwrap());
                    }
                    Some((Command::Fit(args), map)) => {
                        assert_ne!(args.options(), FitOptions::default(), "{map}");
                        assert_eq!(args.options(), from_value(map).unwrap());
                    }
                    Some((Command::Compare(args), map)) => {
                        assert_ne!(args.options(), CompareOptions::default(), "{map}");
                        assert_eq!(args.options(), from_value(map).unwrap());
                    }
                    Some((Command::Methods(args), map)) => {
                        assert_ne!(args.options(), MethodsOptions::default(), "{map}");
                        assert_eq!(args.options(), from_value(map).unwrap());
                    }
                    _ => panic!("no value suits --{name}"),
                }
            }
        }
    }

    #[test]
    fn the_reference_names_every_flag() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/command.md");
        let reference = std::fs::read_to_string(path).unwrap();
        let command = Cli::command();
        command.clone().debug_assert();
        let flags = command
            .get_subcommands()
            .flat_map(clap::Command::get_arguments);
        for flag in flags.filter_map(clap::Arg::get_long) {
            let listed = ["`", " "].map(|end| format!("--{flag}{end}"));
            assert!(
                listed.iter().any(|form| reference.contains(form)),
                "--{flag}"
            );
        }
    }
}
