//! Pages as templates see them in lists: in `scan:` variables and in registries.

use jiff::{Timestamp, ZonedDateTime};
use tera::{Map, Value};

use super::Lazysite;
use crate::dialect::lazysite::Scan;
use crate::front_matter::Node;
use crate::generate::date;
use crate::generate::templating::values;
use crate::model::PageId;
use crate::site::Site;
use crate::source::{escape, paths};

const EXCERPT_CHARACTERS: usize = 500;

pub fn scanned(lazysite: &Lazysite, scan: &Scan<'_>) -> Value {
    let site = &lazysite.site;
    let files = scan.files(site.files(), &lazysite.installation.docroot);
    let pages = files
        .into_iter()
        .filter_map(|file| site.page_of(file))
        .filter(|&id| site.page(id).published);
    let mut cards: Vec<Value> = pages.map(|id| card(site, id, false)).collect();
    cards.retain(|card| scan.filters.iter().all(|(name, wanted)| passes(card, name, wanted)));
    if let Some(name) = scan.sort.filter(|name| *name != "filename") {
        cards.sort_by_cached_key(|card| {
            let value = values::field(card, name).unwrap_or_else(Value::none);
            (value.as_i64(), values::text(&value).to_lowercase())
        });
    }
    if scan.descending {
        cards.reverse();
    }
    cards.into()
}

fn passes(card: &Value, name: &str, wanted: &str) -> bool {
    let Some(value) = values::field(card, name) else { return false };
    let items = value.as_array().unwrap_or(std::slice::from_ref(&value));
    items.iter().map(values::text).any(|text| match (wanted.split_at_checked(1), wanted, &*text) {
        (Some((">", bound)), ..) => *text > *bound,
        (Some(("<", bound)), ..) => *text < *bound,
        (_, "true", "1") | (_, "false", "0") => true,
        _ => text.eq_ignore_ascii_case(wanted),
    })
}

/// The page's front matter, with the fields that lazysite adds. With `escapes`, texts are markup.
pub fn card(site: &Site, id: PageId, escapes: bool) -> Value {
    let page = site.page(id);
    let keys = site.keys(id);
    let text =
        |text: &str| if escapes { Value::safe_string(&escape::html(text)) } else { text.into() };
    let first =
        |names: &[&str]| text(&names.iter().find_map(|name| keys.text(name)).unwrap_or_default());
    let date = keys.text("date").or_else(|| Some(date::format(&modified(site, id)?, "2006-01-02")));
    let tags = keys.get("tags").into_iter().flat_map(Node::items).filter_map(Node::text);
    let tags: Vec<Value> =
        tags.flat_map(|tags| Vec::from_iter(tags.split(',').map(|tag| text(tag.trim())))).collect();
    let body = site.document(id).map_or("", |document| document.text().trim());
    let searchable = keys.flag("search").or(site.config().settings.flag_at("search_default"));
    let own = keys
        .own
        .map_or(&[][..], Node::entries)
        .iter()
        .filter(|entry| !entry.key.starts_with("tt_"));
    let mut fields: Map =
        own.map(|entry| (entry.key.clone().into(), values::of_node(&entry.node))).collect();
    if escapes {
        for value in fields.values_mut() {
            *value = escaped(value);
        }
    }
    let added = [
        ("url", text(&paths::percent_encode(&page.url))),
        ("path", text(&format!("/{}", page.content_path))),
        ("title", first(&["title"])),
        ("subtitle", first(&["subtitle"])),
        ("meta_title", first(&["meta_title", "title"])),
        ("meta_desc", first(&["meta_desc", "subtitle"])),
        ("date", text(&date.unwrap_or_default())),
        ("tags", tags.into()),
        ("excerpt", text(&body.chars().take(EXCERPT_CHARACTERS).collect::<String>())),
        ("searchable", u8::from(searchable != Some(false)).into()),
    ];
    fields.extend(added.map(|(name, value)| (name.into(), value)));
    fields.into()
}

/// The value with each text in it made into markup.
fn escaped(value: &Value) -> Value {
    if let Some(text) = value.as_str() {
        Value::safe_string(&escape::html(text))
    } else if let Some(items) = value.as_array() {
        values::list(items.iter().map(escaped))
    } else if let Some(fields) = value.as_map() {
        values::object(fields.iter().map(|(key, field)| (key.clone(), escaped(field))))
    } else {
        value.clone()
    }
}

/// When the page's file last changed.
pub fn modified(site: &Site, id: PageId) -> Option<ZonedDateTime> {
    let time = site.root().join(site.path(id)?).metadata().ok()?.modified().ok()?;
    Some(Timestamp::try_from(time).ok()?.to_zoned_datetime(site.config().time_zone.clone()))
}
