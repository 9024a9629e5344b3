//! Running templates: a page's layout, the site's shortcodes, and registries.

use std::cell::RefCell;
use std::sync::Arc;

use tera::Value;

use super::page::{PageObject, Role};
use super::site::{GLOBALS, SiteObject};
use super::summary::PageSummary;
use super::{CacheKey, Depth, Scope, Variables};
use crate::generate::content::{ForeignTemplates, Host, Rendered, ShortcodeCall};
use crate::generate::layouts::lookup::Layout;
use crate::generate::templating::values::{list, object};
use crate::generate::{html, lists, urls, xml};
use crate::model::PageId;
use crate::source::{Result, paths};

impl Scope<'_> {
    /// The HTML of a page's own text.
    pub(super) fn content(self, id: PageId) -> Rendered {
        let site = &self.context.site;
        self.dependencies.borrow_mut().add_page(id);
        let depth = match self.depth {
            Depth::Layout => Depth::Shortcode,
            Depth::Shortcode => Depth::Innermost,
            Depth::Innermost => return Rendered::default(),
        };
        let Some(document) = site.document(id) else { return Rendered::default() };
        let inner = RefCell::default();
        let host =
            SiteShortcodes { scope: Scope { dependencies: &inner, depth, ..self }, page: id };
        let mut content = self.context.markdown.render(site, id, document, &host);
        content.borrowed.is_untracked |= !inner.borrow().is_empty();
        self.dependencies.borrow_mut().borrowed.add(&content.borrowed);
        content
    }

    /// `number` counts from 1 through a paginated list.
    pub fn page(self, id: PageId, layout: &Layout, number: usize) -> Result<String> {
        self.own_page(id, layout, number, number > 1)
    }

    pub fn not_found(self, id: PageId, layout: &Layout) -> Result<String> {
        if self.context.site.page(id).is_not_found() {
            return self.own_page(id, layout, 1, true);
        }
        self.run(PageObject::new(self, layout, id, Role::NotFound), Vec::new())
    }

    /// `is_elsewhere` says that the file is not at the page's own URL.
    fn own_page(
        self,
        id: PageId,
        layout: &Layout,
        number: usize,
        is_elsewhere: bool,
    ) -> Result<String> {
        let context = self.context;
        let site = &context.site;
        let mut content = self.content(id);
        context.summaries[id.0].get_or_init(|| Arc::new(PageSummary::new(context, id, &content)));
        self.dependencies.borrow_mut().findings.append(&mut content.findings);
        if is_elsewhere {
            let own = site.config().base_url.rooted(&site.page(id).url);
            content.html = html::rebase(&content.html, "", &own);
        }
        let mut variables = Vec::new();
        if layout.usage.paginator.is_used() {
            variables.push(("paginator", self.paginator(layout, id, number)));
        }
        let page = PageObject::new(self, layout, id, Role::Own { content: &content, number });
        self.run(page, variables).map_err(|mut error| {
            let source = site.path(id).unwrap_or(&site.page(id).url);
            error.message += &format!(" (while building {source})");
            error
        })
    }

    /// A file made from the pages that name it in `register`, or from all if none does.
    pub fn registry(self, layout: &Layout) -> Result<String> {
        let site = &self.context.site;
        let name = paths::file_name(&layout.name);
        let registers = |&id: &PageId| {
            let names = site.keys(id).get("register").into_iter().flat_map(|node| node.items());
            names.filter_map(|item| item.text()).any(|wanted| wanted == name)
        };
        let published = || site.pages().filter(|(_, page)| page.published).map(|(id, _)| id);
        let mut pages: Vec<PageId> = published().filter(registers).collect();
        if pages.is_empty() {
            let is_listed =
                |&id: &PageId| site.path(id).is_some() && lists::is_advertised(site, id);
            pages.extend(published().filter(is_listed));
        }
        let page = PageObject::new(self, layout, site.home(0), Role::Listed);
        self.run(page, vec![("pages", self.other_pages(layout, &pages))])
    }

    fn run(self, page: PageObject<'_>, mut variables: Variables) -> Result<String> {
        let layout = page.layout;
        let language = page.page.language;
        let globals = self.cached(CacheKey::Globals(language), layout, |scope| {
            list(SiteObject::new(scope, layout, language).globals())
        });
        variables.extend(GLOBALS.into_iter().zip(globals.as_array().unwrap_or_default().to_vec()));
        variables.push(("page", page.value(&self.selection(layout).page)));
        let text = self.context.templates.render(layout, variables)?;
        Ok(if xml::is_xml_file(&layout.name) { xml::mend(text) } else { text })
    }

    fn paginator(self, layout: &Layout, id: PageId, number: usize) -> Value {
        let site = &self.context.site;
        let plan = &self.context.plan;
        let total = plan.page_count(site, id);
        let shown = plan.listing(site, id).chunks(plan.page_size).nth(number - 1);
        let address = |number: usize| {
            if !(1..=total).contains(&number) {
                return Value::none();
            }
            site.config().base_url.rooted(&urls::numbered(&site.page(id).url, number)).into()
        };
        object([
            ("pages", self.other_pages(layout, shown.unwrap_or_default())),
            ("number", number.into()),
            ("total", total.into()),
            ("prev_url", address(number - 1)),
            ("next_url", address(number + 1)),
            ("first_url", address(1)),
            ("last_url", address(total)),
        ])
    }
}

/// Gives Markdown the shortcodes in `templates/shortcodes/`, and the site's foreign templates.
struct SiteShortcodes<'a> {
    scope: Scope<'a>,
    page: PageId,
}

impl Host for SiteShortcodes<'_> {
    fn has_shortcode(&self, name: &str) -> bool {
        self.scope.context.plan.layouts.for_shortcode(name).is_some()
    }

    fn foreign(&self) -> Option<&dyn ForeignTemplates> {
        self.scope.context.foreign.as_deref()
    }

    fn shortcode(&self, call: &ShortcodeCall<'_>) -> Option<Result<String>> {
        let layout = self.scope.context.plan.layouts.for_shortcode(call.name())?;
        let variables = vec![
            ("args", object(call.named().map(|(name, value)| (name.to_owned(), value.into())))),
            ("positional", list(call.positional())),
            ("body", Value::safe_string(call.body())),
            ("source", call.source().into()),
        ];
        let page = PageObject::new(self.scope, layout, self.page, Role::Calling);
        Some(self.scope.run(page, variables))
    }
}
