//! The front-matter keys that a dialect knows, for the form and for validation.

use std::borrow::Cow;

use jiff::tz::TimeZone;

use super::parse_date;
use crate::front_matter::{Lookalike, Node, Value, plain_word};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    /// The key is dotted if it is nested: `link.errorlevel`.
    pub key: Cow<'static, str>,
    pub kind: FieldKind,
    /// The form shows this line.
    pub help: &'static str,
    /// It belongs to the theme, so it may also stand under `params`.
    pub is_param: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldKind {
    Text,
    Date,
    Flag,
    Number,
    /// Terms of the taxonomy that the key names.
    Terms,
    List,
    Choice(&'static [&'static str]),
}

impl Field {
    pub const fn new(key: &'static str, kind: FieldKind, help: &'static str) -> Self {
        Self { key: Cow::Borrowed(key), kind, help, is_param: false }
    }

    pub const fn param(key: &'static str, kind: FieldKind, help: &'static str) -> Self {
        Self { key: Cow::Borrowed(key), kind, help, is_param: true }
    }

    pub fn terms(taxonomy: &str) -> Self {
        let help = "Terms that list this page on a page of their own";
        Self { key: Cow::Owned(taxonomy.to_owned()), kind: FieldKind::Terms, help, is_param: false }
    }
}

impl FieldKind {
    /// Why `node` cannot be a value of this kind, and what to write. An empty value always can.
    pub fn violation(self, node: &Node) -> Option<Cow<'static, str>> {
        let violation = self.mismatch(node)?;
        // A value that looks right is told what is wrong with it, not what it should look like.
        if let Some(text) = node.text()
            && let Some(odd) = Lookalike::first_in(&text)
            && self.mismatch(&Value::from(&*plain_word(&text)).into()).is_none()
        {
            return Some(format!("it holds {}; retype it", odd.describe()).into());
        }
        Some(violation)
    }

    fn mismatch(self, node: &Node) -> Option<Cow<'static, str>> {
        let text = node.text();
        if node.value == Value::Null || text.as_deref() == Some("") {
            return None;
        }
        let (fits, violation) = match self {
            Self::Text => (text.is_some(), "it must be text; put it in quotes"),
            Self::Date => {
                return parse_date(&text.unwrap_or_default(), &TimeZone::UTC).err().map(Cow::from);
            }
            Self::Flag => (node.flag().is_some(), "it must be true or false"),
            Self::Number => (node.integer().is_some(), "it must be a number"),
            Self::Terms | Self::List => (
                node.items()
                    .iter()
                    .all(|item| !matches!(item.value, Value::List(_) | Value::Map(_))),
                "it must be a list of words, such as [one, two]",
            ),
            Self::Choice(choices) => {
                let is_one = text.is_some_and(|text| {
                    choices.iter().any(|choice| choice.eq_ignore_ascii_case(&text))
                });
                if is_one {
                    return None;
                }
                return Some(format!("it must be one of {}", choices.join(", ")).into());
            }
        };
        if fits { None } else { Some(violation.into()) }
    }
}
