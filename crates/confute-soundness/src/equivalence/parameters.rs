//! Rewrites of a function's parameters, and of its recursive calls to suit.

use super::expressions::is_atom;
use crate::oracle::survives;
use crate::subject::{Edit, Subject, contains};
use confute_core::{Expr, ExprId, Op, Slot, Span};
use confute_syntax::Binding;

/// How many calls may be made to find members of the types of two parameters.
const CALLS_TRIED: usize = 150;

/// The arguments of each call. `None` if the function is also used in some other way.
fn calls<'a>(subject: &'a Subject, target: &Binding) -> Option<Vec<(ExprId, &'a [ExprId])>> {
    let program = &subject.unit.program;
    let is_target = |expr: ExprId| matches!(program[expr], Expr::Var(Slot::Global(id)) if id == target.statement);
    let mut calls = Vec::new();
    for expr in subject.expressions() {
        if let Expr::Apply(function, arguments) = &program[expr]
            && is_target(*function)
        {
            calls.push((*function, &**arguments));
        }
    }
    let uses = subject
        .expressions()
        .filter(|expr| is_target(*expr))
        .count();
    if uses == calls.len() {
        Some(calls)
    } else {
        None
    }
}

/// Adds a first parameter that nothing uses.
pub fn add(subject: &Subject, target: &Binding) -> Vec<Subject> {
    let add = || {
        let first = target.parameters.first().filter(|it| it.in_header)?;
        let start = first.span.range().start;
        let mut edits = vec![(start..start, "(unused' : int) ".to_owned())];
        for (function, _) in calls(subject, target)? {
            let end = subject.unit.program.span(function).range().end;
            edits.push((end..end, " 0".to_owned()));
        }
        subject.with_edits(edits)
    };
    add().into_iter().collect()
}

/// Swaps two neighbours, if the second's type does not mention the first.
pub fn swap(subject: &Subject, target: &Binding) -> Vec<Subject> {
    let program = &subject.unit.program;
    let swap = |index: usize| {
        let [first, second] = [&target.parameters[index - 1], &target.parameters[index]];
        let depends = subject.unit.references.iter().any(|reference| {
            contains(second.span, reference.span) && contains(first.span, reference.definition)
        });
        let is_free = second.in_header && first.span != second.span && !depends;
        if !is_free || may_fail(subject, first.span) || may_fail(subject, second.span) {
            return None;
        }
        let mut edits = exchange(subject, first.span, second.span, false)?;
        let earlier = target.parameters[0].span.range().start..first.span.range().start;
        let earlier = subject.text.get(earlier)?;
        let (a, b) = (subject.text_at(first.span)?, subject.text_at(second.span)?);
        if may_be_empty(subject, &format!("{earlier}{a} {b}"))
            || may_be_empty(subject, &format!("{earlier}{b} {a}"))
        {
            return None;
        }
        for (_, arguments) in calls(subject, target)? {
            let (a, b) = (*arguments.get(index - 1)?, *arguments.get(index)?);
            if !is_atom(subject, a) && !is_atom(subject, b) {
                return None;
            }
            edits.extend(exchange(subject, program.span(a), program.span(b), true)?);
        }
        subject.with_edits(edits)
    };
    (1..target.parameters.len()).filter_map(swap).collect()
}

/// Whether every call that is tried is turned away by one of these parameters. An empty type must
/// keep its place, as it shields the types after it, which may fail.
fn may_be_empty(subject: &Subject, parameters: &str) -> bool {
    let end = subject.text.len();
    let fails_if_entered = format!("\nlet entered' {parameters} : bottom = ()\n");
    subject
        .with_edits(vec![(end..end, fails_if_entered)])
        .is_none_or(|extended| survives(&extended, CALLS_TRIED))
}

/// A type that makes a call or a choice may never return, so it keeps its place too.
fn may_fail(subject: &Subject, parameter: Span) -> bool {
    subject.expressions_in(parameter).any(|expr| {
        matches!(
            subject.unit.program[expr],
            Expr::Apply(..) | Expr::Op(Op::Div | Op::Rem, _) | Expr::Input | Expr::Assume(_)
        )
    })
}

fn exchange(subject: &Subject, a: Span, b: Span, parenthesise: bool) -> Option<Vec<Edit>> {
    let moved = |span: Span| match parenthesise {
        true => Some(format!("({})", subject.text_at(span)?)),
        false => Some(subject.text_at(span)?.to_owned()),
    };
    Some(vec![(a.range(), moved(b)?), (b.range(), moved(a)?)])
}
