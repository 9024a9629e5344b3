//! Mends the places where the markup of `katex-rs` is not that of KaTeX.

use std::sync::LazyLock;

use regex::{Captures, Regex};

/// KaTeX's usual order of attributes. The library's order changes from run to run.
const ORDER: &str = "xmlns class title mathbackground fence mathvariant stretchy x1 y1 x2 y2 \
    width height depth lspace rspace voffset minsize maxsize style viewBox preserveAspectRatio \
    scriptlevel displaystyle rowspacing columnalign columnlines columnspacing rowlines";

static TAG: LazyLock<Regex> = LazyLock::new(|| pattern(r#"<([a-z]+)((?: [^ =<>]+="[^"]*"){2,})"#));

/// The row of an extensible arrow, which lacks its class.
static ARROW: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r#"<span( style="[^"]*"><span class="pstrut"[^>]*></span><span class="(?:hide-tail[^"]*" style="height|katex-stretchy"))"#,
    )
});

/// A small delimiter, which repeats the class of the element around it.
static DELIMITER: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r#"( delimcenter[^>]*>)<span class="m(?:open|close) ?([^"]*)"([^>]*)>([^<]*)</span>"#)
});

/// A lone symbol under a radical sign, which lacks the padding that makes room for the sign.
static RADICAND: LazyLock<Regex> = LazyLock::new(|| {
    pattern(concat!(
        r#"(<span class="[^"]*")(?: style="([^"]*)")?(>[^<]+</span></span><span style="top[^"]*">"#,
        r#"<span class="pstrut"[^>]*></span><span class="hide-tail[^"]*" style="min-width:([0-9.]+))"#,
    ))
});

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the pattern is valid")
}

pub fn mend(html: &str) -> String {
    let html = TAG.replace_all(html, |tag: &Captures| sort_attributes(&tag[1], &tag[2]));
    let html = ARROW.replace_all(&html, r#"<span class="svg-align"$1"#);
    let html = DELIMITER.replace_all(&html, |found: &Captures| {
        let (_, [outer, classes, style, symbol]) = found.extract();
        match (classes, style) {
            ("", "") => format!("{outer}{symbol}"),
            ("", _) => format!("{outer}<span{style}>{symbol}</span>"),
            _ => format!("{outer}<span class=\"{classes}\"{style}>{symbol}</span>"),
        }
    });
    let html = RADICAND.replace_all(&html, |found: &Captures| {
        let style = found.get(2).map_or("", |it| it.as_str());
        let padding = if &found[4] == "0.853" { "0.833" } else { "1" };
        format!("{} style=\"{style}padding-left:{padding}em;\"{}", &found[1], &found[3])
    });
    html.replace("<mtd class=", "<mtd class =")
        .replace("<mpadded class=", "<mpadded class =")
        .replace("\"katex-inner mtight\"", "\"katex-inner\"")
        .replace(" title=\"KaTeX", " title=\"ParseError: KaTeX")
        .replace(" style=\"color: ", " style=\"color:")
}

fn sort_attributes(element: &str, attributes: &str) -> String {
    let pieces: Vec<_> = attributes.split('"').collect();
    let mut pairs: Vec<_> = pieces.chunks_exact(2).map(|it| (it[0], it[1])).collect();
    let is_lap = element == "mpadded" && pairs.contains(&(" width=", "0px"));
    pairs.sort_by_cached_key(|(name, _)| {
        let name = name.trim_matches([' ', '=']);
        let rank = match (element, name) {
            ("mpadded", "lspace") if is_lap => Some(0),
            ("mpadded", "mathbackground") => None,
            _ => ORDER.split(' ').position(|it| it == name),
        };
        (rank.unwrap_or(usize::MAX), name)
    });
    let mut tag = format!("<{element}");
    for (name, value) in pairs {
        tag.extend([name, "\"", value, "\""]);
    }
    tag
}
