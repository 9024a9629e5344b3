//! The commands that change a site, run as a user would run them.

mod create;
mod encodings;
mod languages;
mod links;
mod moves;
mod order;
#[cfg(unix)]
mod patches;
mod safety;
#[cfg(unix)]
mod symlinks;
mod terms;
mod text;
mod warnings;

use crate::support::Sandbox;

const DECKLE: (&str, &str) = ("deckle.yaml", "title: Harbour\nbaseURL: https://example.org/\n");
const HUGO: (&str, &str) = ("hugo.toml", "title = 'Harbour'\nbaseURL = 'https://example.org/'\n");

impl Sandbox {
    /// Runs a command whose arguments hold no spaces.
    #[track_caller]
    fn change(&self, command: &str) -> String {
        self.succeed(&command.split(' ').collect::<Vec<_>>()).stderr
    }

    /// Runs a command that must have nothing to warn of.
    #[track_caller]
    fn change_quietly(&self, command: &str) {
        let said = self.change(command);
        assert!(!said.contains("warning"), "{command}: {said}");
    }

    /// Runs a command that must give just these warnings, each known by a part of its text.
    #[track_caller]
    fn warns(&self, command: &str, expected: &[&str]) {
        let said = self.change(command);
        let warnings: Vec<&str> = said.lines().filter(|it| it.starts_with("warning:")).collect();
        let is_given = |part: &&str| warnings.iter().any(|warning| warning.contains(part));
        let is_exact = warnings.len() == expected.len() && expected.iter().all(is_given);
        assert!(is_exact, "{command}: {said}");
    }

    #[track_caller]
    fn refuses(&self, command: &str, reason: &str) {
        let run = self.run(&command.split(' ').collect::<Vec<_>>());
        assert!(run.status == 1 && run.stderr.contains(reason), "{command}: {run:?}");
    }

    #[track_caller]
    fn has_text(&self, path: &str, text: &str) {
        assert_eq!(self.read(path), text, "{path}");
    }
}
