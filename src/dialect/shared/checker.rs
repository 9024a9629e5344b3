//! Reading settings while noting each wrong value with its line.

use crate::front_matter::Node;
use crate::model::FieldKind;
use crate::source::{Finding, Rule, Severity, SourceFile};

pub struct Checker<'a> {
    pub file: &'a SourceFile,
    pub findings: Vec<Finding>,
}

impl<'a> Checker<'a> {
    pub fn new(file: &'a SourceFile) -> Self {
        Self { file, findings: Vec::new() }
    }

    pub fn refuse(&mut self, node: &Node, key: &str, violation: &str) {
        let message = format!("`{key}` is not valid: {violation}");
        self.findings.push(self.file.finding(Rule::Config, node.range.clone(), message));
    }

    /// The value of `key`, if it is there and of this kind.
    pub fn value<'n>(&mut self, map: &'n Node, key: &str, kind: FieldKind) -> Option<&'n Node> {
        let node = map.get(key)?;
        let Some(violation) = kind.violation(node) else { return Some(node) };
        self.refuse(node, key, &violation);
        None
    }

    /// Text that is not empty.
    pub fn text(&mut self, map: &Node, key: &str) -> Option<String> {
        Some(self.value(map, key, FieldKind::Text)?.text()?.into_owned())
            .filter(|text| !text.is_empty())
    }

    pub fn flag(&mut self, map: &Node, key: &str) -> Option<bool> {
        self.value(map, key, FieldKind::Flag)?.flag()
    }

    pub fn map<'n>(&mut self, map: &'n Node, key: &str) -> Option<&'n Node> {
        let node = map.get(key)?;
        if !node.is_map() {
            self.refuse(node, key, "it must be a map of `name: value` lines");
            return None;
        }
        Some(node)
    }

    /// Text that `parse` accepts. Its error says what to write instead.
    pub fn read<T>(
        &mut self,
        map: &Node,
        key: &str,
        parse: impl Fn(&str) -> Result<T, &'static str>,
    ) -> Option<T> {
        let text = self.text(map, key)?;
        let node = map.get(key)?;
        match parse(&text) {
            Ok(value) => Some(value),
            Err(violation) => {
                self.refuse(node, key, violation);
                None
            }
        }
    }

    /// Unknown keys are tolerated, but one that is a slip away from a known key gets a hint.
    pub fn near_misses(&mut self, map: &Node, known: &[&str]) {
        for entry in map.entries() {
            let distance =
                |key: &str| strsim::osa_distance(&key.to_lowercase(), &entry.key.to_lowercase());
            if let Some(key) =
                known.iter().min_by_key(|key| distance(key)).filter(|key| distance(key) == 1)
            {
                let message = format!(
                    "`{}` is not a setting and does nothing; did you mean `{key}`?",
                    entry.key
                );
                let finding = self.file.finding(Rule::Config, entry.key_range.clone(), message);
                self.findings.push(finding.with_severity(Severity::Info));
            }
        }
    }
}
