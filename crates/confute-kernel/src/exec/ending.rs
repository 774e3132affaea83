//! Puts a call on the path under way to the termination analysis.

use crate::data::{Constraints, Family, Form, Kinds, Source, SymbolicVar, Ty, Value};
use crate::machine::Machine;
use crate::termination::{Calls, Ending, Node, OpenCall, Val, Values};
use confute_core::{Code, Expr, Op, Traits, TypeExpr};
use confute_solver::Sort;
use rustc_hash::FxHashMap;

/// Parts after these are taken as unknown. It also bounds the depth.
const MAX_PARTS: u32 = 200;

struct Copier {
    values: Values,
    variables: FxHashMap<u32, Val>,
    /// What is known of the functions that the target was given.
    given: Calls,
    parts: u32,
}

impl<'a> Machine<'a> {
    pub(crate) fn call_ends(
        &mut self,
        function: Value<'a>,
        arguments: &[Value<'a>],
        given: Calls,
    ) -> Ending {
        let mut copier = Copier {
            values: Values::default(),
            variables: FxHashMap::default(),
            given,
            parts: 0,
        };
        self.depend_on_path();
        let call = self.scratch(|m| OpenCall {
            function: m.copy(function, &mut copier),
            arguments: arguments
                .iter()
                .map(|it| m.copy(*it, &mut copier))
                .collect(),
            values: copier.values,
            path: m.state.path.condition,
            site: m.state.context.site,
        });
        let (ending, work) = self
            .goal
            .analysis
            .termination()
            .call_ends(&mut self.solver, &call);
        self.charge(work);
        ending
    }

    /// How many applications in a row end, of a member of this arrow.
    pub(crate) fn total_arity(&self, arrow: Ty<'a>) -> u32 {
        match arrow.form {
            Form::Arrow(_, Family::Dependent(Value::Closure(family)), _) => {
                self.program.total_arity(family.site)
            }
            _ => 0,
        }
    }

    fn copy(&mut self, value: Value<'a>, copier: &mut Copier) -> Val {
        copier.parts += 1;
        if copier.parts > MAX_PARTS {
            return copier.values.unknown(Calls::MayLoop);
        }
        let value = self.resolve(value);
        if let Some(scalar) = self.constant(value) {
            return copier.values.scalar(&mut self.solver, &scalar);
        }
        let node = match value {
            Value::Term(Sort::Int, term) => Node::Int(term),
            Value::Term(Sort::Bool, term) => Node::Bool(term),
            Value::Term(Sort::String, _) => {
                let length = self.build_term(Op::StringLength, &[value]);
                return copier.values.of_length(self.term(length), Calls::End);
            }
            Value::SomeFloat(_) => return copier.values.unknown(Calls::End),
            Value::Nil => Node::Nil,
            Value::Cons(parts) => {
                Node::Cons(self.copy(parts.0, copier), self.copy(parts.1, copier))
            }
            Value::Pair(parts) => {
                Node::Pair(self.copy(parts.0, copier), self.copy(parts.1, copier))
            }
            Value::Variant(tag, payload) => Node::Variant(tag, self.copy(*payload, copier)),
            Value::Record(record) if record.rest.is_none() || self.program.typing.is_some() => {
                Node::Record(
                    record
                        .fields
                        .iter()
                        .map(|it| (it.0, self.copy(it.1, copier)))
                        .collect(),
                )
            }
            Value::Array(array) => {
                let holds_functions = self.contents([value]).traits.intersects(Traits::NOT_PLAIN);
                let calls = if holds_functions || self.holds_closure(value) {
                    Calls::MayLoop
                } else {
                    Calls::End
                };
                return copier.values.of_length(self.term(array.length), calls);
            }
            Value::Closure(closure) => {
                let held = closure.captures.iter().chain(closure.given);
                Node::Function(
                    Code::Lambda(closure.site),
                    held.map(|it| self.copy(*it, copier)).collect(),
                )
            }
            Value::Member(group, index) => Node::Function(
                Code::Member(group.site, index),
                group
                    .captures
                    .iter()
                    .map(|it| self.copy(*it, copier))
                    .collect(),
            ),
            Value::Wrapped(wrapped) => {
                return self.copy_wrapped(wrapped.inner, wrapped.arrows, copier);
            }
            Value::Generated(var) | Value::Lazy(var) => {
                return self.copy_variable(value, var, copier);
            }
            _ => return copier.values.unknown(Calls::MayLoop),
        };
        copier.values.add(node)
    }

    fn holds_closure(&self, value: Value<'a>) -> bool {
        let mut is_found = false;
        !self.visit_parts([value], |part| is_found |= part.is_function()) || is_found
    }

    /// A wrapper matters only if it may make types of data.
    fn copy_wrapped(&mut self, inner: Value<'a>, arrows: &[Ty<'a>], copier: &mut Copier) -> Val {
        let inner = self.copy(inner, copier);
        let may_convert = |arrow: &&Ty| {
            self.program.typing.is_none()
                && arrow.has(Traits::TYPE | Traits::CODE | Traits::VARIABLE)
        };
        arrows
            .iter()
            .filter(may_convert)
            .fold(inner, |inner, arrow| match self.program[arrow.site] {
                Expr::Type(TypeExpr::Arrow { .. }) => {
                    copier.values.add(Node::Sealed(inner, arrow.site))
                }
                _ => copier.values.unknown(Calls::MayLoop),
            })
    }

    fn copy_variable(
        &mut self,
        value: Value<'a>,
        var: &'a SymbolicVar<'a>,
        copier: &mut Copier,
    ) -> Val {
        if let Some(known) = copier.variables.get(&var.id) {
            return *known;
        }
        let constraints = self.constraints(var);
        let copy = match (value, constraints.value) {
            (_, Some(actual)) => self.copy(actual, copier),
            (Value::Lazy(_), None) => self.copy_lazy(var, &constraints, copier),
            _ => {
                let calls = match constraints
                    .parts
                    .iter()
                    .map(|arrow| self.total_arity(arrow))
                    .min()
                {
                    _ if !var.provenance.computed && copier.given == Calls::End => Calls::End,
                    Some(arity @ 1..) => Calls::Total(arity),
                    _ => Calls::MayLoop,
                };
                copier.values.unknown(calls)
            }
        };
        copier.variables.insert(var.id, copy);
        copy
    }

    /// Looks at it where that takes no fork, so that its predicates are on the path.
    fn copy_lazy(
        &mut self,
        var: &'a SymbolicVar<'a>,
        constraints: &Constraints<'a>,
        copier: &mut Copier,
    ) -> Val {
        let (value, kinds) = (Value::Lazy(var), constraints.kinds());
        let is_list = kinds == Kinds::LIST;
        if !is_list
            && !constraints.has(Traits::MU)
            && let Some(seen) = self.try_value(move |m| m.force(value))
            && !matches!(seen, Value::Lazy(_))
        {
            return self.copy(seen, copier);
        }
        let is_plain = self.program.typing.is_some() && !var.ty.has(Traits::ARROW);
        let calls = match var.provenance.computed {
            _ if is_plain => Calls::End,
            false if matches!(var.source, Source::Fresh) => copier.given,
            _ => Calls::MayLoop,
        };
        if is_list && let Some(length) = self.try_value(move |m| m.list_length(value)) {
            self.try_value(move |m| m.assume_predicates(var));
            return copier.values.of_length(self.term(length), calls);
        }
        copier.values.unknown(calls)
    }
}
