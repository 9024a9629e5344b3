//! Starting the log, with a description of the run.

use std::env;
use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{ArgMatches, Command};

use crate::source::{Result, log};

/// Starts the log in `file`, or else in the file that `DECKLE_LOG` names, if there is either.
pub fn start(file: Option<&Path>, program: fn() -> Command, matches: &ArgMatches) -> Result<()> {
    let variable = env::var_os("DECKLE_LOG").filter(|name| !name.is_empty());
    let Some(file) = file.or(variable.as_deref().map(Path::new)) else { return Ok(()) };
    log::start(file)?;
    let version = env!("CARGO_PKG_VERSION");
    let terminal = env::var("TERM").unwrap_or_default();
    let system = format!("{} {}", env::consts::OS, env::consts::ARCH);
    log::write(format_args!("deckle {version} on {system}, TERM={terminal}"));
    log::write(format_args!("arguments: {}", describe(&program(), matches)));
    Ok(())
}

/// The command and its arguments. Free text, such as a title or a pattern, is left out.
fn describe(command: &Command, matches: &ArgMatches) -> String {
    let mut words = vec![command.get_name().to_owned()];
    for argument in command.get_arguments() {
        let id = argument.get_id().as_str();
        if matches.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        if let Some(name) = argument.get_long() {
            words.push(format!("--{name}"));
        }
        if !argument.get_action().takes_values() {
            continue;
        }
        let is_path = matches.try_get_many::<PathBuf>(id).is_ok();
        let is_choice = !argument.get_possible_values().is_empty();
        for value in matches.get_raw(id).into_iter().flatten() {
            let shown = if is_path || is_choice { value.to_string_lossy() } else { "…".into() };
            words.push(shown.into_owned());
        }
    }
    if let Some((name, matches)) = matches.subcommand()
        && let Some(subcommand) = command.find_subcommand(name)
    {
        words.push(describe(subcommand, matches));
    }
    words.join(" ")
}
