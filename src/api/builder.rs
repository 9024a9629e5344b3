//! Building a site.

use std::fmt;
use std::path::PathBuf;

use super::Site;
use crate::generate::content::{ShortcodeCall, Shortcodes};
use crate::generate::{BuildOptions, Generator};
use crate::source::{Finding, Progress, Result};

/// Builds sites as `deckle build` does. Keep it between builds: given a later snapshot of the same
/// site, it makes only the files that could have changed.
#[derive(Default)]
#[must_use]
pub struct Builder {
    options: BuildOptions,
    shortcodes: Shortcodes,
    /// The generator, with the root of the site that it was made for.
    generator: Option<(PathBuf, Generator)>,
}

/// What a build did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BuildSummary {
    /// The folder that holds the site.
    pub output: PathBuf,
    /// How many pages the site has.
    pub pages: usize,
    /// How many files were written. One that is unchanged is not.
    pub written: usize,
    /// The findings from rendering. Those about links come from [`Site::audit`].
    pub findings: Vec<Finding>,
}

impl Builder {
    /// A builder that writes into each site's usual output folder.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes into this folder instead.
    pub fn output(mut self, folder: impl Into<PathBuf>) -> Self {
        self.options.output = Some(folder.into());
        self
    }

    /// Takes remote content from the cache alone.
    pub fn offline(mut self, offline: bool) -> Self {
        self.options.offline = offline;
        self
    }

    /// Adds a shortcode. It serves `{{< name >}}` in pages and `{% shortcode name %}` in Verne
    /// templates, and wins over a template or a built-in shortcode of the same name.
    ///
    /// The handler's HTML is published as it is, so it must pass what it takes from the
    /// arguments through [`escape_html`](crate::escape_html). An error fails the build, and is
    /// reported at the call.
    pub fn shortcode(
        mut self,
        name: impl Into<String>,
        handler: impl Fn(&ShortcodeCall<'_>) -> Result<String> + Send + Sync + 'static,
    ) -> Self {
        self.shortcodes.register(name, handler);
        self.generator = None;
        self
    }

    /// Builds the site. After an error, the output folder is as it was.
    pub fn build(&mut self, site: &Site) -> Result<BuildSummary> {
        if self.generator.as_ref().is_some_and(|(root, _)| root != site.root()) {
            self.generator = None;
        }
        let (_, generator) = self.generator.get_or_insert_with(|| {
            let cache = site.user_folders().ok().map(|folders| folders.cache_of(site.root()));
            (site.root().to_owned(), Generator::with_shortcodes(cache, self.shortcodes.clone()))
        });
        let built = generator.build(&site.inner, &self.options, &Progress::default())?;
        Ok(BuildSummary {
            output: built.output,
            pages: built.pages,
            written: built.written,
            findings: built.findings,
        })
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Builder").field("shortcodes", &self.shortcodes).finish_non_exhaustive()
    }
}
