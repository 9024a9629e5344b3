//! The fields of Verne's `site` and `page` that describe a blog, which is the section `posts`.

mod heatmap;
mod linked_data;

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeMap;

use tera::Value;

pub use self::heatmap::Heatmap;
use crate::front_matter::Node;
use crate::generate::date;
use crate::generate::templating::values::{list, object};
use crate::model::{Kind, Page, PageId};
use crate::site::Site;
use crate::source::paths;

const SECTION: &str = "posts";
const RECENT_POSTS: usize = 5;
/// Themes show this many tags, and `popular_tags_overflow` counts the rest.
const POPULAR_TAGS: usize = 23;
const WORDS_A_MINUTE: usize = 200;
const SOCIALS: [&str; 6] = ["rss", "github", "gitlab", "bluesky", "x", "linkedin"];

pub fn recent_posts(site: &Site) -> Vec<PageId> {
    let mut posts = posts(site);
    posts.truncate(recent_limit(site));
    posts
}

pub fn has_more_posts(site: &Site) -> bool {
    posts(site).len() > recent_limit(site)
}

fn recent_limit(site: &Site) -> usize {
    let params = &site.config().languages[0].params;
    let limit = params.get("recent_posts_limit").and_then(Node::integer).filter(|&it| it > 0);
    limit.and_then(|limit| limit.try_into().ok()).unwrap_or(RECENT_POSTS)
}

pub fn tags_by_name(site: &Site) -> Value {
    list(tag_counts(site).into_iter().map(tag))
}

pub fn popular_tags(site: &Site) -> Value {
    let mut tags = Vec::from_iter(tag_counts(site));
    tags.sort_by_key(|(_, count)| Reverse(*count));
    list(tags.into_iter().map(tag))
}

pub fn popular_tags_overflow(site: &Site) -> usize {
    tag_counts(site).len().saturating_sub(POPULAR_TAGS)
}

fn tag((name, count): (Cow<'_, str>, usize)) -> Value {
    object([("name", name.into()), ("count", count.into())])
}

pub fn socials(site: &Site) -> Value {
    let params = &site.config().languages[0].params;
    list(SOCIALS.into_iter().filter_map(|label| {
        let url = params.get("socials")?.text_at(label)?;
        Some(object([("label", label.into()), ("url", url.into())]))
    }))
}

pub fn linked_data(site: &Site, id: PageId) -> Value {
    Value::safe_string(&linked_data::of_page(site, id).unwrap_or_default())
}

pub fn breadcrumb_path(page: &Page) -> String {
    match page.kind {
        Kind::Home => "home".to_owned(),
        Kind::Page => {
            let folder = if is_post(page) { SECTION } else { "" };
            paths::join(folder, &format!("{}.md", paths::stem(&page.content_path)))
        }
        _ => format!("{}.md", page.section),
    }
}

pub fn is_post(page: &Page) -> bool {
    page.kind == Kind::Page && page.section == SECTION
}

/// The newest first.
pub fn posts(site: &Site) -> Vec<PageId> {
    let is_shown =
        |page: &Page| is_post(page) && page.published && page.listed && page.language == 0;
    let mut posts: Vec<PageId> =
        site.pages().filter(|(_, page)| is_shown(page)).map(|(id, _)| id).collect();
    posts.sort_by_key(|&id| Reverse(site.page(id).date.as_ref().map(|date| date.timestamp())));
    posts
}

fn tags(site: &Site, id: PageId) -> impl Iterator<Item = Cow<'_, str>> {
    site.keys(id).get("tags").into_iter().flat_map(Node::items).filter_map(Node::text)
}

fn tag_counts(site: &Site) -> BTreeMap<Cow<'_, str>, usize> {
    let mut counts = BTreeMap::new();
    for tag in posts(site).into_iter().flat_map(|id| tags(site, id)) {
        *counts.entry(tag).or_default() += 1;
    }
    counts
}

pub fn stats(site: &Site, words: &dyn Fn(PageId) -> usize) -> Value {
    let posts = posts(site);
    let counts: Vec<usize> = posts.iter().map(|&id| words(id)).collect();
    let total_words: usize = counts.iter().sum();
    let total_read: usize = counts.iter().map(|count| (count / WORDS_A_MINUTE).max(1)).sum();
    let mut dates = posts.iter().filter_map(|&id| site.page(id).date.as_ref());
    let newest = dates.next();
    let since = dates.next_back().or(newest).map(|date| date.year());
    let this_year =
        jiff::Timestamp::now().to_zoned_datetime(site.config().time_zone.clone()).year();
    object([
        ("total_posts", posts.len().into()),
        ("total_words", total_words.into()),
        ("avg_words", (total_words / posts.len().max(1)).into()),
        ("total_read", total_read.into()),
        ("avg_read", (total_read / posts.len().max(1)).into()),
        ("since_year", since.unwrap_or(0).into()),
        ("uptime_years", since.map_or(0, |year| this_year - year).into()),
        ("last_post_date", newest.map(date::rfc3339).into()),
    ])
}
