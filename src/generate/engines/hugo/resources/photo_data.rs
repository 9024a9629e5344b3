//! A picture's `.Colors`, `.Exif` and `.Meta`.

use std::sync::OnceLock;

use regex::{Regex, RegexBuilder};

use super::super::scope::Scope;
use super::super::template::{Env, Map, Object, Result, TemplateError, Value};
use super::body::Body;
use super::lists::Pattern;
use super::pictures;
use crate::front_matter::Node;
use crate::generate::images::{Color, Metadata, Tag};

/// The technical fields, which are left out unless the settings choose the fields.
const EXCLUDED: &str = "GPS|Exif|Exposure[MPB]|Contrast|Resolution|Sharp|JPEG|Metering|Sensing|\
                        Saturation|ColorSpace|Flash|WhiteBalance";
const TAGS: &str = "meta.Tags";

/// The expressions that choose the fields.
#[derive(Default)]
pub struct FieldFilters {
    technical: OnceLock<Result<Regex>>,
    included: OnceLock<Result<Regex>>,
    excluded: OnceLock<Result<Regex>>,
}

/// What `.Exif` or `.Meta` gives.
struct Info {
    type_name: &'static str,
    fields: Map,
    /// The kinds of metadata that the file has, the settings ask for, and Deckle cannot read.
    unread: Vec<&'static str>,
}

struct Ratio(i64, i64);

pub fn colors(scope: &Scope, body: &Body) -> Result<Value> {
    let picture = body.picture()?;
    let colors = picture.colors(pictures::cache(scope)).map_err(|error| body.blame(error))?;
    Ok(Value::list("[]images.Color", colors.iter().copied().map(Value::object)))
}

pub fn exif(scope: &Scope, body: &Body) -> Result<Value> {
    let picture = body.picture()?;
    let metadata = picture.metadata()?;
    let settings = scope.state.project.settings(0);
    let filters = &scope.state.resources.field_filters;
    let expression = |cell, key: &str| {
        let text = settings.text_at(&format!("imaging.exif.{key}")).filter(|it| !it.is_empty());
        text.map(|text| compiled(cell, &text)).transpose()
    };
    let included = expression(&filters.included, "includeFields")?;
    let mut excluded = expression(&filters.excluded, "excludeFields")?;
    if included.is_none() && excluded.is_none() {
        excluded = Some(compiled(&filters.technical, EXCLUDED)?);
    }
    let is_wanted = |name: &str| {
        included.is_none_or(|it| it.is_match(name)) && !excluded.is_some_and(|it| it.is_match(name))
    };
    let mut fields = date_and_place(scope, metadata);
    if settings.flag_at("imaging.exif.disableDate") == Some(true) {
        fields.push(("Date", Value::zero_time()));
    }
    if settings.flag_at("imaging.exif.disableLatLong") == Some(true) {
        fields.extend([("Lat", 0.0.into()), ("Long", 0.0.into())]);
    }
    fields.push(("Tags", tags(metadata, is_wanted)));
    Ok(Info::value("*meta.ExifInfo", fields, Vec::new()))
}

pub fn meta(scope: &Scope, body: &Body) -> Result<Value> {
    let picture = body.picture()?;
    let metadata = picture.metadata()?;
    let settings = scope.state.project.settings(0);
    let words = |key| settings.items_at(key).iter().filter_map(Node::text).collect::<Vec<_>>();
    let mut sources = words("imaging.meta.sources");
    if sources.is_empty() {
        sources = vec!["exif".into(), "iptc".into()];
    }
    let reads = |source: &str| sources.iter().any(|it| it.eq_ignore_ascii_case(source));
    let mut included = Vec::new();
    let mut excluded = Vec::new();
    for glob in words("imaging.meta.fields") {
        match glob.strip_prefix("! ") {
            Some(glob) => excluded.push(Pattern::new(scope, glob)?),
            None => included.push(Pattern::new(scope, &glob)?),
        }
    }
    let technical = compiled(&scope.state.resources.field_filters.technical, EXCLUDED)?;
    let is_wanted = |name: &str| {
        let any = |patterns: &[Pattern]| patterns.iter().any(|it| it.matches(name));
        match (included.is_empty(), excluded.is_empty()) {
            (true, true) => !technical.is_match(name),
            (is_open, _) => (is_open || any(&included)) && !any(&excluded),
        }
    };
    let mut fields = date_and_place(scope, metadata);
    fields.extend([
        ("Orientation", i64::from(metadata.orientation).into()),
        ("Exif", tags(metadata, |name| reads("exif") && is_wanted(name))),
        ("IPTC", Value::map::<&str>(TAGS, [])),
        ("XMP", Value::map::<&str>(TAGS, [])),
    ]);
    let kinds = [("IPTC", metadata.has_iptc), ("XMP", metadata.has_xmp)];
    let unread = kinds.into_iter().filter(|&(kind, is_there)| is_there && reads(kind));
    Ok(Info::value("*meta.MetaInfo", fields, unread.map(|(kind, _)| kind).collect()))
}

fn compiled<'a>(cell: &'a OnceLock<Result<Regex>>, text: &str) -> Result<&'a Regex> {
    let compile = || {
        let regex = RegexBuilder::new(text).case_insensitive(true).build();
        regex.map_err(|_| TemplateError::new(format!("{text} is not a regular expression")))
    };
    cell.get_or_init(compile).as_ref().map_err(TemplateError::clone)
}

/// A camera's clock counts as being in the time zone of the machine.
fn date_and_place(scope: &Scope, metadata: &Metadata) -> Vec<(&'static str, Value)> {
    let date = metadata.date().and_then(|text| {
        let time = jiff::civil::DateTime::strptime("%Y:%m:%d %H:%M:%S", text).ok()?;
        time.to_zoned_datetime(scope.locale().now.time_zone().clone()).ok()
    });
    vec![
        ("Date", date.map_or_else(Value::zero_time, Value::from)),
        ("Lat", metadata.latitude.into()),
        ("Long", metadata.longitude.into()),
    ]
}

fn tags(metadata: &Metadata, is_wanted: impl Fn(&str) -> bool) -> Value {
    let value = |tag: &Tag| match *tag {
        Tag::Text(ref text) => text.as_str().into(),
        Tag::Integer(number) => number.into(),
        Tag::Float(number) => number.into(),
        Tag::Ratio(numerator, denominator) => Value::object(Ratio(numerator, denominator)),
    };
    let wanted = metadata.tags.iter().filter(|(name, _)| is_wanted(name));
    Value::map(TAGS, wanted.map(|(name, tag)| (name.as_str(), value(tag))))
}

impl Info {
    /// Of two fields with one name, the later counts.
    fn value(
        type_name: &'static str,
        fields: Vec<(&str, Value)>,
        unread: Vec<&'static str>,
    ) -> Value {
        let entries = fields.into_iter().map(|(name, value)| (name.into(), value)).collect();
        Value::object(Self { type_name, fields: Map { type_name, entries }, unread })
    }
}

impl Object for Info {
    fn type_name(&self) -> &'static str {
        self.type_name
    }

    fn call(&self, _: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        if self.unread.contains(&name) {
            return Err(TemplateError::unsupported(format_args!("a picture's {name} fields")));
        }
        Ok(self.fields.get(name).cloned())
    }

    fn fields(&self) -> &'static [&'static str] {
        if self.fields.get("Tags").is_some() {
            &["Lat", "Long", "Date", "Tags"]
        } else {
            &["Lat", "Long", "Date", "Orientation", "Exif", "IPTC", "XMP"]
        }
    }
}

impl Object for Ratio {
    fn type_name(&self) -> &'static str {
        "*imagemeta.rat[uint32]"
    }

    fn call(&self, _: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        Ok(match name {
            "Num" => Some(self.0.into()),
            "Den" => Some(self.1.into()),
            "Float64" => Some((self.0 as f64 / self.1 as f64).into()),
            "String" => self.text().map(Value::from),
            _ => None,
        })
    }

    fn text(&self) -> Option<String> {
        Some(if self.1 == 1 { self.0.to_string() } else { format!("{}/{}", self.0, self.1) })
    }
}

impl Object for Color {
    fn type_name(&self) -> &'static str {
        "images.Color"
    }

    fn call(&self, _: &dyn Env, name: &str, _: &[Value]) -> Result<Option<Value>> {
        Ok(match name {
            "ColorHex" | "String" => Some(self.to_string().into()),
            "Luminance" => Some(self.luminance().into()),
            _ => None,
        })
    }

    fn text(&self) -> Option<String> {
        Some(self.to_string())
    }

    fn identity(&self) -> Option<(&'static str, u64)> {
        Some(("color", u32::from_be_bytes(self.0).into()))
    }
}
