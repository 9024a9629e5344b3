//! The site as plain Markdown for language models: `llms.txt`, `llms-full.txt` and page copies.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::text::collapse;
use crate::model::{Kind, Page, PageId};
use crate::site::Site;
use crate::source::capitalise;

/// Whether the site's settings leave these files on.
pub fn is_enabled(site: &Site) -> bool {
    site.config().settings.flag_at("llms.enabled") != Some(false)
}

/// Whether each page is published as Markdown too, which doubles the number of files.
pub fn has_copies(site: &Site) -> bool {
    let config = site.config();
    let default = config.conventions.publishes_markdown;
    is_enabled(site) && config.settings.flag_at("llms.full").unwrap_or(default)
}

/// `llms.txt`. Its links lead to the pages' Markdown copies if there are any.
pub fn index(site: &Site) -> String {
    let with_markdown_copies = has_copies(site);
    let mut out = format!("# {}\n", collapse(site.config().title()));
    let params = &site.config().languages[0].params;
    if let Some(summary) = params.text_at("description").or_else(|| params.text_at("tagline")) {
        out.push_str(&format!("\n> {}\n", collapse(&summary)));
    }
    for (heading, pages) in groups(site) {
        out.push_str(&format!("\n## {}\n\n", collapse(&heading)));
        for id in pages {
            let page = site.page(id);
            let url = if with_markdown_copies {
                format!("/{}.md", page.output)
            } else {
                page.url.clone()
            };
            let url = site.config().base_url.absolute(&url).replace('(', "%28").replace(')', "%29");
            let title = if page.title.is_empty() { page.label() } else { &page.title };
            let title = collapse(title).replace('[', "\\[").replace(']', "\\]");
            let description = description(site, id).map(|text| format!(": {text}"));
            out.push_str(&format!("- [{title}]({url}){}\n", description.unwrap_or_default()));
        }
    }
    out
}

/// `llms-full.txt`: the home page, then the others in the order of the index.
pub fn full(site: &Site) -> String {
    let listed = groups(site).into_iter().flat_map(|(_, pages)| pages);
    let copies = std::iter::once(site.home(0)).chain(listed).filter_map(|id| copy(site, id));
    copies.collect::<Vec<_>>().join("\n---\n\n")
}

/// The text to publish beside a page, under its name with `.md` added.
pub fn copy(site: &Site, id: PageId) -> Option<String> {
    if !is_included(site, id) {
        return None;
    }
    let page = site.page(id);
    let has_heading = !page.title.is_empty() && !page.title_in_body;
    let parts = [
        has_heading.then(|| format!("# {}", collapse(&page.title))),
        description(site, id).map(|text| format!("_{text}_")),
        site.document(id).map(|document| document.text().trim().to_owned()),
    ];
    let parts: Vec<String> = parts.into_iter().flatten().filter(|part| !part.is_empty()).collect();
    Some(parts.join("\n\n") + "\n")
}

pub fn is_included(site: &Site, id: PageId) -> bool {
    let page = site.page(id);
    let is_written = page.file.is_some() || page.kind == Kind::Home;
    is_written
        && page.published
        && page.listed
        && !page.is_not_found()
        && site.keys(id).flag("llms") != Some(false)
}

/// The pages under each heading: one for each section by name, then the optional pages.
fn groups(site: &Site) -> Vec<(String, Vec<PageId>)> {
    let mut sections: BTreeMap<(bool, usize, &str), Vec<PageId>> = BTreeMap::new();
    for (id, page) in site.pages() {
        if page.kind != Kind::Home && is_included(site, id) {
            let is_optional = site.keys(id).text("llms").is_some_and(|text| text == "optional");
            let key =
                if is_optional { (true, 0, "") } else { (false, page.language, &*page.section) };
            sections.entry(key).or_default().push(id);
        }
    }
    let group = |((is_optional, _, section), mut pages): ((bool, usize, &str), Vec<PageId>)| {
        let is_index =
            |page: &Page| page.is_list() && page.logical_path[1..].eq_ignore_ascii_case(section);
        pages.sort_by_key(|&id| {
            let page = site.page(id);
            (!is_index(page), Reverse(page.date.as_ref().map(|date| date.timestamp())), &page.title)
        });
        let index = pages.first().map(|&id| site.page(id)).filter(|page| is_index(page));
        let heading = match index.map(|page| &page.title).filter(|title| !title.is_empty()) {
            _ if is_optional => "Optional".to_owned(),
            Some(title) => title.clone(),
            None if section.is_empty() => "Home".to_owned(),
            None => capitalised_words(section),
        };
        (heading, pages)
    };
    sections.into_iter().map(group).collect()
}

fn capitalised_words(folder: &str) -> String {
    let words = folder.split(['-', '_', '/']).map(capitalise);
    words.collect::<Vec<_>>().join(" ")
}

fn description(site: &Site, id: PageId) -> Option<String> {
    site.keys(id).text("description").map(|text| collapse(&text))
}
