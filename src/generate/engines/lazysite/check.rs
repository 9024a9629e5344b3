//! Finding a template that does not parse, without rendering or fetching anything.

use super::Lazysite;
use super::job::Job;
use super::toolkit::Template;
use crate::model::PageId;
use crate::source::Result;

impl Lazysite {
    /// Parses the registries, and each published page with its layout.
    pub fn check_syntax(&self) -> Result<()> {
        for (_, path) in self.site.files().under(&self.installation.templates()) {
            if self.installation.registry(path).is_some() {
                self.template(path)?;
            }
        }
        self.pages().try_for_each(|page| self.check_page(page))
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
