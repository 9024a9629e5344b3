//! The titles that Hugo generates for sections, taxonomies and terms.

use crate::front_matter::Node;
use crate::model::plural::plural;
use crate::model::title_case::title_case;

pub struct Titles {
    pluralize: bool,
    /// `none` if titles are not capitalised.
    style: String,
}

impl Titles {
    pub fn read(settings: &Node) -> Self {
        let style = settings.text_at("titleCaseStyle").unwrap_or_default().to_lowercase();
        Self {
            pluralize: settings.flag_at("pluralizeListTitles") != Some(false),
            style: if settings.flag_at("capitalizeListTitles") == Some(false) {
                "none".into()
            } else {
                style
            },
        }
    }

    pub fn of_section(&self, name: &str) -> String {
        self.capitalize(&if self.pluralize { plural(name) } else { name.to_owned() })
    }

    pub fn capitalize(&self, text: &str) -> String {
        title_case(text, &self.style)
    }
}
