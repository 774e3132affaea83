//! Finds failures by running a declaration on its smallest inputs, with its annotation as a
//! contract.
//!
//! It uses the parser and the reference interpreter, and nothing of the engine, the solver or
//! witnesses.

mod members;
mod outline;
mod series;
mod uses;

use crate::subject::{LIBRARY_FILE, OWN_FILE, Subject};
use confute_core::{Effects, Expr, Fault, FileId, IBig, Scalar, Snapshot, StatementId};
use confute_interp::{Goal, Outcome, RunOptions};
use confute_syntax::{Binding, Dialect, NoImports, Unit, quote};
use members::{Members, Pool};
use outline::{Instance, Reader};
use series::{Series, ascending, merge};
use std::fmt;

const CALL_FILE: FileId = FileId(2);
const FUEL: u64 = 4_000;
/// A function that used up its fuel this often most likely never returns.
const MAX_ENDLESS_RUNS: usize = 6;
const INPUTS: [[i8; 6]; 6] = [
    [0; 6],
    [0, 1, 0, 1, 0, 1],
    [1, 0, 1, 0, 1, 0],
    [-1, 2, -2, 1, 0, 3],
    [0, 0, 1, 1, 0, 0],
    [2, -1, 3, 0, 0, 0],
];

/// A run that failed.
#[derive(Clone, Debug)]
pub struct Evidence {
    pub call: String,
    pub inputs: &'static [i8],
    /// The declaration to blame: the one that was called, or one that it uses.
    pub culprit: StatementId,
}

impl fmt::Display for Evidence {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(
            out,
            "{} fails, with the inputs {:?}",
            self.call, self.inputs
        )
    }
}

pub struct Oracle<'a> {
    subject: &'a Subject,
    /// The subject, and the calls so far.
    unit: Unit,
    /// Of the subject alone: no call mentions another call.
    effects: Effects,
    pool: Pool,
    may_choose: bool,
    /// The calls that no contract turned away.
    pub runs: u64,
    /// The calls that used up their fuel.
    pub endless: usize,
}

impl<'a> Oracle<'a> {
    pub fn new(subject: &'a Subject) -> Self {
        let program = &subject.unit.program;
        let may_choose = program
            .exprs()
            .iter()
            .any(|expr| matches!(expr, Expr::Input));
        let (unit, effects) = (subject.unit.clone(), Effects::of(program));
        Oracle {
            subject,
            unit,
            effects,
            pool: pool(subject),
            may_choose,
            runs: 0,
            endless: 0,
        }
    }

    /// Tries the `count` smallest uses of `target`. A failure that is its own comes before one of
    /// its callees.
    pub fn search(&mut self, target: &Binding, count: usize) -> Option<Evidence> {
        let (mut endless, mut found) = (0, None);
        for (_, usage) in self.uses(target, count) {
            let call = format!("let it' = {} in {usage}", target.name);
            let Ok(id) = self
                .unit
                .append_expression(CALL_FILE, &call, &mut NoImports)
            else {
                continue;
            };
            let scripts = if self.may_choose || usage.contains("input") {
                &INPUTS[..]
            } else {
                &INPUTS[..1]
            };
            let mut is_endless = true;
            for inputs in scripts {
                let answers = inputs.map(IBig::from);
                let options = RunOptions {
                    inputs: &answers,
                    fuel: FUEL,
                    ..RunOptions::default()
                };
                let outcome = confute_interp::run(
                    &self.unit.program,
                    &self.effects,
                    Goal::Value(id),
                    &options,
                );
                is_endless &= matches!(outcome, Outcome::Limit(_));
                self.runs += u64::from(matches!(outcome, Outcome::Finished(_)));
                if let Some(culprit) = self.culprit(&outcome, id, target.statement) {
                    let evidence = Evidence {
                        call: call.clone(),
                        inputs,
                        culprit,
                    };
                    if culprit == target.statement {
                        return Some(evidence);
                    }
                    found.get_or_insert(evidence);
                }
            }
            endless += usize::from(is_endless);
            self.endless += usize::from(is_endless);
            if endless >= MAX_ENDLESS_RUNS {
                break;
            }
        }
        found
    }

    fn uses(&self, target: &Binding, count: usize) -> Series {
        let Some(annotation) = self.unit.program[target.statement].annotation else {
            return ascending(["it'"]);
        };
        let members = Members::new(&self.pool);
        let mut reader = Reader::new(self.subject, &[Instance::Integers]);
        let plain = uses::uses(&reader.outline(annotation.ty), members, count);
        // In the other file kinds, only a type variable can stand for a mixed set.
        if reader.variables == 0 || self.unit.dialect != Dialect::Confute {
            return plain;
        }
        let others = [
            [Instance::Everything, Instance::Few],
            [Instance::Few, Instance::Integers],
        ]
        .map(|instances| {
            uses::uses(
                &Reader::new(self.subject, &instances).outline(annotation.ty),
                members,
                count,
            )
        });
        merge([plain].into_iter().chain(others), count)
    }

    fn culprit(
        &self,
        outcome: &Outcome,
        call: StatementId,
        target: StatementId,
    ) -> Option<StatementId> {
        match outcome {
            Outcome::Finished(Snapshot::Variant(tag, _))
                if self.unit.program.name(*tag) == uses::DIFFERS =>
            {
                Some(target)
            }
            Outcome::Failed(failure) if failure.culprit != Some(call) => failure.culprit,
            // The caller is blamed for a parameter's type that fails, though the fault is the
            // annotation's.
            Outcome::Failed(failure) => match failure.fault {
                Fault::Mismatch(_) => None,
                Fault::ChoiceInType(_) => Some(target),
                _ if [OWN_FILE, LIBRARY_FILE].contains(&failure.place().file) => Some(target),
                _ => None,
            },
            _ => None,
        }
    }
}

/// Whether the last declaration passes on its `count` smallest inputs.
pub fn survives(subject: &Subject, count: usize) -> bool {
    subject
        .targets()
        .last()
        .is_some_and(|target| Oracle::new(subject).search(target, count).is_none())
}

/// Small values, and those beside the program's own constants.
fn pool(subject: &Subject) -> Pool {
    let literal = |n: IBig| {
        if n < IBig::ZERO {
            format!("({n})")
        } else {
            n.to_string()
        }
    };
    let mut integers = ascending(
        (0..21).map(|n| literal(IBig::from(if n % 2 == 1 { (n + 1) / 2 } else { -n / 2 }))),
    );
    let (mut strings, mut claims) = (vec![quote(""), quote("a")], Vec::new());
    for expr in subject.expressions() {
        match &subject.unit.program[expr] {
            Expr::Literal(Scalar::Int(n)) if *n > IBig::from(2) => {
                for text in [n.clone(), n + 1, n - 1].map(literal) {
                    match integers.iter_mut().find(|known| known.1 == text) {
                        Some(known) => known.0 = known.0.min(6),
                        None => integers.push((6, text)),
                    }
                }
            }
            Expr::Literal(Scalar::String(text)) if !strings.contains(&quote(text)) => {
                strings.push(quote(text))
            }
            Expr::Is { ty, .. } => {
                claims.push(Reader::new(subject, &[Instance::Integers]).offered_outline(*ty))
            }
            _ => {}
        }
    }
    strings.extend(["b", "ab", "0", "aa", "abc"].map(quote));
    let functions = vec!["(fun _ -> assume false)".to_owned()];
    let has_prelude = subject.unit.dialect == Dialect::Confute;
    let mut pool = Pool {
        integers: merge([integers], 40),
        strings,
        functions,
        has_prelude,
    };
    // A predicate presumes that any function is in the arrows that it names, so only true members
    // may be offered.
    claims.retain(|claim| claim.has_arrow());
    claims.dedup();
    match &claims[..] {
        [] => {
            pool.functions = ["(fun _ -> true + 1)", "(fun x -> x)"]
                .map(str::to_owned)
                .into()
        }
        [only] if matches!(**only, outline::Outline::Arrow(_)) => {
            pool.functions = Members::new(&pool)
                .bare()
                .of(only, 6)
                .into_iter()
                .map(|member| member.1)
                .collect();
        }
        _ => {}
    }
    pool
}
