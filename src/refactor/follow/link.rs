//! Deciding whether one link must change, and how.

use std::ops::Range;

use super::correspondence::{Correspondence, NewAnchor};
use crate::front_matter::{Format, write_text};
use crate::markdown::{Certainty, Link, LinkForm};
use crate::model::PageId;
use crate::site::{Basis, LinkSource, Place, Resolved, Site, Target};
use crate::source::{Splice, paths};

pub enum Repair {
    /// It counts in the text that the draft has for that file.
    Splice(String, Splice),
    Impossible(String),
}

/// One link at its new place.
struct Case<'a> {
    map: &'a Correspondence<'a>,
    source: &'a LinkSource<'a>,
    link: &'a Link,
    old: &'a Resolved,
    place: Place<'a>,
}

/// The parts of a link that change.
#[derive(Default)]
struct Respelling {
    path: Option<String>,
    /// An empty one is dropped.
    fragment: Option<String>,
}

impl Correspondence<'_> {
    pub fn repairs(&self, source: &LinkSource<'_>, link: &Link) -> Vec<Repair> {
        let old = self.before.resolve(source.place, link);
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
            return self.repairs(source, &by_source);
        }
        let end = link.outer_fragment.as_ref().map_or(link.range.end, |outer| outer.1.end);
        let mut repairs = Vec::new();
        for (key, start) in self.places(&source.file.path, &(link.range.start..end)) {
            let Some(path) = self.draft.path_after(key) else { continue };
            let page = match source.place.page {
                Some(page) if key == source.file.path => self.pages[page.0],
                Some(_) => self.after.page_at(&path),
                None => None,
            };
            let case =
                Case { map: self, source, link, old: &old, place: Place { path: &path, page } };
            match case.respelling() {
                Ok(new) => {
                    repairs.extend(case.splices(new).into_iter().map(|Splice { range, text }| {
                        let moved =
                            |offset: usize| (offset + start).saturating_sub(link.range.start);
                        let splice = Splice::replace(moved(range.start)..moved(range.end), text);
                        Repair::Splice(key.to_owned(), splice)
                    }))
                }
                Err(_) if link.certainty == Certainty::Unused => {}
                Err(reason) => {
                    let message = format!("the link to {} will break: {reason}", link.target);
                    repairs.push(Repair::Impossible(
                        source.file.error(link.range.start, message).to_string(),
                    ));
                }
            }
        }
        repairs
    }

    /// Most links join two pages that are where they were, and need not be resolved again.
    fn is_surely_unaffected(&self, source: &LinkSource<'_>, link: &Link, old: &Resolved) -> bool {
        let (Target::Page(target), Some(from)) = (old.target, source.place.page) else {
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

impl Case<'_> {
    /// The error says why the link cannot be kept whole.
    fn respelling(&self) -> Result<Respelling, &'static str> {
        let Correspondence { before, after, .. } = self.map;
        let anchor = self.anchor();
        let mut fragment = anchor.and_then(|anchor| self.new_fragment(anchor));
        let language = self.place.page.map_or(0, |page| after.page(page).language);
        let wanted = match self.old.target {
            Target::Generated => return Ok(Respelling { path: self.to_generated(), fragment }),
            Target::Missing | Target::Unchecked | Target::External => {
                return Ok(Respelling { path: self.to_unknown_file(), fragment });
            }
            target => (anchor.and_then(|anchor| anchor.page).map(Target::Page))
                .or_else(|| self.map.target(target, language))
                .ok_or("what it leads to is gone")?,
        };
        if let (None, Some(written), Some(old), Some(new)) =
            (anchor, self.link.parts().fragment, self.old.target.page(), wanted.page())
            && !after.has_anchor(new, written)
        {
            match self.map.draft.successors.contains_key(&old) {
                true => fragment = Some(String::new()),
                false if before.has_anchor(old, written) => return Err("its heading is gone"),
                false => {}
            }
        }
        if anchor.zip(wanted.page()).is_some_and(|(anchor, page)| is_hidden(after, page, anchor)) {
            return Err("its heading will have no id of its own");
        }
        let path = match self.still_leads_to(wanted) {
            true => self.without_detour(wanted),
            false => Some(self.spell(wanted).ok_or("no link can reach its new place")?),
        };
        if path.is_none() && self.link.parts().path.is_empty() && fragment.as_deref() == Some("") {
            fragment = Some("top".to_owned());
        }
        Ok(Respelling { path, fragment })
    }

    fn anchor(&self) -> Option<&NewAnchor> {
        let (before, parts) = (self.map.before, self.link.parts());
        let (id, _) =
            paths::split_fragment(parts.fragment.filter(|_| !self.map.anchors.is_empty())?);
        let id = paths::percent_decode(id);
        let id = paths::composed(&id);
        let find = |path: &str| self.map.anchors.get(path)?.get(&*id);
        let Some(page) = self.old.target.page() else {
            return find(&self.source.file.path).filter(|_| parts.path.is_empty());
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
        (!is_same).then(|| [&id, highlight].concat())
    }

    fn still_leads_to(&self, wanted: Target) -> bool {
        let Correspondence { before, after, .. } = self.map;
        let new = after.resolve(self.place, self.link);
        let path = paths::percent_decode(self.link.parts().path);
        // Where a code host shows the files, a link must go on working there too.
        let is_lost_to_hosts = before.config().conventions.links_from_file
            && !path.is_empty()
            && before.names_by_file(self.source.place, &path, self.old.target)
            && !after.names_by_file(self.place, &path, wanted);
        let is_alias = |target| matches!(target, Target::Alias(_));
        after.is_same_target(new.target, wanted)
            && (new.unportable.is_none() || self.old.unportable.is_some())
            && (!is_alias(new.target) || is_alias(self.old.target))
            && !is_lost_to_hosts
    }

    /// From its new place a link can still arrive, but by climbing too far. If it took the short
    /// way, it goes on doing so. Steps above the top would break under a base URL with a path.
    fn without_detour(&self, wanted: Target) -> Option<String> {
        let Correspondence { before, after, .. } = self.map;
        let (written, from) = (self.link.parts().path, self.source.place);
        let steps_up = written.split('/').take_while(|step| *step == "..").count();
        let (old, new) = (&before.page(from.page?).url, &after.page(self.place.page?).url);
        if steps_up == 0 || (old == new && from.path == self.place.path) {
            return None;
        }
        let passes_top = |url: &str| steps_up >= url.matches('/').count();
        let was_short = || {
            let spelling = before.spelling_of(from, self.link, &self.source.file.text);
            before.spell(from, self.old.target, &spelling).as_deref() == Some(written)
        };
        let is_due =
            (self.old.basis == Basis::Url && passes_top(new) && !passes_top(old)) || was_short();
        is_due.then(|| self.spell(wanted))?.filter(|way| way != written && !way.starts_with('/'))
    }

    fn spell(&self, wanted: Target) -> Option<String> {
        let Correspondence { before, after, .. } = self.map;
        if self.old.basis == Basis::SamePage {
            return link_to(after, self.place, wanted, self.link.form);
        }
        let spelling = before.spelling_of(self.source.place, self.link, &self.source.file.text);
        after.spell(self.place, wanted, &spelling)
    }

    /// A feed, or another file that a build makes beside a page, follows that page.
    fn to_generated(&self) -> Option<String> {
        let path = self.link.parts().path;
        let name = paths::file_name(path);
        let folder = path.strip_suffix(name).filter(|_| !name.is_empty())?;
        let folder = if folder.is_empty() { "./" } else { folder };
        let link = &Link::new(folder, self.link.range.clone(), self.link.form);
        let old = &self.map.before.resolve(self.source.place, link);
        let wanted = Target::Page(self.map.pages[old.target.page()?.0]?);
        let case = Case { link, old, ..*self };
        let folder = (!case.still_leads_to(wanted)).then(|| case.spell(wanted))??;
        let path = format!("{}/{name}", folder.trim_end_matches('/'));
        let found = self.map.after.resolve_path(self.place, &path, link.form).target;
        (found == Target::Generated).then_some(path)
    }

    /// A relative link to something on disk that is no part of the site, such as source code.
    fn to_unknown_file(&self) -> Option<String> {
        let (before, written) = (self.map.before, self.link.parts().path);
        if written.is_empty()
            || written.starts_with('/')
            || self.link.certainty == Certainty::Computed
        {
            return None;
        }
        let follow = |from| paths::follow(paths::parent(from), &paths::percent_decode(written));
        let Some(old) = follow(self.source.place.path) else { return self.to_outside(written) };
        let new = self.map.draft.path_after(&old)?;
        let spelling = || before.spelling_of(self.source.place, self.link, &self.source.file.text);
        (follow(self.place.path).as_ref() != Some(&new) && before.root().join(&old).exists())
            .then(|| spelling().path_between(self.place.path, &new))
    }

    /// A link that climbs out of the site, as to the repository around it, climbs to the same place.
    fn to_outside(&self, written: &str) -> Option<String> {
        let (before, from) = (self.map.before, self.source.place.path);
        let on_disk =
            || before.root().join(paths::parent(from)).join(&*paths::percent_decode(written));
        let depth = |path: &str| path.matches('/').count();
        let way = written.trim_start_matches("./");
        let from_root = way.strip_prefix(&"../".repeat(depth(from)))?;
        (depth(from) != depth(self.place.path)
            && (before.config().conventions.links_from_file || on_disk().exists()))
        .then(|| "../".repeat(depth(self.place.path)) + from_root)
    }

    /// They count in the link's file as it was.
    fn splices(&self, Respelling { path, fragment }: Respelling) -> Vec<Splice> {
        let (link, text) = (self.link, &self.source.file.text);
        if path.is_none() && fragment.is_none() {
            return Vec::new();
        }
        let is_plain =
            |new: &String| new.chars().all(|c| c.is_alphanumeric() || "/-_.".contains(c));
        let is_simple = text.get(link.range.clone()) == Some(&link.target)
            && path.iter().chain(&fragment).all(is_plain);
        if let (false, Some(format)) = (is_simple, self.format_of_value()) {
            let parts = link.parts();
            // Some generators find an entry's page by comparing its URL as text.
            let is_text = link.form == LinkForm::Navigation && !parts.path.contains('%');
            let as_text = |path: String| path.replace("%20", " ").replace("%27", "'");
            let path = if is_text { path.map(as_text) } else { path };
            let fragment = fragment.as_deref().or(parts.fragment).filter(|it| !it.is_empty());
            let marked = |mark, part: Option<&str>| part.map(|part| format!("{mark}{part}"));
            let whole =
                [path.or(Some(parts.path.into())), marked('?', parts.query), marked('#', fragment)];
            let range = with_quotes(text, link.range.clone());
            let whole: String = whole.into_iter().flatten().collect();
            return vec![Splice::replace(range.clone(), write_text(&whole, &text[range], format))];
        }
        let is_bare = with_quotes(text, link.range.clone()) == link.range;
        let path = path.map(|path| match link.form {
            LinkForm::Ref | LinkForm::Include if is_bare && path.contains(' ') => {
                path.replace(' ', "%20")
            }
            LinkForm::Html => path.replace('&', "&amp;"),
            _ => path,
        });
        let fragment = fragment.zip(link.fragment_range(text)).map(|(new, old)| {
            Splice::replace(old.start - usize::from(new.is_empty())..old.end, new)
        });
        path.map(|new| Splice::replace(link.path_range(text), new))
            .into_iter()
            .chain(fragment)
            .collect()
    }

    /// If the link is a value in settings or front matter.
    fn format_of_value(&self) -> Option<Format> {
        let path = &self.source.file.path;
        Format::of_file(path).or_else(|| {
            let front_matter = &self.map.before.document_at(path)?.front_matter;
            front_matter.format.filter(|_| self.link.range.start < front_matter.body_start)
        })
    }
}

/// Some generators give repeated headings one id, which leads to the first.
fn is_hidden(site: &Site, page: PageId, anchor: &NewAnchor) -> bool {
    let headings = site.document(page).map_or(&[][..], |document| &document.body.headings);
    let first = headings.iter().find(|heading| Some(&heading.id) == anchor.id.as_ref());
    first.is_some_and(|first| first.id.is_empty() || first.range.start < anchor.offset)
}

fn with_quotes(text: &str, range: Range<usize>) -> Range<usize> {
    let (before, after) = (&text[..range.start], &text[range.end..]);
    let quotes = ['"', '\'', '`'].iter().any(|&it| before.ends_with(it) && after.starts_with(it));
    range.start - usize::from(quotes)..range.end + usize::from(quotes)
}

/// What to write for a new link, in the site's usual manner.
pub fn link_to(site: &Site, place: Place<'_>, target: Target, form: LinkForm) -> Option<String> {
    let mut spelling = site.usual_spelling();
    if spelling.form == LinkForm::Ref && form != LinkForm::Ref {
        return Some(format!("{{{{< relref \"{}\" >}}}}", site.spell(place, target, &spelling)?));
    }
    spelling.form = form;
    site.spell(place, target, &spelling)
}
