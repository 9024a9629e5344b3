//! Findings as a SARIF 2.1.0 log.

use serde_json::{Value, json};

use super::text::full_message;
use crate::source::{Finding, Rule, Severity, paths};

/// `folder` is the site's root from the top of the repository.
pub fn log<'a>(findings: impl Iterator<Item = &'a Finding>, folder: &str) -> Value {
    let rules = Rule::ALL.iter().map(|rule| {
        json!({
            "id": rule.name(),
            "shortDescription": { "text": rule.description() },
            "defaultConfiguration": { "level": level(rule.default_severity()) },
        })
    });
    let driver = json!({
        "name": "deckle",
        "version": env!("CARGO_PKG_VERSION"),
        "rules": rules.collect::<Value>(),
    });
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": driver },
            "columnKind": "unicodeCodePoints",
            "results": findings.map(|finding| result(finding, folder)).collect::<Value>(),
        }],
    })
}

fn result(finding: &Finding, folder: &str) -> Value {
    // A colon in the first part would make a scheme of it.
    let uri = paths::percent_encode(&paths::join(folder, &finding.path)).replace(':', "%3A");
    json!({
        "ruleId": finding.rule.name(),
        "ruleIndex": Rule::ALL.iter().position(|rule| *rule == finding.rule),
        "level": level(finding.severity),
        "message": { "text": full_message(finding) },
        "locations": [{
            "physicalLocation": {
                "artifactLocation": { "uri": uri },
                "region": { "startLine": finding.line, "startColumn": finding.column },
            },
        }],
    })
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Info => "note",
        severity => severity.name(),
    }
}
