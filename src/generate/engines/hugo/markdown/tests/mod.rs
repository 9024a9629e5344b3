//! Small sites, each in one file with what Hugo 0.168 makes of it under `public/`.

use super::goldmark::{CodeBlock, HookCall, Hooks};
use crate::generate::engines::hugo::template::{Result, TemplateError};
use crate::generate::engines::hugo::testing::{build, eval};

fn check(recorded: &str) {
    let mut files: Vec<(&str, String)> = Vec::new();
    for line in recorded.split_inclusive('\n') {
        match line.strip_prefix("=== ").map(str::trim_end) {
            Some(path) if path.ends_with(".md") => files.push((path, "---\n---\n".to_owned())),
            Some(path) => files.push((path, String::new())),
            None => files.last_mut().unwrap().1.push_str(line),
        }
    }
    let files = files.iter().map(|(path, text)| (*path, text.as_str()));
    let (answers, sources): (Vec<_>, Vec<_>) = files.partition(|it| it.0.starts_with("public/"));
    let output = build(&sources).unwrap();
    let mut differences = String::new();
    for (path, answer) in &answers {
        let ours = &output[&path["public/".len()..]];
        if ours != answer {
            differences.push_str(&format!("{path}\nHugo:   {answer:?}\nDeckle: {ours:?}\n"));
        }
    }
    assert!(!answers.is_empty() && differences.is_empty(), "{differences}");
}

#[test]
fn markdown_under_the_default_settings() {
    check(include_str!("defaults.txt"));
}

#[test]
fn markdown_with_every_extension() {
    check(include_str!("extensions.txt"));
}

#[test]
fn markdown_with_the_defaults_changed() {
    check(include_str!("switches.txt"));
}

#[test]
fn code_and_the_functions() {
    check(include_str!("code.txt"));
}

#[test]
fn formulas_with_every_option() {
    check(include_str!("math.txt"));
}

#[test]
fn formulas_that_grow_without_end_are_errors() {
    let deep = "{".repeat(5000);
    for latex in [r"\def\a#1{\a{#1#1}}\a x", r"\def\a#1#2{#1#1{#2#2}}\a\a x", &deep] {
        let error = eval(&[], &format!("{{{{ (try (transform.ToMath `{latex}`)).Err }}}}"));
        assert!(error.contains("too large"), "{error}");
    }
}

#[test]
fn unknown_chemistry_is_shown_as_written() {
    let html = eval(&[], r"{{ transform.ToMath `\ce{A\bond{~}B}` }}");
    assert_eq!(html, r#"<span class="katex-error">\ce{A\bond{~}B}</span>"#);
}

#[test]
fn hooks_get_their_context() {
    check(include_str!("hooks.txt"));
}

#[test]
fn tokens_get_the_colours_of_the_style() {
    let html = eval(&[], r#"{{ highlight "// a" "go" }}"#);
    assert!(html.contains(r#"<span style="color:#75715e">// a</span>"#), "{html}");
}

#[test]
fn what_cannot_be_rendered_is_an_error() {
    let render = |text: &str| eval(&[("content/_index.md", text)], "{{ .Content }}");
    assert!(render(&">".repeat(5000)).contains("nested too deeply"));
    assert!(render("```go {x}\n```").contains("attributes of this code block"));
}

#[test]
fn no_mix_of_marks_panics() {
    let pieces = [
        "a",
        "é",
        " ",
        "\n",
        "\n\n",
        "\r\n",
        "\r",
        "\t",
        "\0",
        "*",
        "**",
        "_",
        "`",
        "[",
        "]",
        "![",
        "](",
        ")",
        "[r]: ",
        "[r]",
        "[^1]",
        "[^1]: ",
        "<",
        ">",
        "\"",
        "'",
        "\\",
        "|",
        "-|-",
        ": ",
        "- ",
        "# ",
        "---",
        "{.a}",
        "{",
        "$$",
        "\\(",
        "\\)",
        "~~",
        "^",
        "&",
        "www.a.com",
        "a@b.cc",
        "</pre>",
        ":x:",
        "[ ]",
        "\u{fdd2}",
    ];
    let recorded = include_str!("extensions.txt");
    let config = recorded.split("=== ").find_map(|it| it.strip_prefix("hugo.toml\n")).unwrap();
    let root =
        crate::front_matter::FrontMatter::of_file(config, crate::front_matter::Format::Toml).root;
    let settings = super::goldmark::Settings::read(&root);
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let text: String =
            (0..random.usize(1..14)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let render = || super::goldmark::render(&text, &settings, "", &NoHooks).is_ok();
        let is_done = std::panic::catch_unwind(std::panic::AssertUnwindSafe(render));
        assert!(is_done.is_ok(), "{text:?}");
    }
}

struct NoHooks;

impl Hooks for NoHooks {
    fn has(&self, _kind: &'static str, _variant: &str) -> Result<bool> {
        Ok(false)
    }

    fn run(&self, _call: HookCall<'_>) -> Result<String> {
        Ok(String::new())
    }

    fn highlight(&self, block: &CodeBlock) -> Result<String> {
        Ok(block.code.clone())
    }

    fn error(&self, _offset: usize, message: &str) -> TemplateError {
        TemplateError::new(message)
    }
}
