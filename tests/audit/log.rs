use std::fs;

use crate::support::Sandbox;

fn site() -> Sandbox {
    Sandbox::new(&[("deckle.yaml", "title: Harbour\n"), ("content/a.md", "# A\n\nMy secret.\n")])
}

#[test]
fn the_log_describes_each_run_without_text_or_passwords() {
    let site = site();
    let url = "https://me:secret@example.org/";
    site.run(&["build", "--base-url", url, "--log", "../log"]);
    site.succeed(&["--log", "../log", "build"]);
    let mut replace = site.command(&["replace", "secret(", "b", "--regex"]);
    assert!(!replace.env("DECKLE_LOG", "../log").output().unwrap().status.success());

    let log = site.read("../log");
    let version = env!("CARGO_PKG_VERSION");
    for part in [version, "build", "--base-url …", "a deckle site", "built ", " ms", "error "] {
        assert!(log.contains(part), "{part}: {log}");
    }
    assert!(!log.contains("secret"), "{log}");
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        assert_eq!(fs::metadata(site.path("../log")).unwrap().permissions().mode() & 0o777, 0o600);
    }
}

#[test]
fn the_log_is_never_written_into_another_file() {
    let site = site();
    assert_eq!(site.run(&["check", "--log", "content/a.md"]).status, 1);
    assert_eq!(site.read("content/a.md"), "# A\n\nMy secret.\n");
}
