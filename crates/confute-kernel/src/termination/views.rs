//! The parts of abstract values, and the terms for their forms, lengths and sizes.
//!
//! Each is defined on all values: a part that is not there has no parts, and a number that does not
//! apply is 0. So the facts here hold on every path.

use super::guide::Quantity;
use super::state::{Interpreter, deep};
use super::values::{Calls, Node, Part, Val, View};
use confute_core::{ScalarKind, Symbol};
use confute_solver::{Sort, Term};

#[derive(Clone, Copy)]
pub enum Form {
    Scalar(ScalarKind),
    List,
    Pair,
    Variant(Symbol),
    Other,
}

impl Form {
    fn number(self) -> i64 {
        match self {
            Form::Variant(tag) => -1 - i64::from(tag.0),
            Form::Other => 0,
            Form::List => 1,
            Form::Pair => 2,
            Form::Scalar(kind) => 3 + kind as i64,
        }
    }

    fn of(node: &Node) -> Form {
        match node {
            Node::Unit => Form::Scalar(ScalarKind::Unit),
            Node::Int(_) => Form::Scalar(ScalarKind::Int),
            Node::Bool(_) => Form::Scalar(ScalarKind::Bool),
            Node::Text(_) => Form::Scalar(ScalarKind::String),
            Node::Float(_) => Form::Scalar(ScalarKind::Float),
            Node::Nil | Node::Cons(..) => Form::List,
            Node::Pair(..) => Form::Pair,
            Node::Variant(tag, _) => Form::Variant(*tag),
            _ => Form::Other,
        }
    }
}

impl Interpreter<'_> {
    pub fn part(&mut self, whole: Val, part: Part) -> Val {
        let found = match (&self.values[whole], part) {
            (Node::Cons(a, _), Part::Head) | (Node::Pair(a, _), Part::First) => Some(*a),
            (Node::Cons(_, b), Part::Tail) | (Node::Pair(_, b), Part::Second) => Some(*b),
            (Node::Variant(own, payload), Part::Payload(tag)) if *own == tag => Some(*payload),
            (Node::Record(fields), Part::Field(label)) => {
                fields.iter().find(|it| it.0 == label).map(|it| it.1)
            }
            (Node::Updated(_, own, value), Part::Field(label)) if *own == label => Some(*value),
            (&Node::Updated(record, ..), Part::Field(_)) => Some(deep(|| self.part(record, part))),
            (Node::Function(_, held), Part::Held(index)) => held.get(index).copied(),
            (Node::Choice(..) | Node::Unknown(..) | Node::Part(..), _) => {
                Some(self.unknown_part(whole, part))
            }
            _ => None,
        };
        found.unwrap_or_else(|| self.values.add(Node::Absent))
    }

    fn unknown_part(&mut self, whole: Val, part: Part) -> Val {
        let taken = self.values.parts.get(&whole);
        if let Some(known) = taken.and_then(|taken| taken.iter().find(|it| it.0 == part)) {
            return known.1;
        }
        let value = match self.values[whole] {
            Node::Choice(condition, then, otherwise) => {
                let [then, otherwise] = deep(|| [then, otherwise].map(|it| self.part(it, part)));
                self.choice(condition, then, otherwise)
            }
            _ => {
                let knots = self.program.typing.as_ref().map(|typing| &typing.knots);
                let is_knot = matches!((part, knots), (Part::Payload(tag), Some(knots)) if knots.contains(&tag));
                let calls = if is_knot || self.values.holds_code(whole) {
                    Calls::MayLoop
                } else {
                    Calls::End
                };
                self.values.add(Node::Part(whole, part, calls))
            }
        };
        self.values
            .parts
            .entry(whole)
            .or_default()
            .push((part, value));
        value
    }

    pub fn has_form(&mut self, value: Val, form: Form) -> Term {
        let (own, number) = (
            self.view(value, View::Form),
            self.solver.small(form.number()),
        );
        self.solver.equal(own, number)
    }

    /// The test of a form, in a place where a typed program has no other.
    pub fn fits(&mut self, value: Val, form: Form) -> Term {
        if self.is_typed() {
            Term::TRUE
        } else {
            self.has_form(value, form)
        }
    }

    /// Whether it is a list with items or, if not `has_items`, the empty one.
    pub fn is_list(&mut self, value: Val, has_items: bool) -> Term {
        let (length, zero) = (self.view(value, View::Length), self.solver.small(0));
        let is_empty = self.solver.less_or_equal(length, zero);
        let is_right = if has_items {
            self.solver.not(is_empty)
        } else {
            is_empty
        };
        let is_list = self.fits(value, Form::List);
        self.solver.and(is_list, is_right)
    }

    pub fn quantity(&mut self, value: Val, quantity: Quantity) -> Term {
        match quantity {
            Quantity::Value => self.view(value, View::Int),
            Quantity::Length => self.view(value, View::Length),
            Quantity::Size => self.view(value, View::Size),
            Quantity::Tag => self.view(value, View::Form),
            Quantity::Magnitude => {
                let (n, zero) = (self.view(value, View::Int), self.solver.small(0));
                let (is_negative, negated) = (self.solver.less(n, zero), self.solver.neg(n));
                self.solver.ite(is_negative, negated, n)
            }
        }
    }

    pub fn view(&mut self, value: Val, view: View) -> Term {
        if let Some(term) = self.values.views.get(&(value, view)) {
            return *term;
        }
        if let Node::Unknown(..) | Node::Part(..) = self.values[value] {
            return deep(|| self.unknown_view(value, view));
        }
        let term = deep(|| self.known_view(value, view));
        self.values.views.insert((value, view), term);
        term
    }

    fn known_view(&mut self, value: Val, view: View) -> Term {
        let node = self.values[value].clone();
        match (&node, view) {
            (&Node::Choice(condition, then, otherwise), _) => {
                let (then, otherwise) = (self.view(then, view), self.view(otherwise, view));
                self.solver.ite(condition, then, otherwise)
            }
            (Node::Int(term), View::Int) | (Node::Bool(term), View::Bool) => *term,
            (_, View::Form) => self.solver.small(Form::of(&node).number()),
            (Node::Text(text), View::Length) => self.solver.small(text.chars().count() as i64),
            (Node::Cons(_, tail), View::Length) => self.one_more_than(&[*tail], view),
            (Node::Cons(..) | Node::Pair(..) | Node::Variant(..) | Node::Record(_), View::Size) => {
                self.one_more_than(&node.contents(), view)
            }
            (&Node::Updated(record, label, new), View::Size) => {
                let old = self.part(record, Part::Field(label));
                let [whole, old, new] = [record, old, new].map(|it| self.view(it, view));
                let rest = self.solver.sub(whole, old);
                self.solver.add(rest, new)
            }
            (Node::Record(fields), View::HasField(label)) => {
                self.solver.boolean(fields.iter().any(|it| it.0 == label))
            }
            (Node::Updated(record, ..), View::HasField(_)) => self.view(*record, view),
            (_, View::Bool | View::HasField(_)) => Term::FALSE,
            _ => self.solver.small(0),
        }
    }

    fn one_more_than(&mut self, parts: &[Val], view: View) -> Term {
        let one = self.solver.small(1);
        parts.iter().fold(one, |sum, part| {
            let term = self.view(*part, view);
            self.solver.add(sum, term)
        })
    }

    fn unknown_view(&mut self, value: Val, view: View) -> Term {
        let is_test = matches!(view, View::Bool | View::HasField(_));
        let term = self
            .solver
            .fresh(if is_test { Sort::Bool } else { Sort::Int });
        self.values.views.insert((value, view), term);
        if let View::Length | View::Size = view {
            let zero = self.solver.small(0);
            self.values
                .facts
                .push(self.solver.less_or_equal(zero, term));
            if let Node::Part(whole, part, _) = self.values[value] {
                self.relate_to_whole(whole, part, view);
            }
        }
        term
    }

    /// Notes how the length or size of a part adds up to that of the whole.
    fn relate_to_whole(&mut self, whole: Val, part: Part, view: View) {
        let (is_there, siblings): (Term, &[Part]) = match (part, view) {
            (Part::Tail, View::Length) => (self.is_list(whole, true), &[Part::Tail]),
            (_, View::Length) | (Part::Held(_), _) => return,
            (Part::Head | Part::Tail, _) => (self.is_list(whole, true), &[Part::Head, Part::Tail]),
            (Part::First | Part::Second, _) if self.is_typed() => {
                (self.has_parts(whole), &[Part::First, Part::Second])
            }
            (Part::Field(_), _) if self.is_typed() => (self.has_parts(whole), &[part]),
            (Part::First | Part::Second, _) => (
                self.has_form(whole, Form::Pair),
                &[Part::First, Part::Second],
            ),
            (Part::Payload(tag), _) => (self.has_form(whole, Form::Variant(tag)), &[part]),
            (Part::Field(label), _) => (self.has_field(whole, label), &[part]),
        };
        let siblings: Vec<Val> = siblings.iter().map(|it| self.part(whole, *it)).collect();
        let (total, sum) = (self.view(whole, view), self.one_more_than(&siblings, view));
        let adds_up = match part {
            Part::Field(_) => self.solver.less_or_equal(sum, total),
            _ => self.solver.equal(sum, total),
        };
        let own = self.part(whole, part);
        let (own, zero) = (self.view(own, view), self.solver.small(0));
        let is_nothing = self.solver.equal(own, zero);
        self.values
            .facts
            .push(self.solver.ite(is_there, adds_up, is_nothing));
    }

    /// In a typed program, it tells a pair or a record from a part that is not there.
    fn has_parts(&mut self, value: Val) -> Term {
        let (zero, size) = (self.solver.small(0), self.view(value, View::Size));
        self.solver.less(zero, size)
    }

    pub fn has_field(&mut self, record: Val, label: Symbol) -> Term {
        if self.is_typed() {
            Term::TRUE
        } else {
            self.view(record, View::HasField(label))
        }
    }
}
