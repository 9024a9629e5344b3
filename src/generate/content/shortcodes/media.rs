//! Shortcodes that show files: figures, videos and attachments.

use regex::Regex;

use super::Use;
use crate::generate::content::callout::Callout;
use crate::generate::content::writer::Writer;
use crate::markdown::LinkForm;
use crate::source::{Rule, Severity, escape, paths};

impl Writer<'_> {
    pub(super) fn write_figure(&mut self, it: Use<'_>) {
        let site = self.site;
        let place = self.place();
        let value = |name| it.named(name).unwrap_or_default();
        let address = |name| {
            it.named(name).map(|target| site.publish_link(place, target, LinkForm::Argument))
        };
        self.element(
            "<figure class=\"",
            format!("article-figure {}", value("class")).trim_end(),
            "\">",
        );
        if let Some(link) = address("link") {
            self.element("<a href=\"", &link, "\">");
        }
        self.element("<img src=\"", &address("src").unwrap_or_default(), "\"");
        self.attribute("alt", it.named("alt").unwrap_or(value("caption")));
        for name in ["width", "height"] {
            self.optional_attribute(name, value(name));
        }
        self.attribute("loading", it.named("loading").unwrap_or("lazy"));
        self.out.push_str(if it.named("link").is_some() { "></a>" } else { ">" });
        let title =
            it.named("title").map(|title| format!("<strong>{}</strong>", escape::html(title)));
        let credit =
            it.named("attr").map(|credit| self.inline_markdown(credit)).map(
                |credit| match address("attrlink") {
                    Some(link) => format!("<a href=\"{}\">{credit}</a>", escape::html(&link)),
                    None => credit,
                },
            );
        let caption: Vec<String> =
            [title, it.named("caption").map(|text| self.inline_markdown(text)), credit]
                .into_iter()
                .flatten()
                .collect();
        if !caption.is_empty() {
            self.out.extend(["<figcaption>", &caption.join(" "), "</figcaption>"]);
        }
        self.out.push_str("</figure>\n");
    }

    pub(super) fn write_video(&mut self, it: Use<'_>) {
        let id = it.argument("id", 0).unwrap_or_default();
        if id.is_empty() || !id.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c)) {
            let message =
                format!("`{}` needs the video's id, the last part of its address", it.call.name);
            return self.report(Rule::Markup, Severity::Warning, it.call.opening.clone(), message);
        }
        let times = ["start", "end"]
            .into_iter()
            .filter_map(|name| Some(format!("{name}={}", it.named(name)?.parse::<u32>().ok()?)));
        let (address, title) = match it.call.name.as_str() {
            "vimeo" => (format!("https://player.vimeo.com/video/{id}?dnt=1"), "Vimeo video"),
            _ => (
                format!(
                    "https://www.youtube-nocookie.com/embed/{id}?{}",
                    times.collect::<Vec<_>>().join("&")
                ),
                "YouTube video",
            ),
        };
        self.element("<div class=\"video\"><iframe src=\"", address.trim_end_matches('?'), "\"");
        self.attribute("title", it.named("title").unwrap_or(title));
        self.out.push_str(" loading=\"lazy\" allowfullscreen></iframe></div>\n");
    }

    /// Lists the files in `NAME.files/` beside the page, or in a bundle's `files/`.
    pub(super) fn write_attachments(&mut self, it: Use<'_>) {
        let Ok(pattern) = Regex::new(it.named("pattern").unwrap_or_default()) else {
            let message = "`pattern` is not a regular expression; mend it".to_owned();
            return self.report(Rule::Markup, Severity::Warning, it.call.opening.clone(), message);
        };
        let site = self.site;
        let source = self.site.link_base(self.page).path;
        let stem = paths::without_extension(source);
        let mut folders =
            vec![format!("{stem}.files"), format!("{}.files", paths::without_extension(stem))];
        folders.extend(
            site.page(self.page).is_bundle.then(|| paths::join(paths::parent(source), "files")),
        );
        folders.dedup();
        let files = folders.iter().flat_map(|folder| site.files().under(folder));
        let mut files: Vec<_> =
            files.filter(|(_, path)| pattern.is_match(paths::file_name(path))).collect();
        if it.named("sort") == Some("desc") {
            files.reverse();
        }
        let title = self.inline_markdown(it.named("title").unwrap_or("Attachments"));
        let end = self.start_callout(&Callout {
            badge: String::new(),
            title,
            ..Callout::new(it.named("style").unwrap_or("default"))
        });
        self.out.push_str("<ul class=\"attachments\">\n");
        for (file, path) in files {
            if let Some(url) = site.asset_for(file, self.page).and_then(|asset| site.url_of(asset))
            {
                self.element("<li><a href=\"", &site.config().base_url.rooted(url), "\">");
                self.element("", paths::file_name(path), "</a></li>\n");
            }
        }
        self.out.extend(["</ul>\n", end]);
    }
}
