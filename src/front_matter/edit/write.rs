//! Writing values as YAML, TOML or JSON. `None` means that the format cannot hold the value.

use crate::front_matter::{Entry, Format, FrontMatter, Node, Value, yaml};

/// Text up to this length stands beside its key.
const PHRASE: usize = 80;

/// Where a value is to stand.
#[derive(Clone, Copy)]
pub struct ValueContext<'a> {
    pub format: Format,
    pub in_brackets: bool,
    /// The source of the value that it replaces or stands beside, whose style it takes.
    pub old: &'a str,
    /// The YAML that the user typed for it.
    pub spelling: Option<&'a str>,
}

impl ValueContext<'_> {
    fn fresh(format: Format, in_brackets: bool) -> Self {
        Self { format, in_brackets, old: "", spelling: None }
    }
}

/// `text` as a value to stand where `old` is written, in the same quotes if they can hold it.
pub fn write_text(text: &str, old: &str, format: Format) -> String {
    string(text, ValueContext { format, in_brackets: true, old, spelling: None })
}

/// A value on one line.
pub fn inline(value: &Value, context: ValueContext) -> Option<String> {
    let keeps_quotes = matches!(value, Value::Text(_)) && context.old.starts_with(['"', '\'']);
    if let Some(spelling) = context.spelling
        && context.format == Format::Yaml
        && !keeps_quotes
        && !(context.in_brackets && matches!(value, Value::Text(_)))
    {
        return Some(spelling.to_owned());
    }
    let inner = ValueContext::fresh(context.format, true);
    Some(match value {
        Value::Null if context.format == Format::Toml => return None,
        Value::Null => "null".to_owned(),
        Value::Bool(flag) => flag.to_string(),
        Value::Integer(number) => {
            let typed = context.spelling.filter(|typed| reads_as(typed, value, context.format));
            typed.map_or_else(|| number.to_string(), str::to_owned)
        }
        Value::Float(_, spelling) if reads_as(spelling, value, context.format) => spelling.clone(),
        Value::Float(_, text) | Value::Text(text) => string(text, context),
        Value::List(items) => {
            let items = items.iter().map(|item| inline(&item.value, inner));
            format!("[{}]", items.collect::<Option<Vec<_>>>()?.join(", "))
        }
        Value::Map(entries) => {
            let entries = entries.iter().map(|e| entry(&e.key, &e.node.value, inner));
            let entries = entries.collect::<Option<Vec<_>>>()?.join(", ");
            let is_padded = context.old.starts_with("{ ") || context.format == Format::Toml;
            let padding = if is_padded && !entries.is_empty() { " " } else { "" };
            format!("{{{padding}{entries}{padding}}}")
        }
    })
}

pub fn entry(name: &str, value: &Value, context: ValueContext) -> Option<String> {
    let sign = if context.format == Format::Toml { " = " } else { ": " };
    Some(format!("{}{sign}{}", key(name, context.format), inline(value, context)?))
}

pub fn key(name: &str, format: Format) -> String {
    let is_bare = match format {
        Format::Yaml => is_plain(name, true),
        Format::Toml => {
            !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c))
        }
        Format::Json => false,
    };
    if is_bare { name.to_owned() } else { double_quoted(name) }
}

fn string(text: &str, context: ValueContext) -> String {
    let is_printable = !text.contains(needs_escape);
    let was_quoted = context.old.starts_with(['"', '\'']);
    let wants_single = context.old.starts_with('\'') && is_printable;
    let is_typed_in_quotes = context.spelling.is_some_and(|typed| typed.starts_with(['"', '\'']));
    let is_toml_date = || {
        text.starts_with(|c: char| c.is_ascii_digit()) && reads_as(text, &text.into(), Format::Toml)
    };
    match context.format {
        Format::Yaml if wants_single => format!("'{}'", text.replace('\'', "''")),
        Format::Yaml if !was_quoted && is_plain(text, context.in_brackets) => text.to_owned(),
        Format::Toml if wants_single && !text.contains('\'') => format!("'{text}'"),
        Format::Toml if !was_quoted && !is_typed_in_quotes && is_toml_date() => text.to_owned(),
        _ => double_quoted(text),
    }
}

fn needs_escape(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}' | '\u{2029}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

/// Uses only the escapes that all three formats share.
fn double_quoted(text: &str) -> String {
    let mut out = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            _ if needs_escape(character) => out += &format!("\\u{:04X}", u32::from(character)),
            _ => out.push(character),
        }
    }
    out + "\""
}

/// Whether YAML of any version reads this as text without quotes.
fn is_plain(text: &str, in_brackets: bool) -> bool {
    let is_old_flag = ["yes", "no", "on", "off"].iter().any(|word| text.eq_ignore_ascii_case(word));
    let is_old_number = text.chars().all(|c| c.is_ascii_digit() || "_:".contains(c));
    let has_syntax = text.starts_with(|c| "-?:,[]{}#&*!|>'\"%@`<=".contains(c))
        || text.ends_with(':')
        || text.contains(": ")
        || text.contains(" #")
        || text.contains(needs_escape)
        || (in_brackets && text.contains([',', '[', ']', '{', '}', '?']));
    !(is_old_flag || is_old_number || has_syntax)
        && text.trim() == text
        && matches!(yaml::resolve(text.to_owned()), Value::Text(_))
}

fn reads_as(source: &str, value: &Value, format: Format) -> bool {
    let document = if format == Format::Toml { format!("a = {source}") } else { source.to_owned() };
    let read = FrontMatter::of_file(&document, format);
    read.error().is_none() && read.root.get("a").unwrap_or(&read.root).value == *value
}

/// What follows the colon of a YAML key, or the dash of an item, that starts at `column`.
pub fn after_indicator(
    value: &Value,
    context: ValueContext,
    column: usize,
    is_item: bool,
) -> Option<String> {
    let fresh = ValueContext::fresh(Format::Yaml, false);
    let line_break = format!("\n{}", " ".repeat(column + 2));
    // Some generators read only the indented style, so it is the one for new lists and maps.
    let stays_inline = context.spelling.is_some()
        || (context.old.starts_with(['[', '{']) && !(context.old == "[]" && is_table(value)));
    let item =
        |item: &Node| Some(format!("-{}", after_indicator(&item.value, fresh, column + 2, true)?));
    let entry = |Entry { key: name, node, .. }: &Entry| {
        let value = after_indicator(&node.value, fresh, column + 2, false)?;
        Some(format!("{}:{value}", key(name, Format::Yaml)))
    };
    let members: Vec<String> = match value {
        Value::List(items) if !stays_inline => items.iter().map(item).collect::<Option<_>>()?,
        Value::Map(entries) if !stays_inline => entries.iter().map(entry).collect::<Option<_>>()?,
        Value::Text(text) if let Some(block) = block_text(text, context.old, &line_break) => {
            return Some(block);
        }
        _ => Vec::new(),
    };
    Some(match members.join(&line_break) {
        lines if lines.is_empty() => format!(" {}", inline(value, context)?),
        lines if is_item => format!(" {lines}"),
        lines => line_break + &lines,
    })
}

/// Text under a `|` or `>`, if it has several lines, or replaces such text and is no short phrase.
fn block_text(text: &str, old: &str, line_break: &str) -> Option<String> {
    let (lines, chomping) = text.strip_suffix('\n').map_or((text, "-"), |lines| (lines, ""));
    let fits = !lines.is_empty()
        && lines.trim() == lines
        && !lines.contains(|c| c != '\n' && needs_escape(c));
    let style = if old.starts_with('>') && !lines.contains('\n') { '>' } else { '|' };
    let indent =
        |line: &str| if line.is_empty() { "\n".to_owned() } else { [line_break, line].concat() };
    let stays_block = old.starts_with(['|', '>']) && (text.ends_with('\n') || text.len() > PHRASE);
    if !fits || !(lines.contains('\n') || stays_block) {
        return None;
    }
    Some(format!(" {style}{chomping}{}", lines.split('\n').map(indent).collect::<String>()))
}

/// Whether TOML would give it a header.
pub fn is_table(value: &Value) -> bool {
    match value {
        Value::Map(entries) => !entries.is_empty(),
        Value::List(items) => !items.is_empty() && items.iter().all(Node::is_map),
        _ => false,
    }
}

/// A map, or a list of maps, as TOML tables under `header`.
pub fn tables(header: &str, value: &Value, indentation: &str) -> Option<String> {
    let table = |entries: &[Entry], opening: String, is_needed: bool| {
        let (below, plain): (Vec<&Entry>, _) =
            entries.iter().partition(|e| is_table(&e.node.value));
        let mut own = opening;
        for Entry { key, node, .. } in &plain {
            let line = entry(key, &node.value, ValueContext::fresh(Format::Toml, false))?;
            own += &format!("\n{indentation}{line}");
        }
        let mut parts = Vec::new();
        if is_needed || !plain.is_empty() {
            parts.push(own);
        }
        for entry in below {
            let header = format!("{header}.{}", key(&entry.key, Format::Toml));
            parts.push(tables(&header, &entry.node.value, indentation)?);
        }
        Some(parts.join("\n\n"))
    };
    match value {
        Value::Map(entries) => table(entries, format!("[{header}]"), false),
        Value::List(items) if is_table(value) => {
            let items =
                items.iter().map(|item| table(item.entries(), format!("[[{header}]]"), true));
            Some(items.collect::<Option<Vec<_>>>()?.join("\n\n"))
        }
        _ => None,
    }
}
