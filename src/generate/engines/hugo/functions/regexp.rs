//! `findRE`, `findRESubmatch` and `replaceRE`, with patterns in Go's syntax.

use std::cell::RefCell;
use std::fmt::Write;
use std::rc::Rc;

use foldhash::HashMap;
use regex::{Captures, Regex};

use super::arguments::{check_count, limit, texts};
use super::lists::STRING_LISTS;
use super::template::{Env, FunctionTable, Result, TemplateError, Value};

pub const FUNCTIONS: FunctionTable = &[
    ("strings.FindRE", find),
    ("findRE", find),
    ("strings.FindRESubmatch", find_submatches),
    ("findRESubmatch", find_submatches),
    ("strings.ReplaceRE", replace),
    ("replaceRE", replace),
];

/// The number of compiled patterns that a thread keeps.
const CACHE_LIMIT: usize = 512;

fn find(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 2..=3)?;
    let [pattern, text] = texts(&arguments[..2])?;
    let pattern = compiled(&pattern)?;
    let matches = pattern.find_iter(&text).take(limit(arguments.get(2))?);
    Ok(Value::strings(matches.map(|found| found.as_str())))
}

fn find_submatches(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 2..=3)?;
    let [pattern, text] = texts(&arguments[..2])?;
    let pattern = compiled(&pattern)?;
    let groups = |found: Captures<'_>| {
        Value::strings(found.iter().map(|group| group.map_or("", |group| group.as_str())))
    };
    let matches = pattern.captures_iter(&text).take(limit(arguments.get(2))?);
    Ok(Value::list(STRING_LISTS, matches.map(groups)))
}

fn replace(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 3..=4)?;
    let [pattern, replacement, text] = texts(&arguments[..3])?;
    let pattern = compiled(&pattern)?;
    let limit = limit(arguments.get(3))?;
    let mut out = String::with_capacity(text.len());
    let mut done = 0;
    // Finding the groups takes several times as long as finding the match.
    if replacement.contains('$') {
        let references = replacement.matches('$').count();
        for groups in pattern.captures_iter(&text).take(limit) {
            let found = groups.get_match();
            env.budget().check_size(out.len() + references.saturating_mul(found.len()))?;
            out.push_str(&text[done..found.start()]);
            groups.expand(&replacement, &mut out);
            done = found.end();
        }
    } else {
        for found in pattern.find_iter(&text).take(limit) {
            env.budget().check_size(out.len())?;
            out.extend([&text[done..found.start()], &replacement]);
            done = found.end();
        }
    }
    out.push_str(&text[done..]);
    Ok(out.into())
}

/// Each thread has its own copies, since threads that share a pattern contend for its buffers.
pub fn compiled(pattern: &str) -> Result<Rc<Regex>> {
    thread_local!(static CACHE: RefCell<HashMap<String, Rc<Regex>>> = RefCell::default());
    if let Some(known) = CACHE.with_borrow(|cache| cache.get(pattern).cloned()) {
        return Ok(known);
    }
    let regex = Rc::new(Regex::new(&translate(pattern)).map_err(|error| match error {
        regex::Error::CompiledTooBig(_) => {
            TemplateError::limit(format!("the regular expression `{pattern}` is too large"))
        }
        _ => TemplateError::new(format!("`{pattern}` is not a valid regular expression")),
    })?);
    CACHE.with_borrow_mut(|cache| {
        if cache.len() >= CACHE_LIMIT {
            cache.clear();
        }
        cache.insert(pattern.to_owned(), Rc::clone(&regex));
    });
    Ok(regex)
}

/// Go's pattern in the syntax of the `regex` crate.
fn translate(pattern: &str) -> String {
    let mut out = String::new();
    let mut rest = pattern;
    while let Some(character) = take(&mut rest) {
        match character {
            '\\' if let Some(quoted) = rest.strip_prefix('Q') => {
                let (literal, after) = quoted.split_once("\\E").unwrap_or((quoted, ""));
                out.push_str(&regex::escape(literal));
                rest = after;
            }
            '\\' => {
                escape(&mut rest, &mut out);
            }
            '[' => class(&mut rest, &mut out),
            '{' if !starts_with_count(rest) => out.push_str("\\{"),
            _ => out.push(character),
        }
    }
    out
}

fn take(rest: &mut &str) -> Option<char> {
    let character = rest.chars().next()?;
    *rest = &rest[character.len_utf8()..];
    Some(character)
}

/// Whether `2}`, `2,}` or `2,5}` follows. Any other brace stands for itself.
fn starts_with_count(rest: &str) -> bool {
    let is_digit = |character: char| character.is_ascii_digit();
    let after = rest.trim_start_matches(is_digit);
    let after = after.strip_prefix(',').unwrap_or(after).trim_start_matches(is_digit);
    rest.starts_with(is_digit) && after.starts_with('}')
}

fn literal(character: char, out: &mut String) {
    let _ = write!(out, "\\x{{{:x}}}", u32::from(character));
}

/// Translates what follows a backslash, and tells whether that is a single character.
fn escape(rest: &mut &str, out: &mut String) -> bool {
    let octal = rest.bytes().take(3).take_while(|byte| matches!(byte, b'0'..=b'7')).count();
    if (octal > 1 || rest.starts_with('0'))
        && let Some(character) =
            u32::from_str_radix(&rest[..octal], 8).ok().and_then(char::from_u32)
    {
        literal(character, out);
        *rest = &rest[octal..];
        return true;
    }
    let Some(character) = take(rest) else {
        out.push('\\');
        return true;
    };
    match character {
        // In Go these know only ASCII.
        'd' => out.push_str("[0-9]"),
        'D' => out.push_str("[^0-9]"),
        'w' => out.push_str("[0-9A-Za-z_]"),
        'W' => out.push_str("[^0-9A-Za-z_]"),
        's' => out.push_str(r"[\t\n\f\r ]"),
        'S' => out.push_str(r"[^\t\n\f\r ]"),
        'b' => out.push_str(r"(?-u:\b)"),
        'B' => out.push_str(r"(?-u:\B)"),
        'p' | 'P' | 'x' => {
            let braced = rest.strip_prefix('{').and_then(|inner| inner.split_once('}'));
            let bare = rest.split_at_checked(if character == 'x' { 2 } else { 1 });
            let (name, after) = braced.or(bare).unwrap_or(("", rest));
            let _ = match (character, name.strip_prefix('^')) {
                ('p', Some(name)) => write!(out, "\\P{{{name}}}"),
                ('P', Some(name)) => write!(out, "\\p{{{name}}}"),
                _ => write!(out, "\\{character}{{{name}}}"),
            };
            *rest = after;
        }
        _ if character.is_alphanumeric() => out.extend(['\\', character]),
        _ => literal(character, out),
    }
    !"dDwWsSpP".contains(character)
}

/// Translates what follows a `[`. Go has no classes within classes, and no `&&`, `--` or `~~`.
fn class(rest: &mut &str, out: &mut String) {
    out.push('[');
    if rest.starts_with('^') {
        out.extend(take(rest));
    }
    let mut is_first = true;
    while !rest.is_empty() {
        if rest.starts_with(']') && !is_first {
            out.extend(take(rest));
            return;
        }
        is_first = false;
        if rest.starts_with("[:")
            && let Some(end) = rest.find(":]")
        {
            out.push_str(&rest[..end + 2]);
            *rest = &rest[end + 2..];
        } else if class_member(rest, out) && rest.starts_with('-') && !rest.starts_with("-]") {
            out.extend(take(rest));
            class_member(rest, out);
        }
    }
}

/// Tells whether the member is a single character, which may start a range.
fn class_member(rest: &mut &str, out: &mut String) -> bool {
    match take(rest) {
        Some('\\') => return escape(rest, out),
        Some(character) => literal(character, out),
        None => {}
    }
    true
}
