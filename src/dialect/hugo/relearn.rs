//! What the Relearn theme adds to a Hugo site's settings and front matter.

use crate::dialect::shared::fields;
use crate::front_matter::{Node, Value};
use crate::model::FieldKind::{Choice, Flag, Text};
use crate::model::{Config, Field};

const LEVELS: &[&str] = &["warning", "error", "ignore"];
const FIELDS: &[Field] = &[
    Field::param("editURL", Text, "Where the page can be edited; ${FilePath} stands for its file"),
    Field::param(
        "externalLinkTarget",
        Text,
        "Where links to other sites open, such as _blank or _self",
    ),
    Field::param(
        "link.errorlevel",
        Choice(LEVELS),
        "Whether a broken link on this page warns or fails the build",
    ),
    Field::param(
        "image.errorlevel",
        Choice(LEVELS),
        "Whether a missing image on this page warns or fails the build",
    ),
    Field::param(
        "include.errorlevel",
        Choice(LEVELS),
        "Whether a missing include on this page warns or fails the build",
    ),
    Field::param("imageEffects.border", Flag, "Draw a border around images"),
    Field::param("imageEffects.shadow", Flag, "Draw a shadow below images"),
    Field::param("imageEffects.lightbox", Flag, "Let the reader enlarge images"),
    Field::param("imageEffects.lazy", Flag, "Load images only as they come into view"),
];

/// A site can mount the theme without naming it, so options that only it has count too.
pub fn is_used(settings: &Node) -> bool {
    const OPTIONS: [&str; 6] = [
        "relearn",
        "themeVariant",
        "ordersectionsby",
        "sidebarmenus",
        "collapsibleMenu",
        "disableShortcutsTitle",
    ];
    let imports =
        settings.items_at("module.imports").iter().filter_map(|import| import.get("path"));
    let mut names = settings.items_at("theme").iter().chain(imports).filter_map(Node::text);
    names.any(|name| name.to_lowercase().contains("relearn"))
        || settings
            .get("params")
            .is_some_and(|params| OPTIONS.iter().any(|key| params.entry(key).is_some()))
}

/// Adds the theme's keys, and the defaults that it has for options that the site does not set.
pub fn configure(config: &mut Config) {
    config.fields.extend([fields::NAVIGATION, FIELDS].concat());
    let mut defaults = Node::from(Value::Text("_blank".into())).under("externalLinkTarget");
    defaults.merge(&Node::from(Value::Bool(true)).under("lightbox").under("imageEffects"));
    for language in &mut config.languages {
        let own = std::mem::replace(&mut language.params, defaults.clone());
        if own.is_map() {
            language.params.merge(&own);
        }
    }
}
