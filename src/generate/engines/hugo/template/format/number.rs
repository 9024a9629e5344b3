//! Printing numbers. Each function gives `None`, and prints nothing, for a verb that does not fit.

use std::fmt::Write;

use super::printer::Spec;
use super::quote;

/// A float has no more digits than this after its point; the rest are zeros.
const EXACT_DIGITS: usize = 1100;

pub fn integer(number: i64, spec: Spec, out: &mut String) -> Option<()> {
    let size = number.unsigned_abs();
    let (prefix, mut digits) = match spec.verb {
        'v' | 'd' if spec.width == 0 && spec.precision.is_none() && !spec.plus && !spec.space => {
            return write!(out, "{number}").ok();
        }
        'v' | 'd' => ("", size.to_string()),
        'b' => ("0b", format!("{size:b}")),
        'o' => ("0", format!("{size:o}")),
        'O' => ("0o", format!("{size:o}")),
        'x' => ("0x", format!("{size:x}")),
        'X' => ("0X", format!("{size:X}")),
        'c' | 'q' | 'U' => {
            spec.pad(&character(number, spec), out);
            return Some(());
        }
        _ => return None,
    };
    let sign = sign(number < 0, spec);
    let padded = if spec.zero { spec.width.saturating_sub(sign.len()) } else { 1 };
    let least = spec.precision.unwrap_or(padded.max(1));
    if least == 0 && number == 0 {
        digits.clear();
    }
    let zeros = "0".repeat(least.saturating_sub(digits.len()));
    let prefix = if spec.sharp || spec.verb == 'O' { prefix } else { "" };
    Spec { zero: false, ..spec }.pad(&format!("{sign}{prefix}{zeros}{digits}"), out);
    Some(())
}

fn character(number: i64, spec: Spec) -> String {
    let valid = u32::try_from(number).ok().and_then(char::from_u32);
    let character = valid.unwrap_or(char::REPLACEMENT_CHARACTER);
    match spec.verb {
        'c' => character.into(),
        'q' => quote::quote(&character.to_string(), '\'', spec.plus),
        _ if spec.sharp && quote::is_printable(character) => {
            format!("U+{number:04X} '{character}'")
        }
        _ => format!("U+{number:04X}"),
    }
}

fn sign(is_negative: bool, spec: Spec) -> &'static str {
    match spec {
        _ if is_negative => "-",
        Spec { plus: true, .. } => "+",
        Spec { space: true, .. } => " ",
        _ => "",
    }
}

pub fn float(number: f64, spec: Spec, out: &mut String) -> Option<()> {
    if !"veEfFgG".contains(spec.verb) {
        return None;
    }
    if !number.is_finite() {
        let infinity = if number < 0.0 { "-Inf" } else { "+Inf" };
        Spec { zero: false, ..spec }.pad(if number.is_nan() { "NaN" } else { infinity }, out);
        return Some(());
    }
    let size = number.abs();
    let mut digits = match spec.verb {
        'f' | 'F' => fixed(size, spec.precision.unwrap_or(6)),
        'e' | 'E' => {
            let (mantissa, exponent) = scientific(size, Some(spec.precision.unwrap_or(6)));
            format!("{mantissa}e{exponent:+03}")
        }
        _ => general(size, spec.precision),
    };
    if spec.verb.is_ascii_uppercase() {
        digits.make_ascii_uppercase();
    }
    let sign = sign(number.is_sign_negative(), spec);
    if spec.zero {
        out.push_str(sign);
        Spec { width: spec.width.saturating_sub(sign.len()), ..spec }.pad(&digits, out);
    } else {
        spec.pad(&format!("{sign}{digits}"), out);
    }
    Some(())
}

fn fixed(size: f64, precision: usize) -> String {
    let exact = precision.min(EXACT_DIGITS);
    format!("{size:.exact$}{}", "0".repeat(precision - exact))
}

/// The mantissa and the exponent. Without a precision, the mantissa is as short as it can be.
fn scientific(size: f64, precision: Option<usize>) -> (String, i32) {
    let text = match precision.map(|it| it.min(EXACT_DIGITS)) {
        Some(exact) => format!("{size:.exact$e}"),
        None => format!("{size:e}"),
    };
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let zeros = "0".repeat(precision.unwrap_or(0).saturating_sub(EXACT_DIGITS));
    (format!("{mantissa}{zeros}"), exponent.parse().unwrap_or(0))
}

/// `%g`, whose precision counts all digits.
fn general(size: f64, precision: Option<usize>) -> String {
    let precision = precision.map(|it| it.clamp(1, EXACT_DIGITS));
    let (mantissa, exponent) = scientific(size, precision.map(|it| it - 1));
    if exponent < -4 || exponent >= precision.unwrap_or(6) as i32 {
        return format!("{}e{exponent:+03}", without_zeros(&mantissa));
    }
    match precision {
        Some(count) => without_zeros(&fixed(size, (count as i32 - 1 - exponent) as usize)).into(),
        None => size.to_string(),
    }
}

fn without_zeros(digits: &str) -> &str {
    if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits }
}
