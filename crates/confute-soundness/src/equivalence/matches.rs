//! Rewrites between a match on a tuple and nested cases.

use crate::subject::Subject;
use confute_core::{Expr, ExprId, Pattern};
use confute_syntax::Binding;

/// An `if` or a `match`, as source.
struct Cases<'a> {
    scrutinee: ExprId,
    /// Each pattern, with its body.
    arms: Vec<(&'a str, &'a str)>,
}

fn cases(subject: &Subject, expr: ExprId) -> Option<Cases<'_>> {
    let (program, text) = (&subject.unit.program, subject.text_of(expr)?);
    let keyword = text.trim_start_matches('(').split_whitespace().next()?;
    match (&program[expr], keyword) {
        (
            Expr::If {
                condition,
                then,
                otherwise,
            },
            "if",
        ) => Some(Cases {
            scrutinee: *condition,
            arms: vec![
                ("true", subject.text_of(*then)?),
                ("false", subject.text_of(*otherwise)?),
            ],
        }),
        (Expr::Match { scrutinee, arms }, "match") => {
            let mut found = Vec::new();
            let mut start = program.span(*scrutinee).range().end;
            for arm in arms {
                let body = program.span(arm.body).range();
                let (_, rest) = subject.text.get(start..body.start)?.split_once('|')?;
                let (pattern, _) = rest.rsplit_once("->")?;
                found.push((pattern.trim(), subject.text_of(arm.body)?));
                start = body.end;
            }
            Some(Cases {
                scrutinee: *scrutinee,
                arms: found,
            })
        }
        _ => None,
    }
}

/// `match s with p -> e end` becomes `match (s, 0) with (p, 0) -> e end`, and so does an `if`.
pub fn on_tuple(subject: &Subject, target: &Binding) -> Vec<Subject> {
    let rewrite = |expr: ExprId| {
        let Cases { scrutinee, arms } = cases(subject, expr)?;
        let mut text = format!("(match (({}), 0) with", subject.text_of(scrutinee)?);
        for (pattern, body) in arms {
            text += &format!(" | (({pattern}), 0) -> ({body})");
        }
        subject.edited(subject.unit.program.span(expr).range(), &(text + " end)"))
    };
    subject
        .expressions_in(target.span)
        .filter_map(rewrite)
        .collect()
}

/// A match on `(a, b)` becomes, for each arm, a match on `a` with one on `b` inside it.
pub fn nested(subject: &Subject, target: &Binding) -> Vec<Subject> {
    let program = &subject.unit.program;
    let rewrite = |expr: ExprId| {
        let Cases { scrutinee, arms } = cases(subject, expr)?;
        let (Expr::Pair(a, b), Expr::Match { arms: lowered, .. }) =
            (&program[scrutinee], &program[expr])
        else {
            return None;
        };
        let mut rest = "assert false".to_owned();
        for ((pattern, body), arm) in arms.into_iter().zip(lowered).rev() {
            let (p, q) = match arm.pattern {
                Pattern::Any => ("_", "_"),
                Pattern::Pair(_) => halves(pattern)?,
                _ => return None,
            };
            // The later arms are a function, so that the names of this one do not hide theirs.
            let inner = format!("match right' with | {q} -> ({body}) | _ -> later' () end");
            rest = format!(
                "let later' u' = {rest} in match left' with | {p} -> {inner} | _ -> later' () end"
            );
        }
        let (a, b) = (subject.text_of(*a)?, subject.text_of(*b)?);
        let text = format!("(let left' = {a} in let right' = {b} in {rest})");
        subject.edited(program.span(expr).range(), &text)
    };
    subject
        .expressions_in(target.span)
        .filter_map(rewrite)
        .collect()
}

/// The two sides of the last comma of `(p, q)`.
fn halves(pattern: &str) -> Option<(&str, &str)> {
    let inside = pattern.strip_prefix('(')?.strip_suffix(')')?;
    let mut depth = 0;
    for (index, character) in inside.char_indices().rev() {
        match character {
            ')' | ']' => depth += 1,
            '(' | '[' => depth -= 1,
            ',' if depth == 0 => return Some((&inside[..index], &inside[index + 1..])),
            _ => {}
        }
    }
    None
}
