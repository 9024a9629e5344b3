//! `.Site.Config`, which shows the settings of services and privacy.

use super::super::scope::Scope;
use super::super::template::{Env, Object, Result, Value};
use crate::front_matter::Node;

type Fields = &'static [&'static str];

const PRIVACY: &[(&str, Fields)] = &[
    ("Disqus", &["Disable"]),
    ("GoogleAnalytics", &["Disable", "RespectDoNotTrack", "AnonymizeIP", "UseSessionStorage"]),
    ("Instagram", &["Disable", "Simple"]),
    ("Vimeo", &["Disable", "EnableDNT", "Simple"]),
    ("YouTube", &["Disable", "PrivacyEnhanced"]),
    ("X", &["Disable", "EnableDNT", "Simple"]),
    ("Twitter", &["Disable", "EnableDNT", "Simple"]),
];

const SERVICES: &[(&str, Fields)] = &[
    ("Disqus", &["Shortname"]),
    ("GoogleAnalytics", &["ID"]),
    ("Instagram", &["DisableInlineCSS", "AccessToken"]),
    ("X", &["DisableInlineCSS"]),
    ("Twitter", &["DisableInlineCSS"]),
    ("RSS", &["Limit"]),
];

/// A value with fixed fields.
struct Record {
    /// Those that `jsonify` writes.
    shown: Fields,
    values: Vec<(&'static str, Value)>,
}

/// `.Site.Config`.
pub fn site_config(scope: &Scope, language: usize) -> Value {
    let project = &scope.state.project;
    let make = || {
        let settings = project.settings(language);
        let group = |top: &str, shown: Fields, services: &[(&'static str, Fields)]| {
            let values = services.iter().map(|&(service, fields)| {
                let values = fields.iter().map(|&it| (it, setting(settings, top, service, it)));
                (service, Value::object(Record { shown: fields, values: values.collect() }))
            });
            Value::object(Record { shown, values: values.collect() })
        };
        let privacy = &["Disqus", "GoogleAnalytics", "Instagram", "Vimeo", "YouTube", "X"];
        let values = vec![
            ("Privacy", group("privacy", privacy, PRIVACY)),
            ("Services", group("services", &["Disqus", "GoogleAnalytics", "X", "RSS"], SERVICES)),
        ];
        Value::object(Record { shown: &["Privacy", "Services"], values })
    };
    project.site_configs[language].get_or_init(make).clone()
}

fn setting(settings: &Node, top: &str, service: &str, field: &str) -> Value {
    let older = match (service, field) {
        (_, "Shortname") => "disqusShortname".to_owned(),
        (_, "ID") => "googleAnalytics".to_owned(),
        (_, "Limit") => "rssLimit".to_owned(),
        ("X", _) => format!("{top}.twitter.{field}"),
        _ => format!("{top}.{service}.{field}"),
    };
    let node = settings.lookup(&format!("{top}.{service}.{field}")).or(settings.lookup(&older));
    match field {
        "Shortname" | "ID" | "AccessToken" => {
            (*node.and_then(Node::text).unwrap_or_default()).into()
        }
        "Limit" => node.and_then(Node::integer).filter(|limit| *limit != 0).unwrap_or(-1).into(),
        _ => node.and_then(Node::flag).unwrap_or(field == "RespectDoNotTrack").into(),
    }
}

impl Object for Record {
    fn type_name(&self) -> &'static str {
        "page.SiteConfig"
    }

    fn call(&self, _env: &dyn Env, name: &str, _arguments: &[Value]) -> Result<Option<Value>> {
        Ok(self.values.iter().find(|(field, _)| *field == name).map(|(_, value)| value.clone()))
    }

    fn fields(&self) -> Fields {
        self.shown
    }
}
