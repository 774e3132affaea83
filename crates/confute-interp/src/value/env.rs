//! The variables of one frame.

use super::{Shared, Value};

#[derive(Clone, Default)]
pub struct Env {
    newest: Option<Shared<Local>>,
    captured: Option<Shared<Vec<Value>>>,
}

struct Local {
    value: Value,
    older: Option<Shared<Local>>,
}

impl Env {
    /// A frame with no locals.
    pub fn capturing(values: Vec<Value>) -> Env {
        let bytes = size_of_val(&values[..]);
        Env {
            newest: None,
            captured: (bytes > 0).then(|| Shared::holding(values, bytes)),
        }
    }

    #[must_use]
    pub fn with(self, value: Value) -> Env {
        Env {
            newest: Some(Shared::new(Local {
                value,
                older: self.newest,
            })),
            captured: self.captured,
        }
    }

    /// Newest first.
    pub fn locals(&self) -> impl Iterator<Item = &Value> {
        std::iter::successors(self.newest.as_deref(), |local| local.older.as_deref())
            .map(|local| &local.value)
    }

    pub fn captured(&self) -> &[Value] {
        self.captured.as_deref().map_or(&[], Vec::as_slice)
    }

    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.captured().iter().chain(self.locals())
    }
}
