//! Lists.

use crate::data::{Form, Head, Kinds, Source, SymbolicVar, Ty, Value};
use crate::machine::{Machine, Step};
use confute_solver::{Solver, Sort};

impl<'a> Machine<'a> {
    pub(crate) fn list_of(&mut self, items: &[Value<'a>]) -> Value<'a> {
        items.iter().rev().fold(Value::Nil, |tail, head| {
            Value::Cons(self.alloc((*head, tail)))
        })
    }

    pub(crate) fn cons(&mut self, head: Value<'a>, tail: Value<'a>) -> Step<'a> {
        let checked = if self.kinds_of(tail) == Kinds::LIST {
            Step::unit()
        } else {
            self.expect(tail, Head::List)
        };
        checked.then(self, move |m, _| {
            Step::Done(Value::Cons(m.alloc((head, tail))))
        })
    }

    /// The items that the path has looked at, and what follows them.
    pub fn spine(&mut self, mut list: Value<'a>) -> (Vec<Value<'a>>, Value<'a>) {
        let mut items = Vec::new();
        while let Value::Cons(parts) = self.resolve(list) {
            items.push(parts.0);
            list = parts.1;
        }
        self.charge(items.len() as u64 / 4);
        (items, self.resolve(list))
    }

    pub(crate) fn list_length(&mut self, list: Value<'a>) -> Step<'a> {
        if self.must_pause() {
            return self.later(move |m| m.list_length(list));
        }
        let (items, rest) = self.spine(list);
        let counted = Value::Int(items.len() as i64);
        let more = match rest {
            Value::Nil => return Step::Done(counted),
            // A random run keeps its numbers concrete.
            Value::Lazy(var)
                if !self.strategy.is_random && self.constraints(var).kinds() == Kinds::LIST =>
            {
                self.unseen_length(var)
            }
            _ => self
                .expect(rest, Head::List)
                .then(self, |m, rest| m.list_length(rest)),
        };
        more.then(self, move |m, more| {
            Step::Done(m.binary(Solver::add, counted, more))
        })
    }

    fn unseen_length(&mut self, var: &'a SymbolicVar<'a>) -> Step<'a> {
        if let Source::View(source, _) = var.source {
            return self.assuming(|m| m.list_length(source));
        }
        if let Some(length) = self.constraints(var).length {
            return Step::Done(Value::Term(Sort::Int, length));
        }
        let length = self.fresh(Sort::Int);
        self.update_constraints(var, |constraints, _| constraints.length = length.as_term());
        let is_length = self.binary(Solver::less_or_equal, Value::Int(0), length);
        self.assume(is_length)
            .then(self, move |m, _| m.limit_length(length))
            .giving(self, length)
    }

    /// What the items of a lazy list are known to be in, if it is known to be a list.
    pub fn item_type(&mut self, var: &'a SymbolicVar<'a>) -> Option<Ty<'a>> {
        let item = |ty: Ty<'a>| {
            if let Form::List(item) = ty.form {
                Some(item)
            } else {
                None
            }
        };
        let mut items: Vec<Ty<'a>> = self
            .constraints(var)
            .known
            .iter()
            .filter_map(|fact| item(fact.ty))
            .collect();
        items.reverse();
        (!items.is_empty()).then(|| self.intersection_of(&items))
    }
}
