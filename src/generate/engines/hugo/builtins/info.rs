//! The `hugo` object, which tells templates about the build.

use std::sync::atomic::Ordering;

use super::super::scope::{Scope, StoreOwner};
use super::super::template::{Env, FunctionTable, Map, Object, Result, Value};
use super::super::{content, objects, project};

pub const FUNCTIONS: FunctionTable =
    &[("hugo", |_, _| Ok(Value::object(Info))), ("math.Counter", count)];

/// Themes compare this with the version that they need, so it is the one whose output we match.
const HUGO_VERSION: &str = "0.168.0";

struct Info;

struct Version;

/// `hugo.Context`.
struct Context;

impl Object for Info {
    fn type_name(&self) -> &'static str {
        "page.HugoInfo"
    }

    fn call(&self, env: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        let scope = Scope::of(env)?;
        let site = &scope.state.site;
        Ok(Some(match name {
            "Version" => Value::object(Version),
            "Generator" => Value::html(concat!(
                r#"<meta name="generator" content="Deckle "#,
                env!("CARGO_PKG_VERSION"),
                r#"">"#
            )),
            // The preview shows what a build would publish, so it is not told apart.
            "Environment" => "production".into(),
            "IsProduction" | "IsExtended" => true.into(),
            "IsDevelopment" | "IsServer" | "IsMultihost" | "IsMultiHost" => false.into(),
            "IsMultilingual" | "IsMultiLingual" => (site.config().languages.len() > 1).into(),
            "CommitHash" | "BuildDate" | "GoVersion" => "".into(),
            "WorkingDir" => (*site.root().to_string_lossy()).into(),
            "Data" => project::data(scope)?,
            "Sites" => objects::sites(scope),
            "Store" => scope.store(StoreOwner::Build),
            "Context" => Value::object(Context),
            "Deps" => dependencies(scope),
            _ => return Ok(None),
        }))
    }
}

fn count(env: &dyn Env, _: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    scope.note_untracked();
    Ok((scope.state.counter.fetch_add(1, Ordering::Relaxed) + 1).into())
}

fn dependencies(scope: &Scope) -> Value {
    let mut values: Vec<Value> = Vec::new();
    for (path, version, is_vendored, owner) in project::dependencies(&scope.state.project) {
        let owner = owner.and_then(|index| values.get(index).cloned());
        let fields = [
            ("Path", path.into()),
            ("Version", version.into()),
            ("Vendor", is_vendored.into()),
            ("Owner", owner.into()),
            ("Time", Value::zero_time()),
        ];
        values.push(Value::map(Map::ANY, fields));
    }
    Value::list("[]*hugo.Dependency", values)
}

impl Object for Version {
    fn type_name(&self) -> &'static str {
        "version.VersionString"
    }

    fn call(&self, _: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        Ok(if name == "String" { self.underlying() } else { None })
    }

    fn text(&self) -> Option<String> {
        Some(HUGO_VERSION.to_owned())
    }

    fn underlying(&self) -> Option<Value> {
        Some(HUGO_VERSION.into())
    }
}

impl Object for Context {
    fn type_name(&self) -> &'static str {
        "hugo.Context"
    }

    fn call(&self, _: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        Ok(if name == "MarkupScope" { Some(content::markup_scope()) } else { None })
    }
}
