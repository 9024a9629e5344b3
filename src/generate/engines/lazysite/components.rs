//! `::: name a="b"` blocks, where the layout has a template `components/name.tt`.

use std::ops::Range;

use tera::{Map, Value};

use super::job::{Job, Source};
use super::toolkit::{self, Host};
use crate::generate::templating::values;
use crate::markdown::Attributes;
use crate::model::Document;
use crate::source::{Result, Splice};

/// A `:::` block. Ranges count in the whole file.
struct Block<'a> {
    name: &'a str,
    attributes: &'a str,
    whole: Range<usize>,
    inner: Range<usize>,
}

impl Job<'_> {
    /// The page with a tag in place of each component, and the variables that those tags print.
    /// Lines keep their numbers. `None` if the page has no component.
    pub fn with_components(
        &self,
        source: Source<'_>,
        variables: &Map,
    ) -> Result<Option<(Document, Map)>> {
        let Document { file, front_matter, .. } = source.document;
        let mut splices = Vec::new();
        let mut added = Map::new();
        for block in blocks(&file.text, front_matter.body_start..file.text.len(), &|name| {
            self.is_component(name)
        }) {
            let name = format!("component_{}", self.includes.borrow().1);
            let html = self.counted(name.clone(), || self.component(source, &block, variables));
            let html = html.map_err(|error| match error.path {
                Some(_) => error,
                None => file.error(block.whole.start, error.to_string()),
            })?;
            splices.push(Splice::replace(
                block.whole.clone(),
                format!("[% {name} {}%]", line_ends(&file.text[block.whole])),
            ));
            added.insert(name.into(), html.trim_end().into());
        }
        if splices.is_empty() {
            return Ok(None);
        }
        let text = Splice::apply_all(&file.text, &splices);
        Ok(text.map(|text| {
            (
                self.lazysite.site.parse(file.with_text(text)),
                variables.clone().into_iter().chain(added).collect(),
            )
        }))
    }

    fn is_component(&self, name: &str) -> bool {
        !matches!(self.include(&template_of(name)), Ok(None))
    }

    /// Blocks of other names inside a component are its `slots`, and the rest is its `content`.
    fn component(&self, source: Source<'_>, block: &Block<'_>, variables: &Map) -> Result<String> {
        let file = &source.document.file;
        let html = |start: usize, text: &str| {
            let part = file.with_text(line_ends(&file.text[..start]) + text);
            let document =
                Document::parse(part, Default::default(), &self.lazysite.site.config().syntax);
            self.body(Source { document: &document, ..source }, variables).map(Value::from)
        };
        let mut slots = Map::new();
        let mut content = String::new();
        let mut copied = block.inner.start;
        for slot in blocks(&file.text, block.inner.clone(), &|_| true) {
            if !self.is_component(slot.name) && !matches!(slot.name, "include" | "oembed") {
                slots.insert(
                    slot.name.to_owned().into(),
                    html(slot.inner.start, &file.text[slot.inner.clone()])?,
                );
                content.extend([
                    &file.text[copied..slot.whole.start],
                    &line_ends(&file.text[slot.whole.clone()]),
                ]);
                copied = slot.whole.end;
            }
        }
        content.push_str(&file.text[copied..block.inner.end]);
        let Attributes { id, classes, mut pairs } =
            Attributes::read(block.attributes).unwrap_or_default();
        pairs.extend([("id".into(), id.unwrap_or_default()), ("class".into(), classes.join(" "))]);
        let mut own = variables.clone();
        own.insert(
            "attrs".into(),
            values::object(pairs.into_iter().map(|(key, value)| (key, value.into()))),
        );
        own.insert("slots".into(), slots.into());
        own.insert("content".into(), html(block.inner.start, &content)?);
        let template = self.include(&template_of(block.name))?;
        template.map_or(Ok(String::new()), |template| toolkit::render(&template, own, self))
    }
}

fn template_of(name: &str) -> String {
    format!("components/{name}.tt")
}

fn line_ends(text: &str) -> String {
    text.matches('\n').collect()
}

/// The outermost blocks in `range` whose name is `wanted`, outside fenced code.
fn blocks<'t>(text: &'t str, range: Range<usize>, wanted: &dyn Fn(&str) -> bool) -> Vec<Block<'t>> {
    let mut found: Vec<Block<'_>> = Vec::new();
    let mut open: Vec<Block<'_>> = Vec::new();
    let mut end = range.start;
    let mut in_code = false;
    for line in text[range].split_inclusive('\n') {
        let start = end;
        end += line.len();
        in_code ^= line.starts_with("```");
        if in_code {
            continue;
        }
        let Some(rest) = line.strip_prefix(":::") else { continue };
        let (name, attributes) = rest.trim().split_once(' ').unwrap_or((rest.trim(), ""));
        if !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c)) {
            open.push(Block { name, attributes, whole: start..end, inner: end..end });
        } else if let Some(mut block) =
            open.pop_if(|_| name.is_empty()).filter(|block| wanted(block.name))
        {
            block.inner.end = start;
            block.whole.end = start + 3;
            while found.pop_if(|inner| inner.whole.start > block.whole.start).is_some() {}
            found.push(block);
        }
    }
    found
}
