//! The conversions that functions apply to their arguments.

use std::borrow::Cow;

use super::{List, Result, TemplateError, Value, format, literal};

impl Value {
    /// Any single value as text. Nil is the empty text, and a list or map is an error.
    pub fn to_text(&self) -> Result<Cow<'_, str>> {
        Ok(match self {
            Self::Nil => "".into(),
            Self::Text(text) | Self::Safe(_, text) => Cow::Borrowed(text),
            Self::Bool(flag) => if *flag { "true" } else { "false" }.into(),
            Self::Int(number) => number.to_string().into(),
            Self::Float(number) if number.is_finite() => number.to_string().into(),
            Self::Float(_) | Self::Time(_) => format::print(self).into(),
            Self::List(list) if list.type_name == List::PAGES => format::print(self).into(),
            Self::Object(object) if let Some(text) = object.text() => text.into(),
            Self::Object(object) if let Some(inner) = object.underlying() => {
                inner.to_text()?.into_owned().into()
            }
            _ => return Err(self.is_not("text")),
        })
    }

    /// Text is read as Go reads a number, so `010` is 8 and `08` is an error.
    pub fn to_int(&self) -> Result<i64> {
        match self {
            Self::Nil => Ok(0),
            Self::Bool(flag) => Ok(i64::from(*flag)),
            Self::Int(number) => Ok(*number),
            Self::Float(number) => Ok(*number as i64),
            Self::Text(text) | Self::Safe(_, text) => {
                whole_part(text).ok_or_else(|| is_not_number(text))
            }
            Self::Object(object) if let Some(inner) = object.underlying() => inner.to_int(),
            _ => Err(self.is_not("a whole number")),
        }
    }

    pub fn to_float(&self) -> Result<f64> {
        match self {
            Self::Float(number) => Ok(*number),
            Self::Text(text) | Self::Safe(_, text) if !text.is_empty() => {
                literal::float(text).ok_or_else(|| is_not_number(text))
            }
            Self::Object(object) if let Some(inner) = object.underlying() => inner.to_float(),
            _ => self.to_int().map(|number| number as f64),
        }
    }

    /// The error for a value that should have been `wanted`, such as "a list".
    pub fn is_not(&self, wanted: &str) -> TemplateError {
        TemplateError::new(format!("this is {}, and {wanted} is needed", self.type_name()))
    }
}

/// The number in `text`, without its fraction.
fn whole_part(text: &str) -> Option<i64> {
    match text.split_once('.') {
        None if text.is_empty() => Some(0),
        None => literal::integer(text),
        Some((_, fraction)) if !fraction.bytes().all(|byte| byte.is_ascii_digit()) => None,
        Some(("" | "-" | "+", _)) => Some(0),
        Some((whole, _)) => literal::integer(whole),
    }
}

fn is_not_number(text: &str) -> TemplateError {
    TemplateError::new(format!("the text \"{text:.80}\" is not a number"))
}

/// The arguments of a function or method that takes exactly `N`.
pub fn exactly<const N: usize>(arguments: &[Value]) -> Result<&[Value; N]> {
    let given = arguments.len();
    arguments
        .try_into()
        .map_err(|_| TemplateError::new(format!("it takes {N} arguments, not {given}")))
}
