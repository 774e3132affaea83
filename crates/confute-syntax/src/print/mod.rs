//! Prints values, types and counterexamples as source.

mod calls;
mod functions;
mod samples;
mod stand_ins;
mod text;
mod types;
mod values;

pub(crate) use text::is_safe_to_show;
pub use text::quote;

use crate::Unit;
use confute_core::{EnteredProbe, Failure, Sample, Snapshot, StatementId, TypeSnapshot, Witness};
use stand_ins::{StandIns, Style};

/// A replayed counterexample. It knows what the made-up functions and types in its values are.
#[derive(Clone, Copy, Debug)]
pub struct Run<'a> {
    pub witness: &'a Witness,
    pub failure: &'a Failure,
}

impl Unit {
    /// A value as source, such as `[1; 0]` or `fun x -> if x == 0 then 1 else 0`.
    ///
    /// What has no source is described in angle brackets, such as `<a member of b>`, and what was
    /// cut off is `...`.
    pub fn show_value(&self, value: &Snapshot, run: Option<Run>) -> String {
        Printer::describing(self, run).value(value).text
    }

    /// Like [`Unit::show_value`], in parentheses if it needs them after a function.
    pub fn show_argument(&self, value: &Snapshot, run: Option<Run>) -> String {
        Printer::describing(self, run).value(value).at(Level::Atom)
    }

    pub fn show_type(&self, ty: &TypeSnapshot, run: Option<Run>) -> String {
        Printer::describing(self, run).ty(ty).text
    }

    pub fn show_sample(&self, witness: &Witness, sample: &Sample) -> String {
        Printer::new(self, witness, None, Style::Described)
            .value(&samples::snapshot(sample))
            .text
    }

    /// Expressions that may show the failure of `statement` when appended and run, best first. The
    /// caller keeps the first that does fail. There are none if no name reaches the statement.
    pub fn calls_that_may_fail(&self, statement: StatementId, run: Run) -> Vec<String> {
        calls::candidates(self, statement, run)
    }
}

/// How tightly printed text holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    /// `fun`, `if`, `let` and variant types, which take all that follows.
    Open,
    Arrow,
    Union,
    Intersection,
    Product,
    Prefix,
    Application,
    Atom,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Code {
    text: String,
    level: Level,
}

impl Code {
    fn new(level: Level, text: impl Into<String>) -> Code {
        Code {
            text: text.into(),
            level,
        }
    }

    fn atom(text: impl Into<String>) -> Code {
        Code::new(Level::Atom, text)
    }

    /// The text for a place that needs at least this level.
    fn at(self, level: Level) -> String {
        if self.level < level {
            format!("({})", self.text)
        } else {
            self.text
        }
    }

    fn applied_to(self, argument: Code) -> Code {
        Code::new(
            Level::Application,
            format!(
                "{} {}",
                self.at(Level::Application),
                argument.at(Level::Atom)
            ),
        )
    }

    fn tagged(tag: &str, payload: Code) -> Code {
        // An argument after it would go to the payload.
        Code::new(Level::Prefix, format!("`{tag} {}", payload.at(Level::Atom)))
    }
}

struct Printer<'a> {
    unit: &'a Unit,
    witness: &'a Witness,
    failure: Option<&'a Failure>,
    style: Style,
    stand_ins: StandIns,
    /// What each made-up function must do with its argument, as a stretch of the failure's probes.
    duties: Vec<(usize, &'a [EnteredProbe])>,
    /// The made-up functions that enclose the current value, each with its name if it mentions
    /// itself.
    open_functions: Vec<(usize, Option<String>)>,
    /// Whether to write `pick T` for an argument that may have no source.
    picks_arguments: bool,
    /// How many variable names are taken.
    variables: usize,
    /// How many more values may be printed. Made-up functions can share parts, so their text could
    /// be huge.
    fuel: usize,
    /// Something was printed that is not source.
    incomplete: bool,
}

impl<'a> Printer<'a> {
    fn new(
        unit: &'a Unit,
        witness: &'a Witness,
        failure: Option<&'a Failure>,
        style: Style,
    ) -> Self {
        let stand_ins = StandIns::new(unit, witness, style);
        let (duties, open_functions) = (Vec::new(), Vec::new());
        Printer {
            unit,
            witness,
            failure,
            style,
            stand_ins,
            duties,
            open_functions,
            picks_arguments: false,
            variables: 0,
            fuel: 200_000,
            incomplete: false,
        }
    }

    fn describing(unit: &'a Unit, run: Option<Run<'a>>) -> Self {
        static NO_WITNESS: Witness = Witness {
            probes: Vec::new(),
            inputs: Vec::new(),
            picks: Vec::new(),
            functions: Vec::new(),
            types: Vec::new(),
        };
        Printer::new(
            unit,
            run.map_or(&NO_WITNESS, |run| run.witness),
            run.map(|run| run.failure),
            Style::Described,
        )
    }

    fn not_source(&mut self, text: impl Into<String>) -> Code {
        self.incomplete = true;
        Code::atom(text)
    }

    /// A name that hides neither a statement nor an enclosing variable.
    fn fresh_variable(&mut self) -> String {
        loop {
            let (letter, round) = (["x", "y", "z", "w"][self.variables % 4], self.variables / 4);
            let name = if round == 0 {
                letter.to_owned()
            } else {
                format!("{letter}{}", round + 1)
            };
            self.variables += 1;
            if self.unit.lookup(&name).is_none() {
                return name;
            }
        }
    }
}
