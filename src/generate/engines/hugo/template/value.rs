//! The values that templates work with.

use std::any::Any;
use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::ZonedDateTime;

use super::Object;
use crate::front_matter::{self, Node};

/// Cloning a value copies nothing.
#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Nil,
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(Arc<str>),
    /// Text that is not escaped where its kind of content belongs.
    Safe(Safe, Arc<str>),
    Time(Arc<ZonedDateTime>),
    List(Arc<List>),
    Map(Arc<Map>),
    Object(Arc<dyn Object>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Safe {
    Html,
    HtmlAttr,
    Css,
    Js,
    JsStr,
    Url,
}

#[derive(Clone, Default)]
pub struct List {
    /// Go's name for the list's type, which decides its methods. See the constants below.
    pub type_name: &'static str,
    pub items: Vec<Value>,
}

impl List {
    pub const ANY: &str = "[]interface {}";
    pub const STRINGS: &str = "[]string";
    pub const INTS: &str = "[]int";
    pub const PAGES: &str = "page.Pages";
    pub const RESOURCES: &str = "resource.Resources";
}

/// Templates see a map's entries in the order of their keys.
#[derive(Clone, Default)]
pub struct Map {
    /// Go's name for the map's type, which decides its methods. See the constants below.
    pub type_name: &'static str,
    pub entries: BTreeMap<Arc<str>, Value>,
}

impl Map {
    pub const ANY: &str = "map[string]interface {}";
    /// The keys are in lower case, and are found in any case.
    pub const PARAMS: &str = "hmaps.Params";

    pub fn is_params(&self) -> bool {
        self.type_name == Self::PARAMS
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        if self.is_params() && key.chars().any(char::is_uppercase) {
            return self.entries.get(&*key.to_lowercase());
        }
        self.entries.get(key)
    }
}

impl Value {
    pub fn html(text: impl Into<Arc<str>>) -> Self {
        Self::Safe(Safe::Html, text.into())
    }

    pub fn object(object: impl Object) -> Self {
        Self::Object(Arc::new(object))
    }

    pub fn list(type_name: &'static str, items: impl IntoIterator<Item = Self>) -> Self {
        Self::List(Arc::new(List { type_name, items: items.into_iter().collect() }))
    }

    pub fn strings<T: Into<Arc<str>>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::list(List::STRINGS, items.into_iter().map(|item| Self::Text(item.into())))
    }

    pub fn map<K: Into<Arc<str>>>(
        type_name: &'static str,
        entries: impl IntoIterator<Item = (K, Self)>,
    ) -> Self {
        let entries = entries.into_iter().map(|(key, value)| (key.into(), value)).collect();
        Self::Map(Arc::new(Map { type_name, entries }))
    }

    /// A value of a data file, whose keys keep their case.
    pub fn of_data(node: &Node) -> Self {
        match &node.value {
            front_matter::Value::Null => Self::Nil,
            front_matter::Value::Bool(flag) => Self::Bool(*flag),
            front_matter::Value::Integer(number) => Self::Int(*number),
            // Digits with a leading zero are octal if they can be, and else text.
            front_matter::Value::Float(_, text)
                if text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit()) =>
            {
                i64::from_str_radix(text, 8).map_or_else(|_| text.as_str().into(), Self::Int)
            }
            front_matter::Value::Float(number, _) => Self::Float(*number),
            front_matter::Value::Text(text) => text.as_str().into(),
            front_matter::Value::List(items) => {
                Self::list(List::ANY, items.iter().map(Self::of_data))
            }
            front_matter::Value::Map(entries) => {
                Self::map(Map::ANY, entries.iter().map(|it| (&*it.key, Self::of_data(&it.node))))
            }
        }
    }

    /// A value of `params` or front matter, whose keys are found in any case.
    pub fn of_params(node: &Node) -> Self {
        if !node.is_map() {
            return Self::of_data(node);
        }
        let entries = node.entries().iter();
        Self::map(Map::PARAMS, entries.map(|it| (it.key.to_lowercase(), Self::of_params(&it.node))))
    }

    pub fn is_nil(&self) -> bool {
        matches!(self, Self::Nil)
    }

    /// What `if`, `with`, `and`, `or` and `not` make of it.
    pub fn is_true(&self) -> bool {
        match self {
            Self::Nil => false,
            Self::Bool(flag) => *flag,
            Self::Int(number) => *number != 0,
            Self::Float(number) => *number != 0.0,
            Self::Text(text) | Self::Safe(_, text) => !text.is_empty(),
            Self::Time(time) => time.timestamp().as_second() != ZERO_TIME,
            Self::List(list) => !list.items.is_empty(),
            Self::Map(map) => !map.entries.is_empty(),
            Self::Object(object) => object.is_true(),
        }
    }

    /// Text of any kind. Nothing is converted; see [`to_text`](Self::to_text).
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(text) | Self::Safe(_, text) => Some(text),
            _ => None,
        }
    }

    pub fn as_list(&self) -> Option<&List> {
        if let Self::List(list) = self { Some(list) } else { None }
    }

    pub fn as_map(&self) -> Option<&Map> {
        if let Self::Map(map) = self { Some(map) } else { None }
    }

    pub fn downcast<T: Object>(&self) -> Option<&T> {
        let Self::Object(object) = self else { return None };
        (&**object as &dyn Any).downcast_ref()
    }

    /// Go's name for the value's type, which templates ask for with `printf "%T"`.
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Nil => "<nil>",
            Self::Bool(_) => "bool",
            Self::Int(_) => "int",
            Self::Float(_) => "float64",
            Self::Text(_) => "string",
            Self::Safe(Safe::Html, _) => "template.HTML",
            Self::Safe(Safe::HtmlAttr, _) => "template.HTMLAttr",
            Self::Safe(Safe::Css, _) => "template.CSS",
            Self::Safe(Safe::Js, _) => "template.JS",
            Self::Safe(Safe::JsStr, _) => "template.JSStr",
            Self::Safe(Safe::Url, _) => "template.URL",
            Self::Time(_) => "time.Time",
            Self::List(list) => list.type_name,
            Self::Map(map) => map.type_name,
            Self::Object(object) => object.type_name(),
        }
    }

    /// The time of a page that has no date.
    pub fn zero_time() -> Self {
        let time = jiff::Timestamp::from_second(ZERO_TIME).unwrap_or_default();
        time.to_zoned_datetime(jiff::tz::TimeZone::UTC).into()
    }
}

/// Go's zero time is the start of the year 1, here in seconds from 1970.
const ZERO_TIME: i64 = -62_135_596_800;

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Bool(flag)
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::Int(number)
    }
}

impl From<usize> for Value {
    fn from(number: usize) -> Self {
        Self::Int(i64::try_from(number).unwrap_or(i64::MAX))
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Float(number)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl From<Arc<str>> for Value {
    fn from(text: Arc<str>) -> Self {
        Self::Text(text)
    }
}

impl From<ZonedDateTime> for Value {
    fn from(time: ZonedDateTime) -> Self {
        Self::Time(Arc::new(time))
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Nil, Into::into)
    }
}
