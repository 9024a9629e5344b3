//! The audit on the command line.

mod fix;
mod github;
mod sarif;
mod text;

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use serde::Serialize;

use super::{Location, output, progress};
use crate::audit::{
    Auditor, BASELINE_FILE, Baseline, Exclusions, ExternalSummary, LinkFinding, Report,
};
use crate::generate::build_faults;
use crate::model::LoadOptions;
use crate::source::folders::UserFolders;
use crate::source::{Error, ErrorKind, Finding, Position, Result, Rule, Severity, counted, paths};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Report broken links, orphans and other findings
    Check(Arguments),
}

#[derive(clap::Args)]
pub struct Arguments {
    /// The site's folder
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Fail on warnings too
    #[arg(long)]
    strict: bool,
    /// Fix the links where only one thing can have been meant; `deckle undo` takes it back
    #[arg(long)]
    fix: bool,
    /// With --fix, print the change as a unified diff, and change nothing
    #[arg(long, requires = "fix", conflicts_with_all = ["write_baseline", "format"])]
    dry_run: bool,
    /// Ask other sites whether the pages that this one links to are still there
    #[arg(long, conflicts_with = "dry_run")]
    external: bool,
    /// List the info findings too, in place of their counts
    #[arg(long)]
    info: bool,
    /// Pages that may be orphans, by name, and paths or globs to leave out altogether
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    exclude: Vec<String>,
    /// A file with one such item on each line
    #[arg(long, value_name = "FILE")]
    exclude_file: Vec<PathBuf>,
    /// Leave out the findings in this file [default: .deckle-baseline.json in the site's root]
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Record today's errors and warnings as the baseline
    #[arg(long)]
    write_baseline: bool,
    /// Report what the baseline holds too
    #[arg(long, conflicts_with_all = ["baseline", "write_baseline"])]
    no_baseline: bool,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// Each finding with its line of source
    #[default]
    Text,
    /// Every finding, and a summary
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// SARIF 2.1.0, for code scanning
    Sarif,
}

#[derive(Default, Serialize)]
struct Summary {
    pages: usize,
    links: usize,
    errors: usize,
    warnings: usize,
    infos: usize,
    not_checked: usize,
    /// Findings that the baseline hides.
    baselined: usize,
    /// Findings that `--fix` would fix.
    fixable: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    external: Option<ExternalSummary>,
}

#[derive(Serialize)]
struct Json<'a> {
    findings: &'a [Finding],
    summary: &'a Summary,
}

impl Command {
    pub fn run(self, location: &Location) -> Result<ExitCode> {
        let Self::Check(arguments) = self;
        arguments.run(location)
    }
}

impl Arguments {
    fn run(self, location: &Location) -> Result<ExitCode> {
        let auditor = Auditor::excluding(self.exclusions()?);
        if self.fix {
            fix::run(location, self.folder.as_deref(), &auditor, self.dry_run)?;
        }
        if self.dry_run {
            return Ok(ExitCode::SUCCESS);
        }
        let site = location.load(self.folder.as_deref(), LoadOptions::default())?;
        let (mut report, of_build) = rayon::join(|| auditor.check(&site), || build_faults(&site));
        report.include(of_build);
        let mut external = None;
        if self.external {
            let cache = UserFolders::find().ok().map(|folders| folders.cache_of(site.root()));
            external =
                Some(progress::show(|progress| report.check_external(cache.as_deref(), progress)));
        }
        let baselined = self.apply_baseline(&mut report)?;
        let summary = Summary { baselined, external, ..Summary::of(&report) };
        self.print(&report, &summary)?;
        // Freeing a large site piece by piece would only delay the exit.
        std::mem::forget((site, auditor, report));
        let fails = summary.errors > 0 || (self.strict && summary.warnings > 0);
        Ok(if fails { ExitCode::FAILURE } else { ExitCode::SUCCESS })
    }

    fn exclusions(&self) -> Result<Exclusions> {
        let mut exclusions = Exclusions::default();
        for item in &self.exclude {
            exclusions.add(item)?;
        }
        for path in &self.exclude_file {
            let text =
                std::fs::read_to_string(path).map_err(|cause| Error::io("read", path, &cause))?;
            let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines());
            for (line, item) in lines.filter(|(_, item)| !item.trim_start().starts_with('#')) {
                let locate = |error: Error| {
                    error.in_file(path.to_string_lossy()).at(Position { line, column: 1 })
                };
                exclusions.add(item).map_err(locate)?;
            }
        }
        Ok(exclusions)
    }

    /// Gives the number of findings that it took out of the report.
    fn apply_baseline(&self, report: &mut Report) -> Result<usize> {
        let path =
            self.baseline.clone().unwrap_or_else(|| report.site().root().join(BASELINE_FILE));
        let baseline = if self.write_baseline {
            let baseline = Baseline::of(&report.findings);
            if self.baseline.is_none() {
                report.site().boundary().writable(BASELINE_FILE)?;
            }
            baseline.write(&path)?;
            output::say(format_args!(
                "Wrote {} to {}",
                counted(baseline.size(), "finding"),
                path.display()
            ));
            Some(baseline)
        } else if self.no_baseline {
            None
        } else if self.baseline.is_some() {
            Baseline::read_if_there(&path)?
        } else {
            Baseline::of_site(report.site())?
        };
        if baseline.is_none() && self.baseline.is_some() {
            let error = Error::of(
                ErrorKind::NotFound,
                format!("there is no baseline at {}", path.display()),
            );
            return Err(error.with_help("make it with --write-baseline"));
        }
        let before = report.findings.len();
        let mut left = baseline.unwrap_or_default().subtract_from(&mut report.findings);
        if !self.external {
            left.forget(Rule::ExternalLink);
        }
        let fixed = left.size();
        if fixed > 0 && self.exclude.is_empty() && self.exclude_file.is_empty() {
            let count = counted(fixed, "finding");
            output::say(format_args!(
                "The baseline has {count} to spare; --write-baseline tightens it"
            ));
        }
        Ok(before - report.findings.len())
    }

    fn print(&self, report: &Report, summary: &Summary) -> Result<()> {
        let is_listed = |finding: &&Finding| self.info || finding.severity != Severity::Info;
        let listed = report.findings.iter().filter(is_listed);
        let site = report.site();
        match self.format {
            Format::Json => output::print_json(&Json { findings: &report.findings, summary }),
            Format::Sarif => {
                output::print_json(&sarif::log(listed, &path_in_repository(site.root())))
            }
            Format::Github => output::print(|out| {
                github::write(out, listed, &path_in_repository(site.root()))?;
                writeln!(out, "{}", text::summary_line(summary))
            }),
            Format::Text => output::print(|out| {
                text::write_findings(out, site, listed, std::io::stdout().is_terminal())?;
                text::write_summary(out, report, summary, self.info)
            }),
        }
    }
}

impl Summary {
    fn of(report: &Report) -> Self {
        Self {
            pages: report.site().pages().filter(|(_, page)| page.file.is_some()).count(),
            links: report.link_count(),
            errors: report.count(Severity::Error),
            warnings: report.count(Severity::Warning),
            infos: report.count(Severity::Info),
            not_checked: report.not_checked(),
            fixable: report.link_findings().filter_map(LinkFinding::certain_fix).count(),
            ..Self::default()
        }
    }
}

/// The site's folder from the top of its Git repository, from where a code host counts paths.
fn path_in_repository(root: &Path) -> String {
    let top = paths::work_tree(root);
    top.and_then(|top| paths::in_site(&top, root)).unwrap_or_default()
}
