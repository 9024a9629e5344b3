//! The `page` object, and the objects of other pages.

use std::cell::OnceCell;

use tera::Value;

use super::page_fields::{self, PageField};
use super::summary::PageSummary;
use super::{CacheKey, Depth, Scope, sorted_object};
use crate::generate::content::Rendered;
use crate::generate::layouts::lookup::Layout;
use crate::generate::layouts::plan::BuildPlan;
use crate::generate::templating::values::list;
use crate::model::{Kind, Page, PageId};
use crate::site::Site;

/// A page whose object is being made.
pub struct PageObject<'a> {
    pub scope: Scope<'a>,
    pub layout: &'a Layout,
    pub site: &'a Site,
    pub plan: &'a BuildPlan,
    pub id: PageId,
    pub page: &'a Page,
    pub role: Role<'a>,
    content: OnceCell<Rendered>,
    summary: OnceCell<PageSummary>,
}

#[derive(Clone, Copy)]
pub enum Role<'a> {
    /// The page that is being written.
    Own { content: &'a Rendered, number: usize },
    /// The page whose text calls a shortcode, and so is not rendered yet.
    Calling,
    /// The 404 page, which borrows its language and sidebar from a home page.
    NotFound,
    /// A page that another one names. It has no links to further pages but its `pages`.
    Listed,
    /// A page that a listed term lists. It has no `pages`, which could lead back to the term.
    Tagged,
}

impl Scope<'_> {
    pub(super) fn other_page(self, layout: &Layout, id: PageId) -> Value {
        let fields = &self.selection(layout).other_pages;
        let make =
            |scope: Scope<'_>| PageObject::new(scope, layout, id, Role::Listed).value(fields);
        // Keeping whole texts would keep the whole site in memory.
        if fields.iter().any(|field| matches!(field.name, "content" | "plain")) {
            return make(self);
        }
        self.cached(CacheKey::OtherPage(id), layout, make)
    }

    pub(super) fn other_pages(self, layout: &Layout, pages: &[PageId]) -> Value {
        list(pages.iter().map(|&id| self.other_page(layout, id)))
    }
}

impl<'a> PageObject<'a> {
    pub fn new(scope: Scope<'a>, layout: &'a Layout, id: PageId, role: Role<'a>) -> Self {
        let site = &scope.context.site;
        Self {
            scope,
            layout,
            site,
            plan: &scope.context.plan,
            id,
            page: site.page(id),
            role,
            content: OnceCell::new(),
            summary: OnceCell::new(),
        }
    }

    pub fn value(&self, fields: &[&'static PageField]) -> Value {
        sorted_object(fields.iter().filter_map(|field| {
            let value = match self.role {
                Role::Listed | Role::Tagged if field.is_own_only => return None,
                Role::NotFound => page_fields::of_not_found(self, field),
                _ => (field.get)(self),
            };
            Some((field.name, value))
        }))
    }

    pub fn pages(&self) -> Value {
        let role = if self.page.kind == Kind::Term { Role::Tagged } else { Role::Listed };
        let fields = &self.scope.selection(self.layout).other_pages;
        let is_shown = |child: &&PageId| {
            self.plan.theme.rules.lists_sections || self.site.page(**child).kind != Kind::Section
        };
        let children = |scope: Scope<'_>| {
            let shown = self.page.children.iter().filter(is_shown);
            list(shown.map(|&child| PageObject::new(scope, self.layout, child, role).value(fields)))
        };
        match self.role {
            Role::Listed if !self.page.children.is_empty() => {
                self.scope.cached(CacheKey::Children(self.id), self.layout, children)
            }
            Role::Listed | Role::Tagged => Vec::<Value>::new().into(),
            _ => children(self.scope),
        }
    }

    pub fn content(&self) -> &Rendered {
        match self.role {
            Role::Own { content, .. } => content,
            Role::Calling | Role::NotFound => self.content.get_or_init(Rendered::default),
            Role::Listed | Role::Tagged => self.content.get_or_init(|| self.scope.content(self.id)),
        }
    }

    pub fn summary(&self) -> &PageSummary {
        match (self.role, self.scope.depth) {
            (Role::Calling | Role::NotFound, _) => self.summary.get_or_init(PageSummary::default),
            (_, Depth::Layout) => self.scope.summary(self.id),
            // The kept summary may be the very one that is waiting for this shortcode.
            _ => self
                .summary
                .get_or_init(|| PageSummary::new(self.scope.context, self.id, self.content())),
        }
    }
}
