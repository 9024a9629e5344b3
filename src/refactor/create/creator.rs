//! The first text of a new page.

use std::ops::Range;

use jiff::ZonedDateTime;

use super::archetype::{self, Subject};
use super::{inner_path, with_front_matter};
use crate::dialect::title_from_name;
use crate::front_matter::{Editor, Format, FrontMatter, Node, Step, Value};
use crate::refactor::builder::{MappedText, PlanBuilder};
use crate::refactor::{FileChange, Move, name_parts};
use crate::site::{Site, walk_folder};
use crate::source::{Encoding, Error, ErrorKind, Result, SourceFile, Splice, TextFinding, paths};

pub struct PageCreator<'a> {
    pub builder: PlanBuilder<'a>,
    pub kind: &'a str,
    pub now: ZonedDateTime,
}

impl PageCreator<'_> {
    /// Gives the path of the bundle's own page.
    pub fn copy_bundle(&mut self, archetype: &str, folder: &str) -> Result<String> {
        let site = self.builder.site;
        let (files, _) = walk_folder(site.boundary(), archetype, &|_, _| true);
        let mut own = None;
        for source in files {
            let path = paths::join(folder, paths::inside(archetype, &source).unwrap_or_default());
            if !paths::is_markdown(&path) {
                self.builder.plan.files.push(FileChange::Copy(Move::new(source, path)));
                continue;
            }
            self.make(&path, Some(&source))?;
            if paths::parent(&path) == folder && paths::stem(&path).ends_with("index") {
                own = Some(path);
            }
        }
        own.ok_or_else(|| {
            Error::of(ErrorKind::InvalidInput, "this archetype has no index.md or _index.md")
                .in_file(archetype)
        })
    }

    pub fn make(&mut self, path: &str, archetype: Option<&str>) -> Result<()> {
        let site = self.builder.site;
        let inner = inner_path(site, path);
        let stem = paths::file_name(name_parts(site, inner)[0]);
        let is_index = site.config().conventions.index_names.contains(&stem);
        let name = if is_index { paths::file_name(paths::parent(inner)) } else { stem };
        let mut mapped = MappedText::default();
        mapped.text = match archetype {
            Some(archetype) => self.fill(&site.boundary().read(archetype)?, inner, name)?,
            None => {
                let title = if name.is_empty() {
                    site.config().title().to_owned()
                } else {
                    title_from_name(name)
                };
                let mut keys = vec![("title", title.as_str().into())];
                if is_dated(site, path) {
                    keys.push(("date", self.now.date().to_string().as_str().into()));
                }
                with_front_matter(&Value::map(keys).into(), site.default_format(), "\n")?
            }
        };
        self.builder.create(path, mapped);
        Ok(())
    }

    fn fill(&mut self, archetype: &SourceFile, path: &str, name: &str) -> Result<String> {
        let site = self.builder.site;
        let setting = |field: &str| site.config().settings.text_at(field);
        let subject = Subject { path, name, kind: self.kind, now: &self.now, site: &setting };
        let (results, problems) = archetype::evaluate(&archetype.text, &subject);
        let warning = |it: &TextFinding| archetype.error(it.range.start, &it.message).to_string();
        self.builder.plan.warnings.extend(problems.iter().map(warning));
        let filled = |text: &dyn Fn(usize) -> String| {
            let splice = |(index, (range, _)): (usize, &(Range<usize>, String))| {
                Splice::replace(range.clone(), text(index))
            };
            let splices: Vec<Splice> = results.iter().enumerate().map(splice).collect();
            SourceFile::new(
                &archetype.path,
                Splice::apply_all(&archetype.text, &splices).unwrap_or_default(),
                Encoding::Utf8,
            )
        };
        let mut file = filled(&|index| results[index].1.clone());
        if FrontMatter::of_page(&file.text).error().is_some() {
            // A name such as `it's` has ended its quotes early. Marks stand in until it is parsed.
            let mark = |index: usize| format!("\u{E000}{index}\u{E000}");
            let is_risky = |index: &usize| {
                results[*index].1.contains(['\'', '"', '\\', '#'])
                    || results[*index].1.contains(": ")
            };
            let unmark = |text: &str| {
                (0..results.len())
                    .filter(is_risky)
                    .fold(text.to_owned(), |text, it| text.replace(&mark(it), &results[it].1))
            };
            let marked = filled(&|index| {
                if is_risky(&index) { mark(index) } else { results[index].1.clone() }
            });
            let mut editor = Editor::of_page(&marked, Format::Yaml)?;
            for (steps, text) in texts(editor.root(), &[]) {
                editor.set(&steps, &Value::Text(unmark(&text)))?;
            }
            file = file.with_text(unmark(&editor.into_text()));
        }
        let own = FrontMatter::of_page(&file.text);
        match (own.format, site.format_in_use()) {
            (Some(format), Some(usual)) if format != usual => {
                with_front_matter(&own.root, usual, &file.text[own.body_start..])
            }
            _ => Ok(file.text),
        }
    }
}

/// Every text value with the steps to it.
fn texts(node: &Node, steps: &[Step]) -> Vec<(Vec<Step>, String)> {
    let below = |step: Step, node| texts(node, &[steps, &[step]].concat());
    match &node.value {
        Value::Text(text) => vec![(steps.to_vec(), text.clone())],
        Value::List(items) => {
            items.iter().enumerate().flat_map(|(at, it)| below(Step::Index(at), it)).collect()
        }
        _ => node.entries().iter().flat_map(|it| below(it.key.as_str().into(), &it.node)).collect(),
    }
}

/// Whether most of the pages beside it have a date, as posts do.
fn is_dated(site: &Site, path: &str) -> bool {
    let beside = site.files().under(paths::parent(path)).filter_map(|(file, _)| site.page_of(file));
    let pages = beside.filter(|&page| !site.page(page).is_list()).take(20);
    let dated: Vec<bool> =
        pages.map(|page| site.keys(page).own.is_some_and(|it| it.get("date").is_some())).collect();
    dated.iter().filter(|it| **it).count() * 2 > dated.len()
}
