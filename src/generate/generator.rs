//! Building a site into its output folder, again and again.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use rayon::prelude::*;

use super::content::Shortcodes;
use super::engine::{Dependencies, Tools};
use super::output::{self, Permission, Stamp, Writer};
use super::publication::{Body, Publication};
use super::routes::Route;
use crate::audit;
use crate::site::Site;
use crate::source::{Approvals, Error, Finding, Position, Progress, Result, Rule, Severity};

/// Given the next snapshot of a site, it makes only the files that could have changed. The result
/// is byte for byte that of a first build.
pub struct Generator {
    tools: Tools,
    last: Option<LastBuild>,
}

#[derive(Clone, Debug, Default)]
pub struct BuildOptions {
    /// A folder to use instead of the site's own output folder.
    pub output: Option<PathBuf>,
    /// Accept a folder that holds files which no build wrote.
    pub force: bool,
    /// Remote content comes from the cache only.
    pub offline: bool,
    /// The commands that templates may run.
    pub approvals: Approvals,
}

/// What a build did.
#[derive(Clone, Debug, Default)]
pub struct Built {
    pub pages: usize,
    /// These three count files of every kind.
    pub written: usize,
    pub unchanged: usize,
    pub removed: usize,
    pub output: PathBuf,
    pub notices: Vec<String>,
    /// Findings that came to light in rendering. Those of links are the audit's to find.
    pub findings: Vec<Finding>,
}

impl Built {
    /// The findings of the build, but for those that the audit has at the same place.
    pub fn findings_beyond<'a>(
        &'a self,
        audited: &'a [Finding],
    ) -> impl Iterator<Item = &'a Finding> {
        let place = |it: &'a Finding| (&it.path, it.line, it.column, it.rule);
        let known: BTreeSet<_> = if self.findings.is_empty() {
            BTreeSet::new()
        } else {
            audited.iter().map(place).collect()
        };
        self.findings.iter().filter(move |finding| !known.contains(&place(finding)))
    }
}

struct LastBuild {
    publication: Publication,
    folder: PathBuf,
    /// The files are in the order of the publication's routes.
    files: Vec<Arc<BuiltFile>>,
}

/// One file of the output.
pub(super) struct BuiltFile {
    stamp: Stamp,
    /// If the file is a copy: its source, and the state that this was in.
    source: Option<(PathBuf, Option<Stamp>)>,
    dependencies: Dependencies,
}

impl Generator {
    /// `cache` is a folder in which to keep highlighted code and remote content between runs.
    pub fn new(cache: Option<PathBuf>) -> Self {
        Self::with_shortcodes(cache, Shortcodes::default())
    }

    /// A generator that knows shortcodes which are written in Rust.
    pub fn with_shortcodes(cache: Option<PathBuf>, shortcodes: Shortcodes) -> Self {
        Self { tools: Tools::new(cache, shortcodes), last: None }
    }

    /// After an error, the output folder is as it was.
    pub fn build(
        &mut self,
        site: &Site,
        options: &BuildOptions,
        progress: &Progress,
    ) -> Result<Built> {
        let folder = output::output_folder(site, options.output.as_deref())?;
        if site.findings().iter().any(stops_build) {
            // The site's `audit` settings may make less of the fault.
            refuse_misread(&audit::check(site).build_failures(false)?)?;
        }
        self.tools.offline = options.offline;
        self.tools.approvals = options.approvals.clone();
        let last = self.last.as_ref().filter(|last| last.folder == folder);
        let publication =
            Publication::new(site, &self.tools, last.map(|last| &last.publication), progress)?;
        let routes = &publication.routes().all;
        let paths: Vec<&str> = routes.iter().map(|(path, _)| path.as_str()).collect();
        let permission = if options.force {
            Permission::Forced
        } else if options.output.is_none() && !folder.starts_with(site.root()) {
            Permission::KeepOthers
        } else {
            Permission::Usual
        };
        let writer = Writer::open(&folder, &paths, permission)?;
        let files = make_all(&publication, &writer, last, progress)?;
        let (written, removed) = writer.commit(&paths)?;
        self.tools.renderer.save_cache();
        let is_page = |(_, route): &&(_, Route)| matches!(route, Route::Page { number: 1, .. });
        let built = Built {
            pages: routes.iter().filter(is_page).count(),
            unchanged: routes.len() - written,
            written,
            removed,
            output: folder.clone(),
            notices: publication.notices(),
            findings: findings(&publication, &files),
        };
        self.last = Some(LastBuild { publication, folder, files });
        Ok(built)
    }

    /// A file that a build did not make again is the very one of the build before.
    #[cfg(test)]
    pub(super) fn files(&self) -> Vec<Arc<BuiltFile>> {
        self.last.iter().flat_map(|last| last.files.clone()).collect()
    }

    #[cfg(test)]
    pub(super) fn made(&self, path: &str) -> Arc<BuiltFile> {
        let last = self.last.as_ref().unwrap();
        Arc::clone(&last.files[last.publication.routes().find(path).unwrap()])
    }
}

/// Whether a fault means that the site is not read as its author meant it. Publishing it could
/// then move pages, or let a draft out.
fn stops_build(finding: &Finding) -> bool {
    finding.severity == Severity::Error
        && matches!(
            finding.rule,
            Rule::Config | Rule::FrontMatter | Rule::UnreadableFile | Rule::Template
        )
}

fn refuse_misread(findings: &[Finding]) -> Result<()> {
    let mut faults = findings.iter().filter(|finding| stops_build(finding));
    let Some(first) = faults.next() else { return Ok(()) };
    let position = Position { line: first.line, column: first.column };
    let help = match faults.count() {
        0 => "mend it and build again".to_owned(),
        more => format!("`deckle check` lists this and {more} more"),
    };
    Err(Error::new(&first.message).in_file(&first.path).at(position).with_help(help))
}

fn make_all(
    publication: &Publication,
    writer: &Writer,
    last: Option<&LastBuild>,
    progress: &Progress,
) -> Result<Vec<Arc<BuiltFile>>> {
    let routes = &publication.routes().all;
    progress.begin("Building", routes.len());
    let make = |index: usize| {
        let (path, route) = &routes[index];
        progress.advance();
        let kept = last.and_then(|last| {
            let old = last.files.get(index)?;
            let is_current = publication.renderer.is_unchanged(
                *route,
                &old.dependencies,
                &*last.publication.renderer,
            ) && writer.stamp(path) == Some(old.stamp)
                && old
                    .source
                    .as_ref()
                    .is_none_or(|(source, stamp)| Stamp::of_file(source) == *stamp);
            is_current.then(|| Arc::clone(old))
        });
        kept.map_or_else(|| make_one(publication, writer, path, *route).map(Arc::new), Ok)
    };
    // Each stage reads the summaries that the one before has left, so no page is rendered twice.
    let stage = |index: usize| match routes[index].1 {
        Route::Page { id, .. } => u8::from(publication.site.page(id).is_list()),
        _ => 2,
    };
    let mut files = Vec::with_capacity(routes.len());
    for current in 0..=2 {
        let indices: Vec<usize> = (0..routes.len()).filter(|&i| stage(i) == current).collect();
        let made = indices.into_par_iter().map(|index| Ok((index, make(index)?)));
        files.extend(made.collect::<Result<Vec<_>>>()?);
    }
    files.sort_by_key(|(index, _)| *index);
    Ok(files.into_iter().map(|(_, made)| made).collect())
}

fn make_one(
    publication: &Publication,
    writer: &Writer,
    path: &str,
    route: Route,
) -> Result<BuiltFile> {
    let (body, dependencies) = publication.make(route)?;
    refuse_misread(&dependencies.findings)?;
    let (stamp, source) = match body {
        Body::Bytes(bytes) => (writer.write(path, &bytes)?, None),
        Body::File(source) => {
            let before = Stamp::of_file(&source);
            (writer.copy(path, &source)?, Some((source, before)))
        }
    };
    Ok(BuiltFile { stamp, source, dependencies })
}

fn findings(publication: &Publication, files: &[Arc<BuiltFile>]) -> Vec<Finding> {
    let of_site = publication.renderer.findings();
    let mut findings: Vec<_> =
        files.iter().flat_map(|made| &made.dependencies.findings).chain(of_site).cloned().collect();
    if let Some(error) = publication.unsupported.as_ref().filter(|error| error.path.is_some()) {
        // As a finding, its place can be jumped to.
        findings
            .push(Finding::from_error(Rule::Template, "", error).with_severity(Severity::Warning));
    }
    findings.sort_by(|a, b| (&a.path, a.line, a.column).cmp(&(&b.path, b.line, b.column)));
    findings.dedup();
    findings
}
