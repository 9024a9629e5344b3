//! The command line: flags in, text or JSON out.

mod change;
mod check;
mod list;
mod location;
mod manual;
mod output;
mod progress;
mod publish;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::location::Location;
use crate::source::Result;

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
    dispatch(Arguments::parse()).unwrap_or_else(|error| {
        output::report(&error);
        ExitCode::FAILURE
    })
}

fn dispatch(Arguments { path, location, command }: Arguments) -> Result<ExitCode> {
    match command {
        Some(Command::Publish(command)) => command.run(&location),
        Some(Command::Check(command)) => command.run(&location),
        Some(Command::List(arguments)) => arguments.run(&location),
        Some(Command::Change(command)) => command.run(&location),
        Some(Command::Manual(command)) => command.run(),
        None => Err(crate::Error::new(format!("the workstation cannot open {path:?} yet"))),
    }
}
