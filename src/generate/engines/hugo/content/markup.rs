//! `.Markup`, which renders a page's text apart under a name that shortcodes and hooks can read.

use std::sync::Arc;

use super::stage::Stage;
use super::summary::Parts;
use super::text::PageText;
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{Env, Object, Result, TemplateError, Value};
use crate::model::PageId;

#[derive(Clone)]
struct Markup {
    page: PageId,
    name: Option<Arc<str>>,
}

struct Summary(Parts);

pub fn value(page: PageId, arguments: &[Value]) -> Result<Value> {
    let name = match arguments {
        [] => "".into(),
        [name] => name.to_text()?,
        _ => return Err(TemplateError::new("it takes at most the name of a scope")),
    };
    Ok(Value::object(Markup { page, name: (!name.is_empty()).then(|| name.into()) }))
}

impl Object for Markup {
    fn type_name(&self) -> &'static str {
        "*hugolib.cachedContentScope"
    }

    fn call(&self, env: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        let scope = Scope::of(env)?;
        Stage { markup_scope: self.name.clone(), ..Stage::current() }.run(|| match name {
            "Render" => Ok(Some(Value::object(self.clone()))),
            "Summary" => Ok(Some(Value::object(Summary(PageText::new(scope, self.page).parts()?)))),
            _ => super::page_method(scope, self.page, name, arguments),
        })
    }
}

impl Object for Summary {
    fn type_name(&self) -> &'static str {
        "page.Summary"
    }

    fn call(&self, _env: &dyn Env, name: &str, _arguments: &[Value]) -> Result<Option<Value>> {
        Ok(Some(match name {
            "Text" | "PrintableValue" => Value::html(Arc::clone(&self.0.summary)),
            "Type" => self.0.kind.into(),
            "Truncated" => self.0.is_truncated.into(),
            "IsZero" => (!self.is_true()).into(),
            _ => return Ok(None),
        }))
    }

    fn is_true(&self) -> bool {
        !self.0.summary.is_empty()
    }

    fn underlying(&self) -> Option<Value> {
        Some(Value::html(Arc::clone(&self.0.summary)))
    }

    fn fields(&self) -> &'static [&'static str] {
        &["Text", "Type", "Truncated"]
    }
}
