//! Partial decorators. Each `with partial` offers its body, and a partial that has `inner` takes it.

use std::cell::RefCell;
use std::sync::Arc;

use super::program::{Program, Unit};
use super::{Env, Result, Value, evaluator};

thread_local! {
    /// The offers of the `with partial` calls that are under way. A file is made on one thread.
    static OFFERS: RefCell<Vec<Body>> = const { RefCell::new(Vec::new()) };
}

struct Body {
    program: Arc<Program>,
    block: Unit,
    /// The dot at the `with`.
    dot: Value,
    is_taken: bool,
}

/// The offer stands until this is dropped.
pub struct Offer(());

impl Offer {
    pub fn new(program: &Arc<Program>, block: &Unit, dot: &Value) -> Self {
        let program = Arc::clone(program);
        let body = Body { program, block: block.clone(), dot: dot.clone(), is_taken: false };
        OFFERS.with_borrow_mut(|offers| offers.push(body));
        Self(())
    }

    pub fn is_taken(&self) -> bool {
        OFFERS.with_borrow(|offers| offers.last().is_some_and(|body| body.is_taken))
    }
}

impl Drop for Offer {
    fn drop(&mut self) {
        OFFERS.with_borrow_mut(Vec::pop);
    }
}

/// Takes the latest offer. A decorator does so even if it never reaches its `inner`.
pub fn take_offer() {
    OFFERS.with_borrow_mut(|offers| {
        if let Some(body) = offers.last_mut() {
            body.is_taken = true;
        }
    });
}

/// The function `inner`.
pub fn inner(env: &dyn Env, arguments: &[Value]) -> Result<Value> {
    // The body is off the stack while it runs, so that it cannot reach itself.
    let Some(body) = OFFERS.with_borrow_mut(Vec::pop) else { return Ok("".into()) };
    let dot = arguments.first().unwrap_or(&body.dot);
    let mut out = String::new();
    let result = evaluator::run(env, &body.program, &body.block, dot, &mut out);
    let is_html = body.program.is_html;
    OFFERS.with_borrow_mut(|offers| offers.push(body));
    Ok(result?.unwrap_or_else(|| if is_html { Value::html(out) } else { out.into() }))
}
