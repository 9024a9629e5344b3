//! Calls with the answers that Hugo 0.168 gave.

use std::sync::Arc;

use jiff::tz::TimeZone;

use super::TABLES;
use super::template::{
    self, Budget, Deferred, Env, Function, Locale, Map, Mode, Result, Template, TemplateError,
    Value,
};
use crate::front_matter::{Format, FrontMatter};
use crate::source::SourceFile;

const PARAMS: &str = "Name = 'Ann'\nn = 3\ntags = ['a', 'b']\n[Sub]\nKey = 'v'";
/// The variables that the calls use.
const VARIABLES: &str = r#"
    {{- $p := .params -}}
    {{- $t := time "2023-01-07T15:04:05.12-08:00" -}}
    {{- $ss := split "a,b,c" "," -}}
    {{- $h := safeHTML "a" -}}
    {{- $s := newScratch -}}
    {{- $m := slice
        (dict "n" 1 "s" "b" "l" (slice "x" "y") "d" (dict "k" 2))
        (dict "n" 2.5 "s" "A" "l" (slice "z") "b" true)
        (dict "n" 3 "s" "c" "b" false "d" (dict "k" 1))
        (dict "s" nil) -}}"#;

struct Surroundings {
    budget: Budget,
    locale: Locale,
}

fn find(name: &str) -> Option<Function> {
    let mut rows = TABLES.iter().copied().flatten().chain(template::FUNCTIONS);
    rows.find(|(known, _)| *known == name).map(|(_, function)| *function)
}

impl Env for Surroundings {
    fn function(&self, name: &str) -> Option<Function> {
        find(name)
    }

    fn method(&self, receiver: &Value, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        super::method(self, receiver, name, arguments)
    }

    fn budget(&self) -> &Budget {
        &self.budget
    }

    fn locale(&self) -> &Locale {
        &self.locale
    }

    fn defer(&self, _: &Value, _: Deferred) -> Result<String> {
        Err(TemplateError::new("there is no site"))
    }
}

/// The type and the value of a call, on one line.
fn evaluate(call: &str, language: &str, title_case: &str) -> Result<String> {
    let locale = Locale {
        tag: super::locale_tag(&[language]),
        time_zone: TimeZone::UTC,
        title_case: title_case.into(),
        now: jiff::Timestamp::now().to_zoned_datetime(TimeZone::UTC),
    };
    let text = format!(r#"{VARIABLES}{{{{ $v := ({call}) }}}}{{{{ printf "%T %v" $v $v }}}}"#);
    let file = Arc::new(SourceFile::decode("call.txt", text.into_bytes())?);
    let template = Template::link(&template::parse(&file, find)?.body, &|_| None, Mode::Text)?;
    let params = Value::of_params(&FrontMatter::of_file(PARAMS, Format::Toml).root);
    let env = Surroundings { budget: Budget::default(), locale };
    let mut out = String::new();
    template.execute(&env, &Value::map(Map::ANY, [("params", params)]), &mut out)?;
    Ok(out.replace('\n', "␤").replace('\t', "␉").replace('\r', "␍"))
}

/// A row has a call and its answer, and may add a language and a `titleCaseStyle`.
#[test]
fn calls_give_what_hugo_gives() {
    let mut wrong = Vec::new();
    for row in include_str!("answers.tsv").lines() {
        let mut cells = row.split('\t');
        let [call, answer, language, style] = std::array::from_fn(|_| cells.next().unwrap_or(""));
        let found = match evaluate(call, language, style) {
            Err(error) if error.is_catchable() && answer == "error" => continue,
            found => found.unwrap_or_else(|error| format!("{:?}", error.inner().message)),
        };
        // Whole numbers have one type here, and several in Go.
        let answer = match answer.split_once(' ') {
            Some(("int64" | "uint64" | "uint8", number)) => format!("int {number}"),
            _ => answer.to_owned(),
        };
        if found != answer {
            wrong.push(format!("{call} {language}\n    gives {found}\n    not   {answer}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn what_is_lacking_or_too_large_cannot_be_caught() {
    for (call, language) in [
        (r#"time.Format "January" $t"#, "yo"),
        (r#"lang.FormatCurrency 2 "THB" 1"#, "en"),
        (r#"transform.Remarshal "xml" $p"#, "en"),
        (r#"transform.HTMLToMarkdown "a""#, "en"),
        (r#"$t.AddDate 9000 0 0"#, "en"),
        (r#"unmarshal (strings.Repeat 99999 "<a>")"#, "en"),
        (r#"strings.Repeat math.MaxInt64 "ab""#, "en"),
        (r#"replace (strings.Repeat 99999 "a") "" (strings.Repeat 99999 "b")"#, "en"),
    ] {
        assert!(evaluate(call, language, "").is_err_and(|error| !error.is_catchable()), "{call}");
    }
}

#[test]
fn a_layout_without_names_works_in_any_language() {
    assert_eq!(evaluate(r#"time.Format "2006-01" $t"#, "yo", "").unwrap(), "string 2023-01");
}

#[test]
fn a_shuffled_list_keeps_its_type_and_items() {
    assert_eq!(evaluate("shuffle $ss | sort", "en", "").unwrap(), "[]string [a b c]");
}

#[test]
fn the_first_tag_that_hugo_knows_counts() {
    assert_eq!(super::locale_tag(&["zh-CN", "zh", "en"]), "zh");
    assert_eq!(super::locale_tag(&["", "pt_BR"]), "pt-br");
    assert_eq!(super::locale_tag(&["zh-tw"]), "en");
}

#[test]
fn an_api_description_follows_its_references() {
    let api = r##"(openapi3.Unmarshal `{
        "paths": {"/a": {"get": {"operationId": "list", "responses": {"200": {"$ref": "#/r"}}}}},
        "r": {"description": "Fine"},
        "components": {"schemas": {
            "Tree": {"type": "array", "items": {"$ref": "#/components/schemas/Tree"}},
            "Loop": {"$ref": "#/components/schemas/Loop"},
            "Far": {"$ref": "other.json#/a"}}}}`)"##;
    let ask = |call: &str| evaluate(&call.replace("API", api), "en", "");
    for (call, answer) in [
        (r#"(index API.Paths.Map "/a").Operations.GET.OperationID"#, "string list"),
        (
            r#"(index (index API.Paths.Map "/a").Get.Responses.Map "200").Value.Description"#,
            "string Fine",
        ),
        ("API.Components.Schemas.Tree.Value.Items.Value.Type.Slice", "[]string [array]"),
        ("API.Components.Schemas.Tree.Value.Items.Ref", "string #/components/schemas/Tree"),
    ] {
        assert_eq!(ask(call).unwrap(), answer);
    }
    assert!(ask("API.Components.Schemas.Loop.Value").unwrap_err().is_catchable());
    assert!(!ask("API.Components.Schemas.Far.Value").unwrap_err().is_catchable());
}
