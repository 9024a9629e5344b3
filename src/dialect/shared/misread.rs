//! Keys that do not say what they seem to: look-alikes, and twins of which only one counts. A page
//! that one of them was meant to hold back stays unpublished, since publishing cannot be undone.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::Schedule;
use crate::front_matter::{Entry, Lookalike, Node, Value, plain_word};
use crate::model::{Document, Field, Keys, parse_date};
use crate::source::{Finding, Rule, Severity};

/// Warns of each key that passes for a known one, at the top, under `params` and in a cascade.
pub fn lookalike_keys(document: &Document, fields: &[Field]) -> Vec<Finding> {
    let root = &document.front_matter.root;
    let cascades = root.items_at("cascade").iter().flat_map(Node::entries);
    let mut findings = Vec::new();
    for entry in root.entries().iter().chain(root.entries_at("params")).chain(cascades) {
        let plain = plain_word(&entry.key);
        if plain == entry.key {
            continue;
        }
        let Some(field) = fields.iter().find(|field| field.key.eq_ignore_ascii_case(&plain)) else {
            continue;
        };
        let odd = Lookalike::first_in(&entry.key)
            .map_or_else(|| "a space or a quote".to_owned(), Lookalike::describe);
        let message = format!("this key looks like `{}`, but holds {odd}; retype it", field.key);
        findings.push(warning(document, entry, message));
    }
    findings
}

impl Schedule {
    /// Holds the page back if a misread key was meant to, and says so in `findings`, which are
    /// those of the page's keys.
    pub fn apply_misread_keys(
        &mut self,
        keys: Keys<'_>,
        document: &Document,
        clock: (&TimeZone, Timestamp),
        findings: &mut Vec<Finding>,
    ) {
        let front_matter = &document.front_matter;
        let own = front_matter.root.entries();
        let twins = front_matter.overridden.iter();
        let misread = own.iter().filter(|entry| is_misread(entry, &front_matter.root));
        for entry in misread.chain(twins) {
            if self.hold(entry, keys, clock) {
                report_hold(document, entry, findings);
            }
        }
        // The page that a cascade is written in has the finding about it.
        for layer in keys.inherited {
            for entry in layer.entries().iter().filter(|entry| is_misread(entry, layer)) {
                if front_matter.root.get(&plain_word(&entry.key)).is_none() {
                    self.hold(entry, keys, clock);
                }
            }
        }
    }

    /// Does what `entry` was meant to, if that holds back a page that nothing else does.
    fn hold(&mut self, entry: &Entry, keys: Keys<'_>, (zone, now): (&TimeZone, Timestamp)) -> bool {
        let written = entry.node.text().unwrap_or_default();
        let value = plain_word(&written);
        let date = parse_date(&value, zone).ok();
        let is_future = |date: &jiff::ZonedDateTime| date.timestamp() > now;
        let key = plain_word(&entry.key).to_ascii_lowercase();
        let starts = key == "publishdate" || (key == "date" && keys.get("publishDate").is_none());
        if key == "draft" && !self.draft {
            self.draft = Node::from(Value::from(&*value)).flag() == Some(true);
            return self.draft;
        }
        if starts && date.as_ref().is_some_and(is_future) && !self.from.iter().any(is_future) {
            self.from = date;
            return true;
        }
        let has_expired = date.as_ref().is_some_and(|date| !is_future(date));
        if key == "expirydate" && has_expired && self.until.iter().all(is_future) {
            self.until = date;
            return true;
        }
        false
    }
}

/// Whether `entry` of `map` is about publishing, and is not read as it looks.
fn is_misread(entry: &Entry, map: &Node) -> bool {
    let key = plain_word(&entry.key);
    let mut names = ["draft", "publishDate", "date", "expiryDate"].into_iter();
    let Some(name) = names.find(|name| name.eq_ignore_ascii_case(&key)) else { return false };
    let is_twin = map
        .entries()
        .iter()
        .any(|other| other.key != entry.key && other.key.eq_ignore_ascii_case(name));
    let is_odd_value = entry.node.text().is_some_and(|text| plain_word(&text) != text);
    key != entry.key || is_twin || is_odd_value
}

fn report_hold(document: &Document, entry: &Entry, findings: &mut Vec<Finding>) {
    const HELD: &str = "until then it holds the page back";
    let range = entry.key_range.start..entry.node.range.end;
    if let Some(finding) = findings.iter_mut().find(|it| range.contains(&it.range.start)) {
        finding.message = format!("{}; {HELD}", finding.message);
        return;
    }
    let key = plain_word(&entry.key);
    let message = format!("`{key}` is given again with another value; keep one; {HELD}");
    findings.push(warning(document, entry, message));
}

fn warning(document: &Document, entry: &Entry, message: String) -> Finding {
    let finding = document.file.finding(Rule::FrontMatter, entry.key_range.clone(), message);
    finding.with_severity(Severity::Warning)
}
