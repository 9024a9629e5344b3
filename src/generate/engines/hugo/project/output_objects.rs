//! A page's links and output formats, as templates see them.

use std::sync::{Arc, OnceLock};

use super::super::pages::{Pages, Role};
use super::super::scope::Scope;
use super::super::template::{Env, Object, Result, Value, exactly};
use super::{FormatId, MediaType, OutputFormat, Project, git_info, media_type_value};
use crate::model::PageId;
use crate::source::paths;

const LIST: &str = "page.OutputFormats";

/// The formats of one page, the main one first.
pub struct PageOutputs {
    outputs: Vec<Arc<Output>>,
    list: Value,
}

/// A page in one format. The default is what `.OutputFormats.Get` gives for an unknown name.
#[derive(Default)]
struct Output {
    format: Option<FormatId>,
    rel: String,
    rel_permalink: Arc<str>,
    permalink: Arc<str>,
}

impl Project {
    fn outputs(&self, pages: &Pages, page: PageId) -> &PageOutputs {
        let all = self.outputs.get_or_init(|| pages.ids().map(|_| OnceLock::new()).collect());
        all[page.0].get_or_init(|| {
            let formats = self.formats_of(pages, page);
            let output = |&id: &FormatId| {
                let target = self.target(pages, page, id, None);
                let format = self.format(id);
                let is_canonical = formats.len() == 1 && format.is_built_in;
                Arc::new(Output {
                    format: Some(id),
                    rel: if is_canonical { "canonical".to_owned() } else { format.rel.clone() },
                    rel_permalink: target.rel_permalink.into(),
                    permalink: target.permalink.into(),
                })
            };
            let outputs: Vec<Arc<Output>> = formats.iter().map(output).collect();
            PageOutputs { list: Value::list(LIST, outputs.iter().map(value_of)), outputs }
        })
    }
}

fn value_of(output: &Arc<Output>) -> Value {
    Value::Object(Arc::clone(output) as Arc<dyn Object>)
}

/// The page in the format that is being rendered if links stay in that one, or else in its main one.
fn linked(scope: &Scope, page: PageId) -> Option<&Output> {
    let project = &scope.state.project;
    let outputs = &project.outputs(&scope.state.pages, page).outputs;
    // Hugo renders a sitemap and its like along with the HTML, whose links they then have.
    let format = match scope.state.pages.role(scope.page) {
        Role::Standalone(_) => project.format_named("html").unwrap_or(scope.format),
        _ => scope.format,
    };
    match outputs.iter().find(|output| output.format == Some(format)) {
        Some(output) if project.format(format).permalinkable => Some(output),
        _ => outputs.first().map(|output| &**output),
    }
}

/// A page's `.OutputFormats`, `.AlternativeOutputFormats`, `.MediaType`, `.Permalink`,
/// `.RelPermalink`, `.GitInfo` and `.CodeOwners`.
pub fn page_method(
    scope: &Scope,
    page: PageId,
    name: &str,
    _arguments: &[Value],
) -> Result<Option<Value>> {
    let project = &scope.state.project;
    let pages = &scope.state.pages;
    Ok(Some(match name {
        "RelPermalink" => {
            linked(scope, page).map_or("".into(), |it| it.rel_permalink.clone().into())
        }
        "Permalink" => linked(scope, page).map_or("".into(), |it| it.permalink.clone().into()),
        "OutputFormats" => project.outputs(pages, page).list.clone(),
        "AlternativeOutputFormats" => {
            let outputs = &project.outputs(pages, page).outputs;
            let has_current = outputs.iter().any(|output| output.format == Some(scope.format));
            let others = outputs.iter().skip(usize::from(!has_current)).filter(|output| {
                output
                    .format
                    .is_some_and(|id| id != scope.format && !project.format(id).not_alternative)
            });
            Value::list(LIST, others.map(value_of))
        }
        "MediaType" => {
            let suffix = paths::extension(&pages.get(page).content_path);
            let found = project.media_type_of_suffix(suffix);
            let found = found.or_else(|| project.media_type_named("application/octet-stream"));
            found.map(media_type_value).into()
        }
        "GitInfo" => git_info::of_page(scope, page),
        "CodeOwners" => git_info::code_owners(&scope.state.site)?,
        _ => return Ok(None),
    }))
}

/// Calls a method of a list of output formats or commits.
pub fn method(
    scope: &Scope,
    receiver: &Value,
    name: &str,
    arguments: &[Value],
) -> Result<Option<Value>> {
    let list = match receiver.as_list() {
        Some(list) if list.type_name == git_info::LIST && name == "Reverse" => {
            return Ok(Some(Value::list(git_info::LIST, list.items.iter().rev().cloned())));
        }
        Some(list) if list.type_name == LIST => list,
        _ => return Ok(None),
    };
    let first = |is_wanted: &dyn Fn(&Output) -> bool| {
        let found = list.items.iter().find(|item| item.downcast().is_some_and(is_wanted));
        Some(found.cloned().unwrap_or_else(|| Value::object(Output::default())))
    };
    Ok(match name {
        "Get" => {
            let [name] = exactly(arguments)?;
            let format = scope.state.project.format_named(&name.to_text()?);
            first(&|output| output.format == format)
        }
        "Canonical" => first(&|output| output.rel.eq_ignore_ascii_case("canonical")),
        _ => None,
    })
}

impl Object for Output {
    fn type_name(&self) -> &'static str {
        "page.OutputFormat"
    }

    fn call(&self, env: &dyn Env, name: &str, _arguments: &[Value]) -> Result<Option<Value>> {
        let project = &Scope::of(env)?.state.project;
        let format = self.format.map(|id| project.format(id));
        Ok(Some(match name {
            "Rel" => self.rel.as_str().into(),
            "RelPermalink" => self.rel_permalink.clone().into(),
            "Permalink" => self.permalink.clone().into(),
            "Name" => format.map_or("", |format| &format.name).into(),
            "MediaType" => match format {
                Some(format) => media_type_value(&format.media_type),
                None => Value::object(MediaType::new("", Vec::new())),
            },
            "Format" => format.cloned().map(Value::object).into(),
            "IsZero" => format.is_none().into(),
            _ => return Ok(None),
        }))
    }

    fn is_true(&self) -> bool {
        self.format.is_some()
    }

    fn list_type(&self) -> Option<&'static str> {
        Some(LIST)
    }

    fn fields(&self) -> &'static [&'static str] {
        &["Rel", "Format"]
    }
}

impl Object for OutputFormat {
    fn type_name(&self) -> &'static str {
        "output.Format"
    }

    fn call(&self, _env: &dyn Env, name: &str, _arguments: &[Value]) -> Result<Option<Value>> {
        Ok(Some(match name {
            "Name" => self.name.as_str().into(),
            "MediaType" => media_type_value(&self.media_type),
            "mediaType" => self.media_type.name.as_str().into(),
            "Path" | "path" => self.path.as_str().into(),
            "BaseName" | "baseName" => self.base_name.as_str().into(),
            "BaseFilename" => [&*self.base_name, &self.media_type.extension()].concat().into(),
            "Rel" | "rel" => self.rel.as_str().into(),
            "Protocol" | "protocol" => self.protocol.as_str().into(),
            "IsPlainText" | "isPlainText" => self.is_plain_text.into(),
            "IsHTML" | "isHTML" => self.is_html.into(),
            "NoUgly" | "noUgly" => self.no_ugly.into(),
            "Ugly" | "ugly" => self.ugly.into(),
            "NotAlternative" | "notAlternative" => self.not_alternative.into(),
            "Root" | "root" => self.root.into(),
            "Permalinkable" | "permalinkable" => self.permalinkable.into(),
            "Weight" | "weight" => self.weight.into(),
            _ => return Ok(None),
        }))
    }

    fn fields(&self) -> &'static [&'static str] {
        &[
            "mediaType",
            "path",
            "baseName",
            "rel",
            "protocol",
            "isPlainText",
            "isHTML",
            "noUgly",
            "ugly",
            "notAlternative",
            "root",
            "permalinkable",
            "weight",
        ]
    }
}
