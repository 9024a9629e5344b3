//! Files such as `sitemap.xml`, made by a template from the pages that `register` for them.

use super::job::Job;
use super::toolkit;
use super::{Lazysite, listing};
use crate::generate::templating::values;
use crate::generate::xml;
use crate::model::PageId;
use crate::source::{Result, escape, paths};

impl Lazysite {
    /// Each file by its path in the output folder.
    pub(super) fn registries(&self) -> Result<Vec<(String, String)>> {
        let mut files = Vec::new();
        for (_, path) in self.site.files().under(&self.installation.templates()) {
            let Some(name) = self.installation.registry(path) else { continue };
            let pages = self.registered(name);
            if let Some(text) = self.registry(path, name, &pages)? {
                files.extend(self.linked_sources(&text, &pages));
                files.push((name.to_owned(), text));
            }
        }
        Ok(files)
    }

    /// The same paths without the work of filling them.
    pub(super) fn empty_registries(&self) -> Vec<(String, String)> {
        let templates = self.site.files().under(&self.installation.templates());
        let names = templates.filter_map(|(_, path)| self.installation.registry(path));
        names.map(|name| (name.to_owned(), String::new())).collect()
    }

    /// The pages that register for `name`, breadth first and by name within a folder.
    fn registered(&self, name: &str) -> Vec<PageId> {
        let lists = |id| {
            self.site.keys(id).get("register").is_some_and(|registries| {
                registries.items().iter().any(|item| item.text().as_deref() == Some(name))
            })
        };
        let pages = self.site.pages().filter(|(id, page)| page.published && lists(*id));
        let mut pages: Vec<PageId> = pages.map(|(id, _)| id).collect();
        pages.sort_by_cached_key(|&id| {
            let steps = Vec::from_iter(self.site.page(id).content_path.split('/'));
            (steps.len(), steps)
        });
        pages
    }

    fn registry(&self, path: &str, name: &str, pages: &[PageId]) -> Result<Option<String>> {
        let Some(template) = self.template(path)? else { return Ok(None) };
        // One ampersand in a title would make the whole of an XML file unreadable.
        let is_xml = xml::is_xml_file(name);
        let mut variables = self.variables.clone();
        if is_xml && let Some(name) = variables.get_mut(&tera::value::Key::Str("site_name")) {
            *name = tera::Value::safe_string(&escape::html(&values::text(name)));
        }
        let cards = pages.iter().map(|&id| listing::card(&self.site, id, is_xml));
        variables.insert("pages".into(), values::list(cards));
        let text = toolkit::render(&template, variables, &Job::new(self, self.site.home(0)))?;
        Ok(Some(if is_xml { xml::mend(text) } else { text }))
    }

    /// A live lazysite serves its Markdown too, and the usual `llms.txt` links to that.
    fn linked_sources(&self, registry: &str, pages: &[PageId]) -> Vec<(String, String)> {
        let words = registry.split(|c: char| c.is_whitespace() || "<>\"[]".contains(c));
        let base = &self.site.config().base_url;
        let own_path = |word: &str| {
            let address = word
                .trim_start_matches('(')
                .split_inclusive(".md")
                .next()
                .filter(|start| start.ends_with(".md"))?;
            let path = address
                .split_once("://")
                .map_or(Some(address), |(_, rest)| Some(&rest[rest.find('/')?..]))?;
            let path = paths::percent_decode(path);
            Some(base.strip_path(&path).unwrap_or(&path).to_owned())
        };
        let linked: foldhash::HashSet<String> = words.filter_map(own_path).collect();
        let copies = pages.iter().flat_map(|&id| {
            let page = self.site.page(id);
            let names = [format!("/{}", page.content_path), format!("{}.md", page.url)];
            let names = names.into_iter().filter(|name| linked.contains(name));
            names.filter_map(move |name| {
                Some((name[1..].to_owned(), self.site.document(id)?.file.text.clone()))
            })
        });
        copies.collect()
    }
}
