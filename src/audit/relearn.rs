//! The Relearn theme's options for links: `urlIgnoreCheck` and the error levels.

use std::sync::{PoisonError, RwLock};

use foldhash::HashMap;
use regex::Regex;

use crate::front_matter::Node;
use crate::markdown::{Link, LinkForm};
use crate::model::{Keys, PageId};
use crate::site::Site;
use crate::source::{Finding, Rule, Severity};

const IGNORE_KEY: &str = "urlIgnoreCheck";

/// Whether the page wants its build to fail if this link leads nowhere.
pub fn must_resolve(site: &Site, page: PageId, link: &Link) -> bool {
    let key = match link.form {
        LinkForm::Include => "include.errorlevel",
        _ if link.embed => "image.errorlevel",
        _ => "link.errorlevel",
    };
    site.param(page, key).and_then(Node::text).is_some_and(|level| level == "error")
}

/// The regular expressions of `urlIgnoreCheck`, each compiled when it is first needed.
#[derive(Default)]
pub struct IgnoreLists {
    compiled: RwLock<HashMap<String, Option<Regex>>>,
}

impl IgnoreLists {
    /// A page's list adds to that of the site.
    pub fn matches(&self, site: &Site, page: PageId, target: &str) -> bool {
        let lists = [site.language(page).params.get(IGNORE_KEY), site.keys(page).param(IGNORE_KEY)];
        let mut patterns = lists.into_iter().flatten().flat_map(Node::items).filter_map(Node::text);
        patterns.any(|pattern| self.is_match(&pattern, target) == Some(true))
    }

    /// The result is `None` if the pattern does not compile.
    fn is_match(&self, pattern: &str, target: &str) -> Option<bool> {
        let test = |regex: &Option<Regex>| Some(regex.as_ref()?.is_match(target));
        let known =
            self.compiled.read().unwrap_or_else(PoisonError::into_inner).get(pattern).map(test);
        known.unwrap_or_else(|| {
            let mut compiled = self.compiled.write().unwrap_or_else(PoisonError::into_inner);
            test(compiled.entry(pattern.to_owned()).or_insert_with(|| Regex::new(pattern).ok()))
        })
    }

    /// A warning for each pattern in the settings or in front matter that does not compile.
    pub fn findings(&self, site: &Site) -> Vec<Finding> {
        let config = site.config();
        let of_site =
            config.languages.iter().filter_map(|language| language.params.get(IGNORE_KEY));
        let of_site = of_site.flat_map(Node::items).filter_map(|item| {
            // The settings are merged, so the file is the one that spells the pattern there.
            let pattern = item.text()?;
            let spells =
                |text: &str| text.get(item.range.clone()).is_some_and(|at| at.contains(&*pattern));
            let file =
                config.files.iter().find(|file| spells(&file.text)).or(config.files.first())?;
            Some((&**file, item, Rule::Config))
        });
        let of_pages = site.files().iter().filter_map(|(file, _)| {
            let document = site.files().document(file)?;
            let keys = match site.page_of(file) {
                Some(page) => site.keys(page).without_inherited(),
                None => Keys::of(&document.front_matter.root),
            };
            Some(
                keys.param(IGNORE_KEY)?
                    .items()
                    .iter()
                    .map(|item| (&document.file, item, Rule::FrontMatter)),
            )
        });
        let findings = of_site.chain(of_pages.flatten()).filter_map(|(file, item, rule)| {
            let pattern = item.text().filter(|pattern| self.is_match(pattern, "").is_none())?;
            let message = format!("`{pattern}` in `{IGNORE_KEY}` is not a regular expression");
            Some(file.finding(rule, item.range.clone(), message).with_severity(Severity::Warning))
        });
        findings.collect()
    }
}
