//! The commands that change a site, run as a user would run them.

mod create;
mod moves;
mod order;
mod safety;
mod text;

use crate::support::Sandbox;

const DECKLE: (&str, &str) = ("deckle.yaml", "title: Harbour\nbaseURL: https://example.org/\n");
const HUGO: (&str, &str) = ("hugo.toml", "title = 'Harbour'\nbaseURL = 'https://example.org/'\n");

impl Sandbox {
    /// Runs a command whose arguments hold no spaces.
    #[track_caller]
    fn change(&self, command: &str) -> String {
        self.succeed(&command.split(' ').collect::<Vec<_>>()).stderr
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
