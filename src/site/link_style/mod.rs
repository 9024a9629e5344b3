//! Writing a link to a target: the inverse of [`Site::resolve`].

mod candidates;

use foldhash::HashMap;

use super::{Basis, LinkBase, Site, Target};
use crate::markdown::{Link, LinkForm};
use crate::model::logical_path;
use crate::source::paths;

/// How many links are looked at to learn a site's habit.
const SAMPLE: usize = 400;

/// How a link is written, whatever it leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinkStyle {
    pub form: LinkForm,
    /// It stands between `<` and `>`, where a space needs no escape.
    pub in_brackets: bool,
    /// The `lang` argument of a `ref`.
    pub language: Option<String>,
    /// It may lead to its target in a way that only a theme's link hook follows.
    needs_theme: bool,
    basis: Basis,
    start: Start,
    /// A logical path counts from inside the linking bundle, as a file's does, not from beside it.
    from_inside: bool,
    /// The path as it was written. It lends its `./`, its ending and its escapes.
    example: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Start {
    /// At the linking page.
    Here,
    /// At the top of the URLs, or of this folder of sources; with or without a `/` in front.
    Top { folder: Option<String>, slash: bool },
}

impl LinkStyle {
    /// A URL from the top of the site, such as `/guide/`.
    pub fn rooted_url(form: LinkForm) -> Self {
        Self::new(form, Basis::Url, "/")
    }

    /// The same style, but as a logical path from the top with no slash in front, such as
    /// `guide/setup`.
    pub fn to_bare_logical(&self) -> Self {
        let start = Start::Top { folder: None, slash: false };
        Self { basis: Basis::Logical, start, ..self.clone() }
    }

    fn new(form: LinkForm, basis: Basis, example: &str) -> Self {
        let is_rooted = example.starts_with('/') || basis == Basis::FullUrl;
        let start = if is_rooted { Start::Top { folder: None, slash: true } } else { Start::Here };
        Self {
            form,
            in_brackets: false,
            language: None,
            needs_theme: false,
            basis,
            start,
            from_inside: false,
            example: example.to_owned(),
        }
    }

    /// The way from the file at `from` to the file or folder at `to`, which need not be known.
    pub fn path_between(&self, from: &str, to: &str) -> String {
        let slash = if self.example.ends_with('/') { "/" } else { "" };
        self.escape(&self.relative(paths::parent(from), &format!("{to}{slash}")))
    }

    /// The short way, and one from the folder above for where `./` would be taken for the page.
    fn relatives(&self, folder: &str, target: &str) -> Vec<String> {
        let slash = if target.ends_with('/') { "/" } else { "" };
        let from_above = format!("../{}{slash}", paths::relative(paths::parent(folder), target));
        vec![self.relative(folder, target), from_above]
    }

    fn relative(&self, folder: &str, target: &str) -> String {
        let relative_path = paths::relative(folder, target);
        let slash = if target.ends_with('/') || relative_path.is_empty() { "/" } else { "" };
        let needs_dot = relative_path.is_empty() || paths::scheme(&relative_path).is_some();
        match relative_path {
            _ if relative_path.is_empty() => "./".to_owned(),
            _ if relative_path == ".." || relative_path.starts_with("../") => relative_path + slash,
            _ if needs_dot || self.example.starts_with("./") => format!("./{relative_path}{slash}"),
            _ => relative_path + slash,
        }
    }

    /// Escapes no more than the example does, unless the link would not parse.
    fn escape(&self, path: &str) -> String {
        let is_url = !matches!(self.form, LinkForm::Ref | LinkForm::Include);
        let takes_spaces = self.example.contains(' ')
            || (!self.example.contains("%20") && (self.in_brackets || !is_url));
        let takes_unicode =
            !self.example.is_ascii() || paths::percent_decode(&self.example).is_ascii();
        let push = |mut out: String, character: char| {
            let is_kept = match character {
                ' ' => takes_spaces,
                '"' | '#' | '%' | '?' | '\\' => false,
                '(' | ')' => self.in_brackets || !is_url || self.form == LinkForm::Navigation,
                '\'' if matches!(self.form, LinkForm::Inline | LinkForm::Definition) => true,
                '\'' | '<' | '>' | '[' | ']' | '^' | '`' | '{' | '|' | '}' => !is_url,
                _ => !character.is_control() && (character.is_ascii() || takes_unicode),
            };
            if is_kept {
                out.push(character)
            } else {
                out.extend(character.to_string().bytes().map(|b| format!("%{b:02X}")))
            }
            out
        };
        let segment = |name: &str| {
            let same =
                |old: &&str| paths::composed(&paths::percent_decode(old)) == paths::composed(name);
            let known = self.example.split('/').find(same).map(str::to_owned);
            known.unwrap_or_else(|| name.chars().fold(String::new(), push))
        };
        path.split('/').map(segment).collect::<Vec<_>>().join("/")
    }
}

impl Site {
    /// The path of a link to `target`, as near to `style` as will lead there. It has no query
    /// or fragment. `None` if no link can reach the target from there.
    pub fn format_link(
        &self,
        link_base: LinkBase<'_>,
        target: Target,
        style: &LinkStyle,
    ) -> Option<String> {
        let target = target.page().map_or(target, Target::Page);
        let leads = |choice: &LinkStyle, may_be_unportable: bool| {
            let candidates = self.candidates(link_base, target, choice);
            candidates.iter().map(|relative_path| choice.escape(relative_path)).find(|written| {
                let code = choice.language.as_deref();
                let resolved = self.resolve_in_language(link_base, written, choice.form, code);
                self.is_same_target(resolved.target, target)
                    && (choice.needs_theme || !resolved.needs_theme)
                    && (may_be_unportable || resolved.unportable.is_none())
            })
        };
        leads(style, true).or_else(|| {
            let top = Start::Top { folder: None, slash: true };
            let like = |basis, start| LinkStyle { basis, start, ..style.clone() };
            let url = |basis| LinkStyle { example: "/".into(), ..like(basis, top.clone()) };
            let others = [
                like(style.basis, top.clone()),
                url(Basis::Url),
                url(Basis::HostPath),
                like(Basis::File, Start::Here),
                // A link hook may give every shorter form to a page in the link's own language.
                LinkStyle {
                    example: self.config().written_base_url.absolute("/"),
                    ..url(Basis::FullUrl)
                },
            ];
            [false, true].iter().find_map(|&any| others.iter().find_map(|other| leads(other, any)))
        })
    }

    /// The style of a link in `text`, the text of its file. The link may be broken.
    pub fn link_style_of(&self, link_base: LinkBase<'_>, link: &Link, text: &str) -> LinkStyle {
        let resolved = self.resolve(link_base, link);
        let written = link.parts().path;
        let mut style = LinkStyle::new(link.form, resolved.basis, written);
        style.language = link.language.as_ref().map(|argument| argument.value.clone());
        style.needs_theme = resolved.needs_theme;
        // Markdown escapes are undone in `written`, and what they guarded needs guarding again.
        if text.get(link.path_range(text)) != Some(written) {
            style.example = written.replace('(', "%28").replace(')', "%29");
        }
        style.in_brackets = text.get(..link.range.start).is_some_and(|text| text.ends_with('<'))
            && link.form != LinkForm::Autolink;
        let path = paths::percent_decode(written);
        let bare = path.trim_matches('/');
        let source = self.source_of(resolved.target);
        let is_beside = self.names_by_file(link_base, &path, resolved.target);
        let top = |folder| Start::Top { folder, slash: path.starts_with('/') };
        match (resolved.basis, resolved.target.page()) {
            (Basis::Url, _) if is_beside && self.config().conventions.links_from_file => {
                style.basis = Basis::File;
            }
            // The link has left out no slash, so none is to be left out of another URL.
            (Basis::Url | Basis::HostPath | Basis::FullUrl, Some(page))
                if !self.page(page).url.ends_with('/')
                    && paths::extension(&self.page(page).url) == paths::extension(bare) =>
            {
                style.example.push('/');
            }
            (Basis::Logical, Some(page)) => {
                let is_from_top = logical_path(bare).starts_with(&self.page(page).logical_path)
                    && self.logical_folder(link_base).is_some_and(|folder| folder.len() > 1)
                    && !bare.starts_with('.');
                style.start = if is_from_top { top(None) } else { style.start };
                style.from_inside = is_beside
                    && bare.starts_with("..")
                    && link_base.page.is_some_and(|own| self.page(own).is_bundle);
            }
            (Basis::Logical | Basis::File, _) if let Some(source) = source => {
                style.basis = if link.form == LinkForm::Ref { Basis::Logical } else { Basis::File };
                if let Some(folder) = source.strip_suffix(bare)
                    && !is_beside
                {
                    style.start = top(Some(folder.trim_end_matches('/').to_owned()));
                }
            }
            _ => {}
        }
        style
    }

    /// Whether a decoded path leads from the linking file to the target's file or folder.
    pub fn names_by_file(&self, link_base: LinkBase<'_>, path: &str, target: Target) -> bool {
        let followed = paths::follow(paths::parent(link_base.path), path);
        !path.starts_with('/')
            && followed.is_some_and(|followed| {
                let is_source = |source| paths::composed(source) == paths::composed(&followed);
                self.source_of(target).is_some_and(is_source)
                    || self.folder_of(target).is_some_and(|folder| folder == followed)
            })
    }

    /// The style in which this site mostly links its pages to each other. For a `ref`, the caller
    /// writes the shortcode around the path.
    pub fn default_link_style(&self) -> LinkStyle {
        let mut counts: HashMap<_, (usize, LinkStyle)> = HashMap::default();
        let pages =
            self.pages().filter_map(|(id, _)| Some((self.link_base(id), self.document(id)?)));
        let links = pages.flat_map(|(link_base, document)| {
            document.body.links.iter().map(move |link| (link_base, link, &document.file.text))
        });
        let internal = links.take(SAMPLE * 20).filter(|(link_base, link, _)| {
            let resolved = self.resolve(*link_base, link);
            matches!(link.form, LinkForm::Inline | LinkForm::Definition | LinkForm::Ref)
                && matches!(resolved.target, Target::Page(_))
                && !matches!(resolved.basis, Basis::SamePage | Basis::FullUrl)
        });
        for (link_base, link, text) in internal.take(SAMPLE) {
            let mut style = self.link_style_of(link_base, link, text);
            style.in_brackets = false;
            style.language = None;
            style.form = if link.form == LinkForm::Ref { link.form } else { LinkForm::Inline };
            let ending = paths::extension(&style.example);
            style.example = if paths::is_markdown(&style.example) {
                format!("_.{ending}")
            } else {
                if style.example.ends_with('/') { "_/" } else { "_" }.to_owned()
            };
            let key = (style.form, style.basis, style.start.clone(), style.example.clone());
            counts.entry(key).or_insert((0, style)).0 += 1;
        }
        let most = counts.into_values().max_by_key(|(count, it)| (*count, format!("{it:?}")));
        most.map(|(_, style)| style).unwrap_or_else(|| {
            if self.config().conventions.rewrites_file_links {
                LinkStyle::new(LinkForm::Inline, Basis::File, "_.md")
            } else {
                LinkStyle::rooted_url(LinkForm::Inline)
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::site::testing::load;

    #[test]
    fn a_new_link_keeps_the_style_of_the_old() {
        let pairs = [
            ("[x](b.md)", "../Far%20Off/é.md"),
            ("[x](<./b.md>)", "../Far Off/é.md"),
            ("[x](/a/b.md)", "/Far%20Off/é.md"),
            ("[x](/a/b)", "/Far%20Off/é"),
            ("[x](../b/)", "../../Far%20Off/é/"),
            ("[x](/manual/a/b/index.html)", "/manual/Far%20Off/é/index.html"),
            ("[x](http://example.org/manual/a/b/)", "http://example.org/manual/Far%20Off/é/"),
            ("[x](%C3%BC.md)", "../Far%20Off/%C3%A9.md"),
            ("{{< ref \"/a/b\" >}}", "/Far Off/é"),
            ("{{< ref \"a/b.md\" >}}", "Far Off/é.md"),
            ("{{< ref \"b.md\" >}}", "../Far Off/é.md"),
        ];
        let text = pairs.map(|(link, _)| link).join("\n\n");
        let (_folder, site) = load(&[
            ("deckle.yaml", "baseURL: https://example.org/manual/"),
            ("content/a/here.md", &text),
            ("content/a/b.md", ""),
            ("content/Far Off/é.md", ""),
        ]);
        let here = site.page_at("content/a/here.md").unwrap();
        let target = site.target_at("content/Far Off/é.md", 0).unwrap();
        let links = &site.document(here).unwrap().body.links;
        assert_eq!(links.len(), pairs.len());
        for (link, (_, expected)) in links.iter().zip(pairs) {
            let style = site.link_style_of(site.link_base(here), link, &text);
            assert_eq!(
                site.format_link(site.link_base(here), target, &style).as_deref(),
                Some(expected)
            );
        }
    }

    #[test]
    fn the_default_style_is_the_most_frequent() {
        let text = "[x](/b/) [x](b.md) [x](/b/)";
        let (_folder, site) = load(&[("a.md", text), ("b.md", ""), ("c/d.md", "")]);
        let from = site.page_at("b.md").unwrap();
        let to = site.target_at("c/d.md", 0).unwrap();
        assert_eq!(
            site.format_link(site.link_base(from), to, &site.default_link_style()).unwrap(),
            "/c/d/"
        );
    }
}
