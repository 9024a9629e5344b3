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
