//! Deciding whether one link must change, and how.

mod other_targets;

use self::other_targets::split_generated;
use super::correspondence::{Correspondence, NewAnchor};
use super::splices::NewTarget;
use crate::markdown::{Certainty, Link, LinkForm};
use crate::model::PageId;
use crate::site::{Basis, LinkBase, LinkSource, Resolved, Site, Target};
use crate::source::{Splice, paths};

const UNREACHABLE: &str = "no link can reach its new place";
const GONE: &str = "what it leads to is gone";

/// What one link needs.
pub struct Repair<'a> {
    pub source: &'a LinkSource<'a>,
    pub link: &'a Link,
    /// The plan's file in which the link now stands.
    pub path: String,
    /// The splices count in the text that the plan has for that file.
    pub splices: Vec<Splice>,
    /// Why the link breaks, whatever the splices do for it.
    pub breakage: Option<&'static str>,
}

/// One link as it stands after the change.
struct MovedLink<'a> {
    map: &'a Correspondence<'a>,
    source: &'a LinkSource<'a>,
    link: &'a Link,
    old: &'a Resolved,
    link_base: LinkBase<'a>,
}

impl Correspondence<'_> {
    pub fn repairs<'s>(&self, source: &'s LinkSource<'s>, link: &'s Link) -> Vec<Repair<'s>> {
        let old = self.before.resolve(source.base, link);
        if old.target == Target::External || self.is_surely_unaffected(source, link, &old) {
            return Vec::new();
        }
        // A site's own link hook may find by its source what is no URL, such as `/Guide/Setup`.
        if old.target == Target::Missing
            && link.form != LinkForm::Ref
            && link.target.starts_with('/')
        {
            let by_source =
                Link { form: LinkForm::Ref, certainty: Certainty::Unused, ..link.clone() };
            let repairs = self.repairs(source, &by_source).into_iter();
            return repairs
                .map(|Repair { path, splices, breakage, .. }| Repair {
                    source,
                    link,
                    path,
                    splices,
                    breakage,
                })
                .collect();
        }
        let end = link.outer_fragment.as_ref().map_or(link.range.end, |outer| outer.1.end);
        let mut repairs = Vec::new();
        for (key, start) in self.positions_after(&source.file.path, &(link.range.start..end)) {
            let Some(path) = self.builder.path_after(key) else { continue };
            let page = match source.base.page {
                Some(page) if key == source.file.path => self.pages[page.0],
                Some(_) => self.after.page_at(&path),
                None => None,
            };
            let moved_link = MovedLink {
                map: self,
                source,
                link,
                old: &old,
                link_base: LinkBase { path: &path, page },
            };
            let new = moved_link.new_target().unwrap_or_else(NewTarget::impossible);
            let breakage = if link.certainty == Certainty::Unused { None } else { new.breakage };
            let mut splices = new.splices(self.before, source.file, link);
            for Splice { range, .. } in &mut splices {
                let moved = |offset: usize| (offset + start).saturating_sub(link.range.start);
                *range = moved(range.start)..moved(range.end);
            }
            if breakage.is_some() || !splices.is_empty() {
                repairs.push(Repair { source, link, path: key.to_owned(), splices, breakage });
            }
        }
        repairs
    }

    /// How a link would have to change that is not rewritten, and so has no range in the plan.
    pub fn new_target(&self, source: &LinkSource<'_>, link: &Link) -> NewTarget {
        let old = self.before.resolve(source.base, link);
        if old.target == Target::External {
            return NewTarget::default();
        }
        let Some(path) = self.builder.path_after(source.base.path) else {
            return NewTarget::default();
        };
        let link_base =
            LinkBase { path: &path, page: source.base.page.and_then(|it| self.pages[it.0]) };
        let moved_link = MovedLink { map: self, source, link, old: &old, link_base };
        moved_link.new_target().unwrap_or_else(NewTarget::impossible)
    }

    /// Most links join two pages that are where they were, and need not be resolved again.
    fn is_surely_unaffected(&self, source: &LinkSource<'_>, link: &Link, old: &Resolved) -> bool {
        let (Target::Page(target), Some(from)) = (old.target, source.base.page) else {
            return false;
        };
        // A new neighbour can take over a name that is looked for in several places.
        let is_direct =
            !self.before.config().conventions.logical_links && old.basis != Basis::Logical;
        (is_direct || link.target.starts_with(['/', '#']))
            && self.is_settled[from.0]
            && self.is_settled[target.0]
            && self.before.path(from) == Some(&source.file.path)
            && (self.anchors.is_empty() || link.parts().fragment.is_none())
    }
}

impl MovedLink<'_> {
    /// The error says why nothing can be done for the link.
    fn new_target(&self) -> Result<NewTarget, &'static str> {
        let after = self.map.after;
        let anchor = self.anchor();
        let fragment = anchor.and_then(|anchor| self.new_fragment(anchor));
        let mut new = NewTarget { fragment, ..NewTarget::default() };
        let language = self.link_base.page.map_or(0, |page| after.page(page).language);
        let wanted = match self.old.target {
            Target::Generated => return Ok(NewTarget { path: self.to_generated()?, ..new }),
            // The site's own generator may split a list otherwise than Deckle does.
            Target::Missing if split_generated(self.link.parts().path).1.starts_with("page/") => {
                return Ok(NewTarget { path: self.to_generated().unwrap_or_default(), ..new });
            }
            Target::Missing | Target::Unchecked | Target::External => {
                return Ok(NewTarget { path: self.to_unknown_file(), ..new });
            }
            target => (anchor.and_then(|anchor| anchor.page).map(Target::Page))
                .or_else(|| self.map.target(target, language))
                .ok_or(GONE)?,
        };
        // A heading can only be lost if a page's text is edited, or another page takes its place.
        if let (None, Some(written), Some(old), Some(page)) =
            (anchor, self.link.parts().fragment, self.old.target.page(), wanted.page())
            && (!self.map.anchors.is_empty() || !self.map.builder.successors.is_empty())
            && !after.has_anchor(page, written)
        {
            if self.map.builder.successors.contains_key(&old) {
                new.fragment = Some(String::new());
            } else if self.map.before.has_anchor(old, written) && !self.is_included(old, written) {
                new.breakage = Some("its heading is gone");
            }
        }
        if anchor.zip(wanted.page()).is_some_and(|(anchor, page)| is_hidden(after, page, anchor)) {
            return Err("its heading will have no id of its own");
        }
        if self.still_leads_to(wanted) {
            new.path = self.without_detour(wanted);
        } else {
            new.language = self.new_language(wanted);
            new.path = Some(self.format_link_in(wanted, new.language.clone()).ok_or(UNREACHABLE)?);
        }
        let is_empty = new.path.is_none() && self.link.parts().path.is_empty();
        if is_empty && new.fragment.as_deref() == Some("") {
            new.fragment = Some("top".to_owned());
        }
        Ok(new)
    }

    /// Whether the id is in a file that the page includes, and stays there. The site after the
    /// change cannot tell, since the include is not rewritten in it yet.
    fn is_included(&self, page: PageId, fragment: &str) -> bool {
        let Correspondence { before, after, builder, .. } = self.map;
        let id = paths::percent_decode(paths::split_fragment(fragment).0);
        let id = paths::composed(&id);
        let included = before.documents_shown(page).into_iter().skip(1);
        let mut kept =
            included.filter_map(|old| after.document_at(&builder.path_after(&old.file.path)?));
        kept.any(|document| document.body.ids().any(|known| paths::composed(known) == id))
    }

    /// The `lang` that a `ref` shortcode needs, if its page is no longer in the language it names.
    fn new_language(&self, wanted: Target) -> Option<String> {
        let after = self.map.after;
        if self.link.form != LinkForm::Ref || self.link.certainty != Certainty::Literal {
            return None;
        }
        let is_shortcode = self.source.file.text.get(self.link.span.clone())?.starts_with("{{");
        let code = &after.language(wanted.page()?).code;
        let present = match &self.link.language {
            Some(argument) => &argument.value,
            None => &after.language(self.link_base.page?).code,
        };
        let is_needed = is_shortcode && code != present && after.config().languages.len() > 1;
        if is_needed { Some(code.clone()) } else { None }
    }

    fn anchor(&self) -> Option<&NewAnchor> {
        if self.map.anchors.is_empty() {
            return None;
        }
        let before = self.map.before;
        let parts = self.link.parts();
        let (id, _) = paths::split_fragment(parts.fragment?);
        let id = paths::percent_decode(id);
        let id = paths::composed(&id);
        let find = |path: &str| self.map.anchors.get(path)?.get(&*id);
        let Some(page) = self.old.target.page() else {
            return if parts.path.is_empty() { find(&self.source.file.path) } else { None };
        };
        let shown = before.documents_shown(page);
        let holder =
            shown.iter().find(|it| it.body.ids().any(|known| paths::composed(known) == id));
        find(&holder?.file.path)
    }

    fn new_fragment(&self, anchor: &NewAnchor) -> Option<String> {
        let (written, highlight) = paths::split_fragment(self.link.parts().fragment?);
        let id = anchor.id.as_deref().unwrap_or_default();
        let is_same = paths::composed(&paths::percent_decode(written)) == paths::composed(id);
        let needs_escapes = written.contains('%') || id.contains([' ', '"', '\'', '<', '>']);
        let id = if needs_escapes { paths::percent_encode(id) } else { id.into() };
        if is_same { None } else { Some([&id, highlight].concat()) }
    }

    fn still_leads_to(&self, wanted: Target) -> bool {
        let Correspondence { before, after, .. } = self.map;
        let new = after.resolve(self.link_base, self.link);
        let path = paths::percent_decode(self.link.parts().path);
        // Where a code host shows the files, a link must go on working there too.
        let is_lost_to_hosts = before.config().conventions.links_from_file
            && !path.is_empty()
            && before.names_by_file(self.source.base, &path, self.old.target)
            && !after.names_by_file(self.link_base, &path, wanted);
        let is_alias = |target| matches!(target, Target::Alias(_));
        after.is_same_target(new.target, wanted)
            && (new.unportable.is_none() || self.old.unportable.is_some())
            && (!new.needs_theme || self.old.needs_theme)
            && (!is_alias(new.target) || is_alias(self.old.target))
            && !is_lost_to_hosts
    }

    /// From its new location a link can still arrive, but by climbing too far. If it took the short
    /// way, it goes on doing so. Steps above the top would break under a base URL with a path.
    fn without_detour(&self, wanted: Target) -> Option<String> {
        let Correspondence { before, after, .. } = self.map;
        let written = self.link.parts().path;
        let from = self.source.base;
        let steps_up = written.split('/').take_while(|step| *step == "..").count();
        let old = &before.page(from.page?).url;
        let new = &after.page(self.link_base.page?).url;
        if steps_up == 0 || (old == new && from.path == self.link_base.path) {
            return None;
        }
        let passes_top = |url: &str| steps_up >= url.matches('/').count();
        let was_short = || {
            let style = before.link_style_of(from, self.link, &self.source.file.text);
            before.format_link(from, self.old.target, &style).as_deref() == Some(written)
        };
        let is_due =
            (self.old.basis == Basis::Url && passes_top(new) && !passes_top(old)) || was_short();
        if !is_due {
            return None;
        }
        self.format_link(wanted)
            .filter(|relative_path| relative_path != written && !relative_path.starts_with('/'))
    }

    fn format_link(&self, wanted: Target) -> Option<String> {
        self.format_link_in(wanted, None)
    }

    /// `language` is the new `lang` argument of a `ref`.
    fn format_link_in(&self, wanted: Target, language: Option<String>) -> Option<String> {
        let Correspondence { before, after, .. } = self.map;
        if self.old.basis == Basis::SamePage {
            return link_to(after, self.link_base, wanted, self.link.form);
        }
        let mut style = before.link_style_of(self.source.base, self.link, &self.source.file.text);
        style.language = language.or(style.language);
        after.format_link(self.link_base, wanted, &style)
    }
}

/// Some generators give repeated headings one id, which leads to the first.
fn is_hidden(site: &Site, page: PageId, anchor: &NewAnchor) -> bool {
    let headings = site.document(page).map_or(&[][..], |document| &document.body.headings);
    let first = headings.iter().find(|heading| Some(&heading.id) == anchor.id.as_ref());
    first.is_some_and(|first| first.id.is_empty() || first.range.start < anchor.offset)
}

/// What to write for a new link, in the site's usual style.
pub fn link_to(
    site: &Site,
    link_base: LinkBase<'_>,
    target: Target,
    form: LinkForm,
) -> Option<String> {
    let mut style = site.default_link_style();
    if style.form == LinkForm::Ref && form != LinkForm::Ref {
        return Some(format!(
            "{{{{< relref \"{}\" >}}}}",
            site.format_link(link_base, target, &style)?
        ));
    }
    style.form = form;
    site.format_link(link_base, target, &style)
}
