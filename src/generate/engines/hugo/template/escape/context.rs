//! Where in a page the output has got to.

use super::super::{Result, TemplateError};

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Context {
    pub(super) state: State,
    /// What ends the attribute's value, inside one.
    pub(super) delimiter: Option<Delimiter>,
    pub(super) url_part: UrlPart,
    pub(super) slash: Slash,
    /// For each `${` of a template literal that is open, the number of open braces inside it.
    pub(super) braces: Vec<usize>,
    pub(super) attribute: Attribute,
    pub(super) element: Element,
}

/// The bytes are the quotation marks that end a state.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum State {
    /// The template is not HTML.
    Verbatim,
    #[default]
    Text,
    /// Inside `<title>` or `<textarea>`.
    Rcdata,
    Tag,
    Name,
    AfterName,
    BeforeValue,
    Value,
    MetaContent,
    /// After the `url=` in the `content` of a `<meta>`.
    RefreshUrl,
    Url,
    Srcset,
    Js,
    JsString(u8),
    JsTemplate,
    JsRegexp,
    Css,
    CssString(u8),
    CssUrl(Option<u8>),
    Comment(Comment),
    /// After a `break` or `continue`.
    Unreachable,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Comment {
    Html,
    JsBlock,
    JsLine,
    CssBlock,
    CssLine,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Delimiter {
    Quote(u8),
    /// A space or the end of the tag.
    Space,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum UrlPart {
    #[default]
    Start,
    Path,
    /// The query or the fragment.
    Query,
    Unknown,
}

/// What a `/` would start in a script.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Slash {
    #[default]
    Regexp,
    Division,
    Unknown,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Attribute {
    #[default]
    Plain,
    Script,
    ScriptType,
    Style,
    Url,
    Srcset,
    MetaContent,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Element {
    #[default]
    Other,
    Script,
    Style,
    Textarea,
    Title,
    Meta,
}

impl Attribute {
    pub fn value_state(self) -> State {
        match self {
            Self::Plain | Self::ScriptType => State::Value,
            Self::Script => State::Js,
            Self::Style => State::Css,
            Self::Url => State::Url,
            Self::Srcset => State::Srcset,
            Self::MetaContent => State::MetaContent,
        }
    }
}

impl State {
    pub fn is_script_literal(self) -> bool {
        matches!(self, Self::JsString(_) | Self::JsTemplate | Self::JsRegexp)
    }

    fn describe(self) -> &'static str {
        match self {
            Self::Verbatim | Self::Text | Self::Unreachable => "text",
            Self::Rcdata => "a `<title>` or `<textarea>`",
            Self::Tag | Self::Name | Self::AfterName | Self::BeforeValue => "a tag",
            Self::Value | Self::MetaContent | Self::Srcset => "the value of an attribute",
            Self::Url | Self::RefreshUrl | Self::CssUrl(_) => "a URL",
            Self::Js => "a script",
            Self::JsString(_) | Self::JsTemplate | Self::CssString(_) => "a string",
            Self::JsRegexp => "a regular expression",
            Self::Css => "a style",
            Self::Comment(_) => "a comment",
        }
    }
}

impl Context {
    pub fn start(is_html: bool) -> Self {
        Self::of(if is_html { State::Text } else { State::Verbatim }, Element::Other)
    }

    pub fn unreachable() -> Self {
        Self::of(State::Unreachable, Element::Other)
    }

    pub(super) fn of(state: State, element: Element) -> Self {
        Self { state, element, ..Self::default() }
    }

    pub fn is_unreachable(&self) -> bool {
        self.state == State::Unreachable
    }

    /// Checks that a template may end here.
    pub fn check_end(&self) -> Result<()> {
        if matches!(self.state, State::Text | State::Verbatim) {
            return Ok(());
        }
        Err(TemplateError::new(format!("the template ends inside {}", self.state.describe())))
    }

    /// The context of a value that is printed here: in a tag, it starts a name or a value.
    pub(super) fn at_value(&self) -> Self {
        let mut next = self.clone();
        match self.state {
            State::Tag => next.state = State::Name,
            State::AfterName => {
                next.state = State::Name;
                next.attribute = Attribute::Plain;
            }
            State::BeforeValue => {
                next.state = self.attribute.value_state();
                next.delimiter = Some(Delimiter::Space);
                next.attribute = Attribute::Plain;
            }
            _ => {}
        }
        next
    }

    /// The context after two branches, of which either may have run.
    pub fn join(&self, other: &Self) -> Result<Self> {
        self.merge(other).or_else(|| self.at_value().merge(&other.at_value())).ok_or_else(|| {
            let [first, second] = [self, other].map(|context| context.state.describe());
            TemplateError::new(format!(
                "the branches of this block end in different places: in {first} and in {second}"
            ))
        })
    }

    fn merge(&self, other: &Self) -> Option<Self> {
        if self == other || other.is_unreachable() {
            Some(self.clone())
        } else if self.is_unreachable() {
            Some(other.clone())
        } else if *other == (Self { url_part: other.url_part, ..self.clone() }) {
            Some(Self { url_part: UrlPart::Unknown, ..self.clone() })
        } else if *other == (Self { slash: other.slash, ..self.clone() }) {
            Some(Self { slash: Slash::Unknown, ..self.clone() })
        } else {
            None
        }
    }
}
