//! A page's `.GitInfo`.

use super::super::scope::Scope;
use super::super::template::{Env, Object, Result, TemplateError, Value};
use crate::dialect::hugo::{Commit, Hugo};
use crate::model::PageId;
use crate::site::Site;

pub const LIST: &str = "gitmap.GitInfos";

/// One of the commits of a page's file.
struct GitInfo {
    page: PageId,
    /// How many of them are newer.
    age: usize,
}

fn commits(scope: &Scope, page: PageId) -> impl Iterator<Item = &Commit> {
    let site = &scope.state.site;
    let path = scope.state.pages.get(page).file.map(|file| site.files().path(file));
    let history = site.dialect::<Hugo>().and_then(Hugo::history);
    history.zip(path).into_iter().flat_map(|(history, path)| history.of(path))
}

pub fn of_page(scope: &Scope, page: PageId) -> Value {
    at_age(scope, page, 0)
}

fn at_age(scope: &Scope, page: PageId, age: usize) -> Value {
    commits(scope, page).nth(age).map(|_| Value::object(GitInfo { page, age })).into()
}

/// `.CodeOwners`, which is empty for a site without such a file.
pub fn code_owners(site: &Site) -> Result<Value> {
    let has_file = ["", "docs", ".github", ".gitlab"]
        .iter()
        .any(|folder| site.root().join(folder).join("CODEOWNERS").is_file());
    if has_file && site.dialect::<Hugo>().and_then(Hugo::history).is_some() {
        return Err(TemplateError::unsupported("`.CodeOwners`"));
    }
    Ok(Value::strings::<&str>([]))
}

impl Object for GitInfo {
    fn type_name(&self) -> &'static str {
        "*gitmap.GitInfo"
    }

    fn call(&self, env: &dyn Env, name: &str, _arguments: &[Value]) -> Result<Option<Value>> {
        let scope = Scope::of(env)?;
        let page = self.page;
        let Some(commit) = commits(scope, page).nth(self.age) else { return Ok(None) };
        Ok(Some(match name {
            "Hash" | "hash" => commit.hash.as_str().into(),
            "AbbreviatedHash" | "abbreviatedHash" => commit.short_hash.as_str().into(),
            "Subject" | "subject" => commit.subject.as_str().into(),
            "AuthorName" | "authorName" => commit.author_name.as_str().into(),
            "AuthorEmail" | "authorEmail" => commit.author_email.as_str().into(),
            "AuthorDate" | "authorDate" => commit.author_date.clone().into(),
            "CommitDate" | "commitDate" => commit.commit_date.clone().into(),
            "Body" | "body" => commit.body.as_str().into(),
            "Parent" => at_age(scope, page, self.age + 1),
            "Ancestors" => {
                let ages = self.age + 1..commits(scope, page).count();
                Value::list(LIST, ages.map(|age| Value::object(Self { page, age })))
            }
            _ => return Ok(None),
        }))
    }

    fn list_type(&self) -> Option<&'static str> {
        Some(LIST)
    }

    fn fields(&self) -> &'static [&'static str] {
        &[
            "hash",
            "abbreviatedHash",
            "subject",
            "authorName",
            "authorEmail",
            "authorDate",
            "commitDate",
            "body",
        ]
    }
}
