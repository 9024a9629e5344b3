//! What would stop or spoil a build, found without building anything.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::engines;
use super::theme::settings_and_words;
use crate::front_matter::{Format, FrontMatter};
use crate::site::{Site, encoding_finding};
use crate::source::{Finding, Rule, Severity};

/// The first of the site's templates that does not parse, and the faults of its data and i18n
/// files. The audit reads none of these.
pub fn build_faults(site: &Site) -> Vec<Finding> {
    let checked = engines::for_site(site).check(site);
    let reads_data = checked.as_ref().is_ok_and(|checked| checked.reads_data);
    let template = checked.err().filter(|error| error.path.is_some());
    let mut paths: BTreeSet<String> = settings_and_words(site).into_iter().collect();
    paths.extend(site.files().under("data").map(|(_, path)| path.to_owned()));
    // A build that stops at a theme's settings has named that fault.
    paths.retain(|path| template.as_ref().is_none_or(|error| error.path.as_ref() != Some(path)));
    let faults = paths.par_iter().flat_map_iter(|path| {
        // Only data that a template asks for stops a build.
        let stops_build = reads_data && path.starts_with("data/");
        let worst = if stops_build { Severity::Error } else { Severity::Warning };
        file_faults(site, path).into_iter().map(move |finding| {
            let severity = finding.severity.max(worst);
            finding.with_severity(severity)
        })
    });
    let mut findings: Vec<Finding> = faults.collect();
    findings.extend(template.map(|error| Finding::from_error(Rule::Template, "", &error)));
    findings
}

fn file_faults(site: &Site, path: &str) -> Vec<Finding> {
    let Some(format) = Format::of_file(path) else { return Vec::new() };
    let file = match site.read(path) {
        Ok(file) => file,
        Err(error) => return vec![Finding::from_error(Rule::UnreadableFile, path, &error)],
    };
    let read = FrontMatter::of_file(&file.text, format).or_lenient(&file.text);
    let problems = read.findings.iter().map(|problem| file.report(Rule::Config, problem));
    problems.chain(encoding_finding(&file)).collect()
}
