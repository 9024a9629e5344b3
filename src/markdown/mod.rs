//! Headings, links and shortcodes with their ranges.
