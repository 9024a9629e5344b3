//! `children`: a list of the pages below this one.

use pulldown_cmark::{Event, Tag};

use super::Use;
use crate::front_matter::Node;
use crate::generate::content::writer::{Writer, element, text_of};
use crate::markdown::{Fragment, Piece};
use crate::model::PageId;

const DESCRIPTION_WORDS: usize = 70;

impl Writer<'_> {
    pub(super) fn write_children(&mut self, it: Use<'_>) {
        let depth = it.named("depth").and_then(|depth| depth.parse().ok()).unwrap_or(1);
        self.element(
            "<ul class=\"children\" data-type=\"",
            it.named("type").unwrap_or("tree"),
            "\">\n",
        );
        self.write_pages_below(it, self.page, depth);
        self.out.push_str("</ul>\n");
    }

    fn write_pages_below(&mut self, it: Use<'_>, parent: PageId, depth: usize) {
        let site = self.site;
        let of_page = site.param(parent, "ordersectionsby").and_then(Node::text);
        let order = it.named("sort").filter(|&order| order != "auto").or(of_page.as_deref());
        for id in site.sorted_children(parent, order.unwrap_or_default()) {
            let page = site.page(id);
            if page.hidden && !it.is_set("showhidden") {
                continue;
            }
            self.element("<li><a href=\"", &site.config().base_url.rooted(&page.url), "\">");
            self.element("", page.label(), "</a>");
            if it.is_set("description") || it.named("type") == Some("card") {
                let description =
                    site.keys(id).text("description").unwrap_or_else(|| self.opening_words(id));
                self.element("<p>", &description, "</p>");
            }
            let goes_deeper = depth > 1 && !page.children.is_empty();
            let nests = goes_deeper && matches!(it.named("type"), None | Some("tree"));
            self.out.push_str(if nests { "<ul>\n" } else { "</li>\n" });
            if goes_deeper {
                self.write_pages_below(it, id, depth - 1);
            }
            self.out.push_str(if nests { "</ul></li>\n" } else { "" });
        }
    }

    /// The start of a page's first paragraph that has words of its own.
    fn opening_words(&mut self, page: PageId) -> String {
        self.rendered.borrowed.documents.extend(self.site.page(page).file);
        let Some(document) = self.site.document(page).filter(|document| !document.is_html()) else {
            return String::new();
        };
        let fragment = Fragment::new(
            &document.file.text,
            document.front_matter.body_start,
            &self.site.config().syntax,
            false,
        );
        let events = fragment.parse(true).events;
        let starts = (0..events.len())
            .filter(|&index| matches!(events[index].0, Event::Start(Tag::Paragraph)));
        let mut paragraphs = starts.map(|index| {
            let text = text_of(element(&events[index..]));
            let own: String = fragment
                .pieces(&text)
                .map(|piece| if let Piece::Text(text) = piece { text } else { "" })
                .collect();
            own.split_whitespace().take(DESCRIPTION_WORDS).collect::<Vec<_>>().join(" ")
        });
        paragraphs.find(|words| !words.is_empty()).unwrap_or_default()
    }
}
