//! The site in one language.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use super::super::memo::Memo;
use super::super::pages::Standalone;
use super::super::project;
use super::super::scope::{Scope, StoreOwner};
use super::super::state::State;
use super::super::template::{Env, Map, Object, Result, TemplateError, Value, exactly, field};
use super::collections::{self, Collection};
use super::menus::{self, Menus};
use super::record::Record;
use super::tree::{Tree, Visibility};
use super::{call_function, languages, page, params, refs, relatives, taxonomies};
use crate::dialect::Sorter;
use crate::front_matter::Node;
use crate::model::Language;

pub const SITES: &str = "page.Sites";

pub struct SiteObject {
    language: usize,
    code: String,
}

#[derive(Default)]
pub struct SiteCache {
    pub params: OnceLock<Value>,
    pub language: OnceLock<Value>,
    pub pages: OnceLock<Value>,
    pub regular_pages: OnceLock<Value>,
    pub taxonomies: OnceLock<Value>,
    pub sorter: OnceLock<Sorter>,
    pub menus: Memo<Menus>,
    main_sections: OnceLock<Value>,
    lastmod: OnceLock<Value>,
}

impl SiteObject {
    pub fn new(index: usize, language: &Language) -> Self {
        Self { language: index, code: language.code.clone() }
    }
}

impl Object for SiteObject {
    fn type_name(&self) -> &'static str {
        "*page.siteWrapper"
    }

    fn call(&self, env: &dyn Env, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        method(Scope::of(env)?, self.language, name, arguments)
    }

    fn text(&self) -> Option<String> {
        Some(format!("Site [{}]", self.code))
    }

    fn identity(&self) -> Option<(&'static str, u64)> {
        Some(("site", self.language as u64))
    }

    fn list_type(&self) -> Option<&'static str> {
        Some(SITES)
    }
}

pub fn method(
    scope: &Scope,
    language: usize,
    name: &str,
    arguments: &[Value],
) -> Result<Option<Value>> {
    let state = &*scope.state;
    let own = &state.site.config().languages[language];
    let settings = state.project.settings(language);
    let argument = || exactly(arguments).and_then(|[only]: &[Value; 1]| only.to_text());
    Ok(Some(match name {
        "Params" => params::of_site(state, language).clone(),
        "Param" => params::find(params::of_site(state, language), &argument()?).cloned().into(),
        "Title" => settings.text_at("title").unwrap_or_default().into(),
        "Home" => state.objects.page(state.site.home(language)),
        "BaseURL" => state.project.base_url.to_string().into(),
        "Copyright" => settings.text_at("copyright").unwrap_or_default().into(),
        "Language" => languages::language(state, language),
        "Languages" => languages::all(state),
        "LanguageCode" => own.locale.as_str().into(),
        "LanguagePrefix" => own.prefix.as_str().into(),
        "Key" => own.code.as_str().into(),
        "IsDefault" => (language == 0).into(),
        "Pages" => collections::site_pages(state, language),
        "RegularPages" => collections::site_regular_pages(state, language),
        "AllPages" => collections::all_pages(state),
        "Sections" => collections::of_page(state, state.site.home(language), Collection::Sections),
        "GetPage" => refs::site_get_page(state, language, arguments)?,
        "MainSections" => main_sections(state, language),
        "Lastmod" | "LastChange" => lastmod(state, language),
        "Menus" => menus::of_site(scope, language)?,
        "Taxonomies" => taxonomies::of_site(state, language).clone(),
        "Store" => scope.store(StoreOwner::Site(language)),
        "Data" => project::data(scope)?,
        "Config" => project::site_config(scope, language),
        "Sites" => super::sites(scope),
        "Current" => state.objects.site(scope.language),
        "Hugo" => call_function(scope, "hugo", &[])?,
        "BuildDrafts" => {
            (state.site.options().drafts || settings.flag_at("buildDrafts") == Some(true)).into()
        }
        "ServerPort" => server_port(state).into(),
        "SitemapAbsURL" => sitemap_url(state, language),
        "Version" => dimension(state, language, "version")?,
        "Role" => dimension(state, language, "role")?,
        "Dimension" => dimension(state, language, &argument()?)?,
        _ => return removed(scope, language, name),
    }))
}

/// The methods that Hugo no longer has.
fn removed(scope: &Scope, language: usize, name: &str) -> Result<Option<Value>> {
    let state = &*scope.state;
    let settings = state.project.settings(language);
    let text = |keys: [&str; 2]| keys.iter().find_map(|key| settings.text_at(key));
    let map = |key: &str| {
        let places = [settings.get(key), settings.get("params").and_then(|it| it.get(key))];
        let found = places.into_iter().flatten().find(|node| node.is_map());
        found.map_or_else(params::empty, Value::of_params)
    };
    Ok(Some(match name {
        "Author" => map("author"),
        "Authors" => map("authors"),
        "Social" => map("social"),
        "Permalinks" => map("permalinks"),
        "IsMultiLingual" | "IsMultilingual" => (state.site.config().languages.len() > 1).into(),
        "IsServer" => field(scope, &call_function(scope, "hugo", &[])?, "IsServer", &[])?,
        "RSSLink" => page::rss_link(state, state.site.home(language)),
        "GoogleAnalytics" => {
            text(["services.googleAnalytics.id", "googleAnalytics"]).unwrap_or_default().into()
        }
        "DisqusShortname" => {
            text(["services.disqus.shortname", "disqusShortname"]).unwrap_or_default().into()
        }
        _ => return Ok(None),
    }))
}

/// `site.Params.mainSections` is the site's `.MainSections`, whether or not the map has that key.
pub fn implied_param(state: &State, map: &Arc<Map>, name: &str) -> Option<Value> {
    if !name.eq_ignore_ascii_case("mainSections") {
        return None;
    }
    let is_owner = |&language: &usize| {
        params::of_site(state, language).as_map().is_some_and(|own| std::ptr::eq(own, &**map))
    };
    let language = (0..state.site.config().languages.len()).find(is_owner)?;
    Some(main_sections(state, language))
}

/// Those of the settings, or else the section with the most pages.
fn main_sections(state: &State, language: usize) -> Value {
    let sections = state.objects.site_caches[language].main_sections.get_or_init(|| {
        let settings = state.project.settings(language);
        if let Some(written) =
            settings.lookup("params.mainSections").or(settings.get("mainSections"))
        {
            return params::words(written);
        }
        let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
        for (id, page) in state.site.pages().filter(|(_, page)| page.language == language) {
            if !page.is_list()
                && !page.section.is_empty()
                && Tree::of(state).has(id, Visibility::Unlisted)
            {
                *counts.entry(&page.section).or_default() += 1;
            }
        }
        Value::strings(counts.into_iter().rev().max_by_key(|(_, count)| *count).map(|it| it.0))
    });
    sections.clone()
}

fn lastmod(state: &State, language: usize) -> Value {
    let newest = state.objects.site_caches[language].lastmod.get_or_init(|| {
        let pages = state.site.pages().filter(|(id, page)| {
            page.language == language && Tree::of(state).has(*id, Visibility::Unlisted)
        });
        let dates = pages.filter_map(|(_, page)| page.lastmod.as_ref());
        dates
            .max_by_key(|date| date.timestamp())
            .cloned()
            .map_or_else(Value::zero_time, Value::from)
    });
    newest.clone()
}

fn server_port(state: &State) -> i64 {
    let origin = &state.project.base_url.origin;
    origin.rsplit(':').next().and_then(|port| port.parse().ok()).unwrap_or(0)
}

fn sitemap_url(state: &State, language: usize) -> Value {
    let sitemap = state.pages.standalone(language, Standalone::Sitemap);
    let format = state.project.format_named("sitemap");
    format.map(|it| state.project.target(&state.pages, sitemap, it, None).permalink).into()
}

fn dimension(state: &State, language: usize, name: &str) -> Result<Value> {
    let (key, default, type_name) = match name {
        "language" => return Ok(languages::language(state, language)),
        "version" => ("versions", "v1.0.0", "versions.versionWrapper"),
        "role" => ("roles", "guest", "roles.roleWrapper"),
        _ => return Err(relatives::unknown_dimension(name)),
    };
    let name = match state.project.settings(language).get(key).map_or(&[][..], Node::entries) {
        [] => default.to_owned(),
        [only] => only.key.to_lowercase(),
        _ => return Err(TemplateError::unsupported(format!("a site with several {key}"))),
    };
    let values = vec![("Name", name.as_str().into()), ("IsDefault", true.into())];
    Ok(Value::object(Record { type_name, text: name, values, fields: &[] }))
}
