//! Tera, with its errors placed in the files that the author knows.

use std::collections::BTreeMap;

use tera::{Context, ErrorKind, Tera, Value};

use super::filters::{self, Markdownify};
use super::tera_limits;
use super::tera_stack::{self, Guarded};
use crate::site::Site;
use crate::source::{Error, Position, Result, SourceFile};

pub struct TeraEngine {
    tera: Tera,
    /// Each template's path in the site and the text that Tera was given, by its name.
    sources: BTreeMap<String, (String, Guarded)>,
}

impl TeraEngine {
    pub fn new(
        files: &BTreeMap<&str, &SourceFile>,
        site: &Site,
        markdownify: Markdownify,
    ) -> Result<Self> {
        tera_limits::check(files)?;
        let sources = files
            .iter()
            .map(|(name, file)| (name.to_string(), (file.path.clone(), Guarded::new(file))));
        let mut engine = Self { tera: Tera::new(), sources: sources.collect() };
        engine.tera.autoescape_on([".html", ".htm", ".xml", ".rss", ".atom", ".svg"]);
        filters::register(&mut engine.tera, site, markdownify);
        tera_stack::register(&mut engine.tera);
        let sources = engine.sources.iter().map(|(name, (_, guarded))| (name, &guarded.text));
        // Its parser and compiler recurse, further than the stack of an ordinary thread allows.
        let added = tera_stack::on_large_stack(|| engine.tera.add_raw_templates(sources))?;
        added.map_err(|error| engine.place(&error, ""))?;
        Ok(engine)
    }

    pub fn render(&self, name: &str, variables: Vec<(&'static str, Value)>) -> Result<String> {
        let mut context = Context::new();
        for (name, value) in variables {
            context.insert_value(name, value);
        }
        tera_stack::with_enough_stack(|| self.tera.render(name, &context))?
            .map_err(|error| self.place(&error, name))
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
        Error { path, position, ..Error::new(message.trim_end_matches('.')) }
    }
}

/// For unknown filters and includes, Tera gives the place only inside a drawn report.
fn read_report(report: &str) -> Option<(&str, &str, Option<Position>)> {
    let mut lines = report.lines();
    let message = lines.next()?.strip_prefix("error: ")?;
    let mut place = lines.next()?.trim_start().strip_prefix("--> ")?.rsplitn(3, ':');
    let (column, line) = (place.next()?.parse().ok()?, place.next()?.parse().ok()?);
    Some((message, place.next()?, Some(Position { line, column })))
}
