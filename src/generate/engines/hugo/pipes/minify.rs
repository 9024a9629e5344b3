//! `resources.Minify`, and the `minify` settings.

use std::sync::Arc;

use crate::front_matter::Node;
use crate::generate::assets::minify::{HtmlSettings, Language, Minifier, Settings};
use crate::generate::engines::hugo::project::MediaType;
use crate::generate::engines::hugo::resources::{self, Source, Transformed};
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{Env, Result, TemplateError, Value, exactly};
use crate::source::paths;

pub fn minify(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [resource] = exactly(arguments)?;
    resources::transform(Scope::of(env)?, resource, "minify", &Value::Nil, minify_resource)
}

fn minify_resource(scope: &Scope, source: &Source) -> Result<Transformed> {
    let media_type = Arc::clone(&source.media_type);
    let language = language_of(scope, &media_type).ok_or_else(|| {
        TemplateError::new(format!(
            "{} is {}, which cannot be minified",
            source.path, media_type.name
        ))
    })?;
    let text = str::from_utf8(&source.bytes).ok();
    let minified = text.and_then(|text| minifier(scope).minify(language, text));
    let (stem, extension) = source.path.split_at(paths::without_extension(&source.path).len());
    Ok(Transformed {
        path: format!("{stem}.min{extension}"),
        media_type,
        bytes: minified.map_or_else(|| Arc::clone(&source.bytes), |it| it.into_bytes().into()),
        companions: Vec::new(),
    })
}

/// A file of the output under `minifyOutput`. The result is `None` for a type that is left alone.
pub fn minify_output(scope: &Scope, media_type: &MediaType, text: &str) -> Result<Option<String>> {
    Ok(language_of(scope, media_type).and_then(|it| minifier(scope).minify(it, text)))
}

fn language_of(scope: &Scope, media_type: &MediaType) -> Option<Language> {
    Language::of(&media_type.name).or_else(|| {
        let mut formats = scope.state.project.formats().iter();
        let is_html = formats.any(|it| it.is_html && it.media_type.name == media_type.name);
        is_html.then_some(Language::Html)
    })
}

fn minifier(scope: &Scope) -> &Minifier {
    let state = &scope.state;
    state.pipes.minifier.get_or_init(|| Minifier::new(settings(state.project.settings(0))))
}

fn settings(site: &Node) -> Settings {
    let languages = [
        ("CSS", Language::Css),
        ("JS", Language::Js),
        ("JSON", Language::Json),
        ("SVG", Language::Svg),
        ("XML", Language::Xml),
        ("HTML", Language::Html),
    ];
    let is_disabled = |name| site.flag_at(&format!("minify.disable{name}")) == Some(true);
    let flag = |key, default| site.flag_at(&format!("minify.tdewolff.{key}")).unwrap_or(default);
    let namespaces = site.lookup("minify.tdewolff.svg.keepNamespaces");
    Settings {
        disabled: languages.iter().filter(|it| is_disabled(it.0)).map(|it| it.1).collect(),
        html: HtmlSettings {
            keeps_comments: flag("html.keepComments", false),
            keeps_special_comments: flag(
                "html.keepSpecialComments",
                flag("html.keepConditionalComments", true),
            ),
            keeps_default_values: flag("html.keepDefaultAttrVals", true),
            keeps_document_tags: flag("html.keepDocumentTags", true),
            keeps_end_tags: flag("html.keepEndTags", true),
            keeps_quotes: flag("html.keepQuotes", false),
            keeps_spaces: flag("html.keepWhitespace", false),
        },
        json_keeps_numbers: flag("json.keepNumbers", false),
        svg_keeps_comments: flag("svg.keepComments", false),
        svg_namespaces: namespaces.map_or(vec!["x-bind".into()], |list| {
            list.items().iter().filter_map(|item| Some(item.text()?.into_owned())).collect()
        }),
        xml_keeps_spaces: flag("xml.keepWhitespace", false),
    }
}
