//! Reading the HTML that a page became: its text, its opening, and its URLs.

mod opening;
mod text;
mod urls;

pub use opening::{after_title, is_void, more_marker, opening};
pub use text::{Text, first_paragraph, plain_text};
pub use urls::{rebase, replace_url_prefix};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_leaves_out_controls_and_decodes_entities() {
        let html = "<h2 id=\"a>b\">Ti<em>des</em><a class=\"anchor mono\"><span>#</span></a></h2>\
            <p>1 < 2 &amp; &#x6F6E; &nope; é<script>a<b</script></p><!-- <p>no</p> --><td>x</td><";
        assert_eq!(plain_text(html), "Tides 1 < 2 & 潮 &nope; é x <");
    }

    #[test]
    fn an_opening_is_whole_blocks() {
        let html = "<ul><li>a b</li><li>c<br></li></ul>\n<p>d</p>\n";
        assert_eq!(opening(html, 2), ("<ul><li>a b</li><li>c<br></li></ul>".into(), true));
        assert!(!opening(html, 4).1);
        assert_eq!(opening("<p>a <b>b<!--more--></b></p>", 1).0, "<p>a <b>b</b></p>");
    }

    #[test]
    fn rebasing_changes_only_local_addresses_in_tags() {
        let html = r##"<a href="#x"><img src="a.png"><a href="/b/"><a href="tel:1"> href="c""##;
        let rebased =
            r##"<a href="O/p/#x"><img src="O/p/a.png"><a href="O/b/"><a href="tel:1"> href="c""##;
        assert_eq!(rebase(html, "O", "/p/"), rebased);
    }

    #[test]
    fn text_is_read_as_a_browser_reads_it() {
        for (html, text) in [
            ("caf&eacute; &rarr; &#151; &CounterClockwiseContourIntegral;", "café → — ∳"),
            ("<p title='a > b'>c</p><p title='\"'>d</p>", "c d"),
            ("<SCRIPT>if (a<b) c('</p>')</SCRIPT>a<B>b</B>c<BR>d", "abc d"),
            ("<svg><svg></svg><text>no</text></svg>a<svg/>b", "ab"),
            ("a<é <button>b", "a<é b"),
            ("<p>a <button> b</p><script>c</script>d", "a b d"),
            ("<p>a <title> b</p><p>c</p>", "a b c"),
        ] {
            assert_eq!(plain_text(html), text);
        }
        assert_eq!(Text::of("<H2>A</H2><p>b</p>").headings, "A ");
        assert_eq!(first_paragraph("<!-- <p>a</p> --><p class=t>b</p><p></p><P>c</P><p>d"), "c");
    }

    #[test]
    fn scripts_and_attributes_do_not_end_an_opening() {
        let html = "<script>a b '<div>' '<!--more-->'</script><P id='>'>c<BR>d</p><p>e</p>";
        assert_eq!(opening(html, 2), (html.strip_suffix("<p>e</p>").unwrap().into(), true));
        assert_eq!(after_title("<!-- </h1> --><H1>a</H1>b"), "b");
    }

    #[test]
    fn urls_are_found_however_they_are_written() {
        for (html, rebased) in [
            ("<A title='>'\r\nHREF = 'a'>", "<A title='>'\r\nHREF = '/p/a'>"),
            (
                "<img src=a srcset=\"b 1x, /c 2x,d\">",
                "<img src=/p/a srcset=\"/p/b 1x, /c 2x,/p/d\">",
            ),
            ("<noscript><video poster=a></noscript>", "<noscript><video poster=/p/a></noscript>"),
        ] {
            assert_eq!(rebase(html, "", "/p/"), rebased);
        }
        let left =
            "<script>'<a href=\"a\">'</script><!-- <a href=\"a\"> --><a href=\"&#116;el:1\">";
        assert_eq!(rebase(left, "", "/p/"), left);
        assert_eq!(
            replace_url_prefix("<a href='O/a'> src=\"O/", "O/", "/"),
            "<a href='/a'> src=\"O/"
        );
    }

    #[test]
    fn any_markup_is_read_without_a_panic() {
        let pieces: Vec<&str> =
            "<|>|</|<a |<p>|</p>|<h1>|</h1>|<svg>|</svg>|<script>|</script>|href|\
            srcset|=|'|\"|&|&amp|&#1|é|\0|\r|\n| |/|<!--|-->|<!--more-->|<!|<?|<![CDATA[|<title>"
                .split('|')
                .collect();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let html: String = (0..12).map(|_| pieces[random.usize(..pieces.len())]).collect();
            assert!(!first_paragraph(&html).contains('\n'), "{html:?}");
            assert!(!plain_text(after_title(&opening(&html, 2).0)).contains('\n'), "{html:?}");
            assert_eq!(rebase(&html, "O", "").replace(['O', '/'], ""), html.replace('/', ""));
        }
    }
}
