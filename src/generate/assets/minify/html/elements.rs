//! What the minifier knows of each element.

/// How an element bears on the spaces around its tags.
#[derive(Clone, Copy, PartialEq)]
pub enum Display {
    /// Spaces beside its tags mean nothing.
    Block,
    /// It takes room of its own in a line, as a picture does.
    Object,
    /// It is part of a line. An empty one may be an icon, so the space after it stays.
    Inline,
    /// It is whatever its content is.
    Transparent,
}

pub fn display(name: &str) -> Display {
    match name {
        "address" | "article" | "aside" | "blockquote" | "br" | "caption" | "center" | "col"
        | "colgroup" | "dd" | "details" | "dir" | "div" | "dl" | "dt" | "fieldset"
        | "figcaption" | "figure" | "footer" | "form" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6"
        | "head" | "header" | "hgroup" | "hr" | "html" | "legend" | "li" | "main" | "marquee"
        | "menu" | "nav" | "noembed" | "noframes" | "noscript" | "ol" | "option" | "p" | "pre"
        | "section" | "style" | "summary" | "table" | "tbody" | "td" | "tfoot" | "th" | "thead"
        | "title" | "tr" | "ul" | "xmp" => Display::Block,
        "button" | "canvas" | "iframe" | "img" | "input" | "meter" | "object" | "progress"
        | "q" | "rt" | "rtc" | "select" | "svg" | "textarea" | "video" | "wbr" => Display::Object,
        "abbr" | "acronym" | "applet" | "area" | "b" | "base" | "basefont" | "bdi" | "bdo"
        | "big" | "body" | "cite" | "code" | "data" | "datalist" | "dfn" | "dialog" | "em"
        | "embed" | "font" | "frame" | "frameset" | "i" | "kbd" | "link" | "mark" | "menuitem"
        | "meta" | "nobr" | "output" | "param" | "picture" | "portal" | "rb" | "rp" | "ruby"
        | "s" | "samp" | "slot" | "small" | "source" | "span" | "strike" | "strong" | "sub"
        | "sup" | "time" | "track" | "tt" | "u" | "var" => Display::Inline,
        _ => Display::Transparent,
    }
}

pub fn has_optional_end(name: &str) -> bool {
    let optional = [
        "thead", "tbody", "tfoot", "tr", "th", "td", "option", "dd", "dt", "li", "rb", "rt", "rtc",
        "rp",
    ];
    optional.contains(&name)
}

/// Whether its start tag ends a paragraph.
pub fn ends_paragraph(name: &str) -> bool {
    let blocks = "address article aside blockquote details div dl fieldset figcaption figure \
                  footer form h1 h2 h3 h4 h5 h6 header hr main menu nav ol p pre section table ul";
    blocks.split(' ').any(|block| block == name)
}

/// Whether a paragraph at its end needs an end tag of its own.
pub fn leaves_paragraph_open(name: &str) -> bool {
    matches!(name, "p" | "a" | "audio" | "canvas" | "del" | "ins" | "map" | "noscript" | "video")
}
