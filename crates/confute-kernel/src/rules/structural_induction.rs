//! Structural induction: a function that is not recursive is assumed to meet its type on the parts of
//! one argument.
//!
//! Take the failing call whose argument is smallest. A call on a part of that argument does not fail,
//! so what its run shows may be assumed. The part is tested against the domain first.
//!
//! Side condition, [`induction_subjects`]: that run is one the program never makes, so it is known to
//! end. Here the hypothesis for `[]` would never return, and so close the path of `[0]`:
//!
//! ```text
//! let rec spin n = spin n
//! let wrong (xs : list int) : true = match xs with | [] -> spin 0 | _ -> false end
//! ```

use crate::analysis::Analysis;
use crate::data::{Closure, Form, Kinds, Trust, Ty, Value};
use crate::machine::{Machine, Step};
use crate::trace::Rule;
use confute_core::{Expr, ExprId, Family, StatementId, Traits, TypeExpr};
use confute_solver::Solver;

const MAX_SUBJECTS: usize = 3;
/// How deep in an argument its parts are sought.
const MAX_DEPTH: u8 = 6;

/// The call under proof.
#[derive(Clone, Copy)]
struct Claim<'a> {
    closure: &'a Closure<'a>,
    arguments: &'a [Value<'a>],
    /// The whole type of the function.
    arrow: Ty<'a>,
    subject: usize,
    domain: Ty<'a>,
}

/// The places of the parameters on which the statement may be proved by induction.
pub fn induction_subjects(analysis: &Analysis, target: StatementId) -> Vec<usize> {
    let arrows = arrows(analysis, target).unwrap_or_default();
    let places = (0..arrows.len()).filter(|place| {
        analysis
            .traits(arrows[*place].0)
            .intersects(Traits::RECURSIVE)
    });
    let places: Vec<usize> = places.take(MAX_SUBJECTS).collect();
    if !places.is_empty()
        && confute_core::is_total(analysis.program, &analysis.effects, target, &arrows)
    {
        places
    } else {
        Vec::new()
    }
}

/// The domain and the codomain at each parameter, if the statement's type is a plain chain of
/// arrows.
fn arrows(analysis: &Analysis, target: StatementId) -> Option<Vec<(ExprId, Family)>> {
    let (program, statement) = (analysis.program, &analysis.program[target]);
    let Expr::Lambda(lambda) = &program[statement.value] else {
        return None;
    };
    let mut rest = statement
        .annotation
        .filter(|_| lambda.recursive.is_none())?
        .ty;
    let next = |_| {
        let Expr::Type(TypeExpr::Arrow {
            domain, codomain, ..
        }) = program[rest]
        else {
            return None;
        };
        rest = match (codomain, &program[codomain.expr()]) {
            (Family::Dependent(_), Expr::Lambda(family)) => family.body,
            _ => codomain.expr(),
        };
        Some((domain, codomain))
    };
    lambda.params.iter().map(next).collect()
}

impl<'a> Machine<'a> {
    /// If this is the probe of the target, and the search is by induction, assumes the hypotheses.
    pub(crate) fn assume_smaller_cases(
        &mut self,
        closure: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
    ) -> Step<'a> {
        let is_target = closure.site == self.program[self.goal.target].value;
        let Some(subject) = self.strategy.subject.filter(|_| is_target) else {
            return Step::unit();
        };
        let probes = self.state.context.probing.oldest_first(self.arena);
        let own = probes
            .get(subject)
            .filter(|_| probes.len() == arguments.len());
        let Some(domain) = own.and_then(|probe| probe.arrow.domain()) else {
            return Step::unit();
        };
        self.findings.by_induction = true;
        self.record_rule(Rule::StructuralInduction);
        let claim = self.alloc(Claim {
            closure,
            arguments,
            arrow: probes[0].arrow,
            subject,
            domain,
        });
        self.assume_for_parts(claim, arguments[subject], 0)
    }

    fn assume_for_parts(&mut self, claim: &'a Claim<'a>, value: Value<'a>, depth: u8) -> Step<'a> {
        match value {
            Value::Lazy(var)
                if depth > 0 && self.alike_types(var.ty.unrefined(), claim.domain.unrefined()) =>
            {
                return self.assume_for_part(claim, value);
            }
            Value::Lazy(var) if var.ty.has(Traits::RECURSIVE) && depth < MAX_DEPTH => {}
            _ => return Step::unit(),
        }
        self.force(value).then(self, move |m, seen| {
            let parts = match seen {
                Value::Cons(parts) | Value::Pair(parts) => vec![parts.0, parts.1],
                Value::Variant(_, payload) => vec![*payload],
                Value::Record(record) => record.fields.iter().map(|field| field.1).collect(),
                _ => Vec::new(),
            };
            m.each(m.slice(&parts), move |m, part| {
                m.assume_for_parts(claim, part, depth + 1)
            })
        })
    }

    fn assume_for_part(&mut self, claim: &'a Claim<'a>, part: Value<'a>) -> Step<'a> {
        let mut smaller = claim.arguments.to_vec();
        smaller[claim.subject] = part;
        let mut cases = vec![self.slice(&smaller)];
        // A number often counts down beside a list, as in `take`.
        if let Some(place) = claim
            .arguments
            .iter()
            .position(|it| self.kinds_of(*it) == Kinds::INT)
            .filter(|it| *it != claim.subject)
            && let Some(counter) = self.try_value(move |m| m.force(claim.arguments[place]))
        {
            smaller[place] = self.binary(Solver::sub, counter, Value::Int(1));
            cases.push(self.slice(&smaller));
        }
        self.each(self.slice(&cases), move |m, case| {
            m.assume_case(claim.closure, claim.arrow, &[], case)
        })
    }

    /// Assumes that the call on `given` and `rest` keeps to its type, where `rest` is in the
    /// domains of `ty`.
    fn assume_case(
        &mut self,
        closure: &'a Closure<'a>,
        ty: Ty<'a>,
        given: &'a [Value<'a>],
        rest: &'a [Value<'a>],
    ) -> Step<'a> {
        let Some((&argument, rest)) = rest.split_first() else {
            return self.assuming(|m| {
                m.enter(closure, given)
                    .then(m, move |m, result| m.constrain(result, ty))
            });
        };
        let Form::Arrow(domain, codomain, _) = ty.form else {
            return Step::unit();
        };
        self.test(argument, domain)
            .decide(self, move |m, is_in_domain| {
                if !is_in_domain {
                    return Step::unit();
                }
                m.wrap(argument, domain, Trust::Checked)
                    .then(m, move |m, argument| {
                        let given = m.joined(given, &[argument]);
                        m.instantiate(codomain, argument, move |m, ty| {
                            m.assume_case(closure, ty, given, rest)
                        })
                    })
            })
    }
}
