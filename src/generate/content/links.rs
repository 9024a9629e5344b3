//! Links and images, in Markdown and in raw HTML.

use std::borrow::Cow;

use pulldown_cmark::{Event, LinkType, Tag};

use super::writer::{Writer, text_of};
use crate::front_matter::Node;
use crate::markdown::html::Html;
use crate::markdown::{Certainty, Fragment, LinkForm, Spanned, TargetParts};
use crate::source::paths;

const IMAGE_EFFECTS: [&str; 7] =
    ["border", "shadow", "inline", "left", "right", "lazy", "lightbox"];

impl Writer<'_> {
    /// The link to publish for a target. One that a shortcode or template tag makes is final.
    pub fn published<'t>(
        &mut self,
        fragment: &Fragment<'_>,
        target: &'t str,
        form: LinkForm,
    ) -> Cow<'t, str> {
        if fragment.has_placeholder(target) {
            return self.plain_text(fragment, target);
        }
        self.site.publish_link(self.place(), target, form)
    }

    pub fn start_link(&mut self, fragment: &Fragment<'_>, tag: &Tag<'_>) {
        let Tag::Link { link_type, dest_url, title, .. } = tag else { return };
        let address = match link_type {
            LinkType::Email => format!("mailto:{dest_url}").into(),
            _ => self.published(fragment, dest_url, LinkForm::Inline),
        };
        self.out.push_str("<a");
        self.href(&address);
        let title = self.plain_text(fragment, title);
        self.optional_attribute("title", &title);
        self.out.push('>');
    }

    /// The `href`, and where the site wants links to other sites opened.
    pub fn href(&mut self, address: &str) {
        self.attribute("href", &without_spaces(address));
        let is_elsewhere = paths::scheme(address).is_some_and(|scheme| scheme.starts_with("http"))
            && self.site.config().base_url.strip_origin(address).is_none();
        if is_elsewhere
            && let Some(window) =
                self.site.param(self.page, "externalLinkTarget").and_then(Node::text)
        {
            self.attribute("target", &window);
            self.attribute("rel", "external noopener");
        }
    }

    /// An image that is a paragraph of its own becomes a figure.
    pub fn write_image(
        &mut self,
        fragment: &Fragment<'_>,
        events: &[Spanned<'_>],
        is_figure: bool,
    ) -> usize {
        let Some((Event::Start(Tag::Image { dest_url, title, .. }), _)) = events.first() else {
            return 1;
        };
        if self.has_hook("image", "") && self.write_hooked_image(fragment, events, is_figure) {
            return events.len();
        }
        let description = self.plain_text(fragment, &text_of(events)).into_owned();
        let title = self.plain_text(fragment, title);
        let address = self.published(fragment, dest_url, LinkForm::Inline);
        let look = Look::of(
            &address,
            self.site.param(self.page, "imageEffects"),
            self.site.language(self.page).params.get("imageEffects"),
        );
        let is_enlargeable = is_figure && look.has("lightbox");
        if is_figure {
            self.out.push_str("<figure class=\"article-figure reveal\">");
        }
        if is_enlargeable {
            self.element("<a class=\"lightbox\" href=\"", &without_spaces(&address), "\">");
        }
        self.element("<img src=\"", &without_spaces(&address), "\"");
        self.attribute("alt", &description);
        self.optional_attribute("title", &title);
        let classes: Vec<&str> = look
            .effects
            .iter()
            .map(String::as_str)
            .filter(|&effect| !matches!(effect, "lazy" | "lightbox"))
            .collect();
        self.optional_attribute("class", &classes.join(" "));
        self.optional_attribute("style", &look.sizes.join("; "));
        self.out.push_str(if look.has("lazy") && !self.host.is_plain() {
            " loading=\"lazy\">"
        } else {
            ">"
        });
        self.out.push_str(if is_enlargeable { "</a>" } else { "" });
        if is_figure {
            let caption = if title.is_empty() && self.site.config().syntax.alt_captions {
                &*description
            } else {
                &*title
            };
            if !caption.is_empty() {
                self.element("<figcaption>", caption, "</figcaption>");
            }
            self.out.push_str("</figure>\n");
        }
        events.len()
    }

    /// Passes raw HTML through, with its links as they are published.
    pub fn write_html(&mut self, fragment: &Fragment<'_>, html: &str) {
        let links = if html.contains('=') { Html::scan(html).links } else { Vec::new() };
        let mut written = 0;
        for link in links.iter().filter(|link| !fragment.has_placeholder(&link.target)) {
            let mut address = self.site.publish_link(self.place(), &link.target, LinkForm::Html);
            if link.certainty == Certainty::Guessed {
                if self.site.url_of(self.site.resolve(self.place(), link).target).is_none()
                    || address == link.target
                {
                    continue;
                }
                // A bracket would end a style's `url()`.
                address = address.replace('(', "%28").replace(')', "%29").into();
            }
            if address != link.target
                && let Some(before) = html.get(written..link.range.start)
            {
                self.write_raw(fragment, before);
                self.element("", &address, "");
                written = link.range.end;
            }
        }
        self.write_raw(fragment, &html[written..]);
    }
}

fn without_spaces(address: &str) -> Cow<'_, str> {
    if address.contains(' ') { address.replace(' ', "%20").into() } else { address.into() }
}

/// What the site, the page and the image's own query say about its size and effects.
struct Look {
    effects: Vec<String>,
    sizes: Vec<String>,
}

impl Look {
    fn of(address: &str, of_page: Option<&Node>, of_site: Option<&Node>) -> Self {
        let mut look = Self { effects: vec!["lazy".into()], sizes: Vec::new() };
        for setting in [of_site, of_page].into_iter().flatten().flat_map(Node::entries) {
            look.set(&setting.key.to_lowercase(), setting.node.flag() == Some(true));
        }
        for pair in TargetParts::of(address).query.unwrap_or_default().split('&') {
            let (key, value) = pair.split_once('=').unwrap_or((pair, "true"));
            let value = paths::percent_decode(value);
            match key {
                "width" | "height"
                    if value.chars().all(|c| c.is_ascii_alphanumeric() || ".%".contains(c)) =>
                {
                    let unit =
                        if value.ends_with(|c: char| c.is_ascii_digit()) { "px" } else { "" };
                    look.sizes.push(format!("{key}: {value}{unit}"));
                }
                "classes" => {
                    for class in value.split(',') {
                        let negated = class
                            .strip_prefix("no")
                            .filter(|effect| IMAGE_EFFECTS.contains(effect));
                        look.set(negated.unwrap_or(class), negated.is_none());
                    }
                }
                _ if IMAGE_EFFECTS.contains(&key) || look.has(key) => {
                    look.set(key, !matches!(&*value, "false" | "0"))
                }
                _ => {}
            }
        }
        look
    }

    fn has(&self, effect: &str) -> bool {
        self.effects.iter().any(|known| known == effect)
    }

    fn set(&mut self, effect: &str, is_on: bool) {
        self.effects.retain(|known| known != effect);
        self.effects.extend(is_on.then(|| effect.to_owned()));
    }
}
