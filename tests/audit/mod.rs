//! `deckle check`, run as its users run it.

mod external;
mod fixes;
mod formats;
mod log;
mod network;
mod rules;
mod settings;

use serde_json::Value;

use crate::support::Sandbox;

const SETTINGS: (&str, &str) = ("deckle.yaml", "title: Harbour\nbaseURL: https://example.org/\n");
const HOME: &str = "content/_index.md";

/// Each finding but `no-backlinks`, as `rule path:line`.
fn findings(site: &Sandbox, flags: &[&str]) -> Vec<String> {
    let run = site.run(&[&["check", "--format", "json"], flags].concat());
    let report: Value = serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{run:?}"));
    let all = report["findings"].as_array().unwrap().iter();
    let place = |it: &Value| format!("{} {}:{}", text(&it["rule"]), text(&it["path"]), it["line"]);
    all.filter(|finding| finding["rule"] != "no-backlinks").map(place).collect()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}
