//! The constants and the functions of a program that its predicates may use.

use confute_core::*;
use confute_frontend::Unit;
use confute_frontend::simple_type::SimpleType;
use std::collections::{BTreeMap, BTreeSet};

const MAX_CONSTANTS: usize = 12;
const MAX_HELPERS: usize = 12;
/// Larger constants are left out, so that sums of a few stay small.
const LARGEST_CONSTANT: i64 = 1 << 53;

pub struct Vocabulary {
    /// Nearest to zero first.
    pub constants: Vec<i64>,
    /// Those that the code divides by.
    pub divisors: Vec<i64>,
    pub helpers: Vec<Helper>,
}

/// A predicate such as `sorted`, or a measure such as `height`.
pub struct Helper {
    /// As the hole's file writes it.
    pub name: String,
    pub name_span: Span,
    pub parameters: Vec<SimpleType>,
    pub is_predicate: bool,
}

impl Vocabulary {
    /// With `must_end`, only helpers whose calls all end are taken.
    pub fn of(
        unit: &dyn Unit,
        targets: &BTreeSet<StatementId>,
        file: FileId,
        has_lengths: bool,
        must_end: bool,
    ) -> Vocabulary {
        let program = unit.program();
        let (mut constants, mut divisors) = (vec![0, 1, -1], Vec::new());
        let near = targets
            .iter()
            .copied()
            .chain(targets.iter().flat_map(|id| mentions(program, *id)));
        for expr in near
            .filter(|id| program[*id].span.file != FileId::BUILT_IN)
            .flat_map(|id| exprs_of(program, id))
        {
            constants.extend(constant(program, expr).filter(|it| !constants.contains(it)));
            let divisor = match &program[expr] {
                Expr::Op(Op::Div | Op::Rem, operands) => Some(operands[1]),
                Expr::Apply(function, arguments)
                    if let Expr::Var(Slot::Global(id)) = program[*function] =>
                {
                    match program.name(program[id].name) {
                        "modBy" | "remainderBy" => arguments.first().copied(),
                        "idiv" => arguments.get(1).copied(),
                        _ => None,
                    }
                }
                _ => None,
            };
            divisors.extend(
                divisor
                    .and_then(|it| constant(program, it))
                    .filter(|it| *it > 1 && !divisors.contains(it)),
            );
            if constants.len() >= MAX_CONSTANTS {
                break;
            }
        }
        constants.sort_by_key(|constant| (constant.abs(), *constant < 0));
        Vocabulary {
            constants,
            divisors,
            helpers: helpers(unit, targets, file, has_lengths, must_end),
        }
    }
}

/// The number, or the length of the string, that `expr` spells.
fn constant(program: &Program, expr: ExprId) -> Option<i64> {
    match &program[expr] {
        Expr::Literal(Scalar::Int(n)) => i64::try_from(n)
            .ok()
            .filter(|n| n.unsigned_abs() <= LARGEST_CONSTANT as u64),
        Expr::Literal(Scalar::String(text)) => text.chars().count().try_into().ok(),
        Expr::Op(Op::Neg, operand) if matches!(program[operand[0]], Expr::Literal(_)) => {
            Some(-constant(program, operand[0])?)
        }
        _ => None,
    }
}

/// The functions that the file's predicates and assertions mention, and its own tests and measures
/// of data.
fn helpers(
    unit: &dyn Unit,
    targets: &BTreeSet<StatementId>,
    file: FileId,
    has_lengths: bool,
    must_end: bool,
) -> Vec<Helper> {
    let (program, text) = (unit.program(), unit.text(file));
    let conditions = program.exprs().iter().filter_map(|expr| match expr {
        Expr::Type(TypeExpr::Refine { predicate: it, .. })
        | Expr::Assert(it)
        | Expr::Assume(it) => Some(*it),
        _ => None,
    });
    let mut mentioned = BTreeMap::new();
    for expr in parts_of(
        program,
        conditions.filter(|condition| program.span(*condition).file == file),
    ) {
        if let (Expr::Var(Slot::Global(id)), Some(text)) =
            (&program[expr], text.get(program.span(expr).range()))
        {
            let word = text.split_whitespace().next().unwrap_or_default();
            if word.ends_with(program.name(program[*id].name)) {
                mentioned.insert(*id, word);
            }
        }
    }
    let own = (0..program.statements.len() as u32)
        .map(StatementId)
        .filter(|id| program[*id].span.file == file);
    let own = own
        .rev()
        .filter(|id| !mentioned.contains_key(id))
        .map(|id| (id, program.name(program[id].name)));
    let candidates = mentioned
        .iter()
        .map(|(id, name)| (*id, *name))
        .chain(own)
        .filter(|(id, name)| {
            let first = targets.first().copied().unwrap_or(*id);
            program[*id].span.file != FileId::BUILT_IN
                && !targets.contains(id)
                && unit.is_visible(*id, name, first)
        });
    let (candidates, effects): (Vec<_>, _) = (candidates.collect(), Effects::of(program));
    let simple_types = unit.simple_types(
        &candidates
            .iter()
            .map(|candidate| candidate.0)
            .collect::<Vec<_>>(),
    );
    let helper = |((id, name), simple_type): ((StatementId, &str), Option<SimpleType>)| {
        let (simple_type, is_mentioned) = (simple_type?, mentioned.contains_key(&id));
        let (parameters, result) = simple_type.spine();
        let is_list = matches!(parameters[..], [SimpleType::List(_)]);
        let is_tree = matches!(
            parameters[..],
            [SimpleType::Recursive(..) | SimpleType::Named(..)]
        );
        let is_wanted = match result {
            SimpleType::Bool if is_mentioned => (1..=2).contains(&parameters.len()),
            // One that looks only at the outside, as `is_empty` does, would repeat what lengths
            // say.
            SimpleType::Bool => is_tree || is_list && recurs(program, id),
            SimpleType::Int => {
                (is_list || is_tree)
                    && (is_mentioned || is_list && !has_lengths && name.contains("len"))
            }
            _ => false,
        };
        let is_usable = || {
            !effects.may_choose(program[id].value)
                && (!must_end || ends(program, &effects, id))
                && !dependencies(program, [id])
                    .iter()
                    .any(|it| targets.contains(it))
        };
        (is_wanted && is_usable()).then(|| Helper {
            name: name.to_owned(),
            name_span: program[id].name_span,
            is_predicate: *result == SimpleType::Bool,
            parameters: parameters.into_iter().cloned().collect(),
        })
    };
    let mut helpers: Vec<Helper> = candidates
        .into_iter()
        .zip(simple_types)
        .filter_map(helper)
        .take(MAX_HELPERS)
        .collect();
    // Elm has a statement for each type at which a function is used.
    helpers.sort_by_key(|helper| helper.name_span);
    helpers.dedup_by_key(|helper| helper.name_span);
    helpers
}

/// A run does not call what is in a filling. If that could run forever, or `assume` something, a
/// proof would pass over failures that the run goes on to reach.
fn ends(program: &Program, effects: &Effects, id: StatementId) -> bool {
    let statement = &program[id];
    let Expr::Lambda(function) = &program[statement.value] else {
        return false;
    };
    let has_partial_type = statement
        .annotation
        .is_some_and(|it| effects.traits(it.ty).contains(Traits::PARTIAL_PREDICATE));
    !effects.is_partial(id)
        && !has_partial_type
        && !effects.traits(function.body).contains(Traits::MAY_DIVERGE)
}

fn recurs(program: &Program, id: StatementId) -> bool {
    let is_recursive = |expr: ExprId| match &program[expr] {
        Expr::Lambda(lambda) => lambda.recursive.is_some(),
        _ => false,
    };
    dependencies(program, [id])
        .into_iter()
        .any(|it| exprs_of(program, it).into_iter().any(is_recursive))
}
