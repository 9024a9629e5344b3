//! Files for machines: RSS feeds, the sitemap, `robots.txt` and redirects.

use jiff::ZonedDateTime;

use super::date;
use super::lists::newest_below;
use super::xml::with_legal_characters;
use super::{html, urls};
use crate::model::{Kind, PageId};
use crate::site::Site;
use crate::source::escape;

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n";
const SITEMAP_SCHEMA: &str = "http://www.sitemaps.org/schemas/sitemap/0.9";
/// The most that the sitemap protocol allows in one file.
const URLS_PER_SITEMAP: usize = 50_000;
const DEFAULT_FEED_LENGTH: usize = 20;

/// The RSS feed of a list page. `summary` gives a page's summary as HTML.
pub fn feed<'a>(site: &Site, id: PageId, summary: impl Fn(PageId) -> &'a str) -> String {
    let config = site.config();
    let list = site.page(id);
    let language = site.language(id);
    let address = |url: &str| config.base_url.absolute(url);
    let limit = ["services.rss.limit", "rssLimit"]
        .iter()
        .find_map(|key| config.settings.lookup(key)?.integer());
    let limit = limit.map_or(DEFAULT_FEED_LENGTH, |n| {
        n.try_into().ok().filter(|&n| n > 0).unwrap_or(usize::MAX)
    });
    let mut items = newest_below(site, id);
    items.truncate(limit);
    let title = match list.kind {
        Kind::Home => language.title.clone(),
        _ => format!("{} · {}", list.label(), language.title),
    };
    let description = site.param(id, "description").and_then(|node| node.text());
    let mut xml = format!(
        "{DECLARATION}<rss version=\"2.0\" xmlns:atom=\"http://www.w3.org/2005/Atom\">\n<channel>\n"
    );
    element(&mut xml, "title", &title);
    element(&mut xml, "link", &address(&list.url));
    element(&mut xml, "description", description.as_deref().unwrap_or(&title));
    element(&mut xml, "language", &language.locale);
    let own = escape::html(&address(&urls::feed(&list.url)));
    xml += &format!("<atom:link href=\"{own}\" rel=\"self\" type=\"application/rss+xml\"/>\n");
    if let Some(newest) = items.first().and_then(|&id| site.page(id).date.as_ref()) {
        element(&mut xml, "lastBuildDate", &mail_date(newest));
    }
    for id in items {
        let page = site.page(id);
        let link = address(&page.url);
        xml += "<item>\n";
        element(&mut xml, "title", if page.title.is_empty() { page.label() } else { &page.title });
        element(&mut xml, "link", &link);
        element(&mut xml, "guid", &link);
        if let Some(date) = &page.date {
            element(&mut xml, "pubDate", &mail_date(date));
        }
        element(&mut xml, "description", &html::rebase(summary(id), &config.base_url.origin, ""));
        xml += "</item>\n";
    }
    with_legal_characters(xml + "</channel>\n</rss>\n")
}

fn mail_date(date: &ZonedDateTime) -> String {
    date.strftime("%a, %d %b %Y %H:%M:%S %z").to_string()
}

fn element(xml: &mut String, name: &str, text: &str) {
    xml.extend(["<", name, ">"]);
    escape::push_html(xml, text);
    xml.extend(["</", name, ">\n"]);
}

/// How many files the sitemap is split into; none if one holds it all.
pub fn sitemap_parts(urls: usize) -> usize {
    if urls > URLS_PER_SITEMAP { urls.div_ceil(URLS_PER_SITEMAP) } else { 0 }
}

pub fn sitemap_name(part: usize) -> String {
    format!("sitemap-{}.xml", part + 1)
}

pub fn sitemap(site: &Site, pages: &[PageId], part: Option<usize>) -> String {
    let base = &site.config().base_url;
    let parts = sitemap_parts(pages.len());
    if part.is_none() && parts > 0 {
        let mut xml = format!("{DECLARATION}<sitemapindex xmlns=\"{SITEMAP_SCHEMA}\">\n");
        for part in 0..parts {
            xml += "<sitemap>";
            element(&mut xml, "loc", &base.absolute(&format!("/{}", sitemap_name(part))));
            xml += "</sitemap>\n";
        }
        return with_legal_characters(xml + "</sitemapindex>\n");
    }
    let mut xml = format!("{DECLARATION}<urlset xmlns=\"{SITEMAP_SCHEMA}\">\n");
    let pages = pages.chunks(URLS_PER_SITEMAP).nth(part.unwrap_or(0)).unwrap_or_default();
    for page in pages.iter().map(|&id| site.page(id)) {
        xml += "<url>";
        element(&mut xml, "loc", &base.absolute(&page.url));
        if let Some(changed) = page.lastmod.as_ref().or(page.date.as_ref()) {
            element(&mut xml, "lastmod", &date::rfc3339(changed));
        }
        xml += "</url>\n";
    }
    with_legal_characters(xml + "</urlset>\n")
}

pub fn robots(site: &Site, has_sitemap: bool) -> String {
    let sitemap = format!("\nSitemap: {}\n", site.config().base_url.absolute("/sitemap.xml"));
    format!("User-agent: *\nAllow: /\n{}", if has_sitemap { &sitemap } else { "" })
}

/// A page that sends the reader on to `id`. The script keeps the fragment, which a refresh drops.
pub fn redirect(site: &Site, id: PageId) -> String {
    let page = site.page(id);
    let base = &site.config().base_url;
    let [title, language, target, canonical] = [
        page.label(),
        &site.language(id).locale,
        &base.rooted(&page.url),
        &base.absolute(&page.url),
    ]
    .map(escape::html);
    format!(
        "<!doctype html>\n<html lang=\"{language}\">\n<meta charset=\"utf-8\">\n\
         <title>{title}</title>\n<link rel=\"canonical\" href=\"{canonical}\">\n\
         <meta http-equiv=\"refresh\" content=\"0; url={target}\">\n<a href=\"{target}\">{title}</a>\n\
         <script>location.replace(document.links[0].href + location.search + location.hash)</script>\n\
         </html>\n"
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::site::testing;

    #[test]
    fn past_the_limit_the_sitemap_is_an_index() {
        let (_folder, site) = testing::load(&[("deckle.yaml", "baseURL: https://example.org/a/")]);
        let pages = vec![site.home(0); URLS_PER_SITEMAP + 1];
        let index = sitemap(&site, &pages, None);
        assert_eq!(
            roxmltree::Document::parse(&index).unwrap().root_element().tag_name().name(),
            "sitemapindex"
        );
        assert!(index.contains("<loc>https://example.org/a/sitemap-2.xml</loc>"));
        assert_eq!(sitemap(&site, &pages, Some(1)).matches("<url>").count(), 1);
        assert_eq!(sitemap_parts(URLS_PER_SITEMAP), 0);
    }
}
