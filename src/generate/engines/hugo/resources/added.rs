//! The resources that content adapters add to a page.

use std::sync::Arc;

use super::super::project::MediaType;
use super::super::scope::Scope;
use super::super::template::Result;
use super::body::{Body, Content, bytes_of};
use super::resource::{Labels, Resource};
use super::{bundle, key, once};
use crate::model::PageId;
use crate::source::paths;

/// Text becomes a file below the page. A resource keeps its own address.
pub fn resources(scope: &Scope, page: PageId) -> Result<Vec<Resource>> {
    let project = &scope.state.project;
    let mut resources = Vec::new();
    for added in project.added_resources(page) {
        let mut labels = Labels::new(added.name.as_deref().unwrap_or(&added.path));
        labels.plain_name = added.path.to_lowercase().into();
        if let Some(title) = &added.title {
            labels.title = title.as_str().into();
        }
        if !added.params.is_nil() {
            labels.params = added.params.clone();
        }
        if let Some(resource) = added.content.downcast::<Resource>() {
            resources.push(resource.relabelled(labels));
            continue;
        }
        let path = paths::join(bundle::output_folder(scope.state.pages.get(page)), &added.path);
        let key = key(&("added", &path));
        let body = once(scope, key, || {
            let mut body = Body::new(scope, &path, Content::Bytes(bytes_of(&added.content)?));
            if let Some(name) = &added.media_type {
                let known = project.media_type_named(name).cloned();
                body.media_type =
                    known.unwrap_or_else(|| Arc::new(MediaType::new(name, Vec::new())));
            }
            Ok(body)
        })?;
        resources.push(Resource::labelled(key, Arc::new(labels), body));
    }
    Ok(resources)
}

/// Publishes those of `scope.page`, as a bundle's files are, whether or not a template uses them.
pub fn publish_added(scope: &Scope) -> Result<()> {
    if scope.state.pages.keys(scope.page).flag("build.publishResources") == Some(false) {
        return Ok(());
    }
    for resource in resources(scope, scope.page)? {
        resource.body(scope)?.publish(scope)?;
    }
    Ok(())
}
