//! Commands that describe the program itself.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, italic, roman};

use super::{Arguments, output};
use crate::source::Result;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print the completion script for a shell
    Completions {
        /// The shell to complete in
        shell: Shell,
    },
    /// Print the man page
    Man,
}

impl Command {
    pub fn run(self) -> Result<ExitCode> {
        let mut program = Arguments::command();
        output::print(|out| match self {
            Self::Completions { shell } => {
                // The generator panics if its writer fails, so it writes to memory first.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut program, "deckle", &mut script);
                out.write_all(&script)
            }
            Self::Man => write_man_page(program, out),
        })?;
        Ok(ExitCode::SUCCESS)
    }
}

/// One page holds every command, since only one page is ever installed.
fn write_man_page(program: clap::Command, out: &mut dyn Write) -> io::Result<()> {
    let mut program = program.disable_help_subcommand(true);
    program.build();
    let man = Man::new(program.clone());
    man.render_title(out)?;
    man.render_name_section(out)?;
    man.render_synopsis_section(out)?;
    man.render_description_section(out)?;
    man.render_options_section(out)?;
    let mut roff = Roff::new();
    roff.control("SH", ["COMMANDS"]);
    describe_commands(&mut program, &mut roff);
    roff.control("SH", ["EXIT STATUS"]).text([roman(
        "0 when done, 1 if the site has errors or a change was refused, and 2 for wrong usage.",
    )]);
    roff.to_writer(out)?;
    man.render_version_section(out)
}

fn describe_commands(parent: &mut clap::Command, roff: &mut Roff) {
    for command in parent.get_subcommands_mut() {
        if command.is_hide_set() || command.get_name() == "help" {
            continue;
        }
        roff.control("SS", [command.get_bin_name().unwrap_or(command.get_name())]);
        let usage = command.render_usage().to_string();
        for line in usage.trim_start_matches("Usage:").lines() {
            roff.text([bold(line.trim())]).control("br", []);
        }
        let about = command.get_long_about().or(command.get_about());
        for paragraph in about.map(ToString::to_string).unwrap_or_default().split("\n\n") {
            roff.control("PP", []).text([roman(paragraph)]);
        }
        for alias in command.get_visible_aliases() {
            roff.control("PP", []).text([roman("Also called "), bold(alias)]);
        }
        for argument in command.get_arguments() {
            if !argument.is_hide_set() && !argument.is_global_set() && argument.get_id() != "help" {
                describe_argument(argument, roff);
            }
        }
        describe_commands(command, roff);
    }
}

fn describe_argument(argument: &clap::Arg, roff: &mut Roff) {
    let name = match (argument.get_short(), argument.get_long()) {
        (Some(short), Some(_)) => bold(format!("-{short}, {argument}")),
        (None, None) => italic(argument.to_string()),
        _ => bold(argument.to_string()),
    };
    let help = argument.get_long_help().or(argument.get_help());
    let mut help = help.map(ToString::to_string).unwrap_or_default();
    if argument.get_action().takes_values() {
        let values = argument.get_possible_values();
        let names: Vec<&str> = values.iter().map(|value| value.get_name()).collect();
        if !names.is_empty() {
            help += &format!(": {}", names.join(", "));
        }
        if let [default] = argument.get_default_values() {
            help += &format!(" [default: {}]", default.to_string_lossy());
        }
    }
    roff.control("TP", []).text([name]).text([roman(help)]);
}

#[cfg(test)]
mod tests {
    use std::fmt::Write as _;

    use super::*;

    const INTRODUCTION: &str = "# Commands

<!-- Made from the program's own definitions. To renew it: DECKLE_UPDATE=1 cargo test --lib -->

Every command starts at `DIR`, at `-r DIR`, at the folder of `-c FILE`, or else at the working
folder, and walks up to the nearest [site](configuration.md#finding-the-site). `PAGE`, `FROM` and
`TO` are file paths.

Results go to standard output; progress and messages go to standard error. The exit status is 0
when done, 1 if the site has errors or a change was refused, and 2 for wrong usage.
";

    fn section(command: &mut clap::Command, page: &mut String) {
        let usage =
            command.render_usage().to_string().replace("Usage: ", "").replace("\n       ", "\n");
        let about = command
            .get_long_about()
            .or(command.get_about())
            .map(ToString::to_string)
            .unwrap_or_default();
        let name = command.get_bin_name().unwrap_or("deckle");
        writeln!(page, "\n## {name}\n\n{}.\n\n```text\n{usage}\n```", about.trim_end_matches('.'))
            .unwrap();
        let is_own = |argument: &&clap::Arg| {
            !matches!(argument.get_id().as_str(), "help" | "version")
                && (name == "deckle" || !argument.is_global_set())
        };
        for (index, argument) in command.get_arguments().filter(is_own).enumerate() {
            let short = match (argument.get_short(), argument.get_long()) {
                (Some(short), Some(_)) => format!("-{short}, "),
                _ => String::new(),
            };
            let mut help = argument.get_help().map(ToString::to_string).unwrap_or_default();
            let values: Vec<String> = argument
                .get_possible_values()
                .iter()
                .map(|value| format!("`{}`", value.get_name()))
                .collect();
            if argument.get_action().takes_values() && !values.is_empty() {
                help = format!("{help}: {}", values.join(", "));
            }
            page.push_str(if index == 0 { "\n| Argument | Meaning |\n|---|---|\n" } else { "" });
            writeln!(page, "| `{short}{argument}` | {} |", help.replace('|', "\\|")).unwrap();
        }
        for below in command.get_subcommands_mut().filter(|below| below.get_name() != "help") {
            section(below, page);
        }
    }

    #[track_caller]
    fn assert_described(parent: &clap::Command, page: &str) {
        for command in parent.get_subcommands().filter(|command| command.get_name() != "help") {
            let heading = format!("\"{}\"\n", command.get_bin_name().unwrap());
            let section = page.split(".SS ").find(|section| section.starts_with(&heading));
            let section = section.unwrap_or_else(|| panic!("no {heading} in {page}"));
            let own = command.get_arguments().filter(|it| !it.is_hide_set() && !it.is_global_set());
            for long in own.filter_map(clap::Arg::get_long).filter(|long| *long != "help") {
                assert!(section.contains(&format!("--{long}")), "no --{long} in {section}");
            }
            assert_described(command, page);
        }
    }

    #[test]
    fn the_man_page_has_every_command_with_its_options() {
        let mut page = Vec::new();
        write_man_page(Arguments::command(), &mut page).unwrap();
        let page = String::from_utf8(page).unwrap().replace("\\-", "-");
        let mut program = Arguments::command();
        program.build();
        assert_described(&program, &page);
        assert!(!page.contains("deckle-mv(1)"));
    }

    #[test]
    fn the_command_reference_is_current() {
        let mut program = Arguments::command();
        program.build();
        let mut page = INTRODUCTION.to_owned();
        section(&mut program, &mut page);
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/commands.md");
        if std::env::var_os("DECKLE_UPDATE").is_some() {
            std::fs::write(path, &page).unwrap();
        }
        let is_current = std::fs::read_to_string(path).unwrap() == page;
        assert!(is_current, "docs/commands.md is out of date; run `DECKLE_UPDATE=1 cargo test`");
    }
}
