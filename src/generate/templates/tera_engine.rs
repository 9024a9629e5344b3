//! Tera, with its errors placed in the files that the author knows.

use std::collections::BTreeMap;

use tera::{Context, ErrorKind, Tera, Value};

use super::filters::{self, Markdownify};
use crate::site::Site;
use crate::source::{Error, Position, Result, SourceFile};

pub struct TeraEngine {
    tera: Tera,
    /// Each template's path in the site, by its name.
    paths: BTreeMap<String, String>,
}

impl TeraEngine {
    pub fn new(
        files: &BTreeMap<&str, &SourceFile>,
        site: &Site,
        markdownify: Markdownify,
    ) -> Result<Self> {
        let paths = files.iter().map(|(name, file)| (name.to_string(), file.path.clone()));
        let mut engine = Self { tera: Tera::new(), paths: paths.collect() };
        engine.tera.autoescape_on([".html", ".htm", ".xml", ".rss", ".atom", ".svg"]);
        filters::register(&mut engine.tera, site, markdownify);
        let added =
            engine.tera.add_raw_templates(files.iter().map(|(name, file)| (name, &file.text)));
        added.map_err(|error| engine.place(&error, ""))?;
        Ok(engine)
    }

    pub fn render(&self, name: &str, variables: Vec<(&'static str, Value)>) -> Result<String> {
        let mut context = Context::new();
        for (name, value) in variables {
            context.insert_value(name, value);
        }
        self.tera.render(name, &context).map_err(|error| self.place(&error, name))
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
        let path = self.paths.get(name).cloned();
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
