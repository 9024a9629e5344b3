//! Quick fixes: what can be done about one finding.

use std::sync::Arc;

use super::{missing_page, travel};
use crate::audit::{self, Edits, Exemption, LinkFinding, Report};
use crate::markdown::Link;
use crate::refactor::{self, FileChange, NewPage, Plan};
use crate::site::{LinkSource, Site};
use crate::source::{Error, Finding, Result, Rule, Severity, Splice, counted};
use crate::tui::app::App;
use crate::tui::dialogs::{Item, Picker, pick_page};
use crate::tui::editor::Run;
use crate::tui::model::{Findings, when_audited};
use crate::tui::{files, plans};

type Action = Box<dyn Fn(&mut App) -> Result<()>>;

/// The fixes for one finding of a current audit.
struct Offers<'a> {
    report: &'a Report,
    finding: &'a Finding,
    items: Vec<Item>,
    actions: Vec<Action>,
}

pub fn is_on_problem(app: &App) -> bool {
    app.document().is_some_and(|document| {
        let mut own = app.model.findings.of_file(document.path()).iter();
        let line = document.editor.row() + 1;
        app.is_in_buffer() && own.any(|it| it.line == line && it.severity != Severity::Info)
    })
}

pub fn offer_here(app: &mut App) -> Result<()> {
    let site = app.current_site()?;
    let cursor = app.document().ok_or_else(App::no_page)?.editor.cursor();
    offer_at(app, travel::link_here(app, &site).map_or(cursor, |link| link.range.start))
}

/// Takes the nearest finding in the line of `offset`, or else one about the page as a whole.
pub fn offer_at(app: &mut App, offset: usize) -> Result<()> {
    when_audited(app, move |app, findings| offer_nearest(app, &findings, offset))
}

fn offer_nearest(app: &mut App, findings: &Findings, offset: usize) -> Result<()> {
    let document = app.document().ok_or_else(App::no_page)?;
    let line = document.editor.lines().row_at(offset) + 1;
    let own = findings.of_file(document.path());
    let distance =
        |it: &&Finding| it.range.start.saturating_sub(offset) + offset.saturating_sub(it.range.end);
    let in_line =
        own.iter().filter(|it| it.line == line && it.range != (0..0)).min_by_key(distance);
    let of_page = || own.iter().find(|it| it.range == (0..0) && it.rule != Rule::NoBacklinks);
    let finding = in_line.or_else(of_page).ok_or_else(|| {
        Error::new("there is no problem in this line")
            .with_help(format!("{} goes to the next one", app.key_for("problems.next")))
    })?;
    offer(app, finding)
}

pub fn offer(app: &mut App, finding: &Finding) -> Result<()> {
    let finding = finding.clone();
    when_audited(app, |app, findings| {
        let site = Arc::clone(&findings.site);
        let work = move || {
            let sources = site.link_sources();
            let page = link_of(&sources, &finding)
                .and_then(|(source, link)| missing_page::wanted_by(&site, source, link));
            Ok((finding, page))
        };
        plans::prepare(app, work, move |app, (finding, page)| {
            show_offers(app, &findings, &finding, page)
        });
        Ok(())
    })
}

/// `missing` is the page that the finding's link asks for, if there is one.
fn show_offers(
    app: &mut App,
    findings: &Findings,
    finding: &Finding,
    missing: Option<NewPage>,
) -> Result<()> {
    let report =
        findings.report.as_ref().filter(|report| report.in_file(&finding.path).contains(finding));
    let report = report
        .ok_or_else(|| Error::new("this problem has just changed").with_help("pick it again"))?;
    let mut offers = Offers { report, finding, items: Vec::new(), actions: Vec::new() };
    match report.link_findings().find(|link| link.finding == *finding) {
        Some(link) => offers.for_link(link, missing),
        None => offers.for_other(),
    }
    let Offers { items, actions, .. } = offers;
    if items.is_empty() {
        return Err(Error::new("this problem has no quick fix").with_help(&finding.message));
    }
    app.show(Picker::new(&finding.message, items, move |app, index| actions[index](app)));
    Ok(())
}

pub fn mend_certain(app: &mut App, findings: &Findings) -> Result<()> {
    let edits = findings.report.as_ref().map(Report::certain_fixes).unwrap_or_default();
    if edits.is_empty() {
        app.say("No link has a certain fix");
        return Ok(());
    }
    mend(app, &findings.site, &edits)
}

impl Offers<'_> {
    fn add(
        &mut self,
        label: String,
        detail: &str,
        action: impl Fn(&mut App) -> Result<()> + 'static,
    ) {
        self.items.push(Item::new(label, detail));
        self.actions.push(Box::new(action));
    }

    fn add_edit(&mut self, label: String, detail: &str, edits: Edits) {
        let site = self.report.site().clone();
        self.add(label, detail, move |app| mend(app, &site, &edits));
    }

    fn for_link(&mut self, link: &LinkFinding, missing: Option<NewPage>) {
        let finding = self.finding;
        let alike: Vec<&LinkFinding> =
            self.report.link_findings().filter(|other| is_alike(finding, &other.finding)).collect();
        if let Some(suggestion) = &finding.suggestion {
            self.add_edit(format!("Change it to {suggestion}"), "", suggested(&[link]));
            let edits = suggested(&alike);
            if let count @ 2.. = size(&edits) {
                let label = format!("Mend all {count} links with this target");
                self.add_edit(label, &format!("in {}", counted(edits.len(), "file")), edits);
            }
        }
        if let Some(page) = missing {
            self.add(format!("Create the page {}", page.path), "", move |app| {
                missing_page::create(app, &page)
            });
        }
        if matches!(finding.rule, Rule::BrokenLink | Rule::BrokenNav | Rule::UnpublishedLink) {
            self.add_retarget("Link to another page…".to_owned(), &[link]);
            if alike.len() > 1 {
                self.add_retarget(
                    format!("Point all {} links at another page…", alike.len()),
                    &alike,
                );
            }
        }
        self.add_ignore();
    }

    fn add_retarget(&mut self, label: String, links: &[&LinkFinding]) {
        let findings: Arc<[Finding]> = links.iter().map(|link| link.finding.clone()).collect();
        let site = Arc::new(self.report.site().clone());
        self.add(label, "", move |app| {
            let site = Arc::clone(&site);
            let findings = Arc::clone(&findings);
            pick_page(app, "Link to", move |app, path| {
                let site = Arc::clone(&site);
                let findings = Arc::clone(&findings);
                let path = path.to_owned();
                let work = move || Ok((retargeted(&site, &findings, &path)?, site));
                plans::prepare(app, work, |app, (edits, site)| mend(app, &site, &edits));
                Ok(())
            });
            Ok(())
        });
    }

    fn add_ignore(&mut self) {
        let Some(target) = self.finding.target.clone() else { return };
        self.add(format!("Ignore {target} everywhere"), "in deckle.yaml", move |app| {
            exempt(app, &format!("Ignore {target}"), Exemption::Target(&target))
        });
    }

    fn for_other(&mut self) {
        match self.finding.rule {
            Rule::Orphan | Rule::Unlisted => self.for_stray_page(),
            Rule::UndefinedReference => self.for_reference(),
            Rule::Encoding => self.for_encoding(),
            Rule::UnknownShortcode => self.add_ignore(),
            _ => {}
        }
    }

    fn for_encoding(&mut self) {
        let path = self.finding.path.clone();
        self.add("Convert the file to UTF-8".to_owned(), "", move |app| {
            app.open(&path)?;
            files::encoding::convert(app)
        });
    }

    fn for_stray_page(&mut self) {
        let path = self.finding.path.clone();
        self.add("Add the page to the navigation".to_owned(), "", move |app| {
            let site = app.current_site()?;
            let page = site.page_at(&path).ok_or_else(App::no_page)?;
            plans::apply_or_propose(app, move || refactor::navigation::add(&site, page, None));
            Ok(())
        });
        let path = self.finding.path.clone();
        self.add("Let the page stand alone".to_owned(), "in deckle.yaml", move |app| {
            exempt(app, &format!("Let {path} stand alone"), Exemption::Standalone(&path))
        });
    }

    fn for_reference(&mut self) {
        let Finding { path, range, target: Some(label), suggestion, .. } = self.finding.clone()
        else {
            return;
        };
        let written = self.report.site().text(&path).and_then(|file| file.text.get(range.clone()));
        if let Some((known, at)) = suggestion.zip(written.and_then(|text| text.rfind('['))) {
            let splice = Splice::replace(range.start + at..range.end, format!("[{known}]"));
            self.add_edit(
                format!("Change it to [{known}]"),
                "",
                Edits::from([(path.clone(), vec![splice])]),
            );
        }
        self.add(format!("Define [{label}] at the end of the page"), "", move |app| {
            app.dialogs.close_all();
            let end = app.load(&path)?.text().len();
            travel::leave(app, |app| app.open_at_offset(&path, end))?;
            let editor = &mut app.load(&path)?.editor;
            let gap = if editor.text().ends_with(['\n', '\r']) { "\n" } else { "\n\n" };
            editor.insert(&format!("{gap}[{label}]: "));
            Ok(())
        });
        self.add_ignore();
    }
}

/// Whether two links look for the same thing, however each is written.
fn is_alike(a: &Finding, b: &Finding) -> bool {
    let is_within_page = a.target.as_ref().is_some_and(|target| target.starts_with('#'));
    let is_same_place = a.message == b.message && (!is_within_page || a.path == b.path);
    is_same_place || (a.rule, &a.target, &a.suggestion) == (b.rule, &b.target, &b.suggestion)
}

fn suggested(links: &[&LinkFinding]) -> Edits {
    audit::edits(links.iter().filter_map(|it| Some((&it.finding, it.fix.as_ref()?.splice.clone()))))
}

fn size(edits: &Edits) -> usize {
    edits.values().map(Vec::len).sum()
}

fn link_of<'a>(
    sources: &'a [LinkSource<'a>],
    finding: &Finding,
) -> Option<(&'a LinkSource<'a>, &'a Link)> {
    let mut own = sources.iter().filter(|source| source.file.path == finding.path);
    own.find_map(|source| {
        Some((source, source.links.iter().find(|link| link.range == finding.range)?))
    })
}

/// Points the links of `findings` at the page at `path`, each in its own manner.
fn retargeted(site: &Site, findings: &[Finding], path: &str) -> Result<Edits> {
    let mut by_place = foldhash::HashMap::default();
    by_place.extend(findings.iter().map(|it| ((it.path.as_str(), it.range.start), it)));
    let target = site.target_at(path, 0).ok_or_else(App::no_page)?;
    let mut splices = Vec::new();
    for LinkSource { file, base: place, links, .. } in site.link_sources() {
        for link in links {
            let Some(&finding) = by_place.get(&(file.path.as_str(), link.range.start)) else {
                continue;
            };
            let written =
                site.format_link(place, target, &site.link_style_of(place, link, &file.text));
            let written = written.ok_or_else(|| {
                file.error(link.range.start, format!("this link cannot lead to {path}"))
            })?;
            splices.push((finding, Splice::replace(link.path_range(&file.text), written)));
        }
    }
    Ok(audit::edits(splices.into_iter()))
}

/// An edit of the page on the screen is made in its buffer, like typing. Any other is a plan.
fn mend(app: &mut App, site: &Site, edits: &Edits) -> Result<()> {
    let own = app.document_mut().filter(|document| {
        edits.keys().eq([document.path()])
            && site.text(document.path()).is_some_and(|it| it.text == document.text())
    });
    if let Some((document, splices)) = own.zip(edits.values().next()) {
        document.editor.apply(splices, Run::Alone);
        return Ok(());
    }
    let count = size(edits);
    let site = site.clone();
    let edits = edits.clone();
    let make = move || {
        let mut plan = Plan::new(format!("Mend {}", counted(count, "link")));
        for (path, splices) in &edits {
            plan.edit(&*site.read(path)?, splices)?;
        }
        Ok(plan.completed(&site))
    };
    if count == 1 {
        plans::apply_or_propose(app, make);
    } else {
        plans::propose(app, make);
    }
    Ok(())
}

fn exempt(app: &mut App, title: &str, exemption: Exemption) -> Result<()> {
    let site = app.current_site()?;
    let new = exemption.written_into(&site)?;
    let mut plan = Plan::new(title);
    match site.text(&new.path) {
        Some(old) => plan.rewrite(old, new.text),
        None => plan.files.push(FileChange::Create(new)),
    }
    plans::Proposal::of(plan).ask_if(|_| false).start(app);
    Ok(())
}
