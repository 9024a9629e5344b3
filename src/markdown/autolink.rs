//! Making links of bare addresses, which CommonMark leaves as text.

use std::ops::Range;

use pulldown_cmark::{CowStr, Event, LinkType, Tag, TagEnd};

use super::Spanned;

/// Gives each `http://`, `https://` or `www.` address outside links and code the events of an
/// autolink.
pub fn link_addresses<'a>(text: &'a str, events: Vec<Spanned<'a>>) -> Vec<Spanned<'a>> {
    let has = |needle: &[u8]| memchr::memmem::find(text.as_bytes(), needle).is_some();
    if !has(b"://") && !has(b"www.") {
        return events;
    }
    let mut out = Vec::with_capacity(events.len());
    // The parser splits text at `_`, `--` and the like, so an address can span several events.
    let mut run: Vec<Spanned<'a>> = Vec::new();
    let mut depth = 0_usize;
    for (event, range) in events {
        let is_prose = depth == 0 && matches!(event, Event::Text(_));
        if !is_prose || run.last().is_some_and(|(_, last)| last.end != range.start) {
            flush(text, &mut run, &mut out);
        }
        match &event {
            Event::Start(Tag::Link { .. } | Tag::Image { .. } | Tag::CodeBlock(_)) => depth += 1,
            Event::InlineHtml(html) if html.starts_with("<a ") || html.starts_with("<code") => {
                depth += 1
            }
            Event::InlineHtml(html) if matches!(&**html, "</a>" | "</code>") => {
                depth = depth.saturating_sub(1)
            }
            Event::End(TagEnd::Link | TagEnd::Image | TagEnd::CodeBlock) => {
                depth = depth.saturating_sub(1)
            }
            Event::End(TagEnd::Paragraph | TagEnd::Item) => depth = 0,
            _ => {}
        }
        if is_prose {
            run.push((event, range));
        } else {
            out.push((event, range));
        }
    }
    flush(text, &mut run, &mut out);
    out
}

fn flush<'a>(text: &'a str, run: &mut Vec<Spanned<'a>>, out: &mut Vec<Spanned<'a>>) {
    let Some(end) = run.last().map(|(_, range)| range.end) else { return };
    let mut address = find_address(text, run[0].1.start..end);
    let mut done = 0;
    for (event, range) in run.drain(..) {
        if range.start >= done && address.as_ref().is_none_or(|next| next.start >= range.end) {
            out.push((event, range));
            continue;
        }
        let plain = |range: Range<usize>| (Event::Text(text[range.clone()].into()), range);
        done = done.max(range.start);
        while let Some(found) = address.take_if(|next| next.start < range.end) {
            if done < found.start {
                out.push(plain(done..found.start));
            }
            let written = &text[found.clone()];
            let dest_url: CowStr<'a> = if written.starts_with("www.") {
                format!("https://{written}").into()
            } else {
                written.into()
            };
            let link = Tag::Link {
                link_type: LinkType::Autolink,
                dest_url,
                title: "".into(),
                id: "".into(),
            };
            out.extend([
                (Event::Start(link), found.clone()),
                plain(found.clone()),
                (Event::End(TagEnd::Link), found.clone()),
            ]);
            done = found.end;
            address = find_address(text, done..end);
        }
        if done < range.end {
            out.push(plain(done..range.end));
        }
    }
}

fn find_address(text: &str, within: Range<usize>) -> Option<Range<usize>> {
    let candidates = memchr::memchr2_iter(b'h', b'w', &text.as_bytes()[within.clone()]);
    candidates.map(|at| within.start + at).find_map(|start| {
        let rest = &text[start..within.end];
        let prefix = ["https://", "http://", "www."].into_iter().find(|p| rest.starts_with(p))?;
        let starts_a_word = start == within.start
            || text[..start].ends_with(|c: char| c.is_whitespace() || "*_~(".contains(c));
        if !starts_a_word || !rest[prefix.len()..].starts_with(|c: char| c.is_ascii_alphanumeric())
        {
            return None;
        }
        let is_end =
            |c: char| !(c.is_ascii_graphic() || c.is_alphanumeric()) || "<>\"`|\\".contains(c);
        let address = trim_punctuation(&rest[..rest.find(is_end).unwrap_or(rest.len())]);
        Some(start..start + address.len())
    })
}

/// Leaves out what ends the sentence, and brackets that the address did not open.
fn trim_punctuation(mut address: &str) -> &str {
    let mut unopened =
        address.matches([')', ']']).count().saturating_sub(address.matches(['(', '[']).count());
    loop {
        address = address.trim_end_matches(['.', ',', ':', ';', '!', '?', '*', '_', '~', '\'']);
        if unopened == 0 || !address.ends_with([')', ']']) {
            return address;
        }
        address = &address[..address.len() - 1];
        unopened -= 1;
    }
}
