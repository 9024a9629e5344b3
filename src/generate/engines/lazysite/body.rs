//! Template tags in a page's text.
//!
//! They run before Markdown, so that a loop can make a list or a table. But each printed value is
//! held back, with its tag standing in, until the Markdown is HTML. So a value is never read as
//! Markdown, a directive or a tag, and a heading keeps the id that the audit knows.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;
use pulldown_cmark::Event;
use tera::Map;

use super::directives::Inserts;
use super::job::{Job, Source};
use super::toolkit::{self, Printed, Template};
use crate::generate::remote::Origin;
use crate::markdown::{Fragment, InsertKind};
use crate::model::Document;
use crate::source::{Error, Result, Rule, SourceFile};

impl Job<'_> {
    pub fn body(&self, source: Source<'_>, variables: &Map) -> Result<String> {
        let has_blocks =
            self.lazysite.installation.is_current && source.document.text().contains(":::");
        let expanded = if has_blocks { self.with_components(source, variables)? } else { None };
        let (document, variables) =
            expanded.as_ref().map_or((source.document, variables), |(a, b)| (a, b));
        self.with_tags(Source { document, ..source }, variables)
    }

    fn with_tags(&self, source: Source<'_>, variables: &Map) -> Result<String> {
        let original = source.document;
        let syntax = &self.lazysite.site.config().syntax;
        let tags =
            if original.text().contains("[%") { self.live_tags(original) } else { Vec::new() };
        let output =
            (!tags.is_empty()).then(|| self.run_tags(source, Some(&tags), variables.clone()));
        let Some((text, printed)) = output.transpose()?.flatten() else {
            return Ok(self.markdown(source, Some(variables), &HashMap::default()));
        };
        let (text, values) = hold_back(original, &text, &printed);
        let document =
            Document::parse(original.file.with_text(text), original.front_matter.clone(), syntax);
        Ok(self.markdown(Source { document: &document, ..source }, Some(variables), &values))
    }

    /// The body of a page that is not Markdown, such as JSON.
    pub fn data(&self, source: Source<'_>, variables: Map) -> Result<String> {
        let output = self.run_tags(source, None, variables)?;
        Ok(output.as_ref().map_or(source.document.text(), |(text, _)| text).trim().to_owned()
            + "\n")
    }

    /// Markdown from a value or a remote include, in which no tag runs.
    pub fn foreign_markdown(&self, text: &str, origin: Origin) -> String {
        let site = &self.lazysite.site;
        let file = SourceFile::new(site.link_base(self.page).path, text, Default::default());
        let document = Document::parse(file, Default::default(), &site.config().syntax);
        self.markdown(
            Source { document: &document, remote: Some(origin) },
            None,
            &HashMap::default(),
        )
    }

    fn markdown(
        &self,
        source: Source<'_>,
        variables: Option<&Map>,
        values: &HashMap<usize, String>,
    ) -> String {
        let inserts = Inserts { job: self, source, variables, values };
        let rendered = self.lazysite.renderer.render(
            &self.lazysite.site,
            self.page,
            source.document,
            &inserts,
        );
        // The site's author cannot mend a remote text, and its lines are in none of their files.
        if source.remote.is_none() {
            self.findings.borrow_mut().extend(rendered.findings);
        }
        rendered.html
    }

    /// `None` if a remote page's tags fail: that is a warning, and they stay as they are written.
    fn run_tags(
        &self,
        source: Source<'_>,
        live: Option<&[Range<usize>]>,
        variables: Map,
    ) -> Result<Option<(String, Vec<Printed>)>> {
        let Document { file, front_matter, .. } = source.document;
        let host: &dyn toolkit::Host =
            if source.remote.is_some() { &WithoutFiles(self) } else { self };
        let template = Template::of_body(file.clone(), front_matter.body_start, live);
        match template.and_then(|template| toolkit::render_parts(&template, variables, host)) {
            Err(error) if source.remote.is_some() => {
                let error = Error { path: Some("remote text".to_owned()), ..error };
                self.warn(file, "", Rule::RemoteContent, format!("its tags are not run: {error}"));
                Ok(None)
            }
            output => output.map(Some),
        }
    }

    /// The tags outside Markdown's code and outside `<code>` elements.
    pub fn live_tags(&self, document: &Document) -> Vec<Range<usize>> {
        let text = &document.file.text;
        let start = document.front_matter.body_start;
        let fragment = Fragment::new(text, start, &self.lazysite.site.config().syntax, false);
        // Where each `<code>` opens or closes.
        let mut marks: Vec<(usize, bool)> = Vec::new();
        let events = if text.contains("<code") { fragment.parse(false).events } else { Vec::new() };
        for (event, range) in events {
            if matches!(event, Event::Html(_) | Event::InlineHtml(_)) {
                for (name, opens) in [("<code", true), ("</code", false)] {
                    let found = fragment.text[range.clone()].match_indices(name);
                    marks.extend(found.map(|(at, _)| (range.start + at, opens)));
                }
            }
        }
        marks.sort_unstable();
        let in_code = |at| {
            marks[..marks.partition_point(|mark| mark.0 < at)].last().is_some_and(|mark| mark.1)
        };
        let tags =
            fragment.inserts.iter().filter(|insert| matches!(insert.kind, InsertKind::TemplateTag));
        tags.filter(|tag| !in_code(tag.at)).map(|tag| tag.range.clone()).collect()
    }
}

/// The page with each printed value put back to its tag, and the values by their tags' offsets.
fn hold_back(
    page: &Document,
    output: &str,
    printed: &[Printed],
) -> (String, HashMap<usize, String>) {
    let mut text = page.file.text[..page.front_matter.body_start].to_owned();
    let mut values = HashMap::default();
    let mut copied = 0;
    let mut line_start = text.len();
    for Printed { tag, output: range } in printed {
        let between = &output[copied..range.start];
        let value = &output[range.clone()];
        line_start = between.rfind('\n').map_or(line_start, |at| text.len() + at + 1);
        text.push_str(between);
        copied = range.end;
        if names_a_target(&text[..line_start]) {
            text.push_str(value.lines().next().unwrap_or_default());
        } else if !value.is_empty() || text[line_start..].starts_with('#') {
            values.insert(text.len(), value.to_owned());
            text.push_str(&page.file.text[tag.clone()]);
        }
    }
    (text + &output[copied..], values)
}

/// Whether the line after `before` is the path or address of a directive.
fn names_a_target(before: &str) -> bool {
    let near = &before[before.floor_char_boundary(before.len().saturating_sub(64))..];
    let line = near.lines().next_back().unwrap_or_default();
    line.starts_with("::: include") || line.starts_with("::: oembed")
}

struct WithoutFiles<'a>(&'a Job<'a>);

impl toolkit::Host for WithoutFiles<'_> {
    fn include(&self, _name: &str) -> Result<Option<Arc<Template>>> {
        Err(Error::new(super::directives::NO_LOCAL_FILES))
    }

    fn markdown(&self, text: &str) -> String {
        self.0.foreign_markdown(text, Origin::Public)
    }
}
