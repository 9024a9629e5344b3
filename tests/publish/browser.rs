//! The built-in themes in a real browser.

use serde_json::json;

use super::chromium::Browser;
use super::preview::Preview;
use super::{assert_has, harbour};
use crate::support::Sandbox;

/// Everything that could be too wide or too faint.
const SAMPLER: &str = r#"---
title: Averylongtitlewithoutanyspacesthatmustbreaksomewhere
description: One of everything.
date: 2024-05-06
tags: [sea]
---
A [link](/boats/), `code`, ==mark== and https://example.org/a/very/long/address/that/goes/on/and/on/and/on.

## Table

| one | two | three | four | five | six |
|---|---|---|---|---|---|
| unbreakable_identifier_1 | unbreakable_identifier_2 | c | d | e | f |

```rust {title="main.rs" linenos=true hl_lines="2"}
// A comment that is a good deal wider than the screen of any telephone that one can buy.
fn main() -> Option<u8> { let text = "tide\n"; println!("{}", 12 + true); }
```

> A quotation.

> [!NOTE] A title
> With a [link](/boats/).

> [!TIP]
> Text.

> [!WARNING]
> Text.

> [!CAUTION]
> Text.

$$a+b+c+d+e+f+g+h+i+j+k+l+m+n+o+p+q+r+s+t+u+v+w+x+y+z$$

{{% badge style="important" %}}New{{% /badge %}} {{% button href="/" style="primary" %}}Go{{% /button %}}

{{< tabs >}}
{{% tab title="Linux" %}}Penguin{{% /tab %}}
{{% tab title="BSD" %}}Puffer{{% /tab %}}
{{< /tabs >}}
"#;

/// A site under a base path, with enough pages to spread the index over several files.
fn large_site() -> Sandbox {
    let site = harbour(&[
        (
            "deckle.yaml",
            "title: Harbour\nbaseURL: https://example.org/manual/\ntaxonomies: {tag: tags}",
        ),
        ("content/sampler.md", SAMPLER),
        ("content/odd.md", "---\ntitle: <img src=x> Café\n---\n潮汐表 &lt;b&gt;bold&lt;/b&gt;\n"),
    ]);
    for number in 0..130 {
        site.write(&format!("content/log/{number:03}.md"), format!("# Day {number:03}\n\nCalm."));
    }
    site
}

#[track_caller]
fn assert_quiet_and_local(browser: &Browser, preview: &Preview) {
    assert_eq!(browser.errors, [""; 0]);
    let is_local = |url: &&String| url.contains(&preview.host) || url.starts_with("data:");
    assert_eq!(browser.requests.iter().find(|url| !is_local(url)), None);
}

fn search(browser: &mut Browser, query: &str, title: &str) {
    browser.evaluate("document.querySelector('dialog input').select()");
    browser.type_text(query);
    let first = "document.querySelector('[role=option]')";
    browser
        .wait_for(&format!("{first}?.querySelector('strong').textContent.startsWith({title:?})"));
}

#[test]
fn search_finds_pages_by_keyboard_and_loads_in_pieces() {
    let Some(mut browser) = Browser::start() else { return };
    let site = large_site();
    let preview = Preview::start(&site);
    browser.open(&preview.url);
    browser.press("/");
    let pieces =
        |browser: &Browser| browser.requests.iter().filter(|url| url.contains("/words-")).count();
    assert_eq!(pieces(&browser), 0);
    search(&mut browser, "CAFE", "<img src=x> Café");
    assert_eq!(pieces(&browser), 1);
    browser
        .wait_for("document.querySelector('[role=option] > span').textContent.includes('<b>bold')");
    search(&mut browser, "calm", "Day 000");
    browser.press("ArrowDown");
    browser.wait_for("document.querySelector('[aria-selected=true]').href.endsWith('/log/001/')");
    search(&mut browser, "pulling", "Tug");
    search(&mut browser, "汐表", "<img");
    search(&mut browser, "buy tick", "Ferry");
    browser.wait_for("document.querySelectorAll('[role=option] > span mark').length == 2");
    browser.press("Enter");
    browser.wait_for("location.pathname + location.hash == '/manual/boats/ferry/#fares'");
    assert_quiet_and_local(&browser, &preview);
}

#[test]
fn the_sidebar_keys_tabs_and_print_view_work() {
    let Some(mut browser) = Browser::start() else { return };
    let site = large_site();
    let preview = Preview::start(&site);
    assert!(!preview.get("/manual/sampler/").contains("/log/005/"));
    browser.open(&format!("{}sampler/", preview.url));
    browser.click("#sidebar a[href$='/log/'] + button");
    browser
        .wait_for("document.querySelector('#sidebar a[href$=\"/log/005/\"]')?.checkVisibility()");
    browser.click(".tab-bar button:last-child");
    let shown = browser.evaluate("document.querySelector('.tabs').innerText");
    assert!(
        shown.as_str().is_some_and(|text| text.contains("Puffer") && !text.contains("Penguin"))
    );
    browser.evaluate("document.getElementById('table').scrollIntoView()");
    browser.wait_for("document.querySelector('.rail [aria-current]')?.hash == '#table'");
    browser.evaluate("navigator.clipboard.writeText = async (text) => (window.copied = text)");
    browser.click(".code-copy");
    browser.wait_for("window.copied?.startsWith('// A comment')");
    browser.click(".scheme-button");

    browser.open(&format!("{}log/000/", preview.url));
    assert_eq!(browser.evaluate("getComputedStyle(document.body).colorScheme"), "dark");
    browser.click("#sidebar .more a");
    browser.wait_for("document.querySelector('#sidebar a[href$=\"/log/129/\"]')");
    browser.press("ArrowRight");
    browser.wait_for("location.pathname == '/manual/log/001/'");

    browser.open(&format!("{}boats/?print", preview.url));
    browser.wait_for("document.querySelector('.print-bar button:enabled')");
    let printed = browser.evaluate("document.querySelector('main').innerText");
    assert_has(printed.as_str().unwrap(), &["Boats", "It sails.", "It pulls."]);
    assert_quiet_and_local(&browser, &preview);
}

#[test]
fn the_page_reloads_when_its_source_changes() {
    let Some(mut browser) = Browser::start() else { return };
    let site = harbour(&[]);
    let preview = Preview::start(&site);
    browser.open(&preview.url);
    site.write("content/_index.md", "---\ntitle: Welcome\n---\nHigh water.\n");
    browser.wait_for("document.body?.innerText.includes('High water')");
    assert_quiet_and_local(&browser, &preview);
}

#[test]
fn both_themes_fit_a_phone_and_keep_their_contrast() {
    let Some(mut browser) = Browser::start() else { return };
    for theme in ["docs", "minimal"] {
        let settings =
            format!("theme: {theme}\ntaxonomies: {{tag: tags}}\nparams: {{footer: Ours}}");
        let site = harbour(&[("deckle.yaml", &settings), ("content/sampler.md", SAMPLER)]);
        let preview = Preview::start(&site);
        for page in ["", "tags/", "sampler/"] {
            browser.open(&format!("{}{page}", preview.url));
            for (width, scheme) in [(375, "light"), (1280, "light"), (1280, "dark")] {
                browser.resize(width);
                let features = json!([{"name": "prefers-color-scheme", "value": scheme}]);
                browser.call("Emulation.setEmulatedMedia", json!({"features": features}));
                let spare =
                    "document.documentElement.clientWidth - document.documentElement.scrollWidth";
                assert_eq!(browser.evaluate(spare), 0, "{theme} /{page} scrolls sideways");
                assert_eq!(
                    browser.evaluate(include_str!("faint-text.js")),
                    json!([]),
                    "{theme} {scheme}"
                );
            }
        }
        assert_quiet_and_local(&browser, &preview);
        browser.open("about:blank");
        browser.requests.clear();
    }
}

#[test]
fn the_phone_menu_opens_without_javascript() {
    let Some(mut browser) = Browser::start() else { return };
    let site = harbour(&[]);
    let preview = Preview::start(&site);
    browser.call("Emulation.setScriptExecutionDisabled", json!({"value": true}));
    browser.resize(375);
    browser.open(&format!("{}boats/tug/", preview.url));
    let is_visible = |selector| format!("document.querySelector('{selector}').checkVisibility()");
    assert_eq!(browser.evaluate(&is_visible("#sidebar")), false);
    assert_eq!(browser.evaluate(&is_visible(".search-button")), false);
    browser.click(".menu-button");
    browser.wait_for(&is_visible("#sidebar [href=\"/boats/ferry/\"]"));
}
