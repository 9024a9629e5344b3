//! What there is to render, in the order in which Hugo does it.

use super::super::objects;
use super::super::pages::{Pages, Standalone};
use super::super::project::{FormatId, Project, Rendering};
use crate::generate::routes::is_enabled;
use crate::model::PageId;
use crate::source::paths;

/// One page in one format, with the further pages of its list and its redirects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Job {
    pub page: PageId,
    pub format: FormatId,
    /// Jobs of one language and format may run side by side. Templates count on the earlier
    /// rounds being done, as when a search index reads what the pages have stored.
    pub round: (usize, FormatId),
}

pub fn list(pages: &Pages, project: &Project) -> Vec<Job> {
    let site = &pages.site;
    let languages = &site.config().languages;
    let order = objects::languages_by_weight(project, languages);
    let rank = |language: usize| order.iter().position(|&it| it == language).unwrap_or(0);
    let mut jobs = Vec::new();
    let mut add = |page: PageId, format: FormatId| {
        jobs.push(Job { page, format, round: (rank(pages.get(page).language), format) });
    };
    for (id, _) in site.pages().filter(|&(id, _)| project.rendering(pages, id) == Rendering::Always)
    {
        for format in project.formats_of(pages, id) {
            add(id, format);
        }
    }
    let has_folders = languages.iter().any(|language| !language.prefix.is_empty());
    for language in 0..languages.len() {
        for standalone in Standalone::ALL {
            let (format, is_wanted) = match standalone {
                // A page of that name takes its place, even as a draft.
                Standalone::NotFound => {
                    ("404", site.structure().lookup.get(language, "/404").is_none())
                }
                Standalone::Sitemap => ("sitemap", true),
                Standalone::SitemapIndex => {
                    ("sitemapindex", language == 0 && has_folders && is_enabled(site, "sitemap"))
                }
                Standalone::Robots => ("robots", rank(language) == 0 && site.config().robots_txt),
            };
            if is_wanted
                && is_enabled(site, standalone.kind())
                && let Some(format) = project.format_named(format)
            {
                add(pages.standalone(language, standalone), format);
            }
        }
    }
    jobs.sort_by_key(|job| (job.round, &pages.get(job.page).logical_path));
    jobs
}

/// The files that redirect to the page of `job`.
pub fn redirects(pages: &Pages, project: &Project, job: Job) -> Vec<String> {
    let page = pages.get(job.page);
    let format = project.format(job.format);
    let settings = project.settings(page.language);
    let is_off = |key| settings.flag_at(key) == Some(true);
    let mut files = Vec::new();
    if !format.is_html || (page.aliases.is_empty() && job.page != pages.site.home(0)) {
        return files;
    }
    // Of the formats that share a folder, the first has the redirects.
    let shares_folder =
        |id: &FormatId| project.format(*id).is_html && project.format(*id).path == format.path;
    if project.formats_of(pages, job.page).into_iter().find(shares_folder) != Some(job.format) {
        return files;
    }
    let is_home = job.page == pages.site.home(0);
    if !is_off("disableAliases") {
        // The model has the redirect to the default language as an alias, and it is added below.
        for alias in page.aliases.iter().filter(|alias| !(is_home && alias.url == "/")) {
            let path = paths::join(format.path.trim_matches('/'), alias.url.trim_matches('/'));
            let is_file = alias.url.ends_with(".html");
            files.push(if is_file {
                path
            } else {
                paths::join(path.trim_end_matches('/'), "index.html")
            });
        }
    }
    let languages = &pages.site.config().languages;
    if is_home
        && format.name == "html"
        && !is_off("disableDefaultLanguageRedirect")
        && !is_off("disableDefaultSiteRedirect")
    {
        if !languages[0].prefix.is_empty() {
            files.push("index.html".into());
        } else if languages.len() > 1 {
            files.push(format!("{}/index.html", languages[0].code));
        }
    }
    files
}
