//! JSX as calls of a function.

use oxc_allocator::Allocator;
use oxc_ast::AstKind;
use oxc_ast::ast::{
    JSXAttributeItem, JSXAttributeValue, JSXChild, JSXElementName, JSXExpression, Program,
};
use oxc_ast_visit::Visit;
use oxc_span::{GetSpan, SourceType, Span};

use super::edits::{Edits, Script, quote};
use crate::generate::assets::minify::decode_references;
use crate::source::Result;

/// The automatic runtime takes the children among the properties, and the key apart from them.
const AUTOMATIC: &str = "
function __d_element(type, all, ...children) {
  var { key, ...props } = all || {};
  if (children.length) props.children = children.length > 1 ? children : children[0];
  return (children.length > 1 ? __d_jsxs : __d_jsx)(type, props, key);
}
import { jsx as __d_jsx, jsxs as __d_jsxs, Fragment as __d_Fragment } from ";

#[derive(Clone)]
pub struct Jsx {
    pub factory: String,
    pub fragment: String,
    /// Whether the functions are imported from `import_source` without being named.
    pub is_automatic: bool,
    pub import_source: String,
}

impl Default for Jsx {
    fn default() -> Self {
        Self {
            factory: "React.createElement".into(),
            fragment: "React.Fragment".into(),
            is_automatic: false,
            import_source: "react".into(),
        }
    }
}

struct Writer<'a> {
    text: &'a str,
    settings: Jsx,
    edits: Edits,
    /// The text that replaces all from `position` up to the next expression that stays.
    glue: String,
    position: u32,
}

pub fn lower(script: Script<'_>, settings: &Jsx) -> Result<String> {
    let allocator = Allocator::default();
    let program = script.parse(&allocator, SourceType::jsx())?;
    let mut writer = Writer {
        text: script.text,
        settings: with_pragmas(settings.clone(), &program),
        edits: Edits::default(),
        glue: String::new(),
        position: 0,
    };
    writer.visit_program(&program);
    let mut text = writer.edits.apply(script.text);
    if writer.settings.is_automatic && writer.position > 0 {
        let runtime = format!("{}/jsx-runtime", writer.settings.import_source);
        text.extend([AUTOMATIC, &quote(&runtime)]);
    }
    Ok(text)
}

fn with_pragmas(mut settings: Jsx, program: &Program<'_>) -> Jsx {
    for comment in &program.comments {
        let mut words = comment.content_span().source_text(program.source_text).split_whitespace();
        while let Some(pragma) = words.find(|word| word.starts_with("@jsx")) {
            let Some(value) = words.next() else { break };
            match pragma {
                "@jsx" => settings.factory = value.into(),
                "@jsxFrag" => settings.fragment = value.into(),
                "@jsxImportSource" => settings.import_source = value.into(),
                "@jsxRuntime" => settings.is_automatic = value == "automatic",
                _ => {}
            }
        }
    }
    if settings.is_automatic {
        settings.factory = "__d_element".into();
        settings.fragment = "__d_Fragment".into();
    }
    settings
}

impl<'a> Visit<'a> for Writer<'a> {
    fn enter_node(&mut self, kind: AstKind<'a>) {
        let children = match kind {
            AstKind::JSXElement(element) => {
                let opening = &element.opening_element;
                let name = opening.name.span().source_text(self.text);
                let is_tag = matches!(
                    opening.name,
                    JSXElementName::Identifier(_) | JSXElementName::NamespacedName(_)
                );
                self.open(element.span, &if is_tag { quote(name) } else { name.to_owned() });
                self.attributes(&opening.attributes);
                &element.children
            }
            AstKind::JSXFragment(fragment) => {
                self.open(fragment.span, &self.settings.fragment.clone());
                self.attributes(&[]);
                &fragment.children
            }
            _ => return,
        };
        for child in children {
            self.child(child);
        }
        self.keep(")", Span::empty(kind.span().end));
    }
}

impl Writer<'_> {
    fn open(&mut self, element: Span, kind: &str) {
        self.position = element.start;
        self.glue = format!("{}({kind}, ", self.settings.factory);
    }

    fn keep(&mut self, before: &str, expression: Span) {
        self.edits.between(
            self.position,
            expression.start,
            std::mem::take(&mut self.glue) + before,
        );
        self.position = expression.end;
    }

    fn attributes(&mut self, attributes: &[JSXAttributeItem<'_>]) {
        if attributes.is_empty() {
            return self.glue.push_str("null");
        }
        self.glue.push('{');
        for item in attributes {
            match item {
                JSXAttributeItem::SpreadAttribute(it) => self.keep("...", it.argument.span()),
                JSXAttributeItem::Attribute(it) => {
                    self.glue.extend([&quote(it.name.span().source_text(self.text)), ": "]);
                    match &it.value {
                        None => self.glue.push_str("true"),
                        Some(JSXAttributeValue::StringLiteral(text)) => {
                            let text = text.span.shrink(1).source_text(self.text);
                            self.glue.push_str(&quote(&decode_references(text)));
                        }
                        Some(JSXAttributeValue::ExpressionContainer(value)) => {
                            self.keep("", value.expression.span());
                        }
                        Some(element) => self.keep("", element.span()),
                    }
                }
            }
            self.glue.push_str(", ");
        }
        self.glue.push('}');
    }

    fn child(&mut self, child: &JSXChild<'_>) {
        match child {
            JSXChild::Text(text) => {
                let text = join_lines(text.span.source_text(self.text));
                if !text.is_empty() {
                    self.glue.extend([", ", &quote(&decode_references(&text))]);
                }
            }
            JSXChild::ExpressionContainer(container) => match &container.expression {
                JSXExpression::EmptyExpression(_) => {}
                expression => self.keep(", ", expression.span()),
            },
            JSXChild::Spread(spread) => self.keep(", ...", spread.expression.span()),
            element => self.keep(", ", element.span()),
        }
    }
}

/// The spaces around a line's end count as one between words, and as none beside a tag.
fn join_lines(text: &str) -> String {
    let last = text.matches('\n').count();
    let lines = text.split('\n').enumerate().map(|(index, line)| {
        let line = if index > 0 { line.trim_ascii_start() } else { line };
        if index < last { line.trim_ascii_end() } else { line }
    });
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}
