//! From an edit of one page until the audit of the whole site is current.

use std::path::Path;

use deckle::Site;

use crate::sample::Sample;
use crate::{Result, median, report};

/// The text to replace, and what takes its place in a given round.
type Edit = (&'static str, fn(usize) -> String);

/// Each round changes what the round before has left.
const EDITS: [(&str, Edit); 10] = [
    ("text", ("## Part 3\n", |round| format!("## Part 3\nRound {round}.\n"))),
    ("heading", ("## Part 3", |round| format!("## Part 3 {round}"))),
    ("title", ("title: ", |round| format!("title: {round} "))),
    ("description", ("tags:", |round| format!("description: Round {round}\ntags:"))),
    ("date", ("date: 2024", |round| format!("date: {}", 2000 + round))),
    ("weight", ("tags:", |round| format!("weight: {}\ntags:", 1 + round))),
    ("tag that others have", ("tags: [", |round| format!("tags: [t{}, ", 1 + round))),
    ("tag that no other has", ("tags: [", |round| format!("tags: [new{round}, "))),
    ("draft flag", ("tags:", |round| format!("draft: {}\ntags:", round % 2 == 0))),
    ("slug", ("tags:", |round| format!("slug: round-{round}\ntags:"))),
];

pub fn run(scratch: &Path, pages: usize) -> Result {
    let sample = Sample::prose(pages);
    let own = scratch.join("own");
    let hugo = scratch.join("hugo");
    sample.write(&own)?;
    sample.write_for_hugo(&hugo)?;
    let path = sample.path(pages / 2);
    let text = sample.page(pages / 2);
    for root in [own, hugo] {
        let mut site = Site::load(root)?;
        site.audit();
        for (work, (old, new)) in EDITS {
            let time = median(|round| {
                site = site.with_text(&path, &text.replacen(old, &new(round), 1));
                site.audit();
                Ok(())
            })?;
            report(&format!("{work}, {} site", site.dialect()), time, "");
        }
    }
    Ok(())
}
