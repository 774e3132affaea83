//! Annotations at run time: testing a value against a type, and wrapping it in one.

mod membership;
mod predicate;
mod singleton;
mod wrap;

use crate::machine::{Context, Machine, Run, Stop, Subject};
use crate::value::{Contract, Type, TypeKind, Value};
use confute_core::{Base, ExprId, Failure, Snapshot, Step, Symbol};
use std::sync::Arc;

/// Whether a value is in a type. `Yes` and `No` are certain.
pub enum Fit {
    Yes,
    /// Nothing shows that it is not, but that rests on a claim that no run can prove, as of a
    /// function in an arrow.
    Presumed,
    No(Box<Miss>),
}

/// Why a value is not in a type. Most misses are only the arm of a union, so they hold no snapshots
/// yet.
pub enum Miss {
    Part {
        part: Value,
        expected: Type,
        /// From the part back to the whole.
        way_back: Vec<Step>,
        why: Why,
    },
    /// A probe failed, or a part of the type did that counts only for members of the parts before
    /// it.
    Failed(Box<Failure>),
}

pub enum Why {
    Shape,
    MissingField(Symbol),
    MissingKey(Arc<str>),
    /// With the call that gave `false`, and its arguments.
    Predicate(Option<(ExprId, Vec<Value>)>),
    NoArm(Vec<Failure>),
    OtherMembers(Option<Snapshot>),
}

impl Fit {
    pub fn no(part: &Value, expected: &Type, why: Why) -> Fit {
        Fit::No(Box::new(Miss::Part {
            part: part.clone(),
            expected: expected.clone(),
            way_back: Vec::new(),
            why,
        }))
    }

    pub fn when(holds: bool, part: &Value, expected: &Type) -> Fit {
        if holds {
            Fit::Yes
        } else {
            Fit::no(part, expected, Why::Shape)
        }
    }

    pub fn is_no(&self) -> bool {
        matches!(self, Fit::No(_))
    }
}

impl Subject {
    pub fn contract(self, machine: &Machine) -> Contract {
        match self {
            Subject::Target(contract)
            | Subject::ProbeResult(contract)
            | Subject::Promised(contract) => contract,
            Subject::Tested(place) => Contract::new(None, place, machine.context.owner),
        }
    }
}

impl Machine<'_> {
    /// Begins a test. If `binding`, the subject's contract is broken unless the value fits.
    pub fn check(&mut self, value: &Value, ty: &Type, subject: Subject, binding: bool) -> Run<Fit> {
        let owner = subject.contract(self).provider;
        let context = Context {
            owner,
            subject,
            binding,
            strict: false,
            path_start: self.path.len(),
            ..self.context
        };
        self.within(context, |machine| machine.test(value, ty))
    }

    /// Fails if the value is not in the type.
    pub fn demand(&mut self, value: &Value, ty: &Type, subject: Subject) -> Run<()> {
        match self.check(value, ty, subject, true)? {
            Fit::No(miss) => Err(Stop::Failed(self.breach(
                value,
                *miss,
                subject.contract(self),
            ))),
            Fit::Yes | Fit::Presumed => Ok(()),
        }
    }

    /// What an inner annotation does.
    pub fn seal(&mut self, value: &Value, ty: &Type, contract: Contract) -> Run<Value> {
        self.demand(value, ty, Subject::Promised(contract))?;
        self.wrap(value, ty, contract)
    }

    /// One miss for an argument that missed the domain of each arrow.
    pub fn outside_all_domains(
        &self,
        argument: &Value,
        arrows: &[Type],
        mut misses: Vec<Miss>,
    ) -> Miss {
        if let Some(only) = misses.pop_if(|_| arrows.len() == 1) {
            return only;
        }
        let domains = arrows
            .iter()
            .filter_map(|ty| Some(ty.arrow()?.domain.clone()));
        let expected = domains.reduce(|a, b| TypeKind::Union(a, b).unwritten());
        Miss::Part {
            part: argument.clone(),
            expected: expected.unwrap_or_else(|| TypeKind::Base(Base::Bottom).unwritten()),
            way_back: Vec::new(),
            why: Why::NoArm(misses.into_iter().flat_map(Miss::failures).collect()),
        }
    }
}

impl Miss {
    /// The failures that show this miss.
    fn failures(self) -> Vec<Failure> {
        match self {
            Miss::Failed(failure) => vec![*failure],
            Miss::Part {
                why: Why::NoArm(failures),
                ..
            } => failures,
            Miss::Part { .. } => Vec::new(),
        }
    }

    /// Whether the value did not even have the outer form of the type.
    fn is_shallow(&self) -> bool {
        match self {
            Miss::Part {
                way_back,
                why: Why::Shape,
                ..
            } => way_back.is_empty(),
            Miss::Part {
                way_back,
                why: Why::NoArm(failures),
                ..
            } => way_back.is_empty() && failures.is_empty(),
            _ => false,
        }
    }
}
