//! Finding a template that does not parse, without rendering or fetching anything.

use super::Lazysite;
use super::job::Job;
use crate::generate::Tools;
use crate::generate::foreign::toolkit::Template;
use crate::model::PageId;
use crate::site::Site;
use crate::source::Result;

impl Lazysite {
    /// Parses the registries, and each published page with its layout.
    pub fn check_syntax(site: &Site, tools: &Tools) -> Result<()> {
        let Some(lazysite) = Self::open(site, tools) else { return Ok(()) };
        for (_, path) in site.files().under(&lazysite.installation.templates()) {
            if lazysite.installation.registry(path).is_some() {
                lazysite.template(path)?;
            }
        }
        lazysite.pages().try_for_each(|page| lazysite.check_page(page))
    }

    fn check_page(&self, page: PageId) -> Result<()> {
        let Some(source) = self.source(page) else { return Ok(()) };
        let document = source.document;
        let mut job = Job::new(self, page);
        let is_set = |key| document.front_matter.root.flag_at(key) == Some(true);
        if !is_set("raw") && !is_set("api") {
            job.layout(source, &mut tera::Map::new())?;
        }
        if document.text().contains("[%") {
            let live = if job.is_data(source) { None } else { Some(job.live_tags(document)) };
            let start = document.front_matter.body_start;
            Template::of_body(document.file.clone(), start, live.as_deref())?;
        }
        Ok(())
    }
}
