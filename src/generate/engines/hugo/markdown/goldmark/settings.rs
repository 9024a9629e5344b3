//! The settings under `markup.goldmark`.

use super::typographer::Substitutions;
use crate::dialect::hugo::syntax;
use crate::front_matter::Node;
use crate::markdown::Syntax;

pub struct Settings {
    /// The rules that the audit goes by too: ids, autolinks, emoji, formulas and extras.
    pub syntax: Syntax,
    pub(super) typographer: Option<Substitutions>,
    pub(super) hard_wraps: bool,
    pub(super) xhtml: bool,
    pub(super) is_unsafe: bool,
    pub(super) heading_ids: bool,
    pub(super) heading_attributes: bool,
    pub(super) wraps_images: bool,
    pub(super) code_fences: bool,
    pub(super) tables: bool,
    pub(super) strikethrough: bool,
    pub(super) task_lists: bool,
    pub(super) definition_lists: bool,
    pub(super) footnotes: bool,
    pub prefixes_footnotes: bool,
    pub(super) backlink: String,
    pub(super) linkify_protocol: String,
    pub(super) line_breaks: LineBreaks,
    pub(super) escaped_space: bool,
}

/// Which line ends between East Asian characters are dropped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LineBreaks {
    Kept,
    Simple,
    Css3Draft,
}

impl Settings {
    pub fn read(root: &Node) -> Self {
        let nothing = Node::default();
        let goldmark = root.lookup("markup.goldmark").unwrap_or(&nothing);
        let is_on = |key: &str| goldmark.flag_at(key) == Some(true);
        let is_not_off = |key: &str| goldmark.flag_at(key) != Some(false);
        let text = |key: &str, default: &str| goldmark.text_at(key).unwrap_or(default.to_owned());
        let cjk = is_on("extensions.cjk.enable");
        let line_breaks = match &*text("extensions.cjk.eastAsianLineBreaksStyle", "") {
            _ if !cjk || !is_on("extensions.cjk.eastAsianLineBreaks") => LineBreaks::Kept,
            "css3draft" => LineBreaks::Css3Draft,
            _ => LineBreaks::Simple,
        };
        let syntax = syntax::read(root);
        let typographer = goldmark.lookup("extensions.typographer").unwrap_or(&nothing);
        Self {
            typographer: syntax.smart_punctuation.then(|| Substitutions::read(typographer)),
            syntax,
            hard_wraps: is_on("renderer.hardWraps"),
            xhtml: is_on("renderer.xhtml"),
            is_unsafe: is_on("renderer.unsafe"),
            heading_ids: is_not_off("parser.autoHeadingID"),
            heading_attributes: is_not_off("parser.attribute")
                && is_not_off("parser.attribute.title"),
            wraps_images: is_not_off("parser.wrapStandAloneImageWithinParagraph"),
            code_fences: root.flag_at("markup.highlight.codeFences") != Some(false),
            tables: is_not_off("extensions.table"),
            strikethrough: is_not_off("extensions.strikethrough")
                || is_on("extensions.extras.delete.enable"),
            task_lists: is_not_off("extensions.taskList"),
            definition_lists: is_not_off("extensions.definitionList"),
            footnotes: is_not_off("extensions.footnote")
                && is_not_off("extensions.footnote.enable"),
            prefixes_footnotes: is_on("extensions.footnote.enableAutoIDPrefix"),
            backlink: text("extensions.footnote.backlinkHTML", "&#x21a9;&#xfe0e;"),
            linkify_protocol: text("extensions.linkifyProtocol", "https"),
            line_breaks,
            escaped_space: cjk && is_on("extensions.cjk.escapedSpace"),
        }
    }

    /// How an element without content ends.
    pub(super) fn void_end(&self) -> &'static str {
        if self.xhtml { " />" } else { ">" }
    }
}
