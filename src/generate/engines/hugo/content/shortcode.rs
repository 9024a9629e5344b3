//! The dot of a shortcode's template.

use std::sync::{Arc, OnceLock};

use crate::generate::engines::hugo::functions::Scratch;
use crate::generate::engines::hugo::markdown;
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{self, Env, Object, Result, Value, exactly};
use crate::model::PageId;

pub struct Shortcode {
    pub name: Arc<str>,
    pub params: Value,
    pub ordinal: usize,
    pub page: PageId,
    /// Where the call is in the page's file.
    pub offset: Option<usize>,
    pub parent: Option<Arc<Self>>,
    pub indentation: String,
    /// It is not yet set while the calls inside it run.
    pub inner: OnceLock<Arc<str>>,
    pub store: OnceLock<Value>,
}

impl Shortcode {
    /// A missing argument is the empty text, but nil if the call has none of that sort.
    fn get(&self, key: &Value) -> Value {
        let found = match (&self.params, key) {
            (Value::List(list), Value::Int(index)) if !list.items.is_empty() => {
                usize::try_from(*index).ok().and_then(|index| list.items.get(index))
            }
            (Value::Map(map), _) if let Some(name) = key.as_str() => map.get(name),
            _ => return Value::Nil,
        };
        found.cloned().unwrap_or_else(|| "".into())
    }

    fn inner(&self) -> Arc<str> {
        self.inner.get().cloned().unwrap_or_default()
    }

    fn inner_without_indentation(&self) -> String {
        let inner = self.inner();
        let lines = inner.split_inclusive('\n');
        lines.map(|line| line.strip_prefix(&self.indentation).unwrap_or(line)).collect()
    }
}

impl Object for Shortcode {
    fn type_name(&self) -> &'static str {
        "*hugolib.ShortcodeWithPage"
    }

    fn call(&self, env: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        let scope = Scope::of(env)?;
        let state = &scope.state;
        Ok(Some(match name {
            "Get" => self.get(&exactly::<1>(arguments)?[0]),
            "Params" => self.params.clone(),
            "IsNamedParams" => self.params.as_map().is_some().into(),
            "Name" => Arc::clone(&self.name).into(),
            "Ordinal" => self.ordinal.into(),
            "Inner" => Value::html(self.inner()),
            "InnerDeindent" => Value::html(self.inner_without_indentation()),
            "Parent" => self.parent.clone().map_or(Value::Nil, |parent| Value::Object(parent)),
            "Position" => markdown::position(scope, self.page, self.offset),
            "Page" => state.objects.page(self.page),
            "Site" => state.objects.site(state.pages.get(self.page).language),
            "Ref" | "RelRef" => {
                template::field(env, &state.objects.page(self.page), name, arguments)?
            }
            "Store" | "Scratch" => {
                self.store.get_or_init(|| Value::object(Scratch::default())).clone()
            }
            _ => return Ok(None),
        }))
    }
}
