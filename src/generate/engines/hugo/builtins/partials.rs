//! `partial`, `partialCached` and the `templates` functions.

use std::sync::Arc;

use super::super::functions::hash_value;
use super::super::layouts::Layout;
use super::super::memo::MemoMap;
use super::super::scope::Scope;
use super::super::template::{
    Env, FunctionTable, List, Object, Result, TemplateError, Value, exactly,
};

pub const FUNCTIONS: FunctionTable = &[
    ("partial", partial),
    ("partials.Include", partial),
    ("partialCached", partial_cached),
    ("partials.IncludeCached", partial_cached),
    ("templates.Exists", exists),
    ("templates.Current", current),
];

/// The results of `partialCached`, by language, the partial's name and the hash of its variants.
pub type PartialCache = MemoMap<(usize, Arc<str>, u128), Value>;

fn partial(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    find(scope, arguments)?.call(scope, arguments.get(1).unwrap_or(&Value::Nil))
}

fn partial_cached(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    let layout = find(scope, arguments)?;
    let dot = arguments.get(1).unwrap_or(&Value::Nil);
    if layout.is_decorator() {
        return layout.call(scope, dot);
    }
    let variants = match arguments.get(2..) {
        None | Some([]) => 0,
        Some([only]) => hash_value(only),
        Some(several) => hash_value(&Value::list(List::ANY, several.iter().cloned())),
    };
    let memo = scope.state.partials.memo((scope.language, Arc::clone(&layout.name), variants));
    // A partial may read a page whose shortcodes call that same partial.
    match memo.get_unless_circular(scope, || layout.call(scope, dot))? {
        Some(value) => Ok(value.clone()),
        None => layout.call(scope, dot),
    }
}

fn find<'s>(scope: &'s Scope, arguments: &[Value]) -> Result<&'s Arc<Layout>> {
    let name =
        arguments.first().ok_or_else(|| TemplateError::new("it needs the partial's name"))?;
    scope.state.layouts.partial(&name.to_text()?, scope.language)
}

fn exists(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [name] = exactly(arguments)?;
    Ok(Scope::of(env)?.state.layouts.exists(&name.to_text()?).into())
}

fn current(env: &dyn Env, _: &[Value]) -> Result<Value> {
    Ok(Running::innermost(&Scope::of(env)?.running()))
}

/// A template that is running, after those that called it.
struct Running(Vec<Arc<Layout>>);

impl Running {
    fn innermost(stack: &[Arc<Layout>]) -> Value {
        if stack.is_empty() { Value::Nil } else { Value::object(Self(stack.to_vec())) }
    }
}

impl Object for Running {
    fn type_name(&self) -> &'static str {
        "*tpl.CurrentTemplateInfo"
    }

    fn call(&self, env: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        let Some((layout, callers)) = self.0.split_last() else { return Ok(None) };
        Ok(Some(match name {
            "Name" => Arc::clone(&layout.name).into(),
            "Filename" if layout.is_embedded => "".into(),
            "Filename" => {
                (*Scope::of(env)?.state.site.root().join(&layout.file.path).to_string_lossy())
                    .into()
            }
            "Base" => Self::innermost(layout.base.as_slice()),
            "Level" => callers.len().into(),
            "Parent" => Self::innermost(callers),
            "Ancestors" => {
                let ancestors =
                    (1..=callers.len()).rev().map(|end| Self::innermost(&callers[..end]));
                Value::object(Ancestors(Value::list(List::ANY, ancestors)))
            }
            _ => return Ok(None),
        }))
    }
}

/// A list of templates that can be reversed.
struct Ancestors(Value);

impl Object for Ancestors {
    fn type_name(&self) -> &'static str {
        "tpl.CurrentTemplateInfos"
    }

    fn call(&self, _: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        let items = self.0.as_list().map_or(&[][..], |list| &list.items);
        Ok((name == "Reverse").then(|| Value::list(List::ANY, items.iter().rev().cloned())))
    }

    fn is_true(&self) -> bool {
        self.0.is_true()
    }

    fn underlying(&self) -> Option<Value> {
        Some(self.0.clone())
    }
}
