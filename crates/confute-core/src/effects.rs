//! What an expression may do, judged from its text and from the statements that it mentions.

use crate::{Determinism, Expr, ExprId, FileId, Program, Slot, StatementId, TypeExpr};
use rustc_hash::{FxHashMap, FxHashSet};

const CHOOSES: u8 = 1;
const ASSUMES: u8 = 2;
const FREE_ARROW: u8 = 4;

#[derive(Debug)]
pub struct Effects {
    of_expr: Vec<u8>,
    /// Statements whose evaluation may choose or assume, in order.
    effectful: Vec<StatementId>,
}

impl Effects {
    pub fn of(program: &Program) -> Effects {
        let mut effects = Effects {
            of_expr: vec![0; program.exprs().len()],
            effectful: Vec::new(),
        };
        // A recursive group mentions statements that come later, so one pass is not always enough.
        while effects.propagate(program) {}
        let runs_code = |id: &StatementId| !matches!(program[program[*id].value], Expr::Lambda(_));
        effects.effectful = (0..program.statements.len() as u32)
            .map(StatementId)
            .filter(|id| effects.has(program[*id].value, CHOOSES | ASSUMES))
            .filter(runs_code)
            .collect();
        effects
    }

    fn propagate(&mut self, program: &Program) -> bool {
        let mut changed = false;
        for (index, expr) in program.exprs().iter().enumerate() {
            let mut flags = match expr {
                Expr::Input | Expr::Pick(_) => CHOOSES,
                Expr::Assume(_) if !program.is_fact(ExprId(index as u32)) => ASSUMES,
                Expr::Type(TypeExpr::Arrow {
                    determinism: Determinism::Free,
                    ..
                }) => FREE_ARROW,
                Expr::Var(Slot::Global(id)) => {
                    let statement = program.statements.get(id.0 as usize);
                    statement.map_or(0, |statement| self.of_expr[statement.value.0 as usize])
                }
                _ => 0,
            };
            expr.for_each_part(|part| flags |= self.of_expr[part.0 as usize]);
            changed |= std::mem::replace(&mut self.of_expr[index], flags) != flags;
        }
        changed
    }

    fn has(&self, expr: ExprId, flags: u8) -> bool {
        self.of_expr[expr.0 as usize] & flags != 0
    }

    /// Whether it may reach `input` or `pick`.
    pub fn may_choose(&self, expr: ExprId) -> bool {
        self.has(expr, CHOOSES)
    }

    /// Whether it may build the type of a function that is free to answer differently each call.
    pub fn may_build_free_arrow(&self, expr: ExprId) -> bool {
        self.has(expr, FREE_ARROW)
    }

    /// The statements to evaluate, in order, before `target`. All others are evaluated on first
    /// use.
    ///
    /// These are the ones that make choices on which `target` depends, so that inputs are read in
    /// the order of the text, and those that `assume` something before it, or before anything that
    /// it uses, in the same file.
    pub fn preamble(&self, program: &Program, target: StatementId) -> Vec<StatementId> {
        let earlier = &self.effectful[..self.effectful.partition_point(|id| *id < target)];
        if earlier.is_empty() {
            return Vec::new();
        }
        let mut needed = dependencies(program, [target]);
        loop {
            let mut last_in_file: FxHashMap<FileId, StatementId> = FxHashMap::default();
            for id in &needed {
                last_in_file
                    .entry(program[*id].span.file)
                    .and_modify(|last| *last = *id.max(last))
                    .or_insert(*id);
            }
            let restricts = |id: &StatementId| {
                self.has(program[*id].value, ASSUMES)
                    && last_in_file.get(&program[*id].span.file) > Some(id)
            };
            let more = dependencies(
                program,
                earlier
                    .iter()
                    .copied()
                    .filter(|id| restricts(id) && !needed.contains(id)),
            );
            if more.is_empty() {
                return earlier
                    .iter()
                    .copied()
                    .filter(|id| needed.contains(id))
                    .collect();
            }
            needed.extend(more);
        }
    }
}

/// The statements that the value or the annotation of `id` mentions.
pub fn mentions(program: &Program, id: StatementId) -> Vec<StatementId> {
    let statement = &program[id];
    let mut pending: Vec<ExprId> = statement
        .annotation
        .iter()
        .map(|annotation| annotation.ty)
        .collect();
    pending.push(statement.value);
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    while let Some(expr) = pending.pop() {
        match &program[expr] {
            Expr::Var(Slot::Global(mentioned)) => found.push(*mentioned),
            other if seen.insert(expr) => other.for_each_part(|part| pending.push(part)),
            _ => {}
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

/// `roots`, and every statement that they mention, directly or not.
pub fn dependencies(
    program: &Program,
    roots: impl IntoIterator<Item = StatementId>,
) -> FxHashSet<StatementId> {
    let mut pending: Vec<StatementId> = roots.into_iter().collect();
    let mut found = FxHashSet::default();
    while let Some(id) = pending.pop() {
        if found.insert(id) {
            pending.extend(mentions(program, id));
        }
    }
    found
}
