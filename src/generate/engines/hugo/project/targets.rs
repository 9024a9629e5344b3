//! Where a page is published in each format, from the URL that the model gives its HTML.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::super::pages::{Pages, Role, Standalone};
use super::{FormatId, OutputFormat, Project};
use crate::dialect::hugo::{has_ugly_urls, written_url};
use crate::model::{Kind, PageId, clean_url, output_path};
use crate::source::paths;

/// What Go encodes in a path.
pub const PATH_ESCAPES: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'~')
    .remove(b'$')
    .remove(b'&')
    .remove(b'+')
    .remove(b',')
    .remove(b'/')
    .remove(b':')
    .remove(b';')
    .remove(b'=')
    .remove(b'@');

/// Where a page is published in one format.
pub struct Target {
    /// The path from the output folder.
    pub file: String,
    /// These two are encoded, and have the base URL's path.
    pub rel_permalink: String,
    pub permalink: String,
}

impl Project {
    /// `pager` is the number of a page of a paginated list, as in `page/2/`. `Some(1)` is the
    /// redirect at `page/1/`.
    pub fn target(
        &self,
        pages: &Pages,
        page: PageId,
        format: FormatId,
        pager: Option<usize>,
    ) -> Target {
        let format = self.format(format);
        let language = pages.get(page).language;
        let pager = pager.map_or_else(String::new, |number| {
            let settings = self.settings(language);
            let path = settings.text_at("pagination.path").or(settings.text_at("paginatePath"));
            format!("/{}/{number}", path.as_deref().unwrap_or("page"))
        });
        let url = match pages.role(page) {
            Role::Standalone(standalone) => self.standalone_url(language, standalone, &pager),
            _ => self.page_url(pages, page, format, &pager),
        };
        let mut target = self.link(&clean_url(&url));
        if !format.protocol.is_empty()
            && let Some((_, rest)) = target.permalink.split_once("://")
        {
            let gap = if format.protocol.contains(':') { "" } else { "://" };
            target.permalink = [&format.protocol, gap, rest].concat();
        }
        target
    }

    /// The file and the links of a decoded URL that starts with `/` and lacks the base URL's path.
    pub fn link(&self, url: &str) -> Target {
        let base = &self.base_url;
        let path = encode(url);
        let rooted = [&*paths::percent_encode(&base.path), &path].concat();
        // The base path is put in afterwards, when all links of the page are made absolute.
        let is_canonified = self.site.config().settings.flag_at("canonifyURLs") == Some(true);
        Target {
            file: output_path(url),
            permalink: [&*base.origin, &rooted].concat(),
            rel_permalink: if is_canonified { path } else { rooted },
        }
    }

    fn standalone_url(&self, language: usize, standalone: Standalone, pager: &str) -> String {
        let own = &self.site.config().languages[language];
        let sitemap = self.settings(language).text_at("sitemap.filename");
        let sitemap = sitemap.as_deref().unwrap_or("sitemap.xml");
        match standalone {
            Standalone::NotFound => format!("{}/404{pager}.html", own.prefix),
            Standalone::Sitemap if self.has_sitemap_index() => format!("/{}/{sitemap}", own.code),
            Standalone::Sitemap | Standalone::SitemapIndex => format!("/{sitemap}"),
            Standalone::Robots => "/robots.txt".to_owned(),
        }
    }

    fn page_url(&self, pages: &Pages, id: PageId, format: &OutputFormat, pager: &str) -> String {
        let page = pages.get(id);
        let written = written_url(page, pages.keys(id));
        let mut prefix = self.site.config().languages[page.language].prefix.as_str();
        if written.as_ref().is_some_and(|url| url.starts_with('/')) {
            prefix = "";
        }
        let mut path = page.url.strip_prefix(prefix).unwrap_or(&page.url);
        let start = format!("{}/{}", if format.root { "" } else { prefix }, format.path);
        if written.is_some() && !path.ends_with('/') && pager.is_empty() {
            return [&start, path].concat();
        }
        let is_named = matches!(page.kind, Kind::Page | Kind::Term);
        let is_site_ugly = written.is_none() && has_ugly_urls(self.settings(page.language), page);
        if is_site_ugly {
            path = path.strip_suffix(if is_named { ".html" } else { "index.html" }).unwrap_or(path);
        }
        let folder = [&start, path.trim_end_matches('/'), pager].concat();
        let is_ugly = (is_site_ugly && !format.no_ugly) || (format.ugly && written.is_none());
        let extension = format.media_type.extension();
        let name = [&*format.base_name, &extension].concat();
        match (is_ugly, name == "index.html") {
            (true, _) if is_named => folder + &extension,
            (false, true) => folder + "/",
            _ => format!("{folder}/{name}"),
        }
    }
}

/// Go leaves some marks as they are, unless another character of the path needs encoding.
fn encode(path: &str) -> String {
    let is_allowed =
        |byte: u8| byte.is_ascii_alphanumeric() || b"/-_.~!$&'()*+,;=:@[]".contains(&byte);
    if path.bytes().all(is_allowed) {
        path.to_owned()
    } else {
        utf8_percent_encode(path, PATH_ESCAPES).to_string()
    }
}
