//! Small changes to a written program. A mutant of a right program is mostly nearly right.

use super::writer::Writer;
use crate::subject::Subject;
use confute_core::{Expr, ExprId, Scalar, StatementId, dependencies};
use confute_syntax::Binding;

/// A word may become another of its row.
const ALIKE: &[&[&str]] = &[
    &["<", "<=", ">", ">=", "==", "<>"],
    &["+", "-", "*", "/", "%"],
    &["&&", "||", "==>"],
    &["->", "-->"],
    &["\\/", "&"],
    &["true", "false"],
    &["assert", "assume"],
    &[
        "int", "bool", "nat", "string", "unit", "top", "bottom", "func",
    ],
    &["Bits.band", "Bits.bor", "Bits.bxor", "Bits.shl", "Bits.shr"],
    &["List.for_all", "List.exists"],
    &["List.append", "List.rev_append"],
    &["\"\"", "\"a\"", "\"b\""],
];

/// `X` is an expression, and `Y` another from nearby.
const SURROUNDINGS: &[&str] = &[
    "Y",
    "Y",
    "Y",
    "(X + 1)",
    "(X - 1)",
    "(not X)",
    "(~X)",
    "(X \\/ Y)",
    "(X & Y)",
    "(let _ = Y in X)",
    "(if Y == 2 then Y else X)",
    "(if Y == 3 then 0 else X)",
    "(if Y == [1] then [] else X)",
    "(if input == 0 then X else Y)",
    "(let _ = assume (Y <> 1) in X)",
    "(let rec away n = away n in if Y == 1 then away 0 else X)",
    "(let rec down n = if n <= 0 then X else down (n - 1) in down Y)",
];

/// The source of `target` and of all that it needs.
pub fn slice(subject: &Subject, target: &Binding) -> String {
    let program = &subject.unit.program;
    let group = |id: StatementId| program[id].group.clone().map(StatementId);
    let needed = dependencies(
        program,
        dependencies(program, [target.statement])
            .into_iter()
            .flat_map(group),
    );
    let bindings = subject
        .unit
        .bindings
        .iter()
        .filter(|binding| needed.contains(&binding.statement));
    bindings
        .filter_map(|binding| subject.text_at(binding.span))
        .collect::<Vec<_>>()
        .join("\n")
        + "\n"
}

/// `None` if the change gave no program.
pub fn mutant(writer: &mut Writer, subject: &Subject) -> Option<Subject> {
    let bindings = &subject.unit.bindings;
    let binding = if writer.random.chance(60) {
        bindings.last()?
    } else {
        bindings.get(writer.random.index(bindings.len().max(1)))?
    };
    if writer.random.chance(50) {
        change_word(writer, subject, binding)
    } else {
        change_expression(writer, subject, binding)
    }
}

fn change_word(writer: &mut Writer, subject: &Subject, binding: &Binding) -> Option<Subject> {
    let (mut start, mut sites) = (binding.span.range().start, Vec::new());
    for word in subject
        .text_at(binding.span)?
        .split([' ', '\n', '(', ')', ',', ';'])
    {
        sites.extend(
            ALIKE
                .iter()
                .find(|row| row.contains(&word))
                .map(|row| (start..start + word.len(), *row)),
        );
        start += word.len() + 1;
    }
    let (range, row) = writer.random.any(&sites)?;
    let new = writer.random.one_of(row);
    subject
        .edited(range.clone(), new)
        .filter(|_| subject.text[range] != *new)
}

fn change_expression(writer: &mut Writer, subject: &Subject, binding: &Binding) -> Option<Subject> {
    let program = &subject.unit.program;
    let is_inside = |expr: &ExprId| {
        binding
            .span
            .range()
            .contains(&program.span(*expr).range().start)
    };
    let inside: Vec<ExprId> = subject.expressions().filter(is_inside).collect();
    let expr = writer.random.any(&inside)?;
    let mut parts = Vec::new();
    program[expr].for_each_part(|part| parts.push(part));
    let new = match &program[expr] {
        Expr::Literal(Scalar::Int(n)) if writer.random.chance(80) => {
            format!("({})", n + writer.random.one_of(&[1, -1, 2]))
        }
        _ if !parts.is_empty() && writer.random.chance(35) => {
            format!("({})", subject.text_of(writer.random.one_of(&parts))?)
        }
        _ => {
            let names: Vec<ExprId> = inside
                .iter()
                .copied()
                .filter(|e| matches!(program[*e], Expr::Var(_)))
                .collect();
            let mut text = String::new();
            for character in writer.random.one_of(SURROUNDINGS).chars() {
                let others = if names.is_empty() || writer.random.chance(25) {
                    &inside
                } else {
                    &names
                };
                match character {
                    'X' => text += &format!("({})", subject.text_of(expr)?),
                    'Y' => text += &format!("({})", subject.text_of(writer.random.one_of(others))?),
                    _ => text.push(character),
                }
            }
            text
        }
    };
    subject.edited(program.span(expr).range(), &new)
}
