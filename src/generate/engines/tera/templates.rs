//! Tera, with its errors placed in the files that the author knows.

use std::collections::BTreeMap;
use std::sync::Arc;

use tera::{Context, ErrorKind, Tera};

use super::stack::{self, Guarded};
use super::{filters, limits};
use crate::generate::content::Renderer;
use crate::generate::layouts::{Layout, Templates, Variables};
use crate::generate::theme::Theme;
use crate::site::Site;
use crate::source::{self, Error, Position, Result};

pub struct TeraTemplates {
    tera: Tera,
    /// Each template's path in the site and the text that Tera was given, by its name.
    sources: BTreeMap<String, (String, Guarded)>,
}

impl TeraTemplates {
    /// Parses the parts of `layouts`. The theme's other files may be in any language.
    pub fn new<'a>(
        site: &Site,
        theme: &Theme,
        layouts: impl Iterator<Item = &'a Layout>,
        markdown: &Arc<Renderer>,
    ) -> Result<Self> {
        let parts = layouts.flat_map(|layout| &layout.parts);
        let files = parts.map(|name| (name.as_str(), &theme.templates.0[name])).collect();
        limits::check(&files)?;
        let sources = files
            .iter()
            .map(|(name, file)| (name.to_string(), (file.path.clone(), Guarded::new(file))));
        let mut engine = Self { tera: Tera::new(), sources: sources.collect() };
        engine.tera.autoescape_on([".html", ".htm", ".xml", ".rss", ".atom", ".svg"]);
        filters::register(&mut engine.tera, site, Renderer::markdownify_for(markdown, site));
        stack::register(&mut engine.tera);
        let sources = engine.sources.iter().map(|(name, (_, guarded))| (name, &guarded.text));
        // Its parser and compiler recurse, further than the stack of an ordinary thread allows.
        let added = stack::on_large_stack(|| engine.tera.add_raw_templates(sources))?;
        added.map_err(|error| engine.place(&error, ""))?;
        Ok(engine)
    }

    /// `template` is blamed if the error names none.
    fn place(&self, error: &tera::Error, template: &str) -> Error {
        let text = error.to_string();
        let (message, name, position) = match error.kind() {
            ErrorKind::SyntaxError(report) | ErrorKind::RenderingError(report) => {
                let span = report.span();
                let position = Position { line: span.start_line, column: span.start_col + 1 };
                (report.message(), report.filename(), Some(position))
            }
            ErrorKind::MissingParent { current: name, .. }
            | ErrorKind::CircularExtend { tpl: name, .. }
            | ErrorKind::CircularInclude { tpl: name, .. } => (&*text, name.as_str(), None),
            _ => read_report(&text).unwrap_or((&text, template, None)),
        };
        let source = self.sources.get(name);
        let path = source.map(|(path, _)| path.clone());
        let position = position.map(|at| source.map_or(at, |(_, guarded)| guarded.original(at)));
        Error {
            path,
            position,
            ..Error::of(source::ErrorKind::InvalidInput, message.trim_end_matches('.'))
        }
    }
}

impl Templates for TeraTemplates {
    fn render(&self, layout: &Layout, variables: Variables) -> Result<String> {
        let mut context = Context::new();
        for (name, value) in variables {
            context.insert_value(name, value);
        }
        stack::with_enough_stack(|| self.tera.render(&layout.name, &context))?
            .map_err(|error| self.place(&error, &layout.name))
    }
}

/// For unknown filters and includes, Tera gives the place only inside a drawn report.
fn read_report(report: &str) -> Option<(&str, &str, Option<Position>)> {
    let mut lines = report.lines();
    let message = lines.next()?.strip_prefix("error: ")?;
    let mut place = lines.next()?.trim_start().strip_prefix("--> ")?.rsplitn(3, ':');
    let column = place.next()?.parse().ok()?;
    let line = place.next()?.parse().ok()?;
    Some((message, place.next()?, Some(Position { line, column })))
}
