//! Expressions that repeat a refutation: the statement, applied to the probes of its failure.

use super::code::{Code, Level};
use super::printer::Printer;
use super::samples::{any_part, is_cut_short, snapshot};
use super::stand_ins::Style;
use super::text::{one_line, quote};
use super::values::quoted;
use crate::unit::Unit;
use confute_core::{
    EnteredProbe, Expr, ExprId, Fault, Origin, Role, Snapshot, StatementId, Step, TypeExpr,
    TypeSnapshot,
};
use confute_frontend::Run;

/// The most ways to share out the later probes among the made-up functions.
const MOST_ASSIGNMENTS: usize = 12;

type Duties<'a> = Vec<(usize, &'a [EnteredProbe])>;

pub(super) fn candidates(unit: &Unit, statement: StatementId, run: Run) -> Vec<String> {
    let Some(name) = name_of(unit, statement) else {
        return Vec::new();
    };
    // Each stretch applies one function to its probes, result after result.
    let mut stretches = run
        .failure
        .probes
        .chunk_by(|_, next| next.origin == Origin::Result)
        .peekable();
    let own = stretches
        .next_if(|stretch| stretch[0].origin == Origin::Target)
        .unwrap_or_default();
    let assignments = assignments(stretches, run.witness.functions.len());
    let twice = matches!(run.failure.fault, Fault::Nondeterministic { .. });
    let mut calls: Vec<String> = Vec::new();
    for (picks, shares) in [(false, false), (true, false), (false, true)] {
        for (style, duties) in Style::OF_CALLS
            .into_iter()
            .flat_map(|style| assignments.iter().map(move |it| (style, it)))
        {
            let mut printer = Printer::new(unit, run.witness, Some(run.failure), style);
            printer.duties = duties.clone();
            printer.picks_arguments = picks;
            printer.shared = shares.then(Vec::new);
            let mut call = printer.follow(Code::atom(name), own);
            if twice {
                call = Code::atom(format!("({0}, {0})", call.at(Level::Arrow)));
            }
            let call = printer.stand_ins.define_in(call);
            if !printer.incomplete && !calls.contains(&call) {
                calls.push(call);
            }
        }
    }
    calls
}

/// A name whose use evaluates the statement.
fn name_of(unit: &Unit, statement: StatementId) -> Option<&str> {
    let name = unit
        .program
        .name(unit.program.statements.get(statement.0 as usize)?.name);
    if unit.lookup(name) == Some(statement) {
        return Some(name);
    }
    let binding = unit
        .bindings
        .iter()
        .find(|binding| binding.statement == statement)?;
    let is_visible = |part: &&crate::outline::Definition| {
        unit.lookup(&part.name)
            .is_some_and(|found| unit.program[found].name_span == part.name_span)
    };
    binding
        .pattern_names
        .iter()
        .find(is_visible)
        .map(|part| part.name.as_str())
}

/// The failure does not say which made-up function was given a probed argument, so each gets its
/// turn.
fn assignments<'a>(
    stretches: impl Iterator<Item = &'a [EnteredProbe]>,
    functions: usize,
) -> Vec<Duties<'a>> {
    let mut assignments: Vec<Duties> = vec![Vec::new()];
    for stretch in stretches.filter(
        |it| matches!(it[0].origin, Origin::Promise(promise) if promise.role == Role::Argument),
    ) {
        let extended = assignments.iter().flat_map(|duties| {
            let free =
                (0..functions).filter(|function| duties.iter().all(|duty| duty.0 != *function));
            free.map(|function| [duties, &[(function, stretch)][..]].concat())
        });
        assignments = extended.take(MOST_ASSIGNMENTS).collect();
    }
    if assignments.first().is_none_or(|duties| !duties.is_empty()) {
        assignments.push(Vec::new());
    }
    assignments
}

impl Printer<'_> {
    /// Goes from `value` to each probed function in turn, and applies it.
    pub(super) fn follow(&mut self, mut value: Code, probes: &[EnteredProbe]) -> Code {
        for probe in probes {
            let Some(Expr::Type(TypeExpr::Arrow { domain, .. })) =
                self.unit.program.exprs().get(probe.site.0 as usize)
            else {
                break;
            };
            let function = probe
                .path
                .iter()
                .fold(value, |value, step| self.step(value, step));
            value = function.applied_to(self.argument(probe, *domain));
        }
        value
    }

    fn argument(&mut self, probe: &EnteredProbe, domain: ExprId) -> Code {
        let planned = self
            .witness
            .probes
            .get(probe.index)
            .filter(|_| is_cut_short(&probe.value));
        let planned = planned.map(|planned| snapshot(&planned.value));
        let value = planned.as_ref().unwrap_or(&probe.value);
        // A member of the program's own abstract type has no source, and neither may a value that a
        // type gave.
        let is_opaque = |part: &Snapshot| match part {
            Snapshot::Token(id) => !self.stand_ins.is_owned(*id),
            Snapshot::Type(ty) => !matches!(**ty, TypeSnapshot::Variable(_)),
            other => matches!(other, Snapshot::Function { .. } | Snapshot::Elided),
        };
        if self.picks_arguments
            && any_part(value, is_opaque)
            && let Some(text) = self.unit.text(self.unit.program.span(domain))
        {
            return Code::atom("pick").applied_to(quoted(one_line(text)));
        }
        self.value(value)
    }

    fn step(&mut self, value: Code, step: &Step) -> Code {
        let program = &self.unit.program;
        let pattern = match step {
            Step::Field(label) => {
                return Code::atom(format!(
                    "{}.{}",
                    value.at(Level::Atom),
                    program.name(*label)
                ));
            }
            Step::ArrayItem(index) => {
                return Code::atom("Array.get")
                    .applied_to(value)
                    .applied_to(Code::atom(index.to_string()));
            }
            Step::Key(key) => {
                return Code::atom("Dict.get")
                    .applied_to(value)
                    .applied_to(Code::atom(quote(key)));
            }
            Step::First => "(part, _)".to_owned(),
            Step::Second => "(_, part)".to_owned(),
            Step::Payload(tag) => format!("`{} part", program.name(*tag)),
            Step::ListItem(index) => format!("{}part :: _", "_ :: ".repeat(*index)),
        };
        Code::new(
            Level::Open,
            format!("let {pattern} = {} in part", value.text),
        )
    }
}
