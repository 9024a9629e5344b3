//! The site's pages, and the few more that only templates treat as pages.

use std::sync::Arc;

use crate::front_matter::Node;
use crate::model::{Document, FileId, Keys, Page, PageId, logical_path, parse_date};
use crate::site::Site;
use crate::source::paths;

/// A file that is rendered like a page, though the site's model has no page for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standalone {
    NotFound,
    Sitemap,
    SitemapIndex,
    Robots,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A page of the model.
    Site,
    Standalone(Standalone),
    /// A Markdown file in the bundle of this page.
    Resource(PageId),
}

/// The ids of the site's own pages hold here too, and the others follow them.
pub struct Pages {
    pub site: Site,
    more: Vec<(Page, Role)>,
}

impl Standalone {
    pub const ALL: [Self; 4] = [Self::NotFound, Self::Sitemap, Self::SitemapIndex, Self::Robots];

    /// Its `.Kind`, which is also its name in `disableKinds`.
    pub fn kind(self) -> &'static str {
        match self {
            Self::NotFound => "404",
            Self::Sitemap => "sitemap",
            Self::SitemapIndex => "sitemapindex",
            Self::Robots => "robotstxt",
        }
    }
}

impl Pages {
    pub fn new(site: &Site) -> Self {
        let mut more = Vec::new();
        for language in 0..site.config().languages.len() {
            for standalone in Standalone::ALL {
                more.push((
                    standalone_page(site, language, standalone),
                    Role::Standalone(standalone),
                ));
            }
        }
        for &(file, owner) in &site.structure().partials {
            more.push((resource_page(site, file, owner), Role::Resource(owner)));
        }
        Self { site: site.clone(), more }
    }

    pub fn len(&self) -> usize {
        self.site.pages().len() + self.more.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = PageId> + use<> {
        (0..self.len()).map(PageId)
    }

    pub fn get(&self, id: PageId) -> &Page {
        self.added(id).map_or_else(|| self.site.page(id), |(page, _)| page)
    }

    pub fn role(&self, id: PageId) -> Role {
        self.added(id).map_or(Role::Site, |(_, role)| *role)
    }

    pub fn standalone(&self, language: usize, standalone: Standalone) -> PageId {
        PageId(self.site.pages().len() + language * Standalone::ALL.len() + standalone as usize)
    }

    /// The page's `.Kind`.
    pub fn kind(&self, id: PageId) -> &'static str {
        match self.role(id) {
            Role::Standalone(standalone) => standalone.kind(),
            _ => self.get(id).kind.name(),
        }
    }

    pub fn document(&self, id: PageId) -> Option<&Arc<Document>> {
        self.site.files().document(self.get(id).file?)
    }

    pub fn keys(&self, id: PageId) -> Keys<'_> {
        self.get(id).keys(self.site.files())
    }

    fn added(&self, id: PageId) -> Option<&(Page, Role)> {
        self.more.get(id.0.checked_sub(self.site.pages().len())?)
    }
}

fn standalone_page(site: &Site, language: usize, standalone: Standalone) -> Page {
    let (logical_path, title) = match standalone {
        Standalone::NotFound => ("/404", "404 Page not found"),
        Standalone::Sitemap => ("/_sitemap.xml", ""),
        Standalone::SitemapIndex => ("/_sitemapindex.xml", ""),
        Standalone::Robots => ("/_robots.txt", ""),
    };
    Page {
        language,
        logical_path: logical_path.to_owned(),
        title: title.to_owned(),
        parent: Some(site.home(language)),
        published: true,
        ..Page::default()
    }
}

/// It takes what cascades to its bundle, and its logical path keeps the file's extension.
fn resource_page(site: &Site, file: FileId, owner: PageId) -> Page {
    let bundle = site.page(owner);
    let folder = site.path(owner).map_or("", paths::parent);
    let path = site.files().path(file);
    let inner = paths::inside(folder, path).unwrap_or(paths::file_name(path));
    let content_path = paths::join(paths::parent(&bundle.content_path), inner);
    let own = site.files().document(file).map(|document| &document.front_matter.root);
    let keys = Keys::new(own, &bundle.inherited);
    let text = |key| keys.get(key).and_then(Node::text).map(String::from);
    let date = |names: &[&'static str]| {
        names.iter().find_map(|name| parse_date(&text(name)?, &site.config().time_zone).ok())
    };
    Page {
        file: Some(file),
        language: bundle.language,
        logical_path: logical_path(&content_path),
        content_path,
        section: bundle.section.clone(),
        title: text("title").unwrap_or_default(),
        link_title: text("linkTitle").filter(|title| !title.is_empty()),
        weight: keys.get("weight").and_then(Node::integer).unwrap_or(0),
        date: date(&["date", "publishDate", "lastmod"]),
        lastmod: date(&["lastmod", "date", "publishDate"]),
        published_from: date(&["publishDate", "date"]).map(|it| it.timestamp()),
        published_until: date(&["expiryDate"]).map(|it| it.timestamp()),
        parent: Some(owner),
        inherited: bundle.inherited.clone(),
        ..Page::default()
    }
}
