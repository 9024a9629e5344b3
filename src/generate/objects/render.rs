//! Running templates: a page's layout, the site's shortcodes, and registries.

use std::cell::RefCell;

use tera::Value;

use super::page::{Role, Subject};
use super::{Depth, Scope, Shared};
use crate::generate::content::{Host, Rendered, ShortcodeCall};
use crate::generate::digest::Digest;
use crate::generate::foreign::values::{list, object};
use crate::generate::plan::is_advertised;
use crate::generate::templates::{Layout, LayoutId};
use crate::generate::{html, routes};
use crate::model::PageId;
use crate::source::{Error, Result, paths};

const GLOBALS: [&str; 5] = ["site", "config", "assets", "i18n", "now"];

impl Scope<'_> {
    /// The HTML of a page's own text.
    pub fn content(self, id: PageId) -> Rendered {
        let site = &self.publication.site;
        self.note(id);
        let depth = match self.depth {
            Depth::Layout => Depth::Shortcode,
            Depth::Shortcode => Depth::Innermost,
            Depth::Innermost => return Rendered::default(),
        };
        let Some(document) = site.document(id) else { return Rendered::default() };
        let reads = RefCell::default();
        let host = SiteShortcodes { scope: Scope { reads: &reads, depth, ..self }, page: id };
        let mut content = self.publication.tools.renderer.render(site, id, document, &host);
        content.borrowed.is_untracked |= reads.borrow().has_any();
        self.reads.borrow_mut().borrowed.add(&content.borrowed);
        content
    }

    /// `number` counts from 1 through a paginated list.
    pub fn page(self, id: PageId, layout: LayoutId, number: usize) -> Result<String> {
        self.own_page(id, layout, number, number > 1)
    }

    pub fn not_found(self, id: PageId, layout: LayoutId) -> Result<String> {
        if self.publication.site.page(id).is_not_found() {
            return self.own_page(id, layout, 1, true);
        }
        let layout = self.publication.templates.layout(layout);
        self.run(Subject::new(self, layout, id, Role::NotFound), Vec::new())
    }

    /// `is_elsewhere` if the file is not at the page's own URL.
    fn own_page(
        self,
        id: PageId,
        layout: LayoutId,
        number: usize,
        is_elsewhere: bool,
    ) -> Result<String> {
        let (publication, site) = (self.publication, &self.publication.site);
        let layout = publication.templates.layout(layout);
        let mut content = self.content(id);
        publication.digest_or(id, || Digest::new(publication, id, &content));
        self.reads.borrow_mut().findings.append(&mut content.findings);
        if is_elsewhere {
            let own = site.config().base_url.rooted(&site.page(id).url);
            content.html = html::rebase(&content.html, "", &own);
        }
        let wants_paginator = layout.mentions.words.contains("paginator");
        let paginator = wants_paginator.then(|| ("paginator", self.paginator(layout, id, number)));
        let subject = Subject::new(self, layout, id, Role::Own { content: &content, number });
        self.run(subject, Vec::from_iter(paginator)).map_err(|error| Error {
            message: format!(
                "{} (while building {})",
                error.message,
                site.path(id).unwrap_or(&site.page(id).url)
            ),
            ..error
        })
    }

    /// A file made from the pages that name it in `register`, or from all if none does.
    pub fn registry(self, layout: LayoutId) -> Result<String> {
        let (site, layout) = (&self.publication.site, self.publication.templates.layout(layout));
        let name = paths::file_name(&layout.name);
        let registers = |&id: &PageId| {
            let names = site.keys(id).get("register").into_iter().flat_map(|node| node.items());
            names.filter_map(|item| item.text()).any(|wanted| wanted == name)
        };
        let published = || site.pages().filter(|(_, page)| page.published).map(|(id, _)| id);
        let mut pages: Vec<PageId> = published().filter(registers).collect();
        if pages.is_empty() {
            pages.extend(
                published().filter(|&id| site.path(id).is_some() && is_advertised(site, id)),
            );
        }
        let subject = Subject::new(self, layout, site.home(0), Role::Listed);
        self.run(subject, vec![("pages", self.cards(layout, &pages))])
    }

    fn run(
        self,
        subject: Subject<'_>,
        mut variables: Vec<(&'static str, Value)>,
    ) -> Result<String> {
        let (layout, language) = (subject.layout, self.publication.site.page(subject.id).language);
        let globals = self.shared(Shared::Globals(language), layout.id, |scope| {
            list(GLOBALS.map(|name| scope.global(layout, language, name)))
        });
        variables.extend(GLOBALS.into_iter().zip(globals.as_array().unwrap_or_default().to_vec()));
        variables.push(("page", subject.value(&layout.mentions.page)));
        self.publication.templates.render(layout, variables)
    }

    fn paginator(self, layout: &Layout, id: PageId, number: usize) -> Value {
        let (site, plan) = (&self.publication.site, &self.publication.plan);
        let total = plan.page_count(site, id);
        let shown = plan.listing(site, id).chunks(plan.page_size).nth(number - 1);
        let address = |number: usize| {
            let url = (1..=total)
                .contains(&number)
                .then(|| routes::numbered_url(&site.page(id).url, number));
            url.map(|url| site.config().base_url.rooted(&url)).into()
        };
        object([
            ("pages", self.cards(layout, shown.unwrap_or_default())),
            ("number", number.into()),
            ("total", total.into()),
            ("prev_url", address(number - 1)),
            ("next_url", address(number + 1)),
            ("first_url", address(1)),
            ("last_url", address(total)),
        ])
    }
}

/// Gives Markdown the shortcodes in `templates/shortcodes/`.
struct SiteShortcodes<'a> {
    scope: Scope<'a>,
    page: PageId,
}

impl Host for SiteShortcodes<'_> {
    fn shortcode(&self, call: &ShortcodeCall<'_>) -> Option<Result<String>> {
        let layout = self.scope.publication.templates.for_shortcode(call.name())?;
        let variables = vec![
            ("args", object(call.named().map(|(name, value)| (name.to_owned(), value.into())))),
            ("positional", list(call.positional())),
            ("body", Value::safe_string(call.body())),
            ("source", call.source().into()),
        ];
        Some(self.scope.run(Subject::new(self.scope, layout, self.page, Role::Calling), variables))
    }
}
