//! Singleton types, and claims that one type's members are in another.

use super::{Fit, Why};
use crate::machine::{Machine, Mode, Run, Subject};
use crate::subtyping::Inclusion;
use crate::value::{Shape, Type, Value, same_type};
use confute_core::{Fault, RecordKind, Snapshot};

const MEMBERS_TRIED: usize = 400;

impl Machine<'_> {
    /// The value must equal `only`, where types are equal if they have the same members.
    pub(super) fn test_singleton(&mut self, value: &Value, only: &Value, ty: &Type) -> Run<Fit> {
        let (mut fit, mut pending, mut next) = (Fit::Yes, Vec::new(), Some((value, only)));
        while let Some((found, wanted)) = next.take().or_else(|| pending.pop()) {
            self.spend(1 + found.words())?;
            let equal = match (found, wanted) {
                (_, Value::Type(wanted)) => match self.stands_for(found)? {
                    Some(found) => match self.equivalence(&found, wanted, ty)? {
                        Inclusion::Holds => true,
                        Inclusion::Unknown => {
                            fit = Fit::Presumed;
                            true
                        }
                        Inclusion::Fails(evidence) => {
                            return Ok(Fit::no(value, ty, Why::OtherMembers(evidence)));
                        }
                    },
                    None => false,
                },
                _ if found.is(wanted) => true,
                (Value::Float(x), Value::Float(y)) => x == y,
                (Value::Function(f), Value::Function(g)) => f.identity == g.identity,
                (Value::Data(x), Value::Data(y)) => match (&x.shape, &y.shape) {
                    (Shape::Record(m), Shape::Record(n)) if m.kind == RecordKind::Module => {
                        m.identity == n.identity
                    }
                    (x, y) => x
                        .zip(y)
                        .map(|parts| pending.extend(parts.into_iter().rev()))
                        .is_some(),
                },
                _ => false,
            };
            if !equal {
                return Ok(Fit::no(value, ty, Why::Shape));
            }
        }
        Ok(fit)
    }

    fn equivalence(&mut self, a: &Type, b: &Type, singleton: &Type) -> Run<Inclusion> {
        if same_type(a, b) {
            return Ok(Inclusion::Holds);
        }
        for (smaller, larger) in [(a, b), (b, a)] {
            if let Some(evidence) = self.probe_inclusion(singleton.site, smaller, larger)? {
                return Ok(Inclusion::Fails(Some(evidence)));
            }
        }
        self.same_members(a, b)
    }

    pub fn assert_subtype(&mut self, smaller: &Type, larger: &Type) -> Run<()> {
        let outer = std::mem::replace(&mut self.context.subject, Subject::Tested(self.at));
        let probed = self.probe_inclusion(Some(self.at), smaller, larger);
        self.context.subject = outer;
        let inclusion = match probed? {
            Some(evidence) => Inclusion::Fails(Some(evidence)),
            None => self.seek_inclusion(smaller, larger)?,
        };
        match inclusion {
            Inclusion::Fails(evidence) => self.fail(Fault::NotSubtype(evidence)),
            Inclusion::Holds | Inclusion::Unknown => Ok(()),
        }
    }

    /// Decides inclusion if the types allow it. Outside replays it also tries small members.
    pub fn seek_inclusion(&mut self, smaller: &Type, larger: &Type) -> Run<Inclusion> {
        match self.inclusion(smaller, larger)? {
            Inclusion::Unknown if self.mode == Mode::Run => {
                let outside = |machine: &mut Self, member: &Value| {
                    Ok(machine.evidence(member, larger)?.is_some())
                };
                let found = self.find_member(smaller, MEMBERS_TRIED, outside)?;
                Ok(found.map_or(Inclusion::Unknown, |member| {
                    Inclusion::Fails(Some(self.snapshot(&member)))
                }))
            }
            decided => Ok(decided),
        }
    }

    /// The value, if it is certainly outside the type.
    pub fn evidence(&mut self, value: &Value, ty: &Type) -> Run<Option<Snapshot>> {
        Ok(self
            .check(value, ty, Subject::Tested(self.at), false)?
            .is_no()
            .then(|| self.snapshot(value)))
    }
}
