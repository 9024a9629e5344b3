//! Running Deckle's own generator, the same one as behind `deckle build`.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Instant;

use super::{Build, BuildStatus, OutputRow, command};
use crate::generate::{BuildOptions, Built, Generator};
use crate::site::Change;
use crate::source::{Error, ErrorKind, Finding, Progress, Result, Severity, counted, log, paths};
use crate::tui::app::App;
use crate::tui::dialogs::{Confirm, Notice};

/// A site with fewer files is read again before a build, in case an event was missed.
const QUICKLY_READ: usize = 1000;

pub fn start(app: &mut App) -> Result<()> {
    run(app, false)
}

fn run(app: &mut App, force: bool) -> Result<()> {
    let progress = Arc::new(Progress::default());
    let started = Instant::now();
    app.panes.get_mut::<Build>().enter(BuildStatus::Building(Arc::clone(&progress)), Vec::new());

    let site = Arc::clone(&app.model.site);
    let reloads: Vec<String> = match site.files().paths.len() {
        ..QUICKLY_READ => vec![String::new()],
        _ => app
            .files
            .documents
            .unsaved_paths()
            .into_iter()
            .chain(app.model.pending_paths())
            .collect(),
    };
    let kept = app.panes.get_mut::<Build>().generator.take();
    let cache = app.model.folders().cache_of(app.model.root());
    let audited = Arc::clone(&app.model.findings);
    let approvals = command::approvals(app);
    let options = BuildOptions { force, approvals: approvals.clone(), ..BuildOptions::default() };
    let build = move || {
        let mut generator = kept.unwrap_or_else(|| Generator::new(Some(cache)));
        let is_audited = reloads.is_empty() && Arc::ptr_eq(&audited.site, &site);
        let site = site.with_changes(reloads.into_iter().map(Change::Reload).collect());
        let report = match &audited.report {
            Some(report) if is_audited => Cow::Borrowed(report),
            _ => Cow::Owned(audited.auditor.check(&site)),
        };
        let failures = report.build_failures(false)?;
        if !failures.is_empty() {
            return Ok((generator, None, rows(&[], failures)));
        }
        let built =
            crate::tui::jobs::in_background(|| generator.build(&site, &options, &progress))?;
        let findings = report.findings.iter().chain(built.findings_beyond(&report.findings));
        let rows = rows(&built.notices, findings.cloned().collect());
        Ok((generator, Some(built), rows))
    };
    app.jobs.spawn("Building", build, move |app, outcome| {
        let failed =
            BuildStatus::Failed("The build failed, and the last output is as it was".into());
        match outcome {
            Ok((generator, built, rows)) => {
                let done =
                    built.map(|built| BuildStatus::Done(summary(app, &built, &rows, started)));
                app.panes.get_mut::<Build>().enter(done.unwrap_or(failed), rows);
                app.panes.get_mut::<Build>().generator = Some(generator);
                if let Some(command) = approvals.last_refused() {
                    offer_approval(app, command);
                }
            }
            Err(error) => {
                log::error(&error);
                app.panes.get_mut::<Build>().enter(failed, vec![OutputRow::from(&error)]);
                offer_force(app, &error);
            }
        }
        Ok(())
    });
    Ok(())
}

fn offer_approval(app: &mut App, command: String) {
    app.dialogs.notify(Notice::new("The site's theme needs a program. Approve it?", move |app| {
        command::ask_to_approve(app, command.clone(), |app, _| super::when_saved(app, start));
        Ok(())
    }));
}

/// The refusal names a flag, which here has to be a question.
fn offer_force(app: &mut App, error: &Error) {
    if error.kind() == ErrorKind::NeedsForce {
        let message = format!(
            "{}.\nFiles with the names that the build uses would be replaced.",
            error.message
        );
        app.dialogs.notify(Notice::new(
            "The output folder holds other files. Build into it?",
            move |app| {
                let question = Confirm::new("Build", &*message).without_default();
                app.show(question.choice('F', "Build into it all the same", |app| run(app, true)));
                Ok(())
            },
        ));
    }
}

fn summary(app: &App, built: &Built, rows: &[OutputRow], started: Instant) -> String {
    let folder = paths::in_site(app.model.root(), &built.output)
        .unwrap_or_else(|| built.output.display().to_string());
    let time = started.elapsed().as_millis();
    let mut text = format!("{} in {time} ms → {folder}/", counted(built.pages, "page"));
    text += &format!(" · {} written", counted(built.written, "file"));
    match rows.iter().filter(|row| row.place.is_some()).count() {
        0 => text,
        problems => format!("{text} · {}", counted(problems, "problem")),
    }
}

/// Notices, then errors, then warnings.
fn rows(notices: &[String], mut findings: Vec<Finding>) -> Vec<OutputRow> {
    let notice = |text: &String| OutputRow {
        severity: Some(Severity::Info),
        text: text.clone(),
        place: None,
    };
    findings.retain(|finding| finding.severity != Severity::Info);
    findings.sort_by(|a, b| {
        (a.severity, &a.path, a.line, a.column).cmp(&(b.severity, &b.path, b.line, b.column))
    });
    findings.dedup_by(|a, b| {
        (a.rule, &a.path, a.line, a.column) == (b.rule, &b.path, b.line, b.column)
    });
    notices.iter().map(notice).chain(findings.iter().map(OutputRow::from)).collect()
}
