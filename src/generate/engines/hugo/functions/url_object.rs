//! `urls.Parse` with the objects that it gives, and the other functions on the parts of a URL.

use std::collections::BTreeMap;

use super::arguments::{flattened, texts, with_text};
use super::template::{Env, FunctionTable, Object, Result, TemplateError, Value, exactly};
use super::url::{SEGMENT, Url, User, decode, decode_query, encode, encode_query};

pub const FUNCTIONS: FunctionTable = &[
    ("urls.Parse", parse),
    ("urls.JoinPath", join_path),
    ("urls.PathEscape", |_, arguments| with_text(arguments, |text| encode(text, SEGMENT))),
    ("urls.PathUnescape", path_unescape),
];

fn invalid(text: &str) -> TemplateError {
    TemplateError::new(format!("{text:?} is not a valid URL"))
}

fn read(text: &str) -> Result<Url> {
    Url::parse(text).ok_or_else(|| invalid(text))
}

fn parse(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [text] = texts(arguments)?;
    Ok(Value::object(read(&text)?))
}

fn joined<'a>(url: &Url, parts: impl Iterator<Item = &'a Value>) -> Result<Url> {
    let parts = parts.map(Value::to_text).collect::<Result<Vec<_>>>()?;
    let parts: Vec<&str> = parts.iter().map(AsRef::as_ref).collect();
    url.join_path(&parts).ok_or_else(|| invalid(&parts.join("/")))
}

fn join_path(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let mut parts = flattened(arguments).peekable();
    let Some(base) = parts.next() else { return Ok("".into()) };
    let base = base.to_text()?;
    if base.is_empty() && parts.peek().is_none() {
        return Ok("/".into());
    }
    Ok(joined(&read(&base)?, parts)?.to_string().into())
}

fn path_unescape(_: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [text] = texts(arguments)?;
    decode(&text).map(Value::from).ok_or_else(|| invalid(&text))
}

fn resolved(base: &Url, reference: &Url) -> Result<Value> {
    base.resolve(reference).map(Value::object).ok_or_else(|| invalid(&reference.to_string()))
}

impl Object for Url {
    fn type_name(&self) -> &'static str {
        "*url.URL"
    }

    fn call(&self, _: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        let query = self.query.as_deref().unwrap_or("");
        Ok(Some(match name {
            "Scheme" => self.scheme.as_str().into(),
            "Opaque" => self.opaque.as_str().into(),
            "User" => self.user.clone().map(Value::object).into(),
            "Host" => self.host.as_str().into(),
            "Hostname" => self.host_and_port().0.into(),
            "Port" => self.host_and_port().1.into(),
            "Path" => self.path.decoded.as_str().into(),
            "RawPath" => self.path.raw.as_str().into(),
            "EscapedPath" => self.path.encoded.as_str().into(),
            "RawQuery" => query.into(),
            "Query" => Value::object(Query(decode_query(query))),
            "ForceQuery" => (self.query.as_deref() == Some("")).into(),
            "Fragment" => self.fragment.decoded.as_str().into(),
            "RawFragment" => self.fragment.raw.as_str().into(),
            "EscapedFragment" => self.fragment.encoded.as_str().into(),
            "OmitHost" => self.omits_host.into(),
            "IsAbs" => (!self.scheme.is_empty()).into(),
            "RequestURI" => self.request_uri().into(),
            "String" => self.to_string().into(),
            "Redacted" => {
                let mut url = self.clone();
                if let Some(User { password: Some(password), .. }) = &mut url.user {
                    "xxxxx".clone_into(password);
                }
                url.to_string().into()
            }
            "JoinPath" => Value::object(joined(self, arguments.iter())?),
            "Parse" => resolved(self, &read(&texts::<1>(arguments)?[0])?)?,
            "ResolveReference" => {
                let [other] = exactly(arguments)?;
                resolved(self, other.downcast().ok_or_else(|| other.is_not("a parsed URL"))?)?
            }
            _ => return Ok(None),
        }))
    }

    fn text(&self) -> Option<String> {
        Some(self.to_string())
    }

    fn fields(&self) -> &'static [&'static str] {
        &[
            "Scheme",
            "Opaque",
            "User",
            "Host",
            "Path",
            "Fragment",
            "RawQuery",
            "RawPath",
            "RawFragment",
            "ForceQuery",
            "OmitHost",
        ]
    }
}

impl Object for User {
    fn type_name(&self) -> &'static str {
        "*url.Userinfo"
    }

    fn call(&self, _: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        Ok(match name {
            "Username" => Some(self.name.as_str().into()),
            "String" => Some(self.to_string().into()),
            _ => None,
        })
    }

    fn text(&self) -> Option<String> {
        Some(self.to_string())
    }
}

/// A map from each key to the list of its values.
struct Query(Vec<(String, String)>);

impl Query {
    fn values<'a>(&'a self, wanted: &'a str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |(key, _)| key == wanted).map(|(_, value)| value.as_str())
    }
}

impl Object for Query {
    fn type_name(&self) -> &'static str {
        "url.Values"
    }

    fn call(&self, _: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        Ok(Some(match name {
            "Get" => {
                with_text(arguments, |key| Value::from(self.values(key).next().unwrap_or("")))?
            }
            "Has" => with_text(arguments, |key| self.values(key).next().is_some())?,
            "Encode" => encode_query(self.0.clone()).into(),
            key if self.values(key).next().is_some() => Value::strings(self.values(key)),
            _ => Value::Nil,
        }))
    }

    fn is_true(&self) -> bool {
        !self.0.is_empty()
    }

    fn underlying(&self) -> Option<Value> {
        let mut lists = BTreeMap::<&str, Vec<&str>>::new();
        for (key, value) in &self.0 {
            lists.entry(key).or_default().push(value);
        }
        let entries = lists.into_iter().map(|(key, values)| (key, Value::strings(values)));
        Some(Value::map(self.type_name(), entries))
    }
}
