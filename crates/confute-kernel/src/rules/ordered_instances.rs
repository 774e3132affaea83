//! Inclusion between instances of a recursive type whose parameters are values, such as trees between
//! two bounds. The parts of one instance are in other instances, so the induction speaks of all
//! parameters in the same order.
//!
//! Side condition, [`Machine::follows`]: the parameters of each use are in that order. Here they start
//! so, and cross one level down:
//!
//! ```text
//! let chain = mu t k. `End of unit | `Link of { n : int | n >= k } * t (0 - k)
//! let widen (c : chain 1) : chain 0 = c
//! ```

use crate::data::{
    Constraints, Form, Hypothesis, Kinds, Mu, Ordering, Provenance, Scope, SymbolicVar, Ty, Value,
};
use crate::machine::{Machine, Step};
use confute_core::Base;
use confute_solver::{Solver, Sort};

impl<'a> Machine<'a> {
    /// The union of the instances of a `mu` that have the same type parameters as `ty`.
    pub fn any_instance(&mut self, ty: Ty<'a>) -> Option<Ty<'a>> {
        let Form::Mu(mu) = ty.form else { return None };
        let range = |given: &Value<'a>| match (self.resolve(*given), self.kinds_of(*given)) {
            (seen, Kinds::TYPE | Kinds::FUNCTION) => Form::Exactly(seen),
            (_, Kinds::INT) => Form::Base(Base::Int),
            (_, Kinds::BOOL) => Form::Base(Base::Bool),
            _ => Form::Base(Base::Top),
        };
        let ranges: Vec<Form<'a>> = mu.given.iter().map(range).collect();
        ranges
            .iter()
            .any(|range| matches!(range, Form::Base(_)))
            .then(|| {
                let given = self.arena.alloc_slice_fill_iter(
                    ranges
                        .iter()
                        .map(|range| Value::Type(self.new_type(*range))),
                );
                self.new_type(Form::AnyInstance(self.alloc(Mu { given, ..*mu })))
            })
    }

    pub(crate) fn some_instance(&mut self, family: &'a Mu<'a>) -> Step<'a> {
        let parameter = |m: &mut Self, range| m.generate(range, Provenance::COMPUTED);
        self.map(self.only_types(family.given), parameter, move |m, given| {
            let form = Form::Mu(m.alloc(Mu { given, ..*family }));
            Step::of_type(m.at(family.site).new_type(form))
        })
    }

    /// True only of a value that is known to be in an instance.
    pub(crate) fn test_any_instance(&mut self, value: Value<'a>, family: &'a Mu<'a>) -> Step<'a> {
        let instance = self
            .known_facts(value)
            .into_iter()
            .find_map(|fact| self.instance_of(fact.ty, family));
        let Some(instance) = instance else {
            return Step::answer(false);
        };
        let pairs = self.arena.alloc_slice_fill_iter(
            instance
                .given
                .iter()
                .copied()
                .zip(self.only_types(family.given).iter().copied()),
        );
        self.all(pairs, |m, (given, range)| m.test(given, range))
    }

    fn instance_of(&mut self, ty: Ty<'a>, family: &'a Mu<'a>) -> Option<&'a Mu<'a>> {
        let Form::Mu(mu) = ty.form else { return None };
        let is_same = mu.body == family.body
            && mu
                .captures
                .iter()
                .zip(family.captures)
                .all(|(a, b)| self.alike(*a, *b));
        is_same.then_some(mu)
    }

    /// Shows by induction that one instance is inside another, wherever their integers are ordered
    /// as they are here.
    pub(crate) fn is_in_wider_instance(
        &mut self,
        constraints: &Constraints<'a>,
        var: &'a SymbolicVar<'a>,
        ty: Ty<'a>,
    ) -> bool {
        let Form::Mu(wider @ Mu { params: 1.., .. }) = ty.form else {
            return false;
        };
        let Some(own) = constraints
            .known
            .iter()
            .find_map(|fact| self.instance_of(fact.ty, wider))
        else {
            return false;
        };
        if let Some(rule) = self
            .state
            .path
            .orderings
            .iter()
            .find(|rule| self.instance_of(ty, rule.family).is_some())
        {
            return self.may_assume(Hypothesis::Inclusion(rule.scope, var))
                && self.follows(rule, own, wider);
        }
        let order = |(a, b): (&Value<'a>, &Value<'a>)| match (self.resolve(*a), self.resolve(*b)) {
            (a, b) if a.sort() != Some(Sort::Int) || b.sort() != Some(Sort::Int) => {
                self.alike(a, b).then_some(None)
            }
            (a, b) => Some(Some(
                [(a, b), (b, a)].map(|(low, high)| self.is_at_most(low, high)),
            ))
            .filter(|it| *it != Some([false; 2])),
        };
        let Some(orders) = own
            .given
            .iter()
            .zip(wider.given)
            .map(order)
            .collect::<Option<Vec<_>>>()
        else {
            return false;
        };
        let Some(provenance) = self.provenance_of_subject(var) else {
            return false;
        };
        let rule = Ordering {
            family: own,
            orders: self.slice(&orders),
            scope: Scope::default(),
        };
        self.proves(self.share(8), move |m| {
            m.include_in_general(rule, provenance)
        })
    }

    fn include_in_general(&mut self, rule: Ordering<'a>, provenance: Provenance) -> Step<'a> {
        let mut parameters = [rule.family.given.to_vec(), rule.family.given.to_vec()];
        let mut ordered = Value::Bool(true);
        for (index, order) in rule.orders.iter().enumerate() {
            let Some(order) = order else { continue };
            let (a, b) = (self.fresh(Sort::Int), self.fresh(Sort::Int));
            parameters[0][index] = a;
            parameters[1][index] = b;
            for (_, (low, high)) in order.iter().zip([(a, b), (b, a)]).filter(|it| *it.0) {
                let holds = self.binary(Solver::less_or_equal, low, high);
                ordered = self.binary(Solver::and, ordered, holds);
            }
        }
        let [smaller, larger] = parameters.map(|given| {
            self.new_type(Form::Mu(self.alloc(Mu {
                given: self.slice(&given),
                ..*rule.family
            })))
        });
        self.assume(ordered).then(self, move |m, _| {
            let member = m.new_var(smaller, provenance);
            m.state.path.orderings.push(
                Ordering {
                    scope: Scope::of_parts(member),
                    ..rule
                },
                m.arena,
            );
            m.force(Value::Lazy(member))
                .then(m, move |m, _| m.demand(Value::Lazy(member), larger))
        })
    }

    fn follows(&mut self, rule: Ordering<'a>, smaller: &'a Mu<'a>, larger: &'a Mu<'a>) -> bool {
        rule.orders.iter().enumerate().all(|(index, order)| {
            let (a, b) = (
                self.resolve(smaller.given[index]),
                self.resolve(larger.given[index]),
            );
            match order {
                None => [a, b]
                    .into_iter()
                    .all(|given| self.alike(given, rule.family.given[index])),
                Some(_) if a.sort() != Some(Sort::Int) || b.sort() != Some(Sort::Int) => false,
                Some([rises, falls]) => {
                    (!rises || self.is_at_most(a, b)) && (!falls || self.is_at_most(b, a))
                }
            }
        })
    }

    fn is_at_most(&mut self, low: Value<'a>, high: Value<'a>) -> bool {
        let holds = self.binary(Solver::less_or_equal, low, high);
        let holds = self.term(holds);
        self.entails(holds)
    }
}
