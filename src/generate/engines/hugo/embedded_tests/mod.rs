//! The templates in `themes/hugo`, against what Hugo 0.168 gives with its own.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::testing::{build, eval};

#[derive(Deserialize)]
struct Recorded {
    name: String,
    files: BTreeMap<String, String>,
    output: BTreeMap<String, String>,
}

#[test]
fn the_output_is_hugos() {
    let sites: Vec<Recorded> = serde_json::from_str(include_str!("recorded.json")).unwrap();
    for site in sites {
        let files: Vec<_> = site.files.iter().map(|(path, text)| (&**path, &**text)).collect();
        let built = build(&files).unwrap();
        for (path, text) in &site.output {
            assert_eq!(built.get(path), Some(text), "{}: {path}", site.name);
        }
    }
}

#[test]
fn services_are_called_only_where_they_are_set_up_and_allowed() {
    let layout = r#"{{ template "_internal/google_analytics.html" . }}{{ partial "disqus" . }}"#;
    let services = "[services]\ngoogleAnalytics.id = 'G-1'\ndisqus.shortname = 'tea'\n";
    let page = eval(&[("hugo.toml", services)], layout);
    assert!(page.contains("gtag/js?id=G-1") && page.contains("tea.disqus.com"), "{page}");
    let private =
        format!("{services}[privacy]\ngoogleAnalytics.disable = true\ndisqus.disable = true");
    assert_eq!(eval(&[("hugo.toml", &private)], layout), "");
    assert_eq!(eval(&[], layout), "");
}

#[test]
fn shortcodes_that_hugo_has_removed_still_work() {
    let text = "{{< gist ann 1f a.rs >}}{{< comment >}}hidden{{< /comment >}}{{< tweet 1 >}}";
    let files = [("hugo.toml", "privacy.x.disable = true"), ("content/_index.md", text)];
    let script = r#"<script src="https://gist.github.com/ann/1f.js?file=a.rs"></script>"#;
    let page = eval(&files, "{{ .Content }}");
    assert!(page.contains(script) && !page.contains("hidden"), "{page}");
}
