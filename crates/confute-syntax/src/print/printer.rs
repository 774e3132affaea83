//! The state of printing one value or call.

use super::code::Code;
use super::stand_ins::{StandIns, Style};
use crate::unit::Unit;
use confute_core::{EnteredProbe, Failure, Snapshot, Witness};
use confute_frontend::Run;

pub struct Printer<'a> {
    pub unit: &'a Unit,
    pub witness: &'a Witness,
    pub failure: Option<&'a Failure>,
    pub style: Style,
    pub stand_ins: StandIns,
    /// What each made-up function must do with its argument, as a stretch of the failure's probes.
    pub duties: Vec<(usize, &'a [EnteredProbe])>,
    /// The made-up functions that enclose the current value, each with its name if it mentions
    /// itself.
    pub open_functions: Vec<(usize, Option<String>)>,
    /// Whether to write `pick T` for an argument that may have no source.
    pub picks_arguments: bool,
    /// If equal functions and modules are to be one and the same: those that have a name so far.
    pub shared: Option<Vec<(Snapshot, String)>>,
    /// How many variable names are taken.
    pub variables: usize,
    /// How many more values may be printed. Made-up functions can share parts, so their text could
    /// be huge.
    pub fuel: usize,
    /// Something was printed that is not source.
    pub incomplete: bool,
}

impl<'a> Printer<'a> {
    pub fn new(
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
            shared: None,
            variables: 0,
            fuel: 200_000,
            incomplete: false,
        }
    }

    pub fn describing(unit: &'a Unit, run: Option<Run<'a>>) -> Self {
        static NO_WITNESS: Witness = Witness {
            quarry: confute_core::Quarry::Failure,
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

    pub fn not_source(&mut self, text: impl Into<String>) -> Code {
        self.incomplete = true;
        Code::atom(text)
    }

    /// A name that hides neither a statement nor an enclosing variable.
    pub fn fresh_variable(&mut self) -> String {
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
