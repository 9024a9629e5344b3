//! The rules about single links.

use super::anchors::{Anchor, Anchors};
use super::context::Context;
use super::names::Names;
use super::relearn;
use super::suggest::{self, Fix};
use crate::markdown::{Certainty, Link, LinkForm};
use crate::model::{Document, PageId, Status};
use crate::site::{Basis, LinkSource, Resolved, Site, SourceKind, Target};
use crate::source::{Finding, Rule, Severity, Splice, paths};

/// What the audit makes of one link.
pub enum LinkState {
    /// The link works, leads to another site, or is left out by the settings.
    Passed,
    /// Only a template that Deckle does not run could tell.
    NotChecked,
    Failed(Box<LinkFinding>),
}

#[derive(Clone, Debug)]
pub struct LinkFinding {
    pub finding: Finding,
    /// The edit that takes the finding's suggestion.
    pub fix: Option<Fix>,
    /// The page wants its build to fail over such a link.
    pub must_resolve: bool,
}

impl LinkFinding {
    pub fn certain_fix(&self) -> Option<&Splice> {
        self.fix.as_ref().filter(|fix| fix.is_certain).map(|fix| &fix.splice)
    }
}

/// A rule that a link breaks, and how.
type Violation = (Rule, String);

/// Checks the links of one snapshot.
pub struct LinkChecker<'a> {
    site: &'a Site,
    context: &'a Context,
    anchors: Anchors<'a>,
}

impl<'a> LinkChecker<'a> {
    pub fn new(site: &'a Site, context: &'a Context) -> Self {
        Self { site, context, anchors: Anchors::new(site, &context.templates) }
    }

    /// Prepares for every link of the site to be checked.
    pub fn prepare_for_all(&self) {
        self.anchors.list_all();
    }

    pub fn link(&self, source: &LinkSource<'_>, link: &Link) -> (Target, LinkState) {
        if link.certainty == Certainty::Unused {
            return (Target::Unchecked, LinkState::Passed);
        }
        let resolved = self.site.resolve(source.base, link);
        let state = match resolved.target {
            Target::External => LinkState::Passed,
            Target::Unchecked => LinkState::NotChecked,
            _ => self.state(source, link, &resolved),
        };
        (resolved.target, state)
    }

    /// The most severe finding that the settings let through decides.
    fn state(&self, source: &LinkSource<'_>, link: &Link, resolved: &Resolved) -> LinkState {
        let site = self.site;
        if resolved.target == Target::Missing {
            let fix = || self.context.suggester.fix(site, source, link, resolved);
            return self.report(source, link, missing(source, link, resolved), fix);
        }
        if let Some(page) = resolved.target.page().filter(|&page| site.lacks_template(page)) {
            let url = &site.page(page).url;
            let message = format!("{url} is not built, since the theme has no template for it");
            return self.report(source, link, (Rule::BrokenLink, message), || None);
        }
        if let Some(violation) = self.unpublished(source, resolved) {
            return self.report(source, link, violation, || None);
        }
        let state = match self.anchor(source, link, resolved) {
            Anchor::Found => LinkState::Passed,
            Anchor::Unknown => LinkState::NotChecked,
            Anchor::Missing(nearest) => {
                self.report(source, link, self.missing_anchor(link, resolved), || {
                    let (id, is_certain) = nearest?;
                    let range = link.fragment_range(&source.file.text)?;
                    Some(Fix {
                        splice: Splice::replace(range, suggest::format_fragment(&id)),
                        is_certain,
                    })
                })
            }
        };
        if matches!(state, LinkState::Failed(_)) {
            return state;
        }
        match self.indirection(link, resolved) {
            Some(violation) => self.report(source, link, violation, || {
                suggest::direct_link(site, source, link, resolved)
            }),
            None => self.guarded(source, link, resolved).unwrap_or(state),
        }
    }

    /// A link to a page behind a sign-in works on the site's own server, so it is only of note.
    fn guarded(
        &self,
        source: &LinkSource<'_>,
        link: &Link,
        resolved: &Resolved,
    ) -> Option<LinkState> {
        let page =
            self.site.page(resolved.target.page().filter(|&it| !self.site.is_published(it))?);
        if page.status != Status::Guarded
            || source.base.page.is_some_and(|from| !self.site.page(from).published)
        {
            return None;
        }
        let message =
            format!("{} {}, so a static build leaves it out", page.url, page.status.reason());
        let mut state = self.report(source, link, (Rule::UnpublishedLink, message), || None);
        if let LinkState::Failed(found) = &mut state {
            found.finding.severity = Severity::Info;
        }
        Some(state)
    }

    /// Why the build leaves out a target that is there.
    fn unpublished(&self, source: &LinkSource<'_>, resolved: &Resolved) -> Option<Violation> {
        let site = self.site;
        let unpublished = match resolved.target {
            Target::Page(page) | Target::Alias(page) => page,
            Target::Asset(asset) if !site.is_asset_published(asset) => site.asset(asset).owner?,
            _ => return None,
        };
        if is_served(site, unpublished)
            || source.base.page.is_some_and(|from| !is_served(site, from))
        {
            return None;
        }
        let page = site.page(unpublished);
        let name = site.path(unpublished).unwrap_or(&page.url);
        let reason = page.status.reason();
        let message = match resolved.target {
            Target::Asset(_) => format!("the file belongs to {name}, which {reason}"),
            _ => format!("{name} {reason}"),
        };
        Some((Rule::UnpublishedLink, message))
    }

    fn anchor(&self, source: &LinkSource<'_>, link: &Link, resolved: &Resolved) -> Anchor {
        let parts = link.parts();
        let page = resolved.target.page();
        let (Some(fragment), Some(page)) = (parts.fragment, page) else { return Anchor::Found };
        let anchor = self.anchors.find(page, fragment);
        // Such text is shown on other pages than its own, and `#part` then means theirs.
        let is_shown_elsewhere = || {
            source.kind != SourceKind::Page || self.site.page(page).status == Status::NeverRendered
        };
        match anchor {
            Anchor::Missing(_) if parts.path.is_empty() && is_shown_elsewhere() => Anchor::Unknown,
            Anchor::Missing(_) if link.certainty == Certainty::Guessed => Anchor::Unknown,
            anchor => anchor,
        }
    }

    fn missing_anchor(&self, link: &Link, resolved: &Resolved) -> Violation {
        let id = paths::percent_decode(link.parts().fragment.unwrap_or_default());
        let page = match resolved.basis {
            Basis::SamePage => "this page",
            _ => self.site.url_of(resolved.target).unwrap_or_default(),
        };
        (Rule::BrokenAnchor, format!("no #{id} on {page}"))
    }

    /// What is wrong with a link that does reach its target.
    fn indirection(&self, link: &Link, resolved: &Resolved) -> Option<Violation> {
        match (resolved.unportable, resolved.target) {
            _ if link.certainty == Certainty::Guessed => None,
            (Some(reason), _) => Some((Rule::UnportableLink, reason.to_owned())),
            (None, Target::Alias(page)) => {
                Some((Rule::AliasLink, format!("this redirects to {}", self.site.page(page).url)))
            }
            _ => None,
        }
    }

    fn report(
        &self,
        source: &LinkSource<'_>,
        link: &Link,
        (rule, message): Violation,
        fix: impl FnOnce() -> Option<Fix>,
    ) -> LinkState {
        let outer = link.outer_fragment.as_deref();
        let target = match outer {
            Some((fragment, _)) => format!("{}#{fragment}", link.target),
            None => link.target.clone(),
        };
        let mut finding =
            source.file.finding(rule, link.range.clone(), message).with_target(target);
        if !self.context.settings.admit(&mut finding) || self.is_ignored_by_theme(source, link) {
            return LinkState::Passed;
        }
        let fix = fix();
        finding.suggestion = fix
            .as_ref()
            .and_then(|fix| suggest::fixed_target(&source.file.text, link, &fix.splice));
        let is_recased = |it: &String| {
            finding.target.as_ref().is_some_and(|target| target.to_lowercase() == it.to_lowercase())
        };
        if finding.suggestion.as_ref().is_some_and(is_recased) {
            finding.message.push_str("; letter case matters once the site is deployed");
        }
        let must_resolve =
            source.base.page.is_some_and(|page| relearn::must_resolve(self.site, page, link));
        LinkState::Failed(Box::new(LinkFinding { finding, fix, must_resolve }))
    }

    /// Whether Relearn's `urlIgnoreCheck` covers the link.
    pub fn is_ignored_by_theme(&self, source: &LinkSource<'_>, link: &Link) -> bool {
        let page = source.base.page.unwrap_or_else(|| self.site.home(0));
        self.context.ignore_lists.matches(self.site, page, &link.target)
    }

    pub fn undefined_references(&self, document: &Document) -> Vec<Finding> {
        let body = &document.body;
        let mut findings = Vec::new();
        if body.undefined.is_empty() {
            return findings;
        }
        let labels: Names =
            body.links.iter().filter_map(|link| label_of(link, &document.file.text)).collect();
        for reference in &body.undefined {
            let label = &reference.label;
            let message = format!("[{label}] has no definition; add a line `[{label}]: …`");
            let mut finding = document
                .file
                .finding(Rule::UndefinedReference, reference.range.clone(), message)
                .with_target(label);
            if !label.starts_with('^') {
                finding.suggestion = labels.nearest(label).map(|nearest| nearest.name.to_owned());
            }
            if self.context.settings.admit(&mut finding) {
                findings.push(finding);
            }
        }
        findings
    }
}

/// The label of a definition, in the `text` of its file.
pub fn label_of<'a>(link: &Link, text: &'a str) -> Option<&'a str> {
    if link.form != LinkForm::Definition {
        return None;
    }
    let written = text.get(link.span.clone())?;
    Some(written.trim_start().strip_prefix('[')?.split_once("]:")?.0)
}

/// Whether readers can open the page, if only after signing in.
pub fn is_served(site: &Site, page: PageId) -> bool {
    site.is_published(page) || site.page(page).status == Status::Guarded
}

fn missing(source: &LinkSource<'_>, link: &Link, resolved: &Resolved) -> Violation {
    let sought = &resolved.sought;
    let is_page = matches!(paths::extension(sought), "" | "html") || paths::is_markdown(sought);
    let noun = if is_page && !link.embed { "page" } else { "file" };
    let message = match resolved.basis {
        Basis::Logical => format!("no {noun} is named {sought}"),
        _ => format!("no {noun} at {sought}"),
    };
    match source.kind {
        SourceKind::Navigation => (Rule::BrokenNav, message),
        _ if link.embed => (Rule::MissingFile, message),
        _ => (Rule::BrokenLink, message),
    }
}
