//! The front-matter keys that more than one dialect knows.

use crate::model::Field;
use crate::model::FieldKind::{Choice, Date, Flag, List, Number, Text};

pub const COMMON: &[Field] = &[
    Field::new("title", Text, "The page's heading, and its name in lists"),
    Field::new("description", Text, "One sentence for search results and link previews"),
    Field::new("date", Date, "When the page was written, such as 2026-04-12"),
    Field::new("lastmod", Date, "When the page last changed"),
    Field::new("draft", Flag, "A draft is left out of the build"),
    Field::new("aliases", List, "Old URLs that redirect here"),
    Field::new("layout", Text, "A template to use in place of the usual one"),
];

pub const PLACEMENT: &[Field] = &[
    Field::new("slug", Text, "The last part of the URL, in place of the file's name"),
    Field::new("url", Text, "The whole URL, in place of the file's path"),
    Field::new("weight", Number, "Its place among its siblings; lighter comes first"),
    Field::new("linkTitle", Text, "A shorter title for the navigation"),
    Field::new("publishDate", Date, "The page is left out until this date"),
    Field::new("expiryDate", Date, "The page is left out from this date on"),
];

pub const NAVIGATION: &[Field] = &[
    Field::param("hidden", Flag, "Keep the page out of the navigation; it is still published"),
    Field::param(
        "ordersectionsby",
        Choice(&[
            "weight",
            "title",
            "linktitle",
            "modifieddate",
            "expirydate",
            "publishdate",
            "date",
            "length",
            "default",
        ]),
        "What orders the pages below this one in the navigation",
    ),
    Field::param("alwaysopen", Flag, "Show the pages below this one even from elsewhere"),
    Field::param("collapsibleMenu", Flag, "Let the reader fold the pages below this one"),
    Field::param("menuPre", Text, "HTML before the title in the navigation"),
    Field::param("menuPost", Text, "HTML after the title in the navigation"),
    Field::param("menuTitle", Text, "A heading above the menu that starts at this page"),
    Field::param("menuPageRef", Text, "Make its navigation entry lead to this other page"),
    Field::param("menuUrl", Text, "Make its navigation entry lead to this address"),
    Field::param("headingPre", Text, "HTML before the page's heading"),
    Field::param("headingPost", Text, "HTML after the page's heading"),
    Field::param("disableToc", Flag, "Leave out the contents list"),
    Field::param("disableBreadcrumb", Flag, "Leave out the trail of parent pages"),
    Field::param("disableNextPrev", Flag, "Leave out the links to the previous and next page"),
];
