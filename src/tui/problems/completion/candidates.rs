//! What a target can be completed to, and how that is written.

use rayon::prelude::*;

use super::slot::Slot;
use crate::audit::format_fragment;
use crate::markdown::LinkForm;
use crate::model::AssetId;
use crate::site::{LinkBase, LinkStyle, Site, Target};
use crate::source::paths;
use crate::tui::widgets::Fuzzy;

const PICTURE_KINDS: [&str; 10] =
    ["avif", "bmp", "gif", "ico", "jpeg", "jpg", "mp4", "png", "svg", "webp"];

#[derive(Clone, Copy)]
pub struct Candidate<'a> {
    pub target: Target,
    /// A title, a file's name or a heading.
    pub label: &'a str,
    /// A URL, or with `is_anchor` an id.
    pub detail: &'a str,
    pub is_anchor: bool,
}

/// The part of what is typed that candidates are matched against.
pub fn query(typed: &str) -> &str {
    match typed.split_once('#') {
        Some((_, fragment)) => fragment,
        None => typed.trim_start_matches(['.', '/']).trim_end_matches(".md"),
    }
}

/// The best come first.
pub fn matching<'a>(site: &'a Site, base: LinkBase<'_>, slot: &Slot) -> Vec<Candidate<'a>> {
    let Some((path, fragment)) = slot.typed.split_once('#') else {
        return ranked(targets(site, base, slot), query(&slot.typed));
    };
    // A path that leads nowhere yet stands for the page that it matches best.
    let best = || ranked(targets(site, base, slot), query(path)).first()?.target.page();
    let Some(page) = site.resolve_path(base, path, slot.form).target.page().or_else(best) else {
        return Vec::new();
    };
    let documents = site.documents_shown(page);
    let headings = documents.iter().flat_map(|&it| &it.body.headings).map(|it| (&it.text, &it.id));
    let others = documents.iter().flat_map(|&it| &it.body.anchors).map(|it| (&it.id, &it.id));
    let ids = headings
        .chain(others)
        .filter(|(_, id)| !id.is_empty() && !id.starts_with("fn:") && !id.starts_with("fnref:"));
    let anchors = ids.map(|(label, detail)| Candidate {
        target: Target::Page(page),
        label,
        detail,
        is_anchor: true,
    });
    ranked(anchors.collect(), fragment)
}

fn targets<'a>(site: &'a Site, base: LinkBase<'_>, slot: &Slot) -> Vec<Candidate<'a>> {
    let language = base.page.map_or(0, |page| site.page(page).language);
    let pages = site.pages().filter(|&(id, page)| {
        !slot.is_image && page.language == language && Some(id) != base.page && !page.is_not_found()
    });
    let pages = pages.map(|(id, page)| {
        let label = if page.title.is_empty() { page.label() } else { &page.title };
        Candidate { target: Target::Page(id), label, detail: &page.url, is_anchor: false }
    });
    let assets = site.structure().assets.iter().enumerate().filter(|(_, asset)| {
        let is_picture =
            || PICTURE_KINDS.iter().any(|it| it.eq_ignore_ascii_case(paths::extension(&asset.url)));
        slot.form != LinkForm::Ref
            && (!slot.is_image || is_picture())
            && asset.owner.is_none_or(|owner| site.page(owner).language == language)
    });
    let mut assets: Vec<_> = assets.collect();
    assets.sort_by_key(|(_, asset)| asset.owner.is_none() || asset.owner != base.page);
    let assets = assets.into_iter().map(|(id, asset)| {
        let label = paths::file_name(&asset.url);
        let target = Target::Asset(AssetId(id));
        Candidate { target, label, detail: &asset.url, is_anchor: false }
    });
    pages.chain(assets).collect()
}

/// Each core ranks a share, and only the best of each share are ranked against each other.
fn ranked<'a>(mut candidates: Vec<Candidate<'a>>, query: &str) -> Vec<Candidate<'a>> {
    const SHARE: usize = 4096;
    const KEPT: usize = 200;
    let best = |some: &[Candidate<'a>]| -> Vec<Candidate<'a>> {
        let order = Fuzzy::new(query).rank(some.iter().map(|it| (it.label, it.detail)));
        order.into_iter().take(KEPT).map(|index| some[index]).collect()
    };
    if candidates.len() > SHARE {
        candidates = candidates.par_chunks(SHARE).flat_map_iter(best).collect();
    }
    let mut found = best(&candidates);
    // Whoever types a target in full means that one.
    found.sort_by_key(|it| {
        it.detail.trim_matches('/') != query.trim_matches('/') || query.is_empty()
    });
    found
}

/// The target as this site would write it: the text before its end, and what closes a `ref`.
pub fn format_link(
    site: &Site,
    base: LinkBase<'_>,
    slot: &Slot,
    chosen: Target,
    id: Option<&str>,
) -> Option<[String; 2]> {
    let fragment = id.map(|id| format!("#{}", format_fragment(id))).unwrap_or_default();
    let path = slot.typed.split('#').next().unwrap_or_default();
    if id.is_some() && site.resolve_path(base, path, slot.form).target.page() == chosen.page() {
        return Some([path.to_owned() + &fragment, String::new()]);
    }
    let mut style = site.default_link_style();
    let is_ref_usual = style.form == LinkForm::Ref;
    let wraps = is_ref_usual && slot.closer == ')' && chosen.page().is_some();
    let is_own_file = matches!(chosen, Target::Asset(id) if site.asset(id).owner == base.page);
    if !wraps
        && !is_own_file
        && (is_ref_usual != (slot.form == LinkForm::Ref) || slot.form == LinkForm::Html)
    {
        style = LinkStyle::rooted_url(slot.form);
    }
    style.form = if wraps { LinkForm::Ref } else { slot.form };
    style.in_brackets = slot.closer == '>';
    let beside = || {
        if !is_own_file {
            return None;
        }
        // A file of the page's own bundle goes by its name there, which survives a move.
        let name = site.url_of(chosen)?.strip_prefix(&site.page(base.page?).url)?;
        Some(paths::percent_encode(name).replace('(', "%28").replace(')', "%29"))
    };
    let path = beside().or_else(|| site.format_link(base, chosen, &style))? + &fragment;
    Some(if wraps {
        [format!("{{{{< {} \"{path}", usual_ref(site)), "\" >}}".to_owned()]
    } else {
        [path, String::new()]
    })
}

fn usual_ref(site: &Site) -> &'static str {
    let calls = site.files().documents.iter().flatten().flat_map(|document| &document.body.calls);
    let sample: Vec<bool> =
        calls.filter(|it| it.name.ends_with("ref")).take(99).map(|it| it.name == "ref").collect();
    if sample.iter().filter(|&&is_ref| is_ref).count() * 2 > sample.len() {
        "ref"
    } else {
        "relref"
    }
}
