//! Shortcodes that frame their content: notices, folds, tabs, badges, buttons and icons.

use super::Use;
use crate::front_matter::Node;
use crate::generate::content::callout::Callout;
use crate::generate::content::writer::Writer;
use crate::markdown::LinkForm;
use crate::source::paths;

const SEVERITIES: [&str; 6] = ["caution", "important", "info", "note", "tip", "warning"];

/// A box's arguments, with the defaults of the site's `boxStyle` of that name.
struct Style {
    name: String,
    title: Option<String>,
    icon: Option<String>,
    color: Option<String>,
}

impl Writer<'_> {
    /// `positions` are those of `style`, `title` and `icon` among arguments without names.
    fn style(&self, it: Use<'_>, positions: [usize; 3], default: &str) -> Style {
        let given = it.argument("style", positions[0]).unwrap_or(default);
        let known = self.site.param(self.page, "boxStyle").map_or(&[][..], Node::items);
        let known = known.iter().find(|style| {
            style.text_at("identifier").is_some_and(|name| name.eq_ignore_ascii_case(given))
        });
        let value = |key, position| {
            it.argument(key, position).map(str::to_owned).or_else(|| known?.text_at(key))
        };
        let name =
            known.and_then(|known| known.text_at("style")).unwrap_or_else(|| given.to_lowercase());
        Style {
            name,
            title: value("title", positions[1]),
            icon: value("icon", positions[2]),
            color: value("color", usize::MAX),
        }
    }

    /// The icon and title as HTML. A severity is its own title unless it is given one.
    fn label(&mut self, style: &Style) -> String {
        let default =
            || SEVERITIES.contains(&&*style.name).then(|| Callout::new(&style.name).badge);
        let title = style.title.clone().or_else(default).map(|title| self.inline_markdown(&title));
        let parts = [style.icon.as_deref().map(icon), title];
        parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
    }

    fn style_attributes(&mut self, class: &str, style: &Style) {
        self.attribute("class", class);
        self.optional_attribute("data-style", &style.name);
        self.color_attribute(style.color.as_deref());
    }

    pub(super) fn write_notice(&mut self, it: Use<'_>, body: &str) {
        let style = self.style(it, [0, 1, 2], "default");
        let mut callout = Callout::new(&style.name);
        if style.title.is_some() || !SEVERITIES.contains(&&*style.name) {
            callout.badge = String::new();
            callout.title = self.label(&style);
        }
        callout.color = style.color;
        callout.open =
            it.named("expanded").filter(|value| !value.is_empty()).map(|value| value == "true");
        let end = self.start_callout(&callout);
        self.out.extend([&*as_blocks(body), end]);
    }

    pub(super) fn write_details(&mut self, it: Use<'_>, body: &str) {
        let title = it.named("summary").or(it.argument("title", 0)).unwrap_or("Details");
        let is_open = it.is_set("open") || it.argument("expanded", 1) == Some("true");
        let title = self.inline_markdown(title);
        self.out.push_str("<details");
        self.attribute(
            "class",
            format!("expand {}", it.named("class").unwrap_or_default()).trim_end(),
        );
        self.optional_attribute("name", it.named("name").unwrap_or_default());
        self.out.extend([
            if is_open { " open>" } else { ">" },
            "<summary>",
            &title,
            "</summary>\n",
            &as_blocks(body),
            "</details>\n",
        ]);
    }

    /// Without scripts, tabs read as titled boxes one below the other.
    pub(super) fn write_tab(&mut self, it: Use<'_>, body: &str) {
        let is_group = it.call.name == "tabs";
        let mut style = self.style(it, [usize::MAX, 0, usize::MAX], "");
        style.title =
            style.title.or_else(|| it.named("name").or(it.named("header")).map(str::to_owned));
        let label = self.label(&style);
        self.out.push_str("<div");
        self.style_attributes(&it.call.name, &style);
        if is_group {
            self.optional_attribute("data-group", it.named("groupid").unwrap_or_default());
        }
        self.out.push('>');
        if !is_group || !label.is_empty() {
            self.out.extend([
                "<p class=\"",
                &it.call.name,
                "-title\">",
                if label.is_empty() { "Tab" } else { &label },
                "</p>",
            ]);
        }
        self.out.extend(["\n", &as_blocks(body), "</div>\n"]);
    }

    pub(super) fn write_badge(&mut self, it: Use<'_>, body: &str) {
        let style = self.style(it, [usize::MAX; 3], "default");
        let label = self.label(&style);
        self.out.push_str("<span");
        self.style_attributes("badge", &style);
        self.out.push('>');
        for (class, html) in [("badge-title", &*label), ("badge-content", body)]
            .into_iter()
            .filter(|part| !part.1.is_empty())
        {
            self.out.extend(["<span class=\"", class, "\">", html, "</span>"]);
        }
        self.out.push_str("</span>");
    }

    /// A button whose target is a script needs its own theme, so here it is only a label.
    pub(super) fn write_button(&mut self, it: Use<'_>, body: &str) {
        let style = self.style(it, [usize::MAX; 3], "transparent");
        let target = it
            .named("href")
            .filter(|target| !target.is_empty() && paths::scheme(target) != Some("javascript"));
        let tag = if target.is_some() { "a" } else { "span" };
        self.out.extend(["<", tag]);
        self.style_attributes("button", &style);
        if let Some(target) = target {
            self.href(&self.site.publish_link(self.place(), target, LinkForm::Argument));
        }
        self.optional_attribute("title", it.named("hint").unwrap_or_default());
        let sign = style.icon.as_deref().map(icon).unwrap_or_default();
        let mut parts = [&*sign, body];
        if it.named("iconposition") == Some("right") {
            parts.reverse();
        }
        self.out.extend([">", parts.join(" ").trim(), "</", tag, ">"]);
    }

    pub(super) fn write_icon(&mut self, it: Use<'_>) {
        let style = self.style(it, [1, usize::MAX, 0], "");
        self.out.push_str("<span");
        self.style_attributes("icon-wrap", &style);
        self.out.extend([">", &icon(style.icon.as_deref().unwrap_or(&style.name)), "</span>"]);
    }
}

fn as_blocks(body: &str) -> String {
    if body.is_empty() || body.ends_with('\n') {
        body.to_owned()
    } else {
        format!("<p>{body}</p>\n")
    }
}

/// Icons are named as in Font Awesome, which the built-in themes do not load. A character stands
/// in where there is one, and `data-icon` lets a site style the rest.
fn icon(classes: &str) -> String {
    let name = classes.split_whitespace().last().unwrap_or_default().trim_start_matches("fa-");
    let sign = match name {
        "" => return String::new(),
        "check" | "check-circle" => "✓",
        "times" | "xmark" => "✕",
        "plus" | "plus-circle" => "+",
        "minus" => "−",
        "gear" | "gears" | "cog" | "cogs" => "⚙\u{FE0E}",
        "info" | "info-circle" | "circle-info" | "note" => "ⓘ",
        "exclamation-triangle" | "triangle-exclamation" | "warning" | "caution" => "⚠\u{FE0E}",
        "chevron-left" | "angle-left" => "‹",
        "chevron-right" | "angle-right" => "›",
        "download" => "⤓",
        "bars" => "☰",
        "home" | "house" => "⌂",
        "skull-crossbones" => "☠\u{FE0E}",
        "lightbulb" | "tip" => "💡",
        other => {
            emojis::get_by_shortcode(&other.replace('-', "_")).map_or("", |emoji| emoji.as_str())
        }
    };
    format!(
        "<span class=\"icon\" data-icon=\"{}\" aria-hidden=\"true\">{sign}</span>",
        crate::source::escape::html(name)
    )
}
