//! How the real binary reads each kind of site.

mod command_line;
mod hugo;
mod library;
mod native;
mod odd_input;

use std::collections::BTreeMap;

use serde_json::Value;

use crate::support::Sandbox;

/// A page with this YAML front matter.
fn page(front_matter: &str) -> String {
    format!("---\n{front_matter}\n---\n")
}

/// `deckle list` for a site.
struct Listing(Value);

impl Listing {
    fn of(files: &[(&str, &str)]) -> Self {
        Self(Sandbox::new(files).json("list"))
    }

    fn published(&self) -> impl Iterator<Item = &Value> {
        self.0["pages"].as_array().unwrap().iter().filter(|page| page["published"] == true)
    }

    fn urls(&self) -> Vec<&str> {
        self.published().map(|page| page["url"].as_str().unwrap()).collect()
    }

    /// The URL of each published source.
    fn by_path(&self) -> BTreeMap<&str, &str> {
        self.published()
            .filter_map(|page| Some((page["path"].as_str()?, page["url"].as_str()?)))
            .collect()
    }

    #[track_caller]
    fn at(&self, url: &str) -> &Value {
        self.published()
            .find(|page| page["url"] == url)
            .unwrap_or_else(|| panic!("no {url} in {:?}", self.urls()))
    }

    /// The tree as indented lines of number and title.
    fn tree(&self) -> Vec<String> {
        fn add(rows: &Value, indent: &str, lines: &mut Vec<String>) {
            for row in rows.as_array().unwrap() {
                let label = format!(
                    "{} {}",
                    row["number"].as_str().unwrap(),
                    row["title"].as_str().unwrap()
                );
                lines.push(format!("{indent}{}", label.trim()));
                add(&row["children"], &format!("{indent}  "), lines);
            }
        }
        let mut lines = Vec::new();
        add(&self.0["tree"], "", &mut lines);
        lines
    }
}

/// What `deckle check` reports under `rules`, as "rule severity path:line".
fn findings(site: &Sandbox, rules: &[&str]) -> Vec<String> {
    let report = site.json("check");
    let wanted = report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|found| rules.iter().any(|rule| found["rule"] == *rule));
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    wanted
        .map(|found| {
            format!(
                "{} {} {}:{}",
                text(&found["rule"]),
                text(&found["severity"]),
                text(&found["path"]),
                found["line"]
            )
        })
        .collect()
}
