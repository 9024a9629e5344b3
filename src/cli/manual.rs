//! Commands that describe the program itself.

use std::process::ExitCode;

use clap::CommandFactory;
use clap_complete::Shell;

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
            Self::Man => clap_mangen::Man::new(program).render(out),
        })?;
        Ok(ExitCode::SUCCESS)
    }
}

#[cfg(test)]
mod tests {
    use std::fmt::Write;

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
            let short = argument
                .get_short()
                .filter(|_| argument.get_long().is_some())
                .map(|short| format!("-{short}, "));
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
            writeln!(
                page,
                "| `{}{argument}` | {} |",
                short.unwrap_or_default(),
                help.replace('|', "\\|")
            )
            .unwrap();
        }
        command
            .get_subcommands_mut()
            .filter(|below| below.get_name() != "help")
            .for_each(|below| section(below, page));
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
