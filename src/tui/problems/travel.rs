//! Moving through the site: from problem to problem, along a link, and back.

use super::fixes;
use crate::audit::label_of;
use crate::markdown::Link;
use crate::model::{Document, PageId};
use crate::site::{LinkBase, Site, Target};
use crate::source::{Error, Finding, Position, Result, Severity, paths};
use crate::tui::app::App;
use crate::tui::model::Findings;

const TRAIL_LIMIT: usize = 100;

/// Goes to the next or previous error or warning, across files and around the ends.
pub fn to_problem(app: &mut App, findings: &Findings, is_forward: bool) -> Result<()> {
    let problems: Vec<&Finding> =
        findings.all().iter().filter(|it| it.severity != Severity::Info).collect();
    if problems.is_empty() {
        app.say("The site has no errors or warnings");
        return Ok(());
    }
    let (path, at) = app.document().map_or(("", position(0, 0)), |it| (it.path(), it.position()));
    let place_of =
        |finding: &Finding| (finding.path.clone(), position(finding.line, finding.column));
    // A finding about a whole page puts the cursor below the front matter, not where it stands.
    let last =
        app.memory.problems.visited.as_ref().filter(|visit| visit.cursor == (path.to_owned(), at));
    let known = last.and_then(|visit| problems.iter().position(|it| **it == visit.finding));
    let here = (path.to_owned(), at);
    let index = match (known, is_forward) {
        (Some(index), true) => index + 1,
        (Some(index), false) => index + problems.len() - 1,
        (None, true) => problems.partition_point(|it| place_of(it) <= here),
        (None, false) => problems.partition_point(|it| place_of(it) < here) + problems.len() - 1,
    } % problems.len();
    let finding = problems[index];
    let outcome = visit(app, finding);
    let suggestion = finding.suggestion.as_ref().map(|it| format!(" → {it}?")).unwrap_or_default();
    let message = format!("{} of {}: {}{suggestion}", index + 1, problems.len(), finding.message);
    // A file that cannot be opened is still a stop on the way, or the next could not be reached.
    let file = if outcome.is_err() { format!(" ({})", finding.path) } else { String::new() };
    app.dialogs.set_message(finding.severity, message + &file);
    Ok(())
}

fn position(line: usize, column: usize) -> Position {
    Position { line, column }
}

/// The problem that the user last went to, and where that left the cursor.
pub struct Visit {
    pub finding: Finding,
    cursor: (String, Position),
}

pub fn visit(app: &mut App, finding: &Finding) -> Result<()> {
    let outcome = app.open_at(&finding.path, position(finding.line, finding.column));
    let cursor = app
        .document()
        .map_or((String::new(), position(0, 0)), |it| (it.path().to_owned(), it.position()));
    app.memory.problems.visited = Some(Visit { finding: finding.clone(), cursor });
    outcome
}

/// Makes a jump that [`back`] can take back.
pub fn leave(app: &mut App, jump: impl FnOnce(&mut App) -> Result<()>) -> Result<()> {
    let from = app.document().map(|it| (it.path().to_owned(), it.editor.cursor()));
    jump(app)?;
    let trail = &mut app.memory.problems.trail;
    trail.extend(from);
    trail.drain(..trail.len().saturating_sub(TRAIL_LIMIT));
    Ok(())
}

pub fn back(app: &mut App) -> Result<()> {
    let last = app.memory.problems.trail.pop();
    let (path, offset) =
        last.ok_or_else(|| Error::new("no link has been followed, so there is no way back"))?;
    app.open_at_offset(&path, offset)
}

pub fn follow(app: &mut App) -> Result<()> {
    let site = app.current_site()?;
    let path = app.document().ok_or_else(App::no_page)?.path().to_owned();
    let link = link_here(app, &site).ok_or_else(|| Error::new("the cursor is not on a link"))?;
    let target = site.resolve(LinkBase { path: &path, page: site.page_at(&path) }, link).target;
    let source = site.source_of(target);
    match (target, source) {
        (Target::Page(page) | Target::Alias(page), Some(source)) => {
            let fragment = link.parts().fragment.filter(|id| !site.has_anchor(page, id));
            let (path, offset) = anchor(&site, page, link).unwrap_or((source, 0));
            leave(app, |app| open(app, path, offset))?;
            if let Some(id) = fragment {
                app.warn(format!("This page has no #{id}"));
            }
        }
        (Target::File(_), Some(source)) => leave(app, |app| open(app, source, 0))?,
        (Target::Missing, _) => fixes::offer_at(app, link.range.start)?,
        (Target::External, _) => {
            app.memory.clipboard.copy(&link.target, false);
            app.say(format!("Copied {}", link.target));
        }
        (Target::Unchecked, _) => app.say("Only a template can tell where this link leads"),
        (_, Some(source)) => app.say(format!("The link leads to the file {source}")),
        (_, None) => app.say("The link leads to something that the build makes; it has no source"),
    }
    Ok(())
}

fn open(app: &mut App, path: &str, offset: usize) -> Result<()> {
    if offset == 0 { app.open_at(path, position(1, 1)) } else { app.open_at_offset(path, offset) }
}

/// The file and offset of the element that the link's fragment names.
fn anchor<'a>(site: &'a Site, page: PageId, link: &Link) -> Option<(&'a str, usize)> {
    let wanted = paths::percent_decode(link.parts().fragment?);
    site.documents_shown(page).into_iter().find_map(|document| {
        let headings = document.body.headings.iter().map(|it| (&it.id, it.range.start));
        let mut ids = headings.chain(document.body.anchors.iter().map(|it| (&it.id, it.offset)));
        let (_, offset) = ids.find(|(id, _)| paths::composed(id) == paths::composed(&wanted))?;
        Some((document.file.path.as_str(), offset))
    })
}

/// The link that the outline has selected, or else the one at the cursor. `site` must be current.
pub fn link_here<'a>(app: &App, site: &'a Site) -> Option<&'a Link> {
    let open = app.document()?;
    let selected = app.panes.selected_link(app.layout.focus);
    let offset = selected.map_or(open.editor.cursor(), |link| link.range.start);
    let document = site.document_at(open.path())?;
    let around = document
        .body
        .links
        .iter()
        .filter(|link| (link.span.start..=link.span.end).contains(&offset));
    // Of a picture in a link, or of two links that touch, the one that the cursor is most within.
    let inmost = around.min_by_key(|link| (link.span.end == offset, link.span.len()));
    inmost.or_else(|| definition_for(document, offset))
}

/// The definition of the `[text][label]`, `[label][]` or `[label]` at `offset`.
fn definition_for(document: &Document, offset: usize) -> Option<&Link> {
    let text = &document.file.text;
    let line = document.file.lines().line_range(text, document.file.lines().line_at(offset));
    let start =
        line.start + text.get(line.start..text.ceil_char_boundary(offset + 1))?.rfind('[')?;
    let (first, rest) = text.get(start + 1..line.end)?.split_once(']')?;
    let second =
        rest.strip_prefix('[').and_then(|rest| rest.split_once(']')).map(|(label, _)| label);
    let label = second.filter(|label| !label.is_empty()).unwrap_or(first).to_lowercase();
    let found = document
        .body
        .links
        .iter()
        .find(|link| label_of(link, text).is_some_and(|it| it.to_lowercase() == label));
    if offset <= start + first.len() + 2 { found } else { None }
}
