//! The command line: flags in, text or JSON out.

mod change;
mod check;
mod list;
mod location;
mod logging;
mod manual;
mod output;
mod progress;
mod publish;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use self::location::Location;
use crate::model::LoadOptions;
use crate::source::{Error, Result, log};

const WRONG_USAGE: u8 = 2;

/// A terminal workstation for Markdown sites.
///
/// Without a command, opens the workstation on a site or on one page of it.
#[derive(Parser)]
#[command(name = "deckle", version)]
struct Arguments {
    /// A site's folder, or a page to start on
    path: Option<PathBuf>,
    #[command(flatten)]
    location: Location,
    /// Append a log for a bug report to this file, as DECKLE_LOG does
    #[arg(long, global = true, value_name = "FILE")]
    log: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Publish(publish::Command),
    #[command(flatten)]
    Check(check::Command),
    /// List the pages with their URLs and titles
    List(list::Arguments),
    #[command(flatten)]
    Change(change::Command),
    #[command(flatten)]
    Manual(manual::Command),
}

/// Runs the `deckle` program on the arguments of this process.
///
/// The status is 0 when done, 1 if the site has errors or a change was refused, and 2 for wrong
/// usage.
pub fn run() -> ExitCode {
    let matches = Arguments::command().get_matches();
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let started = logging::start(arguments.log.as_deref(), Arguments::command, &matches);
    let timer = log::Timer::start();
    let status = started.and_then(|()| dispatch(arguments)).unwrap_or_else(|error| {
        output::report(&error);
        ExitCode::FAILURE
    });
    let outcome = if status == ExitCode::SUCCESS { "succeeded" } else { "failed" };
    timer.finish(format_args!("the command {outcome}"));
    status
}

fn dispatch(Arguments { path, location, command, .. }: Arguments) -> Result<ExitCode> {
    match command {
        Some(Command::Publish(command)) => command.run(&location),
        Some(Command::Check(command)) => command.run(&location),
        Some(Command::List(arguments)) => arguments.run(&location),
        Some(Command::Change(command)) => command.run(&location),
        Some(Command::Manual(command)) => command.run(),
        None => open_workstation(path.as_deref(), &location),
    }
}

fn open_workstation(path: Option<&Path>, location: &Location) -> Result<ExitCode> {
    if let Some(path) = path.filter(|path| !path.exists()) {
        let help = "give a site's folder or a page, or see `deckle --help` for the commands";
        output::report(
            &Error::new(format!("{} is no file, folder or command", path.display()))
                .with_help(help),
        );
        return Ok(ExitCode::from(WRONG_USAGE));
    }
    if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
        let program = Arguments::command();
        let names: Vec<&str> = program.get_subcommands().map(clap::Command::get_name).collect();
        let help =
            format!("run it in one (over SSH, use ssh -t), or use a command: {}", names.join(", "));
        output::report(&Error::new("the workstation needs a terminal").with_help(help));
        return Ok(ExitCode::from(WRONG_USAGE));
    }
    let (root, options) = location.find(path, LoadOptions::default())?;
    crate::tui::run(&root, options, path)?;
    Ok(ExitCode::SUCCESS)
}
