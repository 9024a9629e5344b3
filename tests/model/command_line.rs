use crate::support::Sandbox;

const SITE: &[(&str, &str)] =
    &[("deckle.yaml", "title: Harbour\n"), ("content/boats/tug.md", "# Tug\x1b[2J\n")];

#[test]
fn the_site_is_found_from_inside_or_by_flag() {
    let site = Sandbox::new(SITE);
    site.write("other/harbour.yaml", "contentDir: pages\n");
    site.write("other/pages/quay.md", "");
    for arguments in
        [&["list", "content/boats"][..], &["list", "-r", "content"], &["-c", "deckle.yaml", "list"]]
    {
        assert!(
            site.succeed(arguments).stdout.contains("/boats/tug/  content/boats/tug.md  Tug␛[2J\n")
        );
    }
    assert!(site.succeed(&["list", "-c", "other/harbour.yaml"]).stdout.contains("/quay/"));
}

#[test]
fn without_a_terminal_the_commands_are_named() {
    let run = Sandbox::new(SITE).run(&[]);
    assert_eq!(run.status, 2);
    assert!(run.stderr.contains("needs a terminal") && run.stderr.contains("build"), "{run:?}");
}

#[test]
fn wrong_usage_and_a_missing_site_have_their_own_statuses() {
    let empty = Sandbox::new(&[]);
    assert_eq!(empty.run(&["list", "--format", "xml"]).status, 2);
    assert_eq!(empty.run(&["biuld"]).status, 2);
    let run = empty.run(&["list"]);
    assert_eq!(run.status, 1);
    assert!(run.stderr.contains("deckle init"), "{run:?}");
}

#[test]
fn completions_and_the_man_page_come_from_the_binary() {
    let empty = Sandbox::new(&[]);
    assert!(empty.succeed(&["completions", "bash"]).stdout.contains("rename-heading"));
    assert!(empty.succeed(&["man"]).stdout.contains(".TH deckle 1"));
}
