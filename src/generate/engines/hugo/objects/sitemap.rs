//! A page's `.Sitemap`.

use super::super::state::State;
use super::super::template::Value;
use super::record::Record;
use crate::front_matter::Node;
use crate::model::PageId;

/// Each option is the page's own, or else the site's.
pub fn of_page(state: &State, id: PageId) -> Value {
    let settings = state.project.settings(state.pages.get(id).language);
    let layers = [state.pages.keys(id).get("sitemap"), settings.get("sitemap")];
    let option = |key| layers.iter().flatten().find_map(|layer| layer.get(key));
    let text = |key| option(key).and_then(Node::text);
    let frequency = text("changeFreq").unwrap_or_default();
    let priority: f64 = text("priority").and_then(|it| it.parse().ok()).unwrap_or(-1.0);
    let filename = text("filename").unwrap_or("sitemap.xml".into());
    let is_disabled = option("disable").and_then(Node::flag) == Some(true);
    Value::object(Record {
        type_name: "config.SitemapConfig",
        text: format!("{{{frequency} {priority} {filename} {is_disabled}}}"),
        values: vec![
            ("ChangeFreq", (*frequency).into()),
            ("Priority", priority.into()),
            ("Filename", (*filename).into()),
            ("Disable", is_disabled.into()),
        ],
        fields: &["ChangeFreq", "Priority", "Filename", "Disable"],
    })
}
