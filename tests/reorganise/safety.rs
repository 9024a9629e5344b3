//! What no command may do to a site.

use super::DECKLE;
use crate::support::Sandbox;

#[test]
fn undo_goes_back_step_by_step_but_not_over_later_edits() {
    let site = Sandbox::new(&[DECKLE, ("content/a.md", "A")]);
    site.change("mv content/a.md content/x/b.md");
    site.change("set content/x/b.md title=B");
    let edited = site.read("content/x/b.md");
    site.write("content/x/b.md", "Typed later");
    site.refuses("undo", "has changed since");
    site.write("content/x/b.md", &edited);
    assert!(site.succeed(&["undo", "--dry-run"]).stdout.contains("-title: B"));
    site.change("undo");
    site.change("undo");
    site.has_text("content/a.md", "A");
    assert!(!site.exists("content/x"));
    site.refuses("undo", "nothing to undo");
}

#[test]
fn a_link_that_its_file_cannot_encode_stops_the_whole_move() {
    let site = Sandbox::new(&[DECKLE, ("content/a.md", "")]);
    site.write("content/_index.md", b"Caf\xE9 [a](a.md)");
    site.refuses("mv content/a.md content/潮.md", "convert the file to UTF-8");
    assert!(site.exists("content/a.md"));
}

#[test]
fn commands_that_run_at_once_all_take_effect() {
    let site = Sandbox::new(&[DECKLE, ("content/a.md", "")]);
    let start = |key| {
        let mut command = site.command(&["set", "content/a.md", &format!("k{key}=1")]);
        command.stderr(std::process::Stdio::null()).spawn().unwrap()
    };
    for mut child in [1, 2, 3, 4].map(start) {
        assert!(child.wait().unwrap().success());
    }
    assert_eq!(site.read("content/a.md").matches(": 1").count(), 4);
}
