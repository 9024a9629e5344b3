//! The template functions that highlight code and make ids.

use super::chroma::{self, Highlighted, Options};
use super::goldmark::attributes::Attributes;
use super::hooks::HookContext;
use super::record::Record;
use super::{Settings, math};
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{
    Env, FunctionTable, Map, Result, TemplateError, Value, exactly,
};

pub const FUNCTIONS: FunctionTable = &[
    ("anchorize", anchorize),
    ("urls.Anchorize", anchorize),
    ("highlight", highlight),
    ("transform.Highlight", highlight),
    ("transform.HighlightCodeBlock", highlight_code_block),
    ("transform.CanHighlight", can_highlight),
    ("transform.ToMath", math::to_math),
    ("css.ChromaStyles", chroma_styles),
];

fn anchorize(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [text] = exactly(arguments)?;
    Ok(Settings::of(Scope::of(env)?).goldmark.syntax.ids.slug_of(&text.to_text()?).into())
}

pub fn highlight_with(scope: &Scope, options: &Options, attributes: &Attributes) -> Highlighted {
    chroma::highlight(scope.state.tools.renderer.highlighter(), options, attributes)
}

fn highlight(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    let (code, language, given) = match arguments {
        [code] => (code, &Value::Nil, &Value::Nil),
        [code, given @ Value::Map(_)] => (code, &Value::Nil, given),
        [code, language] => (code, language, &Value::Nil),
        [code, language, given, ..] => (code, language, given),
        [] => return Err(TemplateError::new("it needs the code")),
    };
    let mut options = Settings::of(scope).highlight.clone();
    options.code = code.to_text()?.into_owned();
    options.language = language.to_text()?.into_owned();
    options.apply(given)?;
    Ok(Value::html(highlight_with(scope, &options, &Attributes::default()).html))
}

fn highlight_code_block(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    let context = arguments.first().and_then(Value::downcast::<HookContext>);
    let Some(block) = context.and_then(|context| context.code.as_ref()) else {
        return Err(TemplateError::new("it needs the context of a code block's render hook"));
    };
    let mut options = Options::for_block(&Settings::of(scope).highlight, block)?;
    options.apply(arguments.get(1).unwrap_or(&Value::Nil))?;
    let Highlighted { html, inner } = highlight_with(scope, &options, &block.attributes);
    let fields = [Value::html(&html[inner]), Value::html(html)];
    Ok(Record::value("highlight.HighlightResult", &["Inner", "Wrapped"], fields))
}

fn can_highlight(_env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [language] = exactly(arguments)?;
    Ok(chroma::knows(&language.to_text()?).into())
}

/// The value of an option, whose name may be in any case.
pub fn option<'a>(options: &'a Map, name: &str) -> Option<&'a Value> {
    options.entries.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value)
}

fn chroma_styles(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [options] = exactly(arguments)?;
    let options = options.as_map().ok_or_else(|| options.is_not("a map"))?;
    let path =
        option(options, "targetPath").ok_or_else(|| TemplateError::new("it needs a targetPath"))?;
    let sheet = chroma::style_sheet(&Settings::of(Scope::of(env)?).highlight.style, options)?;
    let from_string = env.function("resources.FromString");
    let from_string = from_string.ok_or_else(|| TemplateError::new("this needs a site"))?;
    from_string(env, &[path.clone(), sheet.into()])
}
