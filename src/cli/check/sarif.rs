//! Findings as a SARIF 2.1.0 log, within what GitHub's code scanning accepts.

use foldhash::HashMap;
use serde_json::{Value, json};
use xxhash_rust::xxh3::xxh3_64;

use super::text::full_message;
use crate::cli::output;
use crate::source::{Finding, Rule, Severity, counted, paths};

/// GitHub refuses the whole log if a run has more results.
const RESULT_LIMIT: usize = 25_000;
/// The most characters that GitHub takes in a description.
const TEXT_LIMIT: usize = 1024;

/// `folder` is the site's root from the top of the repository.
pub fn log<'a>(findings: impl Iterator<Item = &'a Finding>, folder: &str) -> Value {
    let mut findings: Vec<&Finding> = findings.collect();
    findings.sort_by_key(|finding| finding.severity);
    let (kept, left_out) = findings.split_at(findings.len().min(RESULT_LIMIT));
    let mut notifications = Vec::new();
    if !left_out.is_empty() {
        let notice = left_out_notice(left_out);
        output::say(format_args!("note: {notice}"));
        notifications.push(json!({ "level": "warning", "message": message(&notice) }));
    }
    let driver = json!({
        "name": "deckle",
        "version": env!("CARGO_PKG_VERSION"),
        "rules": Rule::ALL.iter().copied().map(descriptor).collect::<Value>(),
    });
    let mut seen = HashMap::default();
    let results = kept.iter().map(|it| result(it, folder, &fingerprint(it, &mut seen)));
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": driver },
            "invocations": [{
                "executionSuccessful": true,
                "toolExecutionNotifications": notifications,
            }],
            "columnKind": "unicodeCodePoints",
            "results": results.collect::<Value>(),
        }],
    })
}

fn left_out_notice(left_out: &[&Finding]) -> String {
    let kinds =
        [(Severity::Error, "error"), (Severity::Warning, "warning"), (Severity::Info, "note")];
    let mut counts = Vec::new();
    for (severity, noun) in kinds {
        let count = left_out.iter().filter(|finding| finding.severity == severity).count();
        if count > 0 {
            counts.push(counted(count, noun));
        }
    }
    format!(
        "code scanning takes 25,000 results, so the log leaves out {}; --format json has them all",
        counts.join(", ")
    )
}

fn descriptor(rule: Rule) -> Value {
    let name = rule.name();
    let description = rule.description();
    let severity = rule.default_severity().name();
    let help = format!(
        "{description} Run `deckle check` to see each finding with its line of source. To change \
         the severity of {name} or turn it off, name it under `audit:` in deckle.yaml."
    );
    json!({
        "id": name,
        "name": name,
        "shortDescription": message(description),
        "fullDescription": message(&format!("{description} Its usual severity is {severity}.")),
        "help": message(&help),
        "defaultConfiguration": { "level": level(rule.default_severity()) },
    })
}

fn result(finding: &Finding, folder: &str, fingerprint: &str) -> Value {
    // A colon in the first part would make a scheme of it.
    let uri = paths::percent_encode(&paths::join(folder, &finding.path)).replace(':', "%3A");
    let region = json!({
        "startLine": finding.line,
        "startColumn": finding.column,
        "endLine": finding.line,
        "endColumn": finding.column + width(finding),
    });
    json!({
        "ruleId": finding.rule.name(),
        "ruleIndex": Rule::ALL.iter().position(|rule| *rule == finding.rule),
        "level": level(finding.severity),
        "message": message(&full_message(finding)),
        "locations": [{
            "physicalLocation": { "artifactLocation": { "uri": uri }, "region": region },
        }],
        "partialFingerprints": { "deckleFinding/v1": fingerprint },
    })
}

/// The characters of the target, if the finding marks just that. Otherwise it marks a point.
fn width(finding: &Finding) -> usize {
    match &finding.target {
        Some(target) if target.len() == finding.range.len() && !target.contains('\n') => {
            target.chars().count()
        }
        _ => 0,
    }
}

/// Names a finding without its line, so that an alert outlives edits above it.
/// `seen` counts the findings that are otherwise alike.
fn fingerprint(finding: &Finding, seen: &mut HashMap<u64, usize>) -> String {
    let subject = finding.target.as_ref().unwrap_or(&finding.message);
    let hash = xxh3_64([finding.rule.name(), &finding.path, subject].join("\0").as_bytes());
    let count = seen.entry(hash).or_default();
    *count += 1;
    format!("{hash:016x}:{count}")
}

/// A brace is written twice, since `{0}` is a placeholder.
fn message(text: &str) -> Value {
    let copies = |character| if matches!(character, '{' | '}') { 2 } else { 1 };
    let fits = text.chars().map(copies).sum::<usize>() <= TEXT_LIMIT;
    let mut written = String::new();
    let mut length = 0;
    for character in text.chars() {
        length += copies(character);
        if !fits && length >= TEXT_LIMIT {
            written.push('…');
            break;
        }
        written.extend(std::iter::repeat_n(character, copies(character)));
    }
    json!({ "text": written })
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Info => "note",
        severity => severity.name(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn past_the_limit_errors_are_kept_and_the_log_says_what_is_not() {
        let warning = Finding::about_file(Rule::Orphan, "a.md", "alone");
        let error = Finding::about_file(Rule::BrokenLink, "z.md", "gone");
        let log = log(std::iter::repeat_n(&warning, RESULT_LIMIT + 1).chain([&error]), "");
        let run = &log["runs"][0];
        assert_eq!(run["results"].as_array().unwrap().len(), RESULT_LIMIT);
        assert_eq!(run["results"][0]["ruleId"], "broken-link");
        assert_ne!(
            run["results"][1]["partialFingerprints"],
            run["results"][2]["partialFingerprints"]
        );
        let notice = &run["invocations"][0]["toolExecutionNotifications"][0]["message"]["text"];
        assert!(notice.as_str().unwrap().contains("leaves out 2 warnings;"), "{notice}");
    }

    #[test]
    fn a_long_message_is_cut_between_pairs_of_braces() {
        assert_eq!(message("tide{0}")["text"], "tide{{0}}");
        assert_eq!(message(&"{".repeat(600))["text"], "{".repeat(1022) + "…");
    }
}
