//! The limits that Tera does not set itself.
//!
//! Tera bounds expressions and nested blocks. But it recurses once for each `elif`, `include` and
//! `extends`, and an overflow of the stack cannot be caught, so those are counted before it runs.

use std::collections::BTreeMap;

use crate::generate::templating::tags::{self, Tag};
use crate::source::{Result, SourceFile};

const ELIF_LIMIT: usize = 500;
const FILE_DEPTH_LIMIT: usize = 32;
/// Files that each include the next one twice would double the work at every level.
const INCLUDE_LIMIT: usize = 100_000;

/// What a template takes in, through every level.
#[derive(Clone, Copy, Default)]
struct Extent {
    depth: usize,
    includes: usize,
}

struct Walk<'a> {
    files: &'a BTreeMap<&'a str, &'a SourceFile>,
    finished: BTreeMap<&'a str, Extent>,
    open: Vec<&'a str>,
}

/// `files` maps the names of templates to their sources.
pub fn check(files: &BTreeMap<&str, &SourceFile>) -> Result<()> {
    let mut walk = Walk { files, finished: BTreeMap::new(), open: Vec::new() };
    for (name, file) in files {
        walk.visit(name, file)?;
    }
    Ok(())
}

impl<'a> Walk<'a> {
    fn visit(&mut self, name: &'a str, file: &'a SourceFile) -> Result<Extent> {
        if let Some(extent) = self.finished.get(name) {
            return Ok(*extent);
        }
        let tags = tags::scan(&file.text);
        check_branches(file, &tags)?;
        self.open.push(name);
        let mut extent = Extent::default();
        for tag in tags.iter().filter(|tag| matches!(tag.keyword(), Some("include" | "extends"))) {
            let inner = self.follow(file, tag)?;
            extent.depth = extent.depth.max(inner.depth + 1);
            extent.includes += inner.includes + 1;
            if extent.includes > INCLUDE_LIMIT {
                let message = format!("this leads to more than {INCLUDE_LIMIT} includes");
                return Err(file.error(tag.at, message).with_help("include each file less often"));
            }
        }
        self.open.pop();
        self.finished.insert(name, extent);
        Ok(extent)
    }

    fn follow(&mut self, file: &SourceFile, tag: &Tag) -> Result<Extent> {
        let files = self.files;
        // Tera reports a name that is missing or unknown.
        let Some((name, used)) = tag.included().and_then(|name| files.get_key_value(&*name)) else {
            return Ok(Extent::default());
        };
        if self.open.contains(name) {
            let error = file.error(tag.at, format!("{name} includes or extends itself"));
            return Err(error.with_help("break the circle, or use a component, which may recurse"));
        }
        if self.open.len() <= FILE_DEPTH_LIMIT {
            let extent = self.visit(name, used)?;
            if self.open.len() + extent.depth <= FILE_DEPTH_LIMIT {
                return Ok(extent);
            }
        }
        let message =
            format!("templates include or extend others more than {FILE_DEPTH_LIMIT} deep");
        Err(file.error(tag.at, message).with_help("join some of the files"))
    }
}

/// The `elif` of every `if` that is still open count together, since they share the stack.
fn check_branches(file: &SourceFile, tags: &[Tag]) -> Result<()> {
    let mut counts_before = Vec::new();
    let mut count = 0;
    for tag in tags {
        match tag.keyword().unwrap_or_default() {
            "if" => counts_before.push(count),
            "elif" => count += 1,
            "endif" => count = counts_before.pop().unwrap_or_default(),
            _ => {}
        }
        if count > ELIF_LIMIT {
            let error =
                file.error(tag.at, format!("more than {ELIF_LIMIT} `elif` are chained here"));
            return Err(error.with_help("look the value up in a map, or split the chain"));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nested_chains_add_up_and_finished_ones_do_not() {
        let chain = format!("{{% if a %}}{}", "{% elif a %}".repeat(ELIF_LIMIT - 1));
        let fits = |text: String| {
            let file = SourceFile::new("a.html", text, Default::default());
            check(&BTreeMap::from([("a.html", &file)])).is_ok()
        };
        assert!(fits(format!("{chain}{{% endif %}}").repeat(3)));
        assert!(!fits(chain.repeat(2)));
    }
}
