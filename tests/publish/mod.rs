//! Building, themes, the preview server, and the published site in a browser.

#[cfg(unix)]
mod browser;
#[cfg(unix)]
mod chromium;
#[cfg(unix)]
mod clone;
mod feeds;
mod hugo;
mod navigation;
mod output;
mod preview;
mod serve;
mod templates;

use crate::support::Sandbox;

const SETTINGS: &str = "title: Harbour\nbaseURL: https://example.org/\ntaxonomies: {tag: tags}\n";

/// A small site with a section, a tag and a draft. `files` are written over it.
fn harbour(files: &[(&str, &str)]) -> Sandbox {
    let usual = [
        ("deckle.yaml", SETTINGS),
        ("content/_index.md", "---\ntitle: Welcome\n---\nCome in.\n"),
        ("content/boats/_index.md", "---\ntitle: Boats\n---\n"),
        (
            "content/boats/ferry.md",
            "---\ntitle: Ferry\ndate: 2024-03-04\ntags: [sea]\n---\nIt sails.\n\n## Fares\n\nBuy a ticket.\n",
        ),
        (
            "content/boats/tug.md",
            "---\ntitle: Tug\ndate: 2024-01-02\ntags: [sea]\n---\nIt pulls.\n",
        ),
        ("content/boats/sub.md", "---\ntitle: Submarine\ndraft: true\n---\nIt dives.\n"),
    ];
    Sandbox::new(&[&usual, files].concat())
}

fn built(files: &[(&str, &str)]) -> Sandbox {
    let site = harbour(files);
    site.succeed(&["build"]);
    site
}

#[track_caller]
fn assert_has(text: &str, pieces: &[&str]) {
    for piece in pieces {
        assert!(text.contains(piece), "{piece} is not in:\n{text}");
    }
}

#[track_caller]
fn assert_lacks(text: &str, pieces: &[&str]) {
    for piece in pieces {
        assert!(!text.contains(piece), "{piece} is in:\n{text}");
    }
}
