//! Joining a definition with those that it calls, and choosing the escaping of each value.

use std::mem;
use std::sync::Arc;

use foldhash::HashMap;

use super::escape::{self, Context, Escaping};
use super::program::{Arm, Decorated, Program, Step, Unit};
use super::syntax::{Branch, Expression, Node, Slot, Tree};
use super::{Definition, Mode, Result, TemplateError};

const DEPTH_LIMIT: usize = 300;

/// A body is linked again for each context that it can start in, so the work needs a bound.
const WORK_LIMIT: usize = 50_000_000;

pub fn link(
    entry: &Definition,
    find: &dyn Fn(&str) -> Option<Definition>,
    mode: Mode,
) -> Result<Program> {
    let is_html = mode == Mode::Html;
    let mut linker = Linker {
        find,
        tree: Arc::clone(&entry.0),
        context: Context::start(is_html),
        is_html,
        units: Vec::new(),
        linked: HashMap::default(),
        jumps: Jumps::default(),
        depth: 0,
        work: 0,
    };
    linker.unit(&entry.0)?;
    let file = &entry.0.file;
    linker.context.check_end().map_err(|it| it.at(file, file.text.trim_end().len()))?;
    let calls_inner = linker.units.iter().any(|unit| unit.tree.facts.calls_inner);
    Ok(Program { units: linker.units, is_html, calls_inner })
}

struct Linker<'a> {
    find: &'a dyn Fn(&str) -> Option<Definition>,
    tree: Arc<Tree>,
    context: Context,
    is_html: bool,
    units: Vec<Unit>,
    /// The unit of a template for the context that it starts in, and the context that it ends in.
    linked: HashMap<(Arc<str>, Context), (usize, Context)>,
    jumps: Jumps,
    depth: usize,
    work: usize,
}

/// The contexts at each `break` and `continue` of the innermost `range`.
type Jumps = Vec<Context>;

impl Linker<'_> {
    fn place(&self, offset: usize) -> impl Fn(TemplateError) -> TemplateError + use<> {
        let tree = Arc::clone(&self.tree);
        move |error| error.at(&tree.file, offset)
    }

    fn unit(&mut self, tree: &Arc<Tree>) -> Result<()> {
        let index = self.units.len();
        self.units.push(Unit { tree: Arc::clone(tree), steps: Arc::default() });
        let outer = mem::replace(&mut self.tree, Arc::clone(tree));
        let steps = self.steps(&tree.nodes);
        self.tree = outer;
        self.units[index].steps = steps?.into();
        Ok(())
    }

    fn steps(&mut self, nodes: &[Node]) -> Result<Vec<Step>> {
        if self.depth > DEPTH_LIMIT || self.work > WORK_LIMIT {
            let error = TemplateError::limit("the blocks and templates here nest too deeply");
            return Err(error.at(&self.tree.file, 0));
        }
        self.depth += 1;
        let mut steps = Vec::with_capacity(nodes.len());
        for node in nodes {
            // An action counts as much as a line of text.
            self.work += if let Node::Text(text, _) = node { text.len() } else { 32 };
            match (self.step(node)?, steps.last_mut()) {
                (Step::Text(text), Some(Step::Text(earlier))) => earlier.push_str(&text),
                (step, _) => steps.push(step),
            }
            if self.context.is_unreachable() {
                break;
            }
        }
        self.depth -= 1;
        Ok(steps)
    }

    fn step(&mut self, node: &Node) -> Result<Step> {
        Ok(match node {
            Node::Text(text, offset) => {
                Step::Text(escape::rewrite(&mut self.context, text).map_err(self.place(*offset))?)
            }
            Node::Print(value, offset) => self.print(value, *offset)?,
            Node::Evaluate(value) => Step::Evaluate(Arc::clone(value)),
            Node::Choice { binds_dot, branches, otherwise } => {
                self.choice(*binds_dot, branches, otherwise)?
            }
            Node::Range { slots, branch, otherwise } => self.range(slots, branch, otherwise)?,
            Node::Defer(Branch { value, body, offset }) => Step::Defer {
                options: Arc::clone(value),
                block: self.block(body)?,
                offset: *offset,
            },
            Node::Template { name, dot, offset } => self.template(name, dot, *offset)?,
            Node::Return(value) => Step::Return(value.clone()),
            Node::Break | Node::Continue => {
                self.jumps.push(mem::replace(&mut self.context, Context::unreachable()));
                if matches!(node, Node::Break) { Step::Break } else { Step::Continue }
            }
        })
    }

    fn print(&mut self, value: &Arc<Expression>, offset: usize) -> Result<Step> {
        let mut escaping = Escaping::choose(&mut self.context).map_err(self.place(offset))?;
        if let Expression::Call { name, arguments, .. } = &**value
            && let Some(argument) = arguments.single()
            && escaping.adopt(name)
        {
            return Ok(Step::Print { value: Arc::new(argument.clone()), escaping, offset });
        }
        Ok(Step::Print { value: Arc::clone(value), escaping, offset })
    }

    fn arm(&mut self, branch: &Branch) -> Result<Arm> {
        let body = self.steps(&branch.body)?.into();
        Ok(Arm { value: Arc::clone(&branch.value), body, decorated: None, offset: branch.offset })
    }

    /// Links a body that runs apart from what surrounds it.
    fn block(&mut self, nodes: &[Node]) -> Result<Unit> {
        let context = mem::replace(&mut self.context, Context::start(self.is_html));
        let jumps = mem::take(&mut self.jumps);
        let depth = self.depth;
        let steps = self.steps(nodes);
        self.context = context;
        self.jumps = jumps;
        self.depth = depth;
        Ok(Unit { tree: Arc::clone(&self.tree), steps: steps?.into() })
    }

    /// Prepares the body of a `with partial`, which stands at `start`, for a decorator.
    fn decorated(&mut self, branch: &Branch, arm: &Arm, start: &Context) -> Option<Decorated> {
        let escaping = Escaping::choose(&mut start.clone()).ok()?;
        let block = if *start == Context::start(self.is_html) {
            Unit { tree: Arc::clone(&self.tree), steps: Arc::clone(&arm.body) }
        } else {
            // A body that makes sense only where it stands is not meant for a decorator.
            self.block(&branch.body).ok()?
        };
        Some(Decorated { block, escaping })
    }

    fn choice(&mut self, binds_dot: bool, branches: &[Branch], otherwise: &[Node]) -> Result<Step> {
        let start = self.context.clone();
        let mut arms = Vec::with_capacity(branches.len());
        let mut ends = Vec::with_capacity(branches.len());
        for branch in branches {
            let mut arm = self.arm(branch)?;
            ends.push(mem::replace(&mut self.context, start.clone()));
            if binds_dot && branch.value.calls_partial() {
                arm.decorated = self.decorated(branch, &arm, &start).map(Box::new);
            }
            arms.push(arm);
        }
        let otherwise = self.steps(otherwise)?;
        for (end, branch) in ends.iter().zip(branches).rev() {
            self.context = end.join(&self.context).map_err(self.place(branch.offset))?;
        }
        Ok(Step::Choice { binds_dot, arms, otherwise })
    }

    fn range(&mut self, slots: &[Slot], branch: &Branch, otherwise: &[Node]) -> Result<Step> {
        let place = self.place(branch.offset);
        let start = self.context.clone();
        let arm = self.iteration(branch)?;
        let mut end = self.context.clone();
        if end != start {
            // The second iteration starts where the first one ends.
            self.iteration(branch)?;
            end = end.join(&self.context).map_err(&place)?;
        }
        self.context = start;
        let otherwise = self.steps(otherwise)?;
        self.context = end.join(&self.context).map_err(&place)?;
        Ok(Step::Range { slots: slots.to_vec(), arm, otherwise })
    }

    fn iteration(&mut self, branch: &Branch) -> Result<Arm> {
        let outer = mem::take(&mut self.jumps);
        let arm = self.arm(branch)?;
        for jump in mem::replace(&mut self.jumps, outer) {
            self.context = self.context.join(&jump).map_err(self.place(branch.offset))?;
        }
        Ok(arm)
    }

    fn template(&mut self, name: &Arc<str>, dot: &Arc<Expression>, offset: usize) -> Result<Step> {
        let key = (Arc::clone(name), self.context.clone());
        if let Some((unit, end)) = self.linked.get(&key) {
            self.context = end.clone();
            return Ok(Step::Template { unit: *unit, dot: Arc::clone(dot), offset });
        }
        let Some(definition) = (self.find)(name) else {
            let message = format!("there is no template `{name}`");
            if self.is_html {
                return Err(TemplateError::new(message).at(&self.tree.file, offset));
            }
            return Ok(Step::Evaluate(Arc::new(Expression::Mistake(message, offset))));
        };
        // Where a template calls itself, it is taken to end in the context that it starts in.
        let unit = self.units.len();
        self.linked.insert(key.clone(), (unit, self.context.clone()));
        if let Err(error) = self.unit(&definition.0) {
            self.linked.remove(&key);
            return Err(error);
        }
        self.linked.insert(key, (unit, self.context.clone()));
        Ok(Step::Template { unit, dot: Arc::clone(dot), offset })
    }
}
