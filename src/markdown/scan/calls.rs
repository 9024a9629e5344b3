//! Shortcodes and directives: their targets, and the Markdown inside them.

use std::ops::Range;

use super::Scanner;
use crate::markdown::heading_id::Ids;
use crate::markdown::offsets::covers;
use crate::markdown::{
    Argument, Body, Call, CallSite, Certainty, Fragment, Insert, InsertKind, Link, LinkForm,
    NESTING_LIMIT, TextKind,
};
use crate::source::TextFinding;

impl Scanner<'_> {
    pub(super) fn insert(
        &mut self,
        fragment: &Fragment<'_>,
        insert: &Insert,
        silent: &[Range<usize>],
    ) {
        match &insert.kind {
            InsertKind::Shortcode(call) => self.call(fragment, call, covers(silent, insert.at)),
            InsertKind::Directive { name, target, target_range, .. } if name == "include" => {
                let link = Link::new(target, target_range.clone(), LinkForm::Include);
                self.body.links.push(Link { span: insert.range.clone(), embed: true, ..link });
            }
            _ => {}
        }
    }

    /// A silent call stands in code or a comment. A `ref` must resolve even there.
    fn call(&mut self, fragment: &Fragment<'_>, call: &Call, is_silent: bool) {
        self.body.calls.push(CallSite {
            name: call.name.clone(),
            is_paired: call.inner.is_some(),
            range: call.opening.clone(),
        });
        if call.is_ref() || !is_silent {
            self.body.links.extend(targets(call));
        }
        if !is_silent {
            self.captions(call);
        }
        let Some(range) = call.inner.clone() else { return };
        if fragment.depth >= NESTING_LIMIT {
            let message =
                format!("shortcodes lie more than {NESTING_LIMIT} deep here; flatten them");
            return self.body.findings.push(TextFinding::error(call.opening.clone(), message));
        }
        let is_code = is_silent || call.has_verbatim_content();
        let inner =
            fragment.inner(range, if is_code { TextKind::Verbatim } else { TextKind::Markdown });
        if is_code {
            for insert in &inner.inserts {
                if let InsertKind::Shortcode(nested) = &insert.kind {
                    self.call(&inner, nested, true);
                }
            }
        } else if call.markdown {
            self.scan(&inner, true);
        } else {
            // Hugo renders this content apart from the page, so its headings count afresh.
            let outer = std::mem::replace(&mut self.ids, Ids::new(self.syntax.ids));
            let known = self.body.links.len();
            self.scan(&inner, call.is_built_in());
            self.ids = outer;
            // An unknown shortcode often holds code, in which an address is only an example.
            for link in &mut self.body.links[known..] {
                if link.form == LinkForm::Autolink && !call.is_built_in() {
                    link.certainty = Certainty::Guessed;
                }
            }
        }
    }

    /// Notes the links in a call's titles and captions.
    fn captions(&mut self, call: &Call) {
        if call.is_built_in() {
            for argument in call.markdown_arguments() {
                let links = self.links_in(argument);
                self.body.links.extend(links);
            }
            return;
        }
        // Only its template knows what another shortcode does with an argument.
        for argument in call.arguments.iter().filter(|argument| argument.value.contains("](")) {
            for link in self.links_in(argument) {
                if link.form == LinkForm::Inline {
                    self.body.links.push(Link { certainty: Certainty::Guessed, ..link });
                }
            }
        }
    }

    /// The links of an argument that is read as Markdown, with their ranges in the file.
    fn links_in(&self, argument: &Argument) -> Vec<Link> {
        let value = &argument.value;
        if !value.contains(['[', '<']) && !value.contains("://") {
            return Vec::new();
        }
        // The file has a backslash before each quote that the value holds.
        let has_escapes = argument.range.len() != value.len();
        let quotes: Vec<usize> = value.match_indices('"').map(|(at, _)| at).collect();
        let in_file = |offset: usize| {
            let escapes = if has_escapes { quotes.partition_point(|&at| at < offset) } else { 0 };
            argument.range.start + offset + escapes
        };
        let mut links = Body::links_of_phrase(value, self.syntax);
        for link in &mut links {
            link.range = in_file(link.range.start)..in_file(link.range.end);
            link.span = in_file(link.span.start)..in_file(link.span.end);
        }
        links
    }
}

fn targets(call: &Call) -> Vec<Link> {
    let (form, arguments) = match call.name.as_str() {
        "ref" | "relref" => (LinkForm::Ref, vec![(call.argument("path", 0), false)]),
        "include" => (LinkForm::Include, vec![(call.argument("file", 0), true)]),
        "figure" => {
            let links = ["link", "attrlink"].map(|name| (call.named(name), false));
            (LinkForm::Argument, [(call.named("src"), true)].into_iter().chain(links).collect())
        }
        _ => {
            let names = [("src", true), ("href", false), ("link", false), ("url", false)];
            (LinkForm::Argument, names.map(|(name, embed)| (call.named(name), embed)).into())
        }
    };
    let language = if call.is_ref() { call.named("lang") } else { None };
    // With `outputFormat`, a ref means another version of the page than it names.
    let known_arguments = 1 + usize::from(language.is_some());
    let is_plain =
        call.is_built_in() && (!call.is_ref() || call.arguments.len() == known_arguments);
    let certainty = if is_plain { Certainty::Literal } else { Certainty::Guessed };
    let links = arguments.into_iter().filter_map(|(argument, embed)| {
        let argument = argument.filter(|argument| !argument.value.is_empty())?;
        let link = Link::new(&argument.value, argument.range.clone(), form);
        let language = language.cloned().map(Box::new);
        Some(Link { span: call.opening.clone(), embed, certainty, language, ..link })
    });
    links.collect()
}
