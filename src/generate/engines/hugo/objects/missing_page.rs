//! What `GetPage` gives when there is no such page.

use super::super::template::{Env, List, Object, Result, Value};
use super::{no_pages, params};

/// It is false, but unlike nil it answers a page's methods, with empty values.
pub struct MissingPage;

impl Object for MissingPage {
    fn type_name(&self) -> &'static str {
        "*page.nopPage"
    }

    fn call(&self, _: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        Ok(Some(match name {
            "Title" | "LinkTitle" | "Name" | "Description" | "Kind" | "Type" | "Layout"
            | "Section" | "Path" | "Slug" | "BundleType" | "Lang" | "Permalink"
            | "RelPermalink" | "Content" | "Plain" | "RawContent" | "TranslationKey"
            | "ResourceType" | "SectionsPath" | "Ref" | "RelRef" => "".into(),
            "Summary"
            | "ContentWithoutSummary"
            | "TableOfContents"
            | "Render"
            | "RenderString"
            | "RenderShortcodes" => Value::html(""),
            "IsHome" | "IsNode" | "IsBranch" | "IsPage" | "IsSection" | "IsTranslated"
            | "Draft" | "Truncated" | "IsAncestor" | "IsDescendant" | "InSection" | "Eq"
            | "HasShortcode" | "HasMenuCurrent" | "IsMenuCurrent" => false.into(),
            "Weight" | "WordCount" | "FuzzyWordCount" | "ReadingTime" | "Len" => Value::Int(0),
            "Date" | "Lastmod" | "PublishDate" | "ExpiryDate" => Value::zero_time(),
            "Pages"
            | "RegularPages"
            | "RegularPagesRecursive"
            | "Sections"
            | "Ancestors"
            | "Translations"
            | "AllTranslations"
            | "GetTerms"
            | "Rotate" => no_pages(),
            "Aliases" | "Keywords" | "PlainWords" | "SectionsEntries" => {
                Value::list(List::STRINGS, [])
            }
            "Resources" => Value::list(List::RESOURCES, []),
            "OutputFormats" | "AlternativeOutputFormats" => Value::list("page.OutputFormats", []),
            "Params" => params::empty(),
            "Page" => Value::object(Self),
            "Parent" | "CurrentSection" | "FirstSection" | "Next" | "Prev" | "NextInSection"
            | "PrevInSection" | "File" | "Site" | "Sites" | "Language" | "Data" | "Param"
            | "GetPage" | "GitInfo" | "Store" | "Scratch" | "Paginator" | "Paginate"
            | "Fragments" | "HeadingsFiltered" | "Menus" => Value::Nil,
            _ => return Ok(None),
        }))
    }

    fn text(&self) -> Option<String> {
        Some("nopPage".to_owned())
    }

    fn is_true(&self) -> bool {
        false
    }

    fn identity(&self) -> Option<(&'static str, u64)> {
        Some(("missing page", 0))
    }
}
