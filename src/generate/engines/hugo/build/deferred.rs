//! What is filled in once every page has been rendered: `templates.Defer` and `resources.PostProcess`.

use std::sync::Arc;

use foldhash::HashMap;

use super::super::resources;
use super::super::scope::{DEFERRED_PREFIX, Scope};
use super::super::state::State;
use super::super::template::{Result, TemplateError};
use super::super::trace::{DeferredBlock, Trace};
use super::render::name_page;
use super::{urls, workers};

const PLACEHOLDER_LENGTH: usize = DEFERRED_PREFIX.len() + 16;

/// The output of each deferred block, by its placeholder.
pub struct Outputs(HashMap<String, String>);

impl Outputs {
    /// Runs the blocks that `traces` have deferred, and gives the traces of that too.
    pub fn run(
        state: &Arc<State>,
        traces: &[&Arc<Trace>],
    ) -> crate::source::Result<(Self, Vec<Arc<Trace>>)> {
        let mut seen = foldhash::HashSet::default();
        let blocks = traces.iter().flat_map(|trace| &trace.deferred);
        let blocks: Vec<&Arc<DeferredBlock>> =
            blocks.filter(|it| seen.insert(&it.placeholder)).collect();
        let results = workers::map(&blocks, |deferred| {
            let scope = Scope::new(state, deferred.page, deferred.format);
            let mut text = String::new();
            let (result, trace) =
                scope.traced(|| deferred.block.execute(&scope, &deferred.dot, &mut text));
            result.map_err(|error| name_page(&scope, error))?;
            if !trace.deferred.is_empty() {
                let error = TemplateError::unsupported("`templates.Defer` inside another");
                return Err(name_page(&scope, error).into());
            }
            Ok(((deferred.placeholder.clone(), text), Arc::new(trace)))
        })?;
        let (outputs, traces) = results.into_iter().unzip();
        Ok((Self(outputs), traces))
    }

    /// The text of the file at `path` with everything filled in.
    pub fn fill(&self, scope: &Scope, path: &str, text: &Arc<str>) -> Result<Arc<str>> {
        let mut text = Arc::clone(text);
        if !self.0.is_empty() && text.contains(DEFERRED_PREFIX) {
            let mut out = String::with_capacity(text.len());
            let mut copied = 0;
            for (at, _) in text.match_indices(DEFERRED_PREFIX) {
                if let Some(output) =
                    text.get(at..at + PLACEHOLDER_LENGTH).and_then(|it| self.0.get(it))
                {
                    out.extend([&text[copied..at], &urls::rewrite(scope, path, output.clone())]);
                    copied = at + PLACEHOLDER_LENGTH;
                }
            }
            text = (out + &text[copied..]).into();
        }
        Ok(resources::post_process(scope, &text)?.map_or(text, Arc::from))
    }
}
