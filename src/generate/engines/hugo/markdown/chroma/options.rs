//! The options of the highlighter, from the settings, a code fence or a template.

use std::ops::RangeInclusive;

use crate::front_matter::Node;
use crate::generate::engines::hugo::markdown::goldmark::CodeBlock;
use crate::generate::engines::hugo::template::{Result, TemplateError, Value};

/// The names that these settings had when Pygments did the work.
const OLD_SETTINGS: [(&str, &str); 2] =
    [("pygmentsStyle", "style"), ("pygmentsCodefencesGuessSyntax", "guessSyntax")];

#[derive(Clone, Default)]
pub struct Options {
    pub code: String,
    pub language: String,
    pub style: String,
    pub(super) wrapper_class: String,
    pub(super) no_classes: bool,
    pub(super) line_numbers: bool,
    pub(super) numbers_in_table: bool,
    pub(super) anchors: bool,
    pub(super) anchor_prefix: String,
    pub(super) first_number: i64,
    /// These count from 0, whatever the number of the first line.
    pub(super) marked_lines: Vec<RangeInclusive<i64>>,
    pub(super) is_inline: bool,
    pub(super) tab_width: i64,
    pub(super) guesses: bool,
}

impl Options {
    pub fn read(root: &Node) -> Result<Self> {
        let mut options = Self {
            style: "monokai".to_owned(),
            wrapper_class: "highlight".to_owned(),
            no_classes: root.flag_at("pygmentsUseClasses") != Some(true),
            numbers_in_table: true,
            first_number: 1,
            tab_width: 4,
            ..Self::default()
        };
        for (old, new) in OLD_SETTINGS {
            if let Some(node) = root.get(old) {
                options.set(new, &Value::of_data(node))?;
            }
        }
        options.apply(&root.text_at("pygmentsOptions").into())?;
        options.apply(&root.lookup("markup.highlight").map_or(Value::Nil, Value::of_data))?;
        Ok(options)
    }

    pub fn for_block(site: &Self, block: &CodeBlock) -> Result<Self> {
        let mut options =
            Self { code: block.code.clone(), language: block.language.clone(), ..site.clone() };
        options.apply(&block.options.to_value())?;
        if options.anchor_prefix.is_empty() {
            options.anchor_prefix = format!("hl-{}", block.ordinal);
        }
        Ok(options)
    }

    /// Takes a map, or text such as `linenos=table,hl_lines=2 4-5`.
    pub fn apply(&mut self, given: &Value) -> Result<()> {
        let text;
        let mut pairs: Vec<(&str, Value)> = Vec::new();
        if let Some(map) = given.as_map() {
            pairs.extend(map.entries.iter().map(|(name, value)| (&**name, value.clone())));
        } else {
            text = given.to_text()?;
            for pair in text.split(',').filter(|pair| !pair.trim().is_empty()) {
                let Some((name, value)) = pair.split_once('=') else {
                    return Err(TemplateError::new(format!("the option `{pair}` needs a value")));
                };
                pairs.push((name.trim(), value.trim().into()));
            }
        }
        // `lineNos=inline` wins over `lineNumbersInTable`.
        pairs.sort_by_key(|(name, _)| name.eq_ignore_ascii_case("linenos"));
        pairs.iter().try_for_each(|(name, value)| self.set(name, value))
    }

    fn set(&mut self, name: &str, value: &Value) -> Result<()> {
        let flag =
            value.is_true() && !matches!(value.as_str(), Some("false" | "False" | "FALSE" | "0"));
        let text = || value.to_text().map(String::from);
        let number = || if value.is_true() { value.to_int() } else { Ok(0) };
        match name.to_ascii_lowercase().as_str() {
            "code" => self.code = text()?,
            "type" => self.language = text()?,
            "style" => self.style = text()?,
            "wrapperclass" => self.wrapper_class = text()?,
            "noclasses" => self.no_classes = flag,
            "linenos" => {
                self.line_numbers = flag;
                if let Some(form @ ("table" | "inline")) = value.as_str() {
                    self.numbers_in_table = form == "table";
                }
            }
            "linenumbersintable" => self.numbers_in_table = flag,
            "anchorlinenos" => self.anchors = flag,
            "lineanchors" => self.anchor_prefix = text()?,
            "linenostart" => self.first_number = number()?,
            "hl_lines" => self.marked_lines = marked_lines(value).unwrap_or_default(),
            "hl_inline" => self.is_inline = flag,
            "tabwidth" => self.tab_width = number()?,
            "guesssyntax" => self.guesses = flag,
            _ => {}
        }
        Ok(())
    }
}

/// A code fence gives pairs that count from 0, and text counts from 1. One mistake voids them all.
fn marked_lines(value: &Value) -> Option<Vec<RangeInclusive<i64>>> {
    if let Some(list) = value.as_list() {
        let ranges = list.items.iter().map(|pair| match &pair.as_list()?.items[..] {
            [Value::Int(first), Value::Int(last)] => Some(*first..=*last),
            _ => None,
        });
        return ranges.collect();
    }
    let text = value.to_text().ok()?;
    let index = |line: &str| Some(line.parse::<i64>().ok()?.saturating_sub(1));
    let ranges = text.split_whitespace().map(|range| {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        Some(index(first)?..=index(last)?)
    });
    ranges.collect()
}
