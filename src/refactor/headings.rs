//! Renaming a heading, and moving its section within the page or out of it.

use std::ops::Range;

use super::builder::{MappedText, PlanBuilder};
use super::create::blank_page;
use super::follow::link_to;
use super::translations::with_all_languages;
use super::wording::reword;
use super::{Move, Plan};
use crate::markdown::{Heading, LinkForm};
use crate::model::Document;
use crate::site::{Site, Target};
use crate::source::{Error, ErrorKind, Result, Splice, line_end_of, paths};

/// The index of the heading with this id among those of the page.
pub fn find(site: &Site, path: &str, id: &str) -> Result<usize> {
    let headings = &document(site, path)?.body.headings;
    let id = paths::percent_decode(id.trim_start_matches('#'));
    let id = paths::composed(&id);
    headings.iter().position(|heading| paths::composed(&heading.id) == id).ok_or_else(|| {
        let ids: Vec<&str> = headings.iter().map(|heading| heading.id.as_str()).take(30).collect();
        let error =
            Error::of(ErrorKind::NotFound, format!("no heading has the id `{id}`")).in_file(path);
        if ids.is_empty() { error } else { error.with_help(format!("it has {}", ids.join(", "))) }
    })
}

pub fn rename(site: &Site, path: &str, index: usize, text: &str) -> Result<Plan> {
    let site = &*with_all_languages(site);
    let (document, heading) = heading(site, path, index)?;
    let file = &document.file;
    let text = text.trim();
    let refusal = |message| file.error(heading.range.start, message);
    if text.is_empty() || text.contains(['\n', '\r']) {
        return Err(refusal("a heading must be one line of text"));
    }
    let mut builder =
        PlanBuilder::new(site, format!("Rename “{}” to “{text}” in {path}", heading.text));
    builder.splice(file, &reword(&file.text, heading, text));
    let followed = builder.follow_every_link()?;
    let new = &self::document(&followed.site, path)?.body.headings;
    if new.len() != document.body.headings.len() {
        return Err(refusal("with that text it would no longer be a heading"));
    }
    if let Some(page) = site.page_at(path).map(|id| site.page(id)) {
        let changed = document.body.headings.iter().zip(new).filter(|(old, new)| old.id != new.id);
        let url = |heading: &Heading| format!("{}#{}", page.url, heading.id);
        builder.plan.urls.extend(changed.map(|(old, new)| Move::new(url(old), url(new))));
    }
    builder.finish()
}

/// Swaps a section with the one before or after it. Also gives the heading's new index.
pub fn shift(site: &Site, path: &str, index: usize, down: bool) -> Result<(Plan, usize)> {
    let site = &*with_all_languages(site);
    let (document, heading) = heading(site, path, index)?;
    let file = &document.file;
    let headings = &document.body.headings;
    let own = section(document, index)?;
    let ends_section = |other: &Heading| other.level <= heading.level && !other.in_shortcode;
    let neighbour = if down {
        headings.iter().skip(index + 1).position(ends_section).map(|it| index + 1 + it)
    } else {
        headings[..index].iter().rposition(ends_section)
    };
    let neighbour = neighbour.filter(|&other| headings[other].level == heading.level);
    let edge = if down { "last" } else { "first" };
    let other = section(
        document,
        neighbour.ok_or_else(|| {
            Error::of(
                ErrorKind::Refused,
                format!("“{}” is already the {edge} section at its level", heading.text),
            )
        })?,
    )?;
    let passed = headings.iter().filter(|heading| other.contains(&heading.range.start)).count();
    let (first, second) = if down { (own, other) } else { (other, own) };
    let mut mapped = MappedText::default();
    mapped.copy(file, 0..first.start);
    mapped.copy(file, second.clone());
    mapped.copy(file, first.end..second.start);
    // Text right above an underlined heading would become part of it.
    if file.text[first.end..second.start].matches('\n').count() < 2
        && !file.text[first.start..].starts_with('#')
    {
        mapped.text.push_str(line_end_of(&file.text));
    }
    mapped.copy(file, first);
    mapped.copy(file, second.end..file.text.len());
    let direction = if down { "down" } else { "up" };
    let mut builder =
        PlanBuilder::new(site, format!("Move “{}” {direction} in {path}", heading.text));
    builder.compose(file, mapped);
    let followed = builder.follow_every_link()?;
    if self::document(&followed.site, path)?.body.headings.len() != headings.len() {
        let error =
            file.error(heading.range.start, "a block that is not closed would swallow a heading");
        return Err(error.with_help("close the code fence or HTML block first"));
    }
    Ok((builder.finish()?, if down { index + passed } else { index - passed }))
}

/// Makes a new page of a section. Its heading stays, with a link to that page under it.
pub fn extract(site: &Site, path: &str, index: usize, to: &str) -> Result<Plan> {
    let site = &*with_all_languages(site);
    let (document, heading) = heading(site, path, index)?;
    let file = &document.file;
    let to = &super::create::page_path(site, to)?;
    let range = section(document, index)?;
    let body = heading.range.end.min(range.end)..range.end;
    let body = body.end - file.text[body.clone()].trim_start_matches(['\r', '\n']).len()..body.end;
    let line_end = line_end_of(&file.text);
    let definitions = definitions(document);
    let head = &file.text[..body.start];
    let tail = &file.text[body.end..];
    let copy_definitions = |mapped: &mut MappedText, from_inside: bool, users: &[&str]| {
        let users: Vec<String> = users.iter().map(|text| text.to_lowercase()).collect();
        for (label, range) in &definitions {
            if body.contains(&range.start) == from_inside
                && users.iter().any(|it| it.contains(label))
            {
                mapped.text.push_str(&line_end.repeat(2));
                mapped.copy(file, range.clone());
            }
        }
    };

    let mut page = MappedText::default();
    let format = document.front_matter.format.unwrap_or_else(|| site.default_format());
    page.text = blank_page(site, &heading.text, Some(format), !is_published(site, path))?
        .replace('\n', line_end);
    page.text.push_str(line_end);
    let inner = document.body.headings.iter().filter(|inner| body.contains(&inner.range.start));
    let raised = inner.filter(|inner| file.text[inner.range.start..].starts_with("###"));
    let marks = |inner: &Heading| {
        usize::from(heading.level - 1).min(usize::from(inner.level.saturating_sub(2)))
    };
    let raised: Vec<Splice> = raised
        .map(|it| Splice::remove(it.range.start + 1..it.range.start + 1 + marks(it)))
        .collect();
    page.copy_spliced(file, body.clone(), &raised);
    copy_definitions(&mut page, false, &[&file.text[body.clone()]]);
    page.text.push_str(line_end);

    let mut builder =
        PlanBuilder::new(site, format!("Extract “{}” from {path} to {to}", heading.text));
    builder.create(to, page);
    builder.promoted = Some((heading.id.clone(), Move::new(path, to)));
    let preview = builder.preview();
    let link = preview.page_at(path).zip(preview.page_at(to)).and_then(|(from, to)| {
        link_to(&preview, preview.link_base(from), Target::Page(to), LinkForm::Inline)
    });
    let link = link.ok_or_else(|| {
        Error::of(ErrorKind::Refused, "this would not be a page of the site").in_file(to)
    })?;
    let mut rest = MappedText::default();
    rest.copy(file, 0..body.start);
    let gap = if body.is_empty() { line_end.repeat(2) } else { String::new() };
    rest.text +=
        &format!("{gap}[{}]({link})", heading.text.replace('[', "\\[").replace(']', "\\]"));
    copy_definitions(&mut rest, true, &[head, tail]);
    rest.copy(file, body.end..file.text.len());
    builder.compose(file, rest);
    let followed = builder.follow_links()?;
    builder.refuse_new_collisions(&followed.site)?;
    builder.warn_of_visibility(&followed.site);
    builder.list_below(&followed.site, path, to)?;
    builder.finish()
}

fn is_published(site: &Site, path: &str) -> bool {
    site.page_at(path).is_none_or(|page| site.page(page).published)
}

fn document<'a>(site: &'a Site, path: &str) -> Result<&'a Document> {
    let missing = || Error::of(ErrorKind::NotFound, "this is not a page of the site").in_file(path);
    site.document_at(path).map(|document| &**document).ok_or_else(missing)
}

fn heading<'a>(site: &'a Site, path: &str, index: usize) -> Result<(&'a Document, &'a Heading)> {
    let document = document(site, path)?;
    let heading = document.body.headings.get(index);
    Ok((
        document,
        heading
            .ok_or_else(|| Error::of(ErrorKind::Conflict, "that heading is gone").in_file(path))?,
    ))
}

/// A section runs from a heading to the next of its level or above, without the blank space at the
/// end.
fn section(document: &Document, index: usize) -> Result<Range<usize>> {
    let text = &document.file.text;
    let headings = &document.body.headings[index..];
    let start = headings[0].range.start;
    let stands_alone = |heading: &Heading| {
        let before = &text[..heading.range.start];
        !heading.in_shortcode && (before.is_empty() || before.ends_with(['\n', '\r']))
    };
    if !stands_alone(&headings[0]) || document.is_html() {
        let message =
            "this heading is inside a quote, list, shortcode or HTML, so it has no section";
        return Err(document.file.error(start, message));
    }
    let next =
        headings[1..].iter().find(|next| next.level <= headings[0].level && stands_alone(next));
    Ok(start..text[..next.map_or(text.len(), |next| next.range.start)].trim_end().len())
}

/// Each link and footnote definition, with its `[label]` in lower case.
fn definitions(document: &Document) -> Vec<(String, Range<usize>)> {
    let text = &document.file.text;
    let links = document.body.links.iter().filter(|link| link.form == LinkForm::Definition);
    let notes = text.match_indices("\n[^").map(|(at, _)| {
        // A footnote runs on through the indented lines under it.
        let mut lines = text[at + 1..].split_inclusive('\n').enumerate();
        let goes_on = |(index, line): &(usize, &str)| {
            *index == 0 || line.starts_with([' ', '\t', '\r', '\n'])
        };
        at + 1
            ..at + 1 + lines.by_ref().take_while(goes_on).map(|(_, line)| line.len()).sum::<usize>()
    });
    let labelled = links.map(|link| link.span.clone()).chain(notes).filter_map(|range| {
        let written = text.get(range.clone())?.trim_end();
        let label = written.get(..=written.lines().next()?.find("]:")?)?;
        Some((label.to_lowercase(), range.start..range.start + written.len()))
    });
    labelled.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::refactor::FileChange;
    use crate::site::testing::load;

    #[test]
    fn an_extracted_section_takes_its_definitions_and_its_links() {
        let page = "## Stay\n\n[s](#deep) [kept]\n\n## Go\n\n[up](#stay) [map][^n]\n\n### Deep\n\n\
            [kept]: b.md\n\n## End\n\n[map]: b.md\n[^n]: A note.\n";
        let (_folder, site) = load(&[("a.md", page), ("b.md", "[x](a.md#go) [y](/a/#deep)")]);
        let plan = extract(&site, "a.md", 1, "new/go").unwrap();
        let texts = plan.files.iter().map(|change| match change {
            FileChange::Edit { new, .. } | FileChange::Create(new) => &*new.text,
            _ => "",
        });
        let expected = [
            "## Stay\n\n[s](new/go.md#deep) [kept]\n\n## Go\n\n[Go](new/go.md)\n\n[kept]: b.md\n\n\
                ## End\n\n[map]: b.md\n[^n]: A note.\n",
            "[x](new/go.md) [y](/new/go/#deep)",
            "---\ntitle: Go\n---\n\n[up](../a.md#stay) [map][^n]\n\n## Deep\n\n[kept]: ../b.md\n\n\
                [map]: ../b.md\n\n[^n]: A note.\n",
        ];
        assert_eq!(texts.collect::<Vec<_>>(), expected);
    }

    #[test]
    fn a_section_that_leaves_a_fence_open_is_not_moved_over_another() {
        let (_folder, site) = load(&[("a.md", "## One\n\n## Two\n\n```\ncode")]);
        assert!(shift(&site, "a.md", 1, false).is_err());
    }
}
