//! JSON-LD in schema.org's terms, for the home page and for posts.

use serde_json::json;
use tera::Value;

use crate::generate::{date, text};
use crate::model::{Kind, PageId};
use crate::site::Site;
use crate::source::paths;

pub fn of_page(site: &Site, id: PageId) -> Option<String> {
    let page = site.page(id);
    let language = site.language(id);
    let base = &site.config().base_url;
    if page.kind != Kind::Home && !super::is_post(page) {
        return None;
    }
    let params = &language.params;
    let url = base.absolute(&page.url);
    let home = base.to_string();
    let author = json!({
        "@type": "Person",
        "name": (["author.name", "author", "handle"].iter().find_map(|key| params.text_at(key))),
        "url": params.text_at("author.url").unwrap_or_else(|| home.clone()),
    });
    let mut data = match page.kind {
        Kind::Home => json!({
            "@type": "WebSite",
            "name": language.title,
            "description": params.text_at("tagline").or_else(|| params.text_at("description")),
        }),
        _ => json!({
            "@type": "BlogPosting",
            "headline": page.title,
            "description": site.keys(id).text("description"),
            "datePublished": page.date.as_ref().map(date::rfc3339),
            "dateModified": page.lastmod.as_ref().map(date::rfc3339),
            "publisher": {"@type": "Organization", "name": language.title, "url": home},
            "mainEntityOfPage": {"@type": "WebPage", "@id": url},
            "keywords": super::tags(site, id).collect::<Vec<_>>().join(", "),
            "image": image(site, id),
        }),
    };
    let fields = data.as_object_mut()?;
    fields.extend(
        [("@context", json!("https://schema.org")), ("url", json!(url))]
            .map(|(key, value)| (key.to_owned(), value)),
    );
    fields.extend((!author["name"].is_null()).then(|| ("author".to_owned(), author)));
    fields.retain(|_, value| !value.is_null());
    Some(text::jsonify(&Value::try_from_serializable(&data).ok()?))
}

fn image(site: &Site, id: PageId) -> Option<String> {
    let keys = site.keys(id);
    let own = keys
        .text("ogImage")
        .or_else(|| Some(keys.get("images")?.items().first()?.text()?.into_owned()));
    let image = own.or_else(|| site.language(id).params.text_at("defaultOgImage"))?;
    Some(match paths::scheme(&image) {
        Some(_) => image,
        None => format!("{}{}", site.config().base_url, image.trim_start_matches('/')),
    })
}
