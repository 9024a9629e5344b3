//! The limits that end a runaway template with an error instead of a hang or a crash.

use super::Outcome;

const DEPTH_LIMIT: usize = 200;
const STEP_LIMIT: usize = 20_000_000;
const TEXT_LIMIT: usize = 256 << 20;

/// What the rendering of one file has used.
#[derive(Debug, Default)]
pub struct Budget {
    depth: usize,
    steps: usize,
}

impl Budget {
    pub fn spend(&mut self, steps: usize) -> Outcome<()> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > STEP_LIMIT {
            let millions = STEP_LIMIT / 1_000_000;
            return Err(format!("rendering takes over {millions} million steps; check the loops"));
        }
        Ok(())
    }

    /// Enters a block or an included file.
    pub fn enter(&mut self) -> Outcome<()> {
        if self.depth == DEPTH_LIMIT {
            return Err(format!(
                "includes and blocks nest more than {DEPTH_LIMIT} deep; \
                 check for a file that always includes itself"
            ));
        }
        self.spend(1)?;
        self.depth += 1;
        Ok(())
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    /// Refuses to make a text of this many bytes if it is out of all proportion.
    pub fn allow_text(length: usize) -> Outcome<()> {
        if length > TEXT_LIMIT {
            return Err(format!("the text grows past {} MB; check the loops", TEXT_LIMIT >> 20));
        }
        Ok(())
    }
}
