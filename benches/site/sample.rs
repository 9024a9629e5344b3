//! The generated site: pages of about 3 KB with four headings, eight links and two tags each.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use crate::Result;

const WORDS: [&str; 32] = [
    "harbour", "ferry", "tide", "berth", "rope", "anchor", "chart", "pilot", "cargo", "quay",
    "signal", "current", "keel", "mast", "weather", "crew", "the", "a", "of", "to", "and", "in",
    "is", "for", "with", "that", "on", "as", "by", "from", "at", "or",
];

#[derive(Clone, Copy)]
pub struct Sample {
    pub pages: usize,
    pub pages_per_section: usize,
    /// Three blocks of code on each page, no two alike.
    pub code: bool,
    /// The `docs` theme in place of bare templates.
    pub themed: bool,
}

impl Sample {
    pub fn prose(pages: usize) -> Self {
        Self { pages, pages_per_section: 50, code: false, themed: false }
    }

    pub fn path(self, number: usize) -> String {
        format!("content/s{}/p{number}.md", number / self.pages_per_section)
    }

    pub fn write(self, root: &Path) -> Result {
        let theme = if self.themed { "docs" } else { "minimal" };
        let settings = format!(
            "title: Bench\nbaseURL: https://example.org/\ntheme: {theme}\ntaxonomies: {{tag: tags}}\n"
        );
        write(root, "deckle.yaml", &settings)?;
        if !self.themed {
            let list = "<h1>{{ page.title }}</h1>{% for p in page.pages %}<a href=\"{{ p.relpermalink }}\">{{ p.title }}</a>{% endfor %}";
            write(
                root,
                "templates/_default/single.html",
                "<h1>{{ page.title }}</h1>{{ page.toc }}{{ page.content }}",
            )?;
            write(root, "templates/_default/list.html", list)?;
            write(root, "templates/index.html", list)?;
        }
        self.write_pages(root)
    }

    /// The same pages with templates that do the same.
    pub fn write_for_hugo(self, root: &Path) -> Result {
        let settings = "baseURL = 'https://example.org/'\ntaxonomies.tag = 'tags'\nservices.rss.limit = 20\nmarkup.highlight.noClasses = false\n";
        write(root, "hugo.toml", settings)?;
        write(
            root,
            "layouts/single.html",
            "<h1>{{ .Title }}</h1>{{ .TableOfContents }}{{ .Content }}",
        )?;
        write(
            root,
            "layouts/list.html",
            "<h1>{{ .Title }}</h1>{{ range .Pages }}<a href=\"{{ .RelPermalink }}\">{{ .Title }}</a>{{ end }}",
        )?;
        self.write_pages(root)
    }

    fn write_pages(self, root: &Path) -> Result {
        write(root, "content/_index.md", "---\ntitle: Home\n---\n")?;
        for section in 0..self.pages.div_ceil(self.pages_per_section) {
            write(
                root,
                &format!("content/s{section}/_index.md"),
                &format!("---\ntitle: Section {section}\n---\n"),
            )?;
        }
        (0..self.pages).try_for_each(|number| write(root, &self.path(number), &self.page(number)))
    }

    pub fn page(self, number: usize) -> String {
        let month = 1 + number % 12;
        let day = 1 + number % 28;
        let title = words(number, 4);
        let tags = [number % 50, 50 + number / 7 % 50];
        let head = format!(
            "---\ntitle: {title}\ndate: 2024-{month:02}-{day:02}\ntags: [t{}, t{}]\n---\n",
            tags[0], tags[1]
        );
        (0..4).fold(head, |text, part| text + &self.part(number, part))
    }

    /// A heading with a paragraph and a list.
    pub fn part(self, number: usize, part: usize) -> String {
        let seed = number * 16 + part * 4;
        let link = |salt: usize| {
            let other = fastrand::Rng::with_seed((seed + salt) as u64).usize(..self.pages);
            format!(
                "[{}](/s{}/p{other}/#part-{})",
                words(seed + salt, 2),
                other / self.pages_per_section,
                other % 4
            )
        };
        let mut text = format!(
            "\n## Part {part}\n\n{} **{}** {} `{}` {}.\n",
            words(seed, 60),
            words(seed + 1, 3),
            link(0),
            words(seed + 2, 1),
            words(seed + 3, 50)
        );
        let _ =
            write!(text, "\n- {}\n- {}\n- *{}*\n", words(seed + 4, 8), link(1), words(seed + 5, 6));
        let name = format!("{}_{number}", words(seed, 1));
        text += &match part {
            _ if !self.code => String::new(),
            0 => format!(
                "\n```python\ndef {name}(rows, most={number}):\n    \"\"\"Add up the fares.\"\"\"\n    sums = {{}}\n    for row in rows[:most]:\n        sums[row.{name}] = sums.get(row.{name}, {number}) + 1\n    return sorted(sums.values())\n```\n"
            ),
            1 => format!(
                "\n```rust\npub fn {name}(rows: &[String]) -> Option<usize> {{\n    // The last berth in use.\n    let most = {number};\n    rows.iter().take(most).rposition(|row| row == \"{name}\")\n}}\n```\n"
            ),
            2 => format!(
                "\n```bash\n#!/bin/sh\nfor log in {name}/*.log; do\n  grep -n \"{name}\" \"$log\" | sort -r > \"${{log%.log}}.txt\"\ndone\n```\n"
            ),
            _ => String::new(),
        };
        text
    }
}

fn words(seed: usize, count: usize) -> String {
    let mut random = fastrand::Rng::with_seed(seed as u64);
    (0..count).map(|_| WORDS[random.usize(..WORDS.len())]).collect::<Vec<_>>().join(" ")
}

pub fn write(root: &Path, path: &str, text: &str) -> Result {
    let path = root.join(path);
    fs::create_dir_all(path.parent().ok_or("a file needs a folder")?)?;
    Ok(fs::write(path, text)?)
}
