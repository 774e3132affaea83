//! Runs trials on the reference interpreter.

use crate::outcome::Outcome;
use confute_core::{Effects, FileId, Scalar, Snapshot};
use confute_elm::{Declaration, Elm, Source};
use confute_interp::{Goal, RunOptions};

pub struct Interpreter(Elm);

impl Interpreter {
    pub fn load(text: &str) -> Interpreter {
        let source = Source {
            file: FileId(0),
            text: text.into(),
            is_package: false,
        };
        let elm = Elm::load(&source, &mut |_, _| None);
        assert_eq!(elm.errors(), [], "{text}");
        Interpreter(elm)
    }

    /// The declarations that may fail by their text, and that the range analysis proves.
    pub fn proved_by_ranges(&self) -> Vec<String> {
        let is_proved = |it: &&Declaration| {
            !self.0.program()[it.statement].vouched && self.0.is_safe_by_ranges(it.statement)
        };
        let proved = self.0.declarations().iter().filter(is_proved);
        proved.map(|it| it.name.clone()).collect()
    }

    /// The expression must give a `String`.
    pub fn run(&mut self, expression: &str) -> Outcome {
        let statement = self.0.append_expression(FileId(1), expression);
        let goal = Goal::Value(statement.unwrap_or_else(|it| panic!("{expression}: {it:?}")));
        let program = self.0.program();
        let options = RunOptions {
            fuel: 1_000_000,
            ..RunOptions::default()
        };
        match confute_interp::run(program, &Effects::of(program), goal, &options) {
            // Surrogates are stored as characters of the last plane.
            confute_interp::Outcome::Finished(Snapshot::Scalar(Scalar::String(text))) => {
                let is_whole = text.chars().all(|it| it <= '\u{ffff}');
                if is_whole {
                    Outcome::Value(text.to_string())
                } else {
                    Outcome::Undecided
                }
            }
            confute_interp::Outcome::Failed(_) => Outcome::Crash,
            _ => Outcome::Undecided,
        }
    }
}
