//! The methods of a resource that is a picture, and the functions that make or measure one.

use std::sync::Arc;

use super::super::functions::xxhash64;
use super::super::scope::Scope;
use super::super::template::{Env, FunctionTable, Map, Result, TemplateError, Value, exactly};
use super::body::{Body, Content};
use super::resource::{Labels, Resource};
use super::{filters, key, media, once, option, photo_data};
use crate::front_matter::Node;
use crate::generate::images::{self, Cache, Filter, Format, Settings, Spec};
use crate::source::paths;

pub const FUNCTIONS: FunctionTable = &[
    ("images.Config", config),
    ("imageConfig", config),
    ("images.Filter", filter),
    ("images.QR", qr_code),
    ("reflect.IsImageResource", is_image),
    ("reflect.IsImageResourceProcessable", is_processable),
    ("reflect.IsImageResourceWithMeta", has_meta),
];

pub fn method(
    scope: &Scope,
    resource: &Resource,
    name: &str,
    arguments: &[Value],
) -> Result<Option<Value>> {
    let body = || readable(scope, resource);
    Ok(Some(match name {
        "Width" => i64::from(body()?.picture()?.size().width).into(),
        "Height" => i64::from(body()?.picture()?.size().height).into(),
        "Resize" | "Fit" | "Fill" | "Crop" | "Process" => {
            let [spec] = exactly(arguments)?;
            let action = if name == "Process" { "" } else { name };
            let spec = Spec::parse(&format!("{action} {}", spec.to_text()?), settings(scope)?)?;
            process(scope, resource, "spec", vec![Filter::Process(spec)])?
        }
        "Filter" => process(scope, resource, "filters", filters::list(arguments)?)?,
        "Colors" => photo_data::colors(scope, &*body()?)?,
        "Exif" => photo_data::exif(scope, &*body()?)?,
        "Meta" => photo_data::meta(scope, &*body()?)?,
        _ => return Ok(None),
    }))
}

pub fn settings(scope: &Scope) -> Result<&Settings> {
    let read = || {
        let imaging = scope.state.project.settings(0).get("imaging");
        Ok(Settings::new(imaging.unwrap_or(&Node::default()))?)
    };
    scope.state.resources.imaging.get_or_init(read).as_ref().map_err(TemplateError::clone)
}

pub fn cache(scope: &Scope) -> &Arc<Cache> {
    let folder = scope.state.tools.cache.as_deref();
    scope.state.resources.picture_cache.get_or_init(|| Arc::new(Cache::new(folder)))
}

/// The format that its media type names, which need not be that of its content.
fn format_of(body: &Body) -> Option<Format> {
    if body.media_type.main_type != "image" {
        return None;
    }
    Format::of_extension(&body.media_type.sub_type)
}

/// The file of a resource that is a picture made of pixels.
pub fn readable(scope: &Scope, resource: &Resource) -> Result<Arc<Body>> {
    let body = resource.body(scope)?;
    if format_of(&body).is_none() {
        return Err(TemplateError::new(format!(
            "{} is {}, which has no pixels; check with reflect.IsImageResourceProcessable",
            resource.labels.name, body.media_type.name
        )));
    }
    Ok(body)
}

/// `way` tells a spec that is given alone from the same one in a filter, as Hugo writes two files.
fn process(scope: &Scope, resource: &Resource, way: &str, filters: Vec<Filter>) -> Result<Value> {
    let source = readable(scope, resource)?;
    let picture = source.picture()?;
    let format = format_of(&source).unwrap_or(picture.format());
    if format == Format::Heif {
        return Err(TemplateError::new(format!("{} cannot be processed", resource.labels.name)));
    }
    let blame = |error| source.blame(error);
    let picture = picture.filtered(filters, format, settings(scope)?).map_err(blame)?;
    let stem = paths::without_extension(&source.picture_path);
    let extension = if picture.format() == format {
        source.picture_path[stem.len()..].to_owned()
    } else {
        format!(".{}", picture.format().extension())
    };
    let hash = key(&(way.as_bytes(), picture.hash().map_err(blame)?)) as u64;
    let path = format!("{stem}_hu_{hash:016x}{extension}");
    let key = key(&("picture", &path));
    let body = once(scope, key, || {
        let media_type = media::of_format(scope, picture.format());
        let content = Content::Picture(Arc::new(picture), Arc::clone(cache(scope)));
        let mut body = Body::of_type(&path, media_type, content);
        body.picture_path = format!("{stem}{extension}");
        Ok(body)
    })?;
    let Labels { own_name, params, .. } = &*resource.labels;
    let labels = Labels { params: params.clone(), ..Labels::new(own_name) };
    Ok(Value::object(Resource::labelled(key, Arc::new(labels), body)))
}

fn filter(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let [filters @ .., resource] = arguments else {
        return Err(TemplateError::new("it takes filters and a picture"));
    };
    process(Scope::of(env)?, Resource::of(resource)?, "filters", filters::list(filters)?)
}

fn config(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    let [path] = exactly(arguments)?;
    let size = Body::of_site_file(scope, &path.to_text()?)?.picture()?.size();
    let sides = [("Width", size.width), ("Height", size.height)];
    Ok(Value::map(Map::ANY, sides.map(|(name, side)| (name, i64::from(side).into()))))
}

fn qr_code(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    let scope = Scope::of(env)?;
    let (text, options) = match arguments {
        [text] => (text.to_text()?, &Value::Nil),
        [text, options] => (text.to_text()?, options),
        _ => return Err(TemplateError::new("it takes a text, and perhaps a map of options")),
    };
    let level = option(options, "level").map_or(Ok("medium".into()), Value::to_text)?;
    let scale = option(options, "scale").map_or(Ok(4), Value::to_int)?;
    let folder = option(options, "targetDir").map_or(Ok("".into()), Value::to_text)?;
    let key = key(&("qr", &text, &level, scale, &folder));
    let body = once(scope, key, || {
        let bytes = images::qr_code(&text, &level, scale.try_into().unwrap_or(0))?;
        let path = format!("{folder}/qr_{:x}.png", qr_hash(&text, &level, scale, &folder));
        Ok(Body::new(scope, &path, Content::Bytes(bytes.into())))
    })?;
    Ok(Value::object(Resource::new(key, body)))
}

/// The hash that Hugo puts into the file's name, so that printed or linked addresses stay valid.
fn qr_hash(text: &str, level: &str, scale: i64, folder: &str) -> u64 {
    let of_text = |text: &str| xxhash64(text.as_bytes());
    let of_pair = |a: u64, b: u64| xxhash64([a.to_le_bytes(), b.to_le_bytes()].as_flattened());
    let fields = [
        ("Level", of_text(level)),
        ("Scale", xxhash64(&scale.to_le_bytes())),
        ("TargetDir", of_text(folder)),
    ];
    let options = fields.into_iter().fold(of_text(""), |hash, (name, value)| {
        xxhash64(&(hash ^ of_pair(of_text(name), value)).to_le_bytes())
    });
    of_pair(of_pair(0, of_text(text)), options)
}

/// Whether the argument is a resource whose file passes `test`.
fn check(env: &dyn Env, arguments: &[Value], test: fn(&Body) -> bool) -> Result<Value> {
    let [value] = exactly(arguments)?;
    let Some(resource) = value.downcast::<Resource>() else { return Ok(false.into()) };
    Ok(test(&*resource.body(Scope::of(env)?)?).into())
}

fn is_image(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check(env, arguments, |body| body.media_type.main_type == "image")
}

fn is_processable(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check(env, arguments, |body| format_of(body).is_some_and(|format| format != Format::Heif))
}

fn has_meta(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    check(env, arguments, |body| format_of(body).is_some())
}
