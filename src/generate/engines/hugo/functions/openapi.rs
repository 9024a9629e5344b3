//! `openapi3.Unmarshal`: a description of an API, under the names of Go's `kin-openapi`.
//!
//! Each part is a view of the decoded document, so references may form cycles.

use super::arguments::{DEPTH_LIMIT, check_count, map_of, option, with_text};
use super::lists::typed_list;
use super::template::{Env, FunctionTable, List, Map, Object, Result, TemplateError, Value};
use super::unmarshal::unmarshal;
use super::url::decode;

pub const FUNCTIONS: FunctionTable = &[("openapi3.Unmarshal", read)];

/// Each type with its fields, written `Name`, `Name:shape` or `Name=key:shape`. A shape is `text`
/// (the default), `flag`, `count`, `any`, `texts` or a type, before which `[]` makes a list, `{}` a
/// map and `&` a reference.
const TYPES: &[(&str, &str)] = &[
    (
        "*openapi3.OpenAPIDocument",
        "OpenAPI Info:Info Servers:[]Server Paths:Paths Components:Components Tags:[]Tag \
         Security:[]{}texts ExternalDocs:ExternalDocs",
    ),
    ("*openapi3.Info", "Title Description TermsOfService Version Contact:Contact License:License"),
    ("*openapi3.Contact", "Name URL Email"),
    ("*openapi3.License", "Name URL"),
    ("*openapi3.ExternalDocs", "Description URL"),
    ("*openapi3.Tag", "Name Description ExternalDocs:ExternalDocs"),
    ("*openapi3.Server", "URL Description Variables:{}ServerVariable"),
    ("*openapi3.ServerVariable", "Default Description Enum:texts"),
    (
        "*openapi3.Components",
        "Schemas:{}&Schema Parameters:{}&Parameter Headers:{}&Header Responses:{}&Response \
         RequestBodies:{}&RequestBody SecuritySchemes:{}&SecurityScheme Examples:{}&Example",
    ),
    ("*openapi3.Paths", ""),
    ("*openapi3.Responses", "Default:&Response"),
    (
        "*openapi3.PathItem",
        "Summary Description Servers:[]Server Parameters:[]&Parameter Connect:Operation \
         Delete:Operation Get:Operation Head:Operation Options:Operation Patch:Operation \
         Post:Operation Put:Operation Trace:Operation",
    ),
    (
        "*openapi3.Operation",
        "Tags:texts Summary Description OperationID Deprecated:flag Parameters:[]&Parameter \
         RequestBody:&RequestBody Responses:Responses Security:SecurityRequirements \
         Servers:[]Server ExternalDocs:ExternalDocs",
    ),
    ("*openapi3.SecurityRequirements", ""),
    ("*openapi3.Parameter", PARAMETER),
    ("*openapi3.Header", PARAMETER),
    ("*openapi3.RequestBody", "Description Required:flag Content:{}MediaType"),
    ("*openapi3.Response", "Description Headers:{}&Header Content:{}MediaType"),
    ("*openapi3.MediaType", "Schema:&Schema Example:any Examples:{}&Example"),
    ("*openapi3.Example", "Summary Description Value:any ExternalValue"),
    (
        "*openapi3.SecurityScheme",
        "Type Description Name In Scheme BearerFormat OpenIdConnectUrl Flows:OAuthFlows",
    ),
    (
        "*openapi3.OAuthFlows",
        "Implicit:OAuthFlow Password:OAuthFlow ClientCredentials:OAuthFlow \
         AuthorizationCode:OAuthFlow",
    ),
    ("*openapi3.OAuthFlow", "AuthorizationURL TokenURL RefreshURL Scopes:{}text"),
    (
        "*openapi3.Schema",
        "Type:Types Title Format Description Pattern Enum:[]any Default:any Example:any \
         OneOf:[]&Schema AnyOf:[]&Schema AllOf:[]&Schema Not:&Schema Items:&Schema \
         Properties:{}&Schema Required:texts Nullable:flag ReadOnly:flag WriteOnly:flag \
         Deprecated:flag UniqueItems:flag Min=minimum:any Max=maximum:any MultipleOf:any \
         MinLength:count MaxLength:any MinItems:count MaxItems:any ExternalDocs:ExternalDocs",
    ),
    ("*openapi3.Types", ""),
];
const PARAMETER: &str = "Name In Description Style Explode:any Deprecated:flag Required:flag \
    AllowEmptyValue:flag Schema:&Schema Example:any Examples:{}&Example Content:{}MediaType";
const METHODS: [&str; 9] =
    ["connect", "delete", "get", "head", "options", "patch", "post", "put", "trace"];

fn read(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check_count(arguments, 1..=2)?;
    let document = unmarshal(env, &arguments[..1])?;
    map_of(&document)?;
    Ok(view(&document, "OpenAPIDocument", &document))
}

fn view(document: &Value, shape: &'static str, data: &Value) -> Value {
    let items = data.as_list().map_or(&[][..], |list| &list.items);
    if let Some(shape) = shape.strip_prefix("[]") {
        return typed_list(items.iter().map(|item| view(document, shape, item)).collect());
    }
    if let Some(shape) = shape.strip_prefix("{}") {
        let entries = data.as_map().into_iter().flat_map(|map| &map.entries);
        return Value::map(Map::ANY, entries.map(|(k, it)| (k.clone(), view(document, shape, it))));
    }
    let part = |shape| Part { document: document.clone(), shape, data: data.clone() };
    match shape {
        "text" => (*data.to_text().unwrap_or_default()).into(),
        "texts" => Value::list(List::STRINGS, items.iter().cloned()),
        "flag" => data.is_true().into(),
        "count" => data.to_int().unwrap_or(0).into(),
        _ if shape == "any" || data.is_nil() => data.clone(),
        _ if let Some(target) = shape.strip_prefix('&') => Value::object(Reference(part(target))),
        _ => Value::object(part(shape)),
    }
}

struct Part {
    document: Value,
    shape: &'static str,
    data: Value,
}

impl Part {
    fn definition(&self) -> (&'static str, &'static str) {
        let is_own = |name: &str| name.strip_prefix("*openapi3.") == Some(self.shape);
        TYPES.iter().copied().find(|(name, _)| is_own(name)).unwrap_or_default()
    }

    /// The data, or what its `$ref` leads to.
    fn resolved(&self) -> Result<&Value> {
        let mut data = &self.data;
        for _ in 0..DEPTH_LIMIT {
            let Some(reference) = reference_in(data) else { return Ok(data) };
            let pointer = reference.strip_prefix("#/").ok_or_else(|| {
                TemplateError::unsupported("references from OpenAPI documents to other files")
            })?;
            data = &self.document;
            for step in pointer.split('/') {
                let key = decode(step).unwrap_or_default().replace("~1", "/").replace("~0", "~");
                let found = match data {
                    Value::List(list) => key.parse().ok().and_then(|at: usize| list.items.get(at)),
                    _ => data.as_map().and_then(|map| map.get(&key)),
                };
                data =
                    found.ok_or_else(|| TemplateError::new(format!("{reference} is missing")))?;
            }
        }
        Err(TemplateError::new("references in the OpenAPI document lead in a circle"))
    }

    /// The entries whose keys `name` gives a name for.
    fn entries(&self, shape: &'static str, name: impl Fn(&str) -> Option<String>) -> Result<Value> {
        let map = map_of(self.resolved()?)?;
        let entry = |(key, data): (&std::sync::Arc<str>, &Value)| {
            Some((name(key)?, view(&self.document, shape, data)))
        };
        Ok(Value::map(Map::ANY, map.entries.iter().filter_map(entry)))
    }

    fn field(&self, name: &str) -> Result<Value> {
        let (type_name, fields) = self.definition();
        for field in fields.split(' ') {
            let (names, shape) = field.split_once(':').unwrap_or((field, "text"));
            let (own, key) = names.split_once('=').unwrap_or((names, names));
            if own == name {
                let map = map_of(self.resolved()?)?;
                return Ok(view(&self.document, shape, option(&map, key).unwrap_or(&Value::Nil)));
            }
        }
        Err(TemplateError::unsupported(format!("{name} of {type_name}")))
    }

    /// A schema names one type or a list of them.
    fn types(&self) -> Vec<&str> {
        let names = self.data.as_list().map_or(std::slice::from_ref(&self.data), |it| &it.items);
        names.iter().filter_map(Value::as_str).collect()
    }
}

fn reference_in(data: &Value) -> Option<&str> {
    data.as_map()?.get("$ref")?.as_str()
}

impl Object for Part {
    fn type_name(&self) -> &'static str {
        self.definition().0
    }

    fn call(&self, _: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        let is_extension = |key: &str| key.starts_with("x-");
        let regular = |key: &str| (!is_extension(key)).then(|| key.to_owned());
        Ok(Some(match (self.shape, name) {
            ("Paths", "Map") => self.entries("PathItem", regular)?,
            ("Responses", "Map") => self.entries("&Response", regular)?,
            ("PathItem", "Operations") => {
                self.entries("Operation", |key| METHODS.contains(&key).then(|| key.to_uppercase()))?
            }
            ("Types", "Slice") => Value::strings(self.types()),
            ("Types", "Is") => with_text(arguments, |name| self.types() == [name])?,
            ("Types", "Includes") => with_text(arguments, |name| self.types().contains(&name))?,
            (_, "Extensions") => {
                self.entries("any", |key| is_extension(key).then(|| key.into()))?
            }
            _ => self.field(name)?,
        }))
    }

    fn underlying(&self) -> Option<Value> {
        match self.shape {
            "Types" => Some(Value::strings(self.types())),
            "SecurityRequirements" => Some(view(&self.document, "[]{}texts", &self.data)),
            _ => None,
        }
    }
}

/// A part that may be written elsewhere in the document.
struct Reference(Part);

impl Object for Reference {
    fn type_name(&self) -> &'static str {
        match self.0.shape {
            "Schema" => "*openapi3.SchemaRef",
            "Parameter" => "*openapi3.ParameterRef",
            "Header" => "*openapi3.HeaderRef",
            "Response" => "*openapi3.ResponseRef",
            "RequestBody" => "*openapi3.RequestBodyRef",
            "SecurityScheme" => "*openapi3.SecuritySchemeRef",
            _ => "*openapi3.ExampleRef",
        }
    }

    fn call(&self, _: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        let Self(part) = self;
        Ok(match name {
            "Ref" => Some(reference_in(&part.data).unwrap_or("").into()),
            "Value" => Some(view(&part.document, part.shape, part.resolved()?)),
            _ => None,
        })
    }
}
