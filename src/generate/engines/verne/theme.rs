//! Verne's themes: where their files are, and how they differ from Deckle's.

use crate::generate::theme::{self, Assets, Layer, SHARED, Theme, ThemeRules};
use crate::site::Site;
use crate::source::Result;

const RULES: ThemeRules = ThemeRules {
    sections_inherit_layouts: false,
    terms_fall_back: false,
    lists_choose_layouts: false,
    lists_sections: false,
    describes_by_text: false,
};

/// Whether the site's theme is Verne's. One that names an `engine` in its settings is Deckle's.
pub fn is_used(site: &Site) -> Result<bool> {
    let own = theme::chosen_folder(site);
    Ok(!own.files(site.boundary(), "templates").is_empty()
        && theme::settings(site, &[own])?.text_at("engine").is_none())
}

pub fn load(site: &Site) -> Result<Theme> {
    let own = theme::chosen_folder(site);
    let shared = Layer::theme(SHARED);
    let assets = assets(site, &own, &shared)?;
    Theme::of_layers(site, &[own, shared], assets, RULES)
}

/// The files that Verne joins, in its order.
fn assets(site: &Site, theme: &Layer, shared: &Layer) -> Result<Assets> {
    let mut own = theme.files(site.boundary(), "assets");
    let styles = ["css/fonts.css", "css/style.css"].iter().filter_map(|name| own.remove(*name));
    let styles = styles.collect();
    let mut scripts = shared.files(site.boundary(), "assets/js");
    scripts.retain(|name, _| name.ends_with(".js") && !name.contains('/'));
    Assets::new(styles, scripts.into_values().chain(own.remove("js/app.js")).collect())
}
