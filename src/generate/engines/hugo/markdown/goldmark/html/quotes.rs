//! Block quotes, and the alerts among them.

use super::{Block, HookCall, Writer};
use crate::generate::engines::hugo::template::{Result, Value};

impl Writer<'_> {
    pub(super) fn quote(&mut self, block: &Block) -> Result<()> {
        let html = self.capture(|writer| writer.blocks(&block.children))?;
        let call = self.call("blockquote", block);
        let alert = Alert::of(&html);
        let variant = if alert.is_some() { "alert" } else { "regular" };
        if self.has_hook("blockquote", variant)? {
            let alert = alert.unwrap_or_else(|| Alert { text: html.clone(), ..Alert::default() });
            let fields = vec![
                ("Type", variant.into()),
                ("AlertType", alert.kind.to_lowercase().into()),
                ("AlertSign", alert.sign.into()),
                ("AlertTitle", Value::html(alert.title)),
                ("Text", Value::html(alert.text)),
            ];
            return self.run_hook(HookCall { variant, fields, ..call });
        }
        self.open("blockquote", &block.attributes, "cite");
        self.put([if block.attributes.0.is_empty() { "\n" } else { "" }, &html, "</blockquote>\n"]);
        Ok(())
    }
}

/// A quote that opens with `[!NOTE]+ Title`.
#[derive(Default)]
struct Alert<'a> {
    kind: &'a str,
    sign: &'a str,
    title: &'a str,
    text: String,
}

impl<'a> Alert<'a> {
    fn of(html: &'a str) -> Option<Self> {
        let (first, rest) = html.strip_prefix("<p>[!")?.split_once('\n')?;
        let (kind, after) = first.split_once(']')?;
        if kind.is_empty() || !kind.bytes().all(|byte| byte.is_ascii_alphabetic()) {
            return None;
        }
        let (sign, title) = after.split_at(usize::from(after.starts_with(['+', '-'])));
        let (title, opener) =
            title.strip_suffix("</p>").map_or((title, "<p>"), |title| (title, ""));
        Some(Self { kind, sign, title: title.trim(), text: [opener, rest.trim()].concat() })
    }
}
