//! The `sharpfront` command: a thin shell that gives the solver files, signals and a terminal.

mod arguments;
mod checkpoints;
mod drive;
mod files;
mod frames;
mod reproduce;
mod run;
mod series;
mod source;
mod store;
mod sweep;
mod terminal;

use clap::{Parser, Subcommand};
use sharpfront::{Error, Result};
use std::process::ExitCode;

/// A 3D sharp front-tracking solver for drops and bubbles.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Threads to compute with [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = arguments::threads)]
    threads: Option<usize>,
}

#[derive(Subcommand)]
enum Command {
    /// Run a preset or a case file
    #[command(after_help = source::presets_help())]
    Run(run::Options),
    /// Print the case file of a preset, or a tidy copy of a case file
    #[command(after_help = source::presets_help())]
    Case(source::Options),
    /// Run the paper's studies, and write their figures, tables and verdicts
    #[command(after_help = reproduce::studies_help())]
    Reproduce(reproduce::Options),
    /// Run a case for every combination of some values, and gather one CSV file
    Sweep(sweep::Options),
}

const EXAMPLES: &str = "\
Examples:
  sharpfront run stationary
  sharpfront run oscillating --set method=balanced --series ringing.csv
  sharpfront case rising --set experiment=2 > bubble.toml
  sharpfront reproduce comparison --out results

Exit status: 0 finished, 2 bad input, 3 diverged, 1 anything else.";

fn main() -> ExitCode {
    let error = match std::panic::catch_unwind(|| execute(Cli::parse())) {
        Ok(Ok(())) => return ExitCode::SUCCESS,
        Ok(Err(error)) => error,
        Err(_) => Error::Io("this is a bug; please report it with the case".into()),
    };
    terminal::note(format_args!("sharpfront: {error}"));
    ExitCode::from(match error {
        Error::Input(_) => 2,
        Error::Diverged(_) | Error::Contact(_) => 3,
        _ => 1,
    })
}

fn execute(Cli { command, threads }: Cli) -> Result<()> {
    // With this thread in the pool, no parallel loop has to hand its work over and wait.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0));
    pool.use_current_thread()
        .build_global()
        .map_err(|error| Error::Io(format!("cannot start the threads: {error}")))?;
    match command {
        Command::Run(options) => run::run(&options),
        Command::Case(options) => source::print_case(&options),
        Command::Reproduce(options) => reproduce::reproduce(&options),
        Command::Sweep(options) => sweep::sweep(&options, threads),
    }
}
