//! Rewrites of single expressions.

use crate::subject::{OWN_FILE, Subject, contains};
use confute_core::{Expr, ExprId, Op, Prim, Slot, Span};
use confute_syntax::Binding;

/// A comparison, its mirror image and its negation.
const COMPARISONS: [[&str; 3]; 6] = [
    ["<", ">", ">="],
    ["<=", ">=", ">"],
    [">", "<", "<="],
    [">=", "<=", "<"],
    ["==", "==", "<>"],
    ["<>", "<>", "=="],
];

/// Whether it has no effect, so that it may be evaluated earlier, later or never.
pub fn is_atom(subject: &Subject, expr: ExprId) -> bool {
    matches!(
        subject.unit.program[expr],
        Expr::Literal(_) | Expr::Var(Slot::Local(_) | Slot::Captured(_))
    )
}

/// `a < b` becomes `b > a` if one side is an atom, and else `not (a >= b)`.
pub fn flip_comparison(subject: &Subject, target: &Binding) -> Vec<Subject> {
    let program = &subject.unit.program;
    let flip = |expr: ExprId| {
        let (Expr::Op(_, operands) | Expr::Prim(Prim::Equal(_), operands)) = &program[expr] else {
            return None;
        };
        let [left, right] = **operands else {
            return None;
        };
        let (a, b) = (subject.text_of(left)?, subject.text_of(right)?);
        let between = program.span(left).range().end..program.span(right).range().start;
        let operator = subject
            .text
            .get(between)?
            .trim_matches([' ', '(', ')', '\n']);
        let [_, mirror, negation] = COMPARISONS.iter().find(|row| row[0] == operator)?;
        let flipped = match is_atom(subject, left) || is_atom(subject, right) {
            true => format!("(({b}) {mirror} ({a}))"),
            false => format!("(not (({a}) {negation} ({b})))"),
        };
        subject.edited(program.span(expr).range(), &flipped)
    };
    subject
        .expressions_in(target.span)
        .filter_map(flip)
        .collect()
}

/// `f a + b` becomes `let named' = f a in named' + b`.
pub fn name_operand(subject: &Subject, target: &Binding) -> Vec<Subject> {
    let program = &subject.unit.program;
    let name = |expr: ExprId| {
        let first = match &program[expr] {
            Expr::Op(Op::Not, _) => return None,
            Expr::Op(_, operands) | Expr::Prim(_, operands) => *operands.first()?,
            Expr::If { condition, .. } => *condition,
            Expr::Match { scrutinee, .. } => *scrutinee,
            Expr::Cons(head, _) => *head,
            Expr::Apply(function, arguments) if matches!(program[*function], Expr::Var(_)) => {
                arguments[0]
            }
            _ => return None,
        };
        let (whole, part) = (program.span(expr), program.span(first));
        if is_atom(subject, first) || !contains(whole, part) || whole == part {
            return None;
        }
        let before = &subject.text[whole.range().start..part.range().start];
        let after = &subject.text[part.range().end..whole.range().end];
        let value = subject.text_of(first)?;
        let named = format!("(let named' = {value} in {before} named' {after})");
        subject.edited(whole.range(), &named)
    };
    subject
        .expressions_in(target.span)
        .filter_map(name)
        .collect()
}

/// Puts a definition in the place of its name: that of a local atom, a type, or a function that is
/// called there.
pub fn inline(subject: &Subject, target: &Binding) -> Vec<Subject> {
    let program = &subject.unit.program;
    let mut found = Vec::new();
    for expr in subject.expressions_in(target.span) {
        match &program[expr] {
            Expr::Apply(name, _) | Expr::AsType { value: name, .. } => {
                found.extend(inline_global(subject, *name));
            }
            Expr::Let { value, .. } if is_atom(subject, *value) => {
                found.extend(inline_local(subject, program.span(expr), *value));
            }
            _ => {}
        }
    }
    found
}

fn inline_global(subject: &Subject, name: ExprId) -> Option<Subject> {
    let program = &subject.unit.program;
    let Expr::Var(Slot::Global(id)) = program[name] else {
        return None;
    };
    let binding = subject.unit.bindings.iter().find(|it| it.statement == id)?;
    let definition = subject.text_at(binding.span)?;
    let is_value = matches!(program[program[id].value], Expr::Lambda(_) | Expr::Type(_));
    // An annotated function is checked by itself too, and a group needs all its members.
    if binding.annotated || !is_value || program[id].group.len() > 1 {
        return None;
    }
    let inlined = format!("({definition} in {})", binding.name);
    substitute(subject, program.span(name), &inlined, binding.span)
}

fn inline_local(subject: &Subject, whole: Span, value: ExprId) -> Option<Subject> {
    let atom = subject.unit.program.span(value);
    let header = subject.text.get(whole.range().start..atom.range().start)?;
    let ["let", name, "="] = header.split_whitespace().collect::<Vec<_>>()[..] else {
        return None;
    };
    let usage = subject.unit.references.iter().find(|reference| {
        let definition = reference.definition;
        contains(whole, definition)
            && definition.end <= atom.start
            && subject.text_at(reference.span) == Some(name)
    })?;
    let inlined = format!("({})", subject.text_of(value)?);
    substitute(subject, usage.span, &inlined, atom)
}

/// `None` if a name in `new`, which is copied from `origin`, would be bound by later text.
fn substitute(subject: &Subject, place: Span, new: &str, origin: Span) -> Option<Subject> {
    let edited = subject.edited(place.range(), new)?;
    let inserted = place.range().start..place.range().start + new.len();
    let is_captured = edited.unit.references.iter().any(|reference| {
        let (usage, definition) = (reference.span, reference.definition);
        usage.file == OWN_FILE
            && definition.file == OWN_FILE
            && inserted.contains(&usage.range().start)
            && (origin.end..place.start).contains(&definition.start)
    });
    if is_captured { None } else { Some(edited) }
}
