use super::{HOME, SETTINGS, findings};
use crate::support::Sandbox;

#[test]
fn settings_change_severities_and_leave_out_paths_and_targets() {
    let settings = "audit:
  rules: {broken-link: warning, missing-title: off}
  exclude: [content/old]
  ignore: [g, '/api/*']
  standalone: [thanks]
";
    let site = Sandbox::new(&[
        ("deckle.yaml", settings),
        (HOME, "[a](g) [b](/api/v1/x#y)\n[c](/gone/)\n"),
        ("content/old/a.md", "![a](gone.png)"),
        ("content/thanks.md", "---\nhidden: true\n---\n"),
    ]);
    assert_eq!(findings(&site, &[]), ["broken-link content/_index.md:2"]);
    site.succeed(&["check"]);
}

#[test]
fn a_wrong_setting_is_reported_at_its_line() {
    let settings = "audit:\n  rules:\n    orphans: off\n    orphan: loud\n  ignore: ['a[']\n  external: {perHost: 0}\n";
    let site = Sandbox::new(&[("deckle.yaml", settings), (HOME, "")]);
    assert_eq!(findings(&site, &[]), [3, 4, 5, 6].map(|line| format!("config deckle.yaml:{line}")));
    assert!(site.run(&["check"]).stdout.contains("did you mean `orphan`?"));
}

#[test]
fn exclude_takes_page_names_as_lazysite_does_and_paths_too() {
    let hidden = "---\ntitle: A\nhidden: true\n---\n[a](/gone/)\n";
    let site =
        Sandbox::new(&[SETTINGS, ("content/changelog.md", hidden), ("content/old/a.md", hidden)]);
    let left = ["broken-link content/changelog.md:5"];
    assert_eq!(findings(&site, &["--exclude", "changelog,content/old/*.md"]), left);
    site.write("skip.txt", "# Not for readers\r\n/changelog/\r\n\r\ncontent/old\r\n");
    assert_eq!(findings(&site, &["--exclude-file", "skip.txt"]), left);
    site.write("skip.txt", "a\nb[\n");
    assert!(site.run(&["check", "--exclude-file", "skip.txt"]).stderr.contains("skip.txt:2"));
}

#[test]
fn a_baseline_lets_only_new_faults_fail() {
    let site = Sandbox::new(&[SETTINGS, (HOME, "[a](/a/) [b](/b/)\n")]);
    site.succeed(&["check", "--write-baseline"]);
    site.write(HOME, "A new line.\n\n[a](/a/)\n");
    assert!(site.succeed(&["check", "--strict"]).stderr.contains("1 finding"));
    site.succeed(&["build", "--strict"]);
    assert_eq!(site.run(&["check", "--no-baseline"]).status, 1);
    site.write(HOME, "[a](/a/)\n[again](/a/)\n[c](/c/)\n");
    assert_eq!(findings(&site, &[]), [2, 3].map(|line| format!("broken-link {HOME}:{line}")));
    assert!(site.run(&["check", "--baseline", "typo.json"]).stderr.contains("no baseline"));
}

#[test]
fn an_errorlevel_of_error_fails_the_build_unless_the_address_is_waived() {
    let settings = "[params]\nurlIgnoreCheck = ['^/api/']\nlink.errorlevel = 'error'\nimage.errorlevel = 'warning'\n";
    let site = Sandbox::new(&[
        ("hugo.toml", settings),
        ("content/draft.md", "---\ndraft: true\n---\n[a](/gone/)"),
    ]);
    for (page, status) in [
        ("[a](/gone/)", 1),
        ("[a](/api/gone/) ![b](gone.png) {{% include \"gone.md\" %}}", 0),
        ("---\nurlIgnoreCheck: [gone]\n---\n[a](/gone/) [b](/api/x/)", 0),
        ("---\nlink: {errorlevel: warning}\n---\n[a](/gone/)", 0),
        ("---\nparams: {image: {errorlevel: error}}\n---\n![b](gone.png)", 1),
        ("---\ninclude: {errorlevel: error}\n---\n{{% include \"gone.md\" %}}", 1),
    ] {
        site.write(HOME, page);
        assert_eq!(site.run(&["build"]).status, status, "{page}");
    }
    site.write(HOME, "---\nurlIgnoreCheck: ['(']\n---\n");
    assert_eq!(findings(&site, &[])[0], "front-matter content/_index.md:2");
}
