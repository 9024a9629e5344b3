//! Go's literals: strings, characters and numbers.

use std::str::Chars;

use super::{Result, TemplateError, Value};

/// The string or character that `text` starts with, and its length as written.
pub fn quoted(text: &str) -> Result<(Value, usize)> {
    let unclosed = || TemplateError::new("this quotation mark is not closed");
    let mut rest = text.chars();
    let quote = rest.next().ok_or_else(unclosed)?;
    if quote == '`' {
        let (raw, _) = rest.as_str().split_once('`').ok_or_else(unclosed)?;
        return Ok((raw.replace('\r', "").into(), raw.len() + 2));
    }
    let mut bytes = Vec::new();
    loop {
        match rest.next() {
            None | Some('\n') => return Err(unclosed()),
            Some('\\') => push_escape(&mut rest, &mut bytes)
                .ok_or_else(|| TemplateError::new("this text has an unknown escape after `\\`"))?,
            Some(character) if character == quote => break,
            Some(character) => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    let length = text.len() - rest.as_str().len();
    let content = String::from_utf8_lossy(&bytes);
    if quote == '"' {
        return Ok((content.as_ref().into(), length));
    }
    match (&bytes[..], content.parse::<char>()) {
        ([byte], _) => Ok((Value::Int(i64::from(*byte)), length)),
        (_, Ok(character)) => Ok((Value::Int(i64::from(u32::from(character))), length)),
        _ => Err(TemplateError::new("single quotes hold one character; text needs double quotes")),
    }
}

fn push_escape(rest: &mut Chars, bytes: &mut Vec<u8>) -> Option<()> {
    let byte = match rest.next()? {
        'a' => 7,
        'b' => 8,
        'f' => 12,
        'n' => b'\n',
        'r' => b'\r',
        't' => b'\t',
        'v' => 11,
        mark @ ('\\' | '"' | '\'') => mark as u8,
        'x' => digits(rest, 2, 16)? as u8,
        first @ '0'..='3' => (first.to_digit(8)? * 64 + digits(rest, 2, 8)?) as u8,
        mark @ ('u' | 'U') => {
            let character = char::from_u32(digits(rest, if mark == 'u' { 4 } else { 8 }, 16)?)?;
            bytes.extend(character.encode_utf8(&mut [0; 4]).bytes());
            return Some(());
        }
        _ => return None,
    };
    bytes.push(byte);
    Some(())
}

fn digits(rest: &mut Chars, count: usize, radix: u32) -> Option<u32> {
    (0..count).try_fold(0, |sum, _| Some(sum * radix + rest.next()?.to_digit(radix)?))
}

/// The number that `text` starts with, and its length as written.
pub fn number(text: &str) -> Result<(Value, usize)> {
    let is_hex = matches!(split_sign(text).1.as_bytes(), [b'0', b'x' | b'X', ..]);
    let exponent = if is_hex { ['p', 'P'] } else { ['e', 'E'] };
    let continues = |&(index, character): &(usize, char)| match character {
        '+' | '-' => index == 0 || text[..index].ends_with(exponent),
        _ => character.is_alphanumeric() || matches!(character, '_' | '.'),
    };
    let length = text.char_indices().find(|it| !continues(it)).map_or(text.len(), |it| it.0);
    let written = &text[..length];
    let value = if written.contains('.') || written.contains(exponent) {
        float(written).map(Value::Float)
    } else {
        integer(written).map(Value::Int)
    };
    match value {
        Some(value) => Ok((value, length)),
        None if written.strip_suffix('i').and_then(float).is_some() => {
            Err(TemplateError::unsupported("complex numbers"))
        }
        None => Err(TemplateError::new(format!("`{written}` is not a number, or is too large"))),
    }
}

/// Whether the number is negative, and what follows its sign.
fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}

/// A whole number as Go reads it: `0x`, `0o`, `0b` and a leading `0` give the base.
pub fn integer(text: &str) -> Option<i64> {
    let (is_negative, unsigned) = split_sign(text);
    let (radix, digits) = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &unsigned[2..]),
        [b'0', b'o' | b'O', ..] => (8, &unsigned[2..]),
        [b'0', b'b' | b'B', ..] => (2, &unsigned[2..]),
        [b'0', _, ..] => (8, &unsigned[1..]),
        [b'0'..=b'9', ..] => (10, unsigned),
        _ => return None,
    };
    if digits.is_empty() || digits.ends_with('_') || digits.contains("__") {
        return None;
    }
    let mut size = 0_u64;
    for digit in digits.chars().filter(|&it| it != '_') {
        size = size.checked_mul(radix.into())?.checked_add(digit.to_digit(radix)?.into())?;
    }
    if is_negative { 0_i64.checked_sub_unsigned(size) } else { size.try_into().ok() }
}

pub fn float(text: &str) -> Option<f64> {
    if let Ok(number) = text.parse() {
        return Some(number);
    }
    let plain = text.replace('_', "").to_ascii_lowercase();
    let (is_negative, unsigned) = split_sign(&plain);
    let Some(hex) = unsigned.strip_prefix("0x") else { return plain.parse().ok() };
    let (mantissa, exponent) = hex.split_once('p')?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = u128::from_str_radix(&format!("{whole}{fraction}"), 16).ok()?;
    let exponent = f64::from(exponent.parse::<i32>().ok()?) - 4.0 * fraction.len() as f64;
    let size = digits as f64 * exponent.exp2();
    Some(if is_negative { -size } else { size })
}
