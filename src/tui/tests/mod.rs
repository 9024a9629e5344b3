//! The workstation as a whole, driven by keys on a screen in memory.

mod building;
mod encodings;
mod files;
mod form;
mod jobs;
mod key_reference;
mod new_pane;
mod notices;
mod panes;
mod random;
mod screens;
mod two_windows;
mod writing;

use std::path::Path;

use super::harness::Harness;

const FERRIES: &str = "content/around/ferries.md";

const GUIDE: &[(&str, &str)] = &[
    (
        "deckle.yaml",
        "title: Harbour Guide\ntaxonomies:\n  tag: tags\nsummary:\n  - {title: Welcome, url: /}\n  \
         - header: Guides\n  - title: Getting around\n    url: /around/\n    children:\n      \
         - {title: Ferries, url: /around/ferries/}\n  - {title: Tickets, url: /tickets/}\n",
    ),
    ("content/_index.md", "---\ntitle: Welcome\n---\nTake the [ferry](/around/ferries/).\n"),
    ("content/around/_index.md", "---\ntitle: Getting around\n---\nOn foot.\n"),
    (
        FERRIES,
        "---\ntitle: Ferries # short\ndate: 2026-04-12\ntags: [boats]\n---\nBoats leave hourly.\n\n\
         ## Timetable\n\n- 06:40\n\n### Sundays\n\n## Fares\n\nBuy a [ticket](/tikets/) first.\n",
    ),
    ("content/tickets.md", "---\ntitle: Tickets\ntags: [travel, money]\n---\nPay on board.\n"),
    ("content/old.md", "---\ntitle: Old notes\n---\nThe slipway closed.\n"),
    ("content/winter.md", "---\ntitle: Winter\ndraft: true\n---\n"),
];

fn ferries() -> Harness {
    Harness::on_page(GUIDE, FERRIES)
}

/// A folder with one page, which is open.
fn page(text: &str) -> Harness {
    Harness::on_page(&[("a.md", text)], "a.md")
}

/// Compares a file of the repository with what the code makes now.
#[track_caller]
fn assert_current(path: &str, made: &str) {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    if std::env::var_os("DECKLE_UPDATE").is_some() {
        return std::fs::write(file, made).unwrap();
    }
    let stored = std::fs::read_to_string(file).unwrap_or_default();
    let diff = similar::TextDiff::from_lines(&*stored, made).unified_diff().to_string();
    assert!(stored == made, "{path} is out of date; run `DECKLE_UPDATE=1 cargo test`\n{diff}");
}
