//! The dot of a render hook, for an element that Deckle's own renderer has read.

use crate::generate::content::{Cell, Element, Place};
use crate::generate::engines::hugo::layouts::Layout;
use crate::generate::engines::hugo::markdown::{self, Input};
use crate::generate::engines::hugo::scope::Scope;
use crate::generate::engines::hugo::template::{List, Map, Result, Value};
use crate::markdown::Attributes;

type Fields = Vec<(&'static str, Value)>;

pub fn render(
    scope: &Scope,
    hook: &Layout,
    place: Place<'_>,
    ordinal: usize,
    element: &Element<'_>,
) -> Result<String> {
    let site = &scope.state.site;
    let inner = site.files().find(&place.file.path).and_then(|file| site.page_of(file));
    let offset = (site.path(place.page) == Some(&place.file.path)).then_some(place.offset);
    if let Element::CodeBlock { info, code, .. } = element {
        // Only Hugo's own reading of a fence gives the options that `HighlightCodeBlock` takes.
        let longest = code.split(|c| c != '~').map(str::len).max().unwrap_or(0);
        let fence = "~".repeat(longest + 3);
        let text = &format!("{fence} {info}\n{code}{fence}\n");
        let input = Input { page: place.page, text, locate: &|_| offset };
        return markdown::render_from(scope, input, ordinal);
    }
    let mut fields = vec![
        ("Page", scope.state.objects.page(place.page)),
        ("PageInner", scope.state.objects.page(inner.unwrap_or(place.page))),
        ("Position", markdown::position(scope, place.page, offset)),
        ("Ordinal", ordinal.into()),
        ("Attributes", attributes_value(&Attributes::default())),
    ];
    fields.extend(own_fields(element));
    hook.render(scope, &Value::map(Map::ANY, fields))
}

fn own_fields(element: &Element<'_>) -> Fields {
    let link = |destination: &str, title: &str, html: &str, plain: &str| -> Fields {
        vec![
            ("Destination", destination.into()),
            ("Title", title.into()),
            ("Text", Value::html(html)),
            ("PlainText", plain.into()),
        ]
    };
    let (_, variant) = element.hook_name();
    match *element {
        Element::Link { destination, title, html, plain } => link(destination, title, html, plain),
        Element::Image { destination, title, html, plain, is_block } => {
            [link(destination, title, html, plain), vec![("IsBlock", is_block.into())]].concat()
        }
        Element::Heading { level, anchor, html, plain, attributes } => vec![
            ("Level", usize::from(level).into()),
            ("Anchor", anchor.into()),
            ("Text", Value::html(html)),
            ("PlainText", plain.into()),
            (
                "Attributes",
                attributes_value(&Attributes { id: Some(anchor.into()), ..attributes.clone() }),
            ),
        ],
        Element::Quote { ref alert, html } => vec![
            ("Type", variant.into()),
            ("Text", Value::html(html)),
            ("AlertType", alert.as_ref().map_or("", |it| it.kind).into()),
            ("AlertTitle", Value::html(alert.as_ref().map_or("", |it| it.title))),
            ("AlertSign", alert.as_ref().map_or("", |it| it.sign).into()),
        ],
        Element::Table { head, body } => vec![("THead", rows(head)), ("TBody", rows(body))],
        Element::Formula { text, .. } => vec![("Type", variant.into()), ("Inner", text.into())],
        Element::CodeBlock { .. } => Vec::new(),
    }
}

fn attributes_value(attributes: &Attributes) -> Value {
    let mut entries = attributes.pairs.clone();
    entries.retain(|(name, _)| !name.to_lowercase().starts_with("on"));
    entries.extend(attributes.id.clone().map(|id| ("id".to_owned(), id)));
    if !attributes.classes.is_empty() {
        entries.push(("class".to_owned(), attributes.classes.join(" ")));
    }
    Value::map(Map::ANY, entries.into_iter().map(|(name, value)| (name, value.into())))
}

fn rows(rows: &[Vec<Cell>]) -> Value {
    let cell = |cell: &Cell| {
        let fields = [("Text", Value::html(&*cell.html)), ("Alignment", cell.alignment.into())];
        Value::map(Map::ANY, fields)
    };
    Value::list(List::ANY, rows.iter().map(|row| Value::list(List::ANY, row.iter().map(cell))))
}
