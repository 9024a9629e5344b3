//! Scripts: following their text, and escaping the values in them.

use std::borrow::Cow;
use std::fmt::Write;

use super::super::{Env, Result, Safe, TemplateError, Value, to_json};
use super::context::{Comment, Context, Slash, State};
use super::markup::starts_with_any_case;

pub const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

/// The keywords after which a `/` starts a regular expression.
const KEYWORDS: &str =
    "break case continue delete do else finally in instanceof return throw try typeof void";

const SCRIPT_TYPES: &str = "module application/ecmascript application/javascript \
    application/json application/ld+json application/x-ecmascript application/x-javascript \
    text/ecmascript text/javascript text/javascript1.0 text/javascript1.1 text/javascript1.2 \
    text/javascript1.3 text/javascript1.4 text/javascript1.5 text/jscript text/livescript \
    text/x-ecmascript text/x-javascript";

/// Whether a `<script>` of this type holds JavaScript or JSON.
pub fn is_script_type(value: &str) -> bool {
    let name = value.split(';').next().unwrap_or_default().trim();
    name.is_empty() || SCRIPT_TYPES.split(' ').any(|it| it.eq_ignore_ascii_case(name))
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '$' | '_')
}

pub fn code(context: &mut Context, text: &str) -> Result<usize> {
    let index = text.find(['"', '\'', '`', '/', '{', '}', '<', '-', '#']).unwrap_or(text.len());
    context.slash = slash_after(&text[..index]).unwrap_or(context.slash);
    let (state, length) = match text.as_bytes()[index..] {
        [] => (State::Js, 0),
        [b'/', b'*', ..] => (State::Comment(Comment::JsBlock), 2),
        [b'/', b'/', ..] | [b'#', b'!', ..] => (State::Comment(Comment::JsLine), 2),
        [b'-', b'-', b'>', ..] => (State::Comment(Comment::JsLine), 3),
        [b'<', b'!', b'-', b'-', ..] => (State::Comment(Comment::JsLine), 4),
        [mark @ (b'"' | b'\'' | b'`'), ..] => {
            context.slash = Slash::Regexp;
            (if mark == b'`' { State::JsTemplate } else { State::JsString(mark) }, 1)
        }
        [b'/', ..] => match std::mem::take(&mut context.slash) {
            Slash::Regexp => (State::JsRegexp, 1),
            Slash::Division => (State::Js, 1),
            Slash::Unknown => {
                let message = "a `/` in this script may divide or start a regular expression";
                return Err(TemplateError::new(message));
            }
        },
        [mark, ..] => (count_brace(&mut context.braces, mark), 1),
    };
    context.state = state;
    Ok(index + length)
}

/// Gives the state after `mark`, which may close the `${` of a template literal.
fn count_brace(braces: &mut Vec<usize>, mark: u8) -> State {
    match (mark, braces.last_mut()) {
        (b'{', Some(open)) => *open += 1,
        (b'}', Some(0)) => {
            braces.pop();
            return State::JsTemplate;
        }
        (b'}', Some(open)) => *open -= 1,
        _ => {}
    }
    State::Js
}

/// What a `/` means after this code. Blank code decides nothing.
fn slash_after(code: &str) -> Option<Slash> {
    let code = code.trim_end();
    let starts_regexp = match code.chars().next_back()? {
        '+' => (code.len() - code.trim_end_matches('+').len()) % 2 == 1,
        '.' => !code[..code.len() - 1].ends_with(|it: char| it.is_ascii_digit()),
        last if ",>=*%&|^?!~([:;".contains(last) => true,
        _ => {
            let word = &code[code.trim_end_matches(is_in_name).len()..];
            KEYWORDS.split(' ').any(|keyword| keyword == word)
        }
    };
    Some(if starts_regexp { Slash::Regexp } else { Slash::Division })
}

/// Reads on in a string, a template literal or a regular expression.
pub fn literal(context: &mut Context, text: &str) -> Result<usize> {
    let mut is_in_class = false;
    let mut bytes = text.bytes().enumerate();
    while let Some((index, byte)) = bytes.next() {
        let is_end = match (context.state, byte) {
            (_, b'\\') if bytes.next().is_none() => {
                return Err(TemplateError::new("a string in this script ends with a `\\`"));
            }
            (State::JsString(mark), _) => byte == mark,
            (State::JsTemplate, b'$') if text[index..].starts_with("${") => {
                context.braces.push(0);
                context.state = State::Js;
                return Ok(index + 2);
            }
            (State::JsTemplate, b'`') => {
                context.state = State::Js;
                return Ok(index + 1);
            }
            (State::JsRegexp, b'[' | b']') => {
                is_in_class = byte == b'[';
                false
            }
            (State::JsRegexp, b'/') => {
                let is_tag =
                    text[..index].ends_with('<') && starts_with_any_case(&text[index..], "/script");
                !is_in_class && !is_tag
            }
            _ => false,
        };
        if is_end {
            context.state = State::Js;
            context.slash = Slash::Division;
            return Ok(index + 1);
        }
    }
    if is_in_class {
        return Err(TemplateError::new("a regular expression in this script has an open `[`"));
    }
    Ok(text.len())
}

/// A value as an expression.
pub fn value<'a>(env: &dyn Env, value: &'a Value) -> Result<Cow<'a, str>> {
    let json = match value {
        Value::Safe(Safe::Js, code) => return Ok(Cow::Borrowed(code)),
        Value::Safe(Safe::JsStr, text) => return Ok(format!("\"{text}\"").into()),
        Value::Object(object) if let Some(text) = object.text() => {
            to_json(env, &text.into(), true)?
        }
        _ => to_json(env, value, true)?,
    };
    // The spaces keep a number or a keyword from running into the code around it.
    let is_word = json.starts_with(is_in_name) || json.ends_with(is_in_name);
    Ok(if is_word { format!(" {json} ") } else { json }.into())
}

/// `coded` are written by their numbers and `slashed` after a backslash, besides the usual ones.
fn escape(text: &str, coded: &str, slashed: &str, out: &mut String) {
    for character in text.chars() {
        match character {
            '\t' => out.push_str("\\t"),
            '\n' => out.push_str("\\n"),
            '\u{c}' => out.push_str("\\f"),
            '\r' => out.push_str("\\r"),
            _ if character.is_ascii_alphanumeric() => out.push(character),
            _ if slashed.contains(character) => out.extend(['\\', character]),
            _ if character < ' '
                || "\"&'+<>\u{2028}\u{2029}".contains(character)
                || coded.contains(character) =>
            {
                _ = write!(out, "\\u{:04x}", u32::from(character));
            }
            _ => out.push(character),
        }
    }
}

/// In text that `is_escaped` already, the backslashes stay.
pub fn string(text: &str, is_escaped: bool, out: &mut String) {
    escape(text, "`", if is_escaped { "/" } else { "/\\" }, out);
}

pub fn template(text: &str, out: &mut String) {
    escape(text, "`${}", "/\\", out);
}

pub fn regexp(text: &str, out: &mut String) {
    if text.is_empty() {
        // Two slashes with nothing between them would start a comment.
        out.push_str("(?:)");
    }
    escape(text, "", "$()*-./?[\\]^{|}", out);
}
