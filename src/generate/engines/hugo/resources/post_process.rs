//! Resources that are transformed only when every page is rendered.

use std::sync::{PoisonError, RwLock};

use foldhash::HashMap;

use super::super::scope::Scope;
use super::super::template::{
    Env, FunctionTable, Map, Object, Result, TemplateError, Value, exactly, field,
};
use super::resource::Resource;

pub const FUNCTIONS: FunctionTable = &[("resources.PostProcess", postpone)];

/// A placeholder has the resource's key and the path of a field between these, and nothing that
/// would be escaped. The `=` keeps a minifier from dropping the quotes around it.
const START: &str = "__h_pp_l1_";
const END: &str = "__e=";

#[derive(Default)]
pub struct Postponed(RwLock<HashMap<u128, Value>>);

/// It has the key of the resource that it stands for.
struct Placeholders(u128);

fn postpone(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [resource] = exactly(arguments)?;
    let key = Resource::of(resource)?.key();
    let postponed = &Scope::of(env)?.state.resources.postponed.0;
    let mut postponed = postponed.write().unwrap_or_else(PoisonError::into_inner);
    postponed.entry(key).or_insert_with(|| resource.clone());
    Ok(Value::object(Placeholders(key)))
}

/// Fills in what `resources.PostProcess` has left in a file, once every page is rendered. The
/// result is `None` if there is nothing to fill in.
pub fn post_process(scope: &Scope, text: &str) -> Result<Option<String>> {
    let mut out = String::new();
    let mut rest = text;
    while let Some(start) = memchr::memmem::find(rest.as_bytes(), START.as_bytes()) {
        let (before, after) = rest.split_at(start + START.len());
        if let Some((resource, fields, after)) = read_placeholder(scope, after) {
            let value =
                fields.split('.').try_fold(resource, |it, name| field(scope, &it, name, &[]));
            out.extend([&before[..start], &value?.to_text()?]);
            rest = after;
        } else {
            out.push_str(before);
            rest = after;
        }
    }
    Ok(if rest.len() == text.len() { None } else { Some(out + rest) })
}

/// The resource, the path of the field, and the text that follows.
fn read_placeholder<'a>(scope: &Scope, text: &'a str) -> Option<(Value, &'a str, &'a str)> {
    let (key, rest) = text.split_at_checked(32)?;
    let key = u128::from_str_radix(key, 16).ok()?;
    let postponed =
        scope.state.resources.postponed.0.read().unwrap_or_else(PoisonError::into_inner);
    let resource = postponed.get(&key)?.clone();
    let (fields, rest) = rest.strip_prefix('_')?.split_once(END)?;
    Some((resource, fields, rest))
}

impl Object for Placeholders {
    fn type_name(&self) -> &'static str {
        "*postpub.PostPublishResource"
    }

    fn call(&self, _: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        let placeholder = |path: &str| Value::from(format!("{START}{:032x}_{path}{END}", self.0));
        let map = |keys: &[&str]| {
            Value::map(
                Map::ANY,
                keys.iter().map(|&key| (key, placeholder(&format!("{name}.{key}")))),
            )
        };
        Ok(Some(match name {
            "RelPermalink" | "Permalink" | "Content" | "Name" | "Title" | "ResourceType" => {
                placeholder(name)
            }
            "Data" => map(&["Integrity"]),
            "MediaType" => map(&["Type", "MainType", "SubType", "Delimiter", "String"]),
            "Params" => return Err(TemplateError::new("a postponed resource has no parameters")),
            "Err" => Value::Nil,
            _ => return Ok(None),
        }))
    }
}
