//! The redirects of pages whose URL changes.

use super::Followed;
use crate::front_matter::Step;
use crate::model::{Edit, KeyEdit, Page, PageId};
use crate::refactor::builder::PlanBuilder;
use crate::source::Result;

const KEY: &str = "aliases";

impl PlanBuilder<'_> {
    /// Makes each old URL redirect to the page that it became.
    pub fn add_redirects(&mut self, followed: &Followed) -> Result<()> {
        let site = self.site;
        let pages = self.pages_with_new_urls(followed);
        if let ([], Some(url)) = (&pages[..], self.plan.urls.first()) {
            self.plan.warnings.push(format!("{} will not redirect: only pages can", url.from));
        }
        for (id, old, new) in pages {
            let is_taken = followed.site.at_url(&old.url).is_some();
            if is_taken || (old.file.is_none() && !old.published) {
                continue;
            }
            if let Some(edits) = site.redirect_edits(old, new) {
                self.apply(site, edits)?;
                continue;
            }
            let Some(path) = self.file_for(id, followed) else {
                let reason = "its page has no file to keep a redirect in";
                self.plan.warnings.push(format!("{} will not redirect: {reason}", old.url));
                continue;
            };
            let mut urls = vec![&old.url];
            if site.path(id) != Some(&path) {
                // The successor of a deleted page gets that page's redirects too.
                urls.extend(old.aliases.iter().map(|alias| &alias.url));
            }
            let append = |url: &String| KeyEdit::Insert {
                list: vec![KEY.into()],
                index: usize::MAX,
                value: self.alias(new, url).as_str().into(),
            };
            let edits = urls.into_iter().map(append).collect();
            self.apply(site, vec![Edit::Keys { path, edits }])?;
        }
        Ok(())
    }

    /// A relative alias would move with its page, and an alias of the page's new URL is spent.
    pub(super) fn keep_old_aliases(&mut self, followed: &Followed) -> Result<()> {
        for (id, old, new) in self.pages_with_new_urls(followed) {
            if self.successors.contains_key(&id) || old.aliases.len() != new.aliases.len() {
                continue;
            }
            let Some(document) = self.site.document(id) else { continue };
            let items = document.front_matter.root.items_at(KEY);
            for (was, is) in old.aliases.iter().zip(&new.aliases).rev() {
                if was.url == is.url && was.url != new.url {
                    continue;
                }
                let Some(index) = items.iter().position(|item| item.range == was.range) else {
                    continue;
                };
                let is_relative = items[index].text().is_some_and(|text| !text.starts_with('/'));
                let alias = self.alias(new, &was.url);
                self.edit_keys(&document.file.path, |editor| {
                    let steps = [KEY.into(), Step::Index(index)];
                    let is_list = editor.root().follow(&steps).is_some();
                    let is_alone = editor.root().items_at(KEY).len() == 1;
                    if was.url == new.url {
                        editor.unset(if is_alone { &steps[..1] } else { &steps })
                    } else if is_relative {
                        editor
                            .set(if is_list { &steps } else { &steps[..1] }, &alias.as_str().into())
                    } else {
                        Ok(())
                    }
                })?;
            }
        }
        Ok(())
    }

    fn pages_with_new_urls<'s>(&self, followed: &'s Followed) -> Vec<(PageId, &'s Page, &'s Page)>
    where
        Self: 's,
    {
        let pairs = self.site.pages().filter_map(|(id, old)| {
            Some((id, old, followed.site.page(followed.page(id)?))).filter(|it| it.2.url != old.url)
        });
        pairs.collect()
    }

    /// The plan's path for the file of the page that `id` became.
    fn file_for(&self, id: PageId, followed: &Followed) -> Option<String> {
        let new = followed.site.path(followed.page(id)?)?;
        let own = self.site.path(id).filter(|own| self.path_after(own).as_deref() == Some(new));
        Some(own.unwrap_or(new).to_owned())
    }

    /// An alias counts from its language's prefix, so one outside that climbs out of it.
    fn alias(&self, page: &Page, url: &str) -> String {
        let prefix = self.site.config().languages.get(page.language).map_or("", |it| &it.prefix);
        match url.strip_prefix(prefix) {
            Some(rest) if rest.starts_with('/') => rest.to_owned(),
            _ => "/..".repeat(prefix.matches('/').count()) + url,
        }
    }
}
