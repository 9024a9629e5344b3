use serde_json::{Value, json};

use crate::support::Sandbox;

fn site() -> Sandbox {
    Sandbox::new(&[
        ("docs/deckle.yaml", "title: Harbour\n"),
        (".git/HEAD", ""),
        ("docs/content/tickets.md", "# Tickets\n"),
        ("docs/content/a, b.md", "# A\n\n潮\t[buy](/tikets/)\n[y](/%0A::error::%1B)\n"),
    ])
}

#[test]
fn text_shows_the_line_and_only_counts_the_info_findings() {
    let run = site().run(&["check", "docs"]);
    let expected = "error[broken-link]: no page at /tikets/
 --> content/a, b.md:3:9
  |
3 | 潮 [buy](/tikets/)
  |          ^^^^^^^^ did you mean `/tickets/`?
";
    assert!(run.stdout.starts_with(expected), "{}", run.stdout);
    assert!(run.stdout.contains("info: 2 no-backlinks") && !run.stdout.contains('\u{1b}'));
    assert!(run.stdout.ends_with("2 pages, 2 links: 2 errors, 0 warnings\n"), "{}", run.stdout);
    assert!(site().run(&["check", "docs", "--info"]).stdout.contains("info[no-backlinks]"));
}

#[test]
fn annotations_count_from_the_repository_and_cannot_be_forged() {
    let run = site().run(&["check", "docs", "--format", "github"]);
    let lines: Vec<&str> = run.stdout.lines().filter(|line| line.starts_with("::")).collect();
    let expected = "::error file=docs/content/a%2C b.md,line=3,col=9,title=broken-link::no page at \
                    /tikets/; did you mean `/tickets/`?";
    assert_eq!((run.status, lines.len(), lines[0]), (1, 2, expected));
}

#[test]
fn sarif_names_each_rule_and_place() {
    let log: Value =
        serde_json::from_str(&site().run(&["check", "docs", "--format", "sarif"]).stdout).unwrap();
    let rules = &log["runs"][0]["tool"]["driver"]["rules"];
    let result = &log["runs"][0]["results"][0];
    assert_eq!((&log["version"], &result["level"]), (&json!("2.1.0"), &json!("error")));
    assert_eq!(rules[result["ruleIndex"].as_u64().unwrap() as usize]["id"], "broken-link");
    for rule in rules.as_array().unwrap() {
        for field in ["shortDescription", "fullDescription", "help"] {
            assert!((1..=1024).contains(&rule[field]["text"].as_str().unwrap().len()), "{rule}");
        }
    }
    let place = json!({
        "artifactLocation": { "uri": "docs/content/a,%20b.md" },
        "region": { "startLine": 3, "startColumn": 9, "endLine": 3, "endColumn": 17 },
    });
    assert_eq!(result["locations"][0]["physicalLocation"], place);
}
