//! `deckle build`.

use std::path::PathBuf;
use std::time::Instant;

use super::{Publishing, cache_of, shown};
use crate::audit;
use crate::cli::{Location, output, progress};
use crate::generate::{BuildOptions, Generator, build_faults};
use crate::model::LoadOptions;
use crate::source::{Error, Finding, Result, Rule, Severity, counted, log};

/// More would scroll the result out of sight.
const MAX_LISTED: usize = 20;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    publishing: Publishing,
    /// Write into this folder [default: public/ in the site's root]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Publish drafts too
    #[arg(short = 'D', long)]
    drafts: bool,
    /// Publish pages that are dated in the future too
    #[arg(short = 'F', long)]
    future: bool,
    /// Publish pages that have expired too
    #[arg(short = 'E', long)]
    expired: bool,
    /// Write nothing if the site has broken links or other errors
    #[arg(long)]
    strict: bool,
    /// Write into a folder that holds files which no build wrote
    #[arg(long)]
    force: bool,
}

impl Arguments {
    pub fn run(self, location: &Location) -> Result<()> {
        let start = Instant::now();
        let Self { drafts, future, expired, force, .. } = self;
        let site = self
            .publishing
            .load(location, LoadOptions { drafts, future, expired, ..LoadOptions::default() })?;
        let mut report = audit::check(&site);
        if self.strict {
            report.include(build_faults(&site));
        }
        let failures = report.build_failures(self.strict)?;
        if !failures.is_empty() {
            list(&failures);
            let message =
                format!("nothing was built, because of {}", counted(failures.len(), "fault"));
            return Err(Error::new(message).with_help("`deckle check` shows each in its place"));
        }
        let mut generator = Generator::new(cache_of(&site));
        let options = BuildOptions {
            output: self.output,
            force,
            offline: self.publishing.offline,
            approvals: self.publishing.approvals(&site)?,
        };
        let timer = log::Timer::start();
        let built = progress::show(|progress| generator.build(&site, &options, progress))?;
        timer.finish(format_args!("built {} pages and wrote {} files", built.pages, built.written));
        // Orphans are a matter of the site's shape, and would drown the findings in its pages.
        let of_audit = report.findings.iter().filter(|finding| finding.rule != Rule::Orphan);
        list(built.findings_beyond(&report.findings).chain(of_audit));
        for notice in &built.notices {
            output::say(format_args!("note: {notice}"));
        }
        output::print(|out| {
            let pages = counted(built.pages, "page");
            let folder = shown(&built.output);
            write!(out, "Built {pages} into {folder} in {} ms: ", start.elapsed().as_millis())?;
            let written = counted(built.written, "file");
            writeln!(
                out,
                "{written} written, {} unchanged, {} removed",
                built.unchanged, built.removed
            )
        })?;
        // Freeing a large site piece by piece would only delay the exit.
        std::mem::forget((site, report, generator));
        Ok(())
    }
}

/// Errors first, then warnings.
fn list<'a>(findings: impl IntoIterator<Item = &'a Finding>) {
    let mut findings: Vec<_> =
        findings.into_iter().filter(|it| it.severity != Severity::Info).collect();
    findings.sort_by_key(|finding| finding.severity);
    for finding in findings.iter().take(MAX_LISTED) {
        let hint = finding.suggestion.as_ref().map(|meant| format!("; did you mean {meant}?"));
        output::say(format_args!(
            "{}: {finding}{}",
            finding.severity.name(),
            hint.unwrap_or_default()
        ));
    }
    if findings.len() > MAX_LISTED {
        let more = findings.len() - MAX_LISTED;
        output::say(format_args!("… and {more} more; `deckle check` lists them all"));
    }
}
