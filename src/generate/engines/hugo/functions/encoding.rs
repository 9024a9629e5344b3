//! The namespaces `encoding` and `debug`.

use base64::Engine;
use base64::alphabet::STANDARD;
use base64::engine::{GeneralPurpose, GeneralPurposeConfig};

use super::arguments::{bytes_of, check_count, flag_option, map_of, text_option, texts, with_text};
use super::template::{Env, FunctionTable, Object, Result, TemplateError, Value, exactly, to_json};

pub const FUNCTIONS: FunctionTable = &[
    ("encoding.Base64Decode", base64_decode),
    ("base64Decode", base64_decode),
    ("encoding.Base64Encode", base64_encode),
    ("base64Encode", base64_encode),
    ("encoding.HexDecode", hex_decode),
    ("encoding.HexEncode", hex_encode),
    ("encoding.Jsonify", jsonify),
    ("jsonify", jsonify),
    ("debug.Dump", dump),
    ("debug.Timer", |_, _| Ok(Value::object(Timer))),
    ("debug.VisualizeSpaces", |_, arguments| with_text(arguments, visualize_spaces)),
];

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &STANDARD,
    GeneralPurposeConfig::new().with_decode_allow_trailing_bits(true),
);

/// A string of Go's that is not UTF-8.
struct Binary(Vec<u8>);

impl Object for Binary {
    fn type_name(&self) -> &'static str {
        "string"
    }

    fn call(&self, _: &dyn Env, _: &str, _: &[Value]) -> Result<Option<Value>> {
        Ok(None)
    }

    fn text(&self) -> Option<String> {
        Some(String::from_utf8_lossy(&self.0).into_owned())
    }

    fn bytes(&self) -> Option<&[u8]> {
        Some(&self.0)
    }
}

pub fn from_bytes(bytes: Vec<u8>) -> Value {
    String::from_utf8(bytes).map_or_else(|it| Value::object(Binary(it.into_bytes())), Value::from)
}

fn base64_encode(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [input] = exactly(arguments)?;
    let bytes = bytes_of(input)?;
    env.budget().check_size(bytes.len())?;
    Ok(BASE64.encode(bytes).into())
}

fn base64_decode(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [text] = texts(arguments)?;
    let bytes = BASE64.decode(text.replace(['\r', '\n'], ""));
    bytes.map(from_bytes).map_err(|_| TemplateError::new("the text is not valid Base64"))
}

pub fn hex(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect()
}

/// The byte that two hexadecimal digits stand for.
pub fn hex_byte(digits: &[u8]) -> Option<u8> {
    let [high, low] = *digits else { return None };
    Some((char::from(high).to_digit(16)? * 16 + char::from(low).to_digit(16)?) as u8)
}

fn hex_encode(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [input] = exactly(arguments)?;
    let bytes = bytes_of(input)?;
    env.budget().check_size(2 * bytes.len())?;
    Ok(hex(&bytes).into())
}

fn hex_decode(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [text] = texts(arguments)?;
    let bytes: Option<Vec<u8>> = text.as_bytes().chunks(2).map(hex_byte).collect();
    bytes.map(from_bytes).ok_or_else(|| TemplateError::new("the text is not hexadecimal"))
}

fn jsonify(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 0..=2)?;
    let (options, value) = match arguments {
        [options, value] => (map_of(options)?, value),
        [value] => return Ok(Value::html(to_json(env, value, true)?)),
        _ => return Ok(Value::html("")),
    };
    let json = to_json(env, value, !flag_option(&options, "noHTMLEscape"))?;
    let prefix = text_option(&options, "prefix")?;
    let indent = text_option(&options, "indent")?;
    if prefix.is_empty() && indent.is_empty() {
        return Ok(Value::html(json));
    }
    Ok(Value::html(indented(env, &json, &prefix, &indent)?))
}

/// Puts each element of compact JSON on a line of its own.
pub fn indented(env: &dyn Env, json: &str, prefix: &str, indent: &str) -> Result<String> {
    let mut out = String::with_capacity(2 * json.len());
    let new_line = |out: &mut String, depth: usize| {
        env.budget().check_size(out.len() + depth * indent.len())?;
        out.extend(["\n", prefix].into_iter().chain(std::iter::repeat_n(indent, depth)));
        Result::Ok(())
    };
    let mut depth = 0;
    let mut is_in_string = false;
    let mut characters = json.chars().peekable();
    while let Some(character) = characters.next() {
        if !is_in_string && matches!(character, ']' | '}') {
            depth -= 1;
            new_line(&mut out, depth)?;
        }
        out.push(character);
        match character {
            '"' => is_in_string = !is_in_string,
            '\\' => out.extend(characters.next()),
            _ if is_in_string => {}
            '[' | '{' => match characters.next_if(|next| matches!(next, ']' | '}')) {
                Some(end) => out.push(end),
                None => {
                    depth += 1;
                    new_line(&mut out, depth)?;
                }
            },
            ',' => new_line(&mut out, depth)?,
            ':' => out.push(' '),
            _ => {}
        }
    }
    Ok(out)
}

fn dump(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [value] = exactly(arguments)?;
    Ok(indented(env, &to_json(env, value, true)?, "", "  ")?.into())
}

fn visualize_spaces(text: &str) -> String {
    let names = [(' ', "[SPACE]"), ('\t', "[TAB]"), ('\r', "[CR]"), ('\n', "[NEWLINE]\n")];
    names.iter().fold(text.to_owned(), |text, (space, name)| text.replace(*space, name))
}

/// Hugo's timers write only to its log, so this one need not measure anything.
struct Timer;

impl Object for Timer {
    fn type_name(&self) -> &'static str {
        "debug.nopTimerImpl"
    }

    fn call(&self, _: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        Ok((name == "Stop").then(|| "".into()))
    }
}
