//! The effect analysis: what each expression may do or build, judged from its text and from the
//! statements that it mentions.

use super::descent::partial_statements;
use super::overlap::{Overlap, overlap};
use super::traits::{Features, Traits};
use super::walks::dependencies;
use crate::{
    Base, Equality, Expr, ExprId, Family, FileId, Lambda, Prim, Program, RecordKind, Slot,
    StatementId, TypeExpr,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// A type expression with one of these may give any type.
const UNKNOWN_TYPE: Traits = Traits::MENTIONS_LOCAL.union(Traits::CALLS_UNKNOWN);

#[derive(Debug)]
pub struct Effects {
    features: Features,
    traits: Vec<Traits>,
    /// By statement, whether its own recursion may go on forever.
    partial: Vec<bool>,
    /// Statements whose evaluation may choose or assume, in order.
    effectful: Vec<StatementId>,
}

impl Effects {
    pub fn of(program: &Program) -> Effects {
        let mut inference = Inference {
            program,
            effects: Effects {
                features: Features::of_text(program),
                traits: vec![Traits::empty(); program.exprs().len()],
                partial: partial_statements(program),
                effectful: Vec::new(),
            },
        };
        // A recursive group mentions statements that come later, so one pass is not always enough.
        while inference.propagate() {}
        let mut effects = inference.effects;
        let anywhere = effects.traits.iter().copied().collect();
        effects.features |= Features::of_traits(anywhere);
        let is_generative = |expr: &Expr| matches!(expr, Expr::Lambda(lambda) if effects.has(lambda.body, Traits::MAKES_ABSTRACT));
        if program.exprs().iter().any(is_generative) {
            effects.features |= Features::GENERATIVE;
        }
        let tests_given_type = |expr: &Expr| match expr {
            Expr::Type(TypeExpr::Union(a, b)) => {
                (effects.traits(*a) | effects.traits(*b)).contains(Traits::MENTIONS_LOCAL)
                    && overlap(program, *a, *b) != Overlap::Nothing
            }
            _ => false,
        };
        if program.exprs().iter().any(tests_given_type) {
            effects.features |= Features::ENTERS_TYPES;
        }
        let returns_type = |expr: &Expr| matches!(expr, Expr::Type(TypeExpr::Arrow { codomain, .. }) if effects.may_make_type(program, codomain.expr()));
        if program.exprs().iter().any(returns_type) {
            effects.features |= Features::RETURNS_TYPE;
        }
        let runs_code = |id: &StatementId| !matches!(program[program[*id].value], Expr::Lambda(_));
        effects.effectful = (0..program.statements.len() as u32)
            .map(StatementId)
            .filter(|id| effects.has(program[*id].value, Traits::CHOOSES | Traits::ASSUMES))
            .filter(runs_code)
            .collect();
        effects
    }

    pub fn features(&self) -> Features {
        self.features
    }

    pub fn traits(&self, expr: ExprId) -> Traits {
        self.traits[expr.0 as usize]
    }

    fn has(&self, expr: ExprId, traits: Traits) -> bool {
        self.traits(expr).intersects(traits)
    }

    /// Whether wrapping a scalar in this type, or in what this family gives, may make a type of it.
    fn may_make_type(&self, program: &Program, ty: ExprId) -> bool {
        let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            match &program[ty] {
                _ if !self.has(ty, Traits::TYPE) || !seen.insert(ty) => {}
                Expr::Type(TypeExpr::Base(base)) if *base != (Base::Type { lenient: true }) => {}
                Expr::Type(TypeExpr::Union(a, b) | TypeExpr::Intersection(a, b)) => {
                    pending.extend([*a, *b])
                }
                Expr::Type(
                    TypeExpr::Refine { base: inner, .. }
                    | TypeExpr::Total(inner)
                    | TypeExpr::Mu { body: inner, .. },
                )
                | Expr::AsType { value: inner, .. }
                | Expr::Lambda(Lambda { body: inner, .. }) => pending.push(*inner),
                Expr::Var(Slot::Global(id)) => pending.push(program[*id].value),
                Expr::Type(form) if !matches!(form, TypeExpr::Base(_)) => {}
                _ => return true,
            }
        }
        false
    }

    /// Whether it may reach `input` or `pick`.
    pub fn may_choose(&self, expr: ExprId) -> bool {
        self.has(expr, Traits::CHOOSES)
    }

    /// Whether evaluating it again may give another value.
    pub fn may_vary(&self, expr: ExprId) -> bool {
        self.has(expr, Traits::CHOOSES | Traits::MAKES_ABSTRACT)
    }

    /// Whether the statement's own recursion may go on forever.
    pub fn is_partial(&self, id: StatementId) -> bool {
        self.partial[id.0 as usize]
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
                self.has(program[*id].value, Traits::ASSUMES)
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

    /// What a predicate with these traits adds to the type that it refines.
    pub fn of_predicate(&self, predicate: Traits) -> Traits {
        let mut traits = Traits::CODE | predicate & Traits::SEES_TYPES;
        traits.set(
            Traits::PARTIAL_PREDICATE,
            predicate.contains(Traits::MAY_DIVERGE),
        );
        if self.features.contains(Features::TESTS_TYPES) {
            traits | predicate & (Traits::FREE_ARROW | Traits::DETERMINISTIC_ARROW)
        } else {
            traits
        }
    }
}

/// Grows the traits of all expressions to a fixed point.
struct Inference<'a> {
    program: &'a Program,
    effects: Effects,
}

impl Inference<'_> {
    fn traits(&self, expr: ExprId) -> Traits {
        self.effects.traits(expr)
    }

    fn propagate(&mut self) -> bool {
        let mut changed = false;
        for (index, expr) in self.program.exprs().iter().enumerate() {
            let is_fact = self.program.is_fact(ExprId(index as u32));
            let mut traits = if is_fact {
                Traits::empty()
            } else {
                self.own_traits(expr)
            };
            match expr {
                // The rest of a predicate's traits say nothing of the members of the type.
                Expr::Type(TypeExpr::Refine { base, predicate }) => {
                    traits |= self.traits(*base) | self.traits(*predicate) & Traits::EFFECTS;
                }
                _ => expr.for_each_part(|part| traits |= self.traits(part)),
            }

            changed |= std::mem::replace(&mut self.effects.traits[index], traits) != traits;
        }
        changed
    }

    fn own_traits(&self, expr: &Expr) -> Traits {
        let unknown_call = Traits::CALLS_UNKNOWN | Traits::MAY_DIVERGE;
        let is_scalar = |operand: &ExprId| match self.program[*operand] {
            Expr::Prim(prim, _) => {
                matches!(
                    prim,
                    Prim::Equal(_) | Prim::ListLength | Prim::ArrayLength | Prim::DictHas
                )
            }
            ref other => matches!(
                other,
                Expr::Literal(_) | Expr::Op(..) | Expr::Logic(..) | Expr::Is { .. }
            ),
        };
        let endless = Traits::ENDLESS | Traits::MAY_DIVERGE;
        match expr {
            Expr::Var(Slot::Global(id)) => {
                let Some(statement) = self.program.statements.get(id.0 as usize) else {
                    return Traits::empty();
                };
                let mut traits = match &self.program[statement.value] {
                    Expr::Lambda(lambda) => self.traits(lambda.body),
                    _ => self.traits(statement.value),
                };
                let contract = statement
                    .annotation
                    .map_or(Traits::empty(), |annotation| self.traits(annotation.ty));
                traits |= contract & Traits::SEES_TYPES;
                if self.effects.is_partial(*id) || contract.contains(Traits::PARTIAL_PREDICATE) {
                    traits |= endless;
                }
                if statement.annotation.is_some() && !statement.vouched {
                    traits |= Traits::CONTRACT;
                }
                traits
            }
            Expr::Var(_) => Traits::MENTIONS_LOCAL,
            Expr::Lambda(_) | Expr::Record(RecordKind::Module, _) => Traits::CREATES,
            Expr::Apply(function, arguments)
                if !self.names_function(*function, arguments.len()) =>
            {
                unknown_call
            }
            Expr::Apply(function, arguments)
                if self.names_function(*function, arguments.len() + 1) =>
            {
                Traits::CREATES
            }
            Expr::LetRec { .. } => endless,
            Expr::Assume(_) => endless | Traits::ASSUMES,
            Expr::Input => Traits::CHOOSES,
            Expr::Is { ty, .. } => Traits::MAY_DIVERGE | self.entering(&[*ty]) | self.testing(*ty),
            // Wrapping makes a new type of data that stands for one.
            Expr::Seal { ty, .. } if self.traits(*ty).intersects(Traits::TYPE | UNKNOWN_TYPE) => {
                Traits::MAY_DIVERGE | Traits::CREATES
            }
            Expr::Seal { .. } => Traits::MAY_DIVERGE,
            Expr::Times(a, b, _) if !is_scalar(a) && !is_scalar(b) => Traits::CREATES,
            Expr::AssertSubtype(a, b) => self.entering(&[*a, *b]),
            Expr::Prim(prim, _) if prim.takes_types() => Traits::ASKS_SETS | Traits::CREATES,
            Expr::Record(RecordKind::Record, _) => Traits::RECORD,
            Expr::Prim(Prim::Equal(Equality::Anything), operands)
                if !operands.iter().any(is_scalar) =>
            {
                Traits::COMPARES | Traits::EQUATES
            }
            Expr::Prim(Prim::Equal(Equality::IntsBoolsAbstract), operands)
                if !operands.iter().any(is_scalar) =>
            {
                Traits::EQUATES_ABSTRACT
            }
            Expr::Abstract => Traits::VARIABLE | Traits::MAKES_ABSTRACT,
            Expr::Pick(ty) => Traits::CHOOSES | Traits::VARIABLE | self.entering(&[*ty]),
            Expr::Type(ty @ TypeExpr::Base(_)) => self.type_traits(ty, unknown_call),
            Expr::Type(ty) => self.type_traits(ty, unknown_call) | Traits::CREATES,
            _ => Traits::empty(),
        }
    }

    /// The traits of putting a value in one of these types.
    fn entering(&self, types: &[ExprId]) -> Traits {
        let is_given = types
            .iter()
            .any(|ty| self.traits(*ty).contains(Traits::MENTIONS_LOCAL));
        if is_given {
            Traits::ENTERS_TYPE
        } else {
            Traits::empty()
        }
    }

    /// The traits of an `is` against this type. One that is given may be a singleton, or an arrow.
    fn testing(&self, ty: ExprId) -> Traits {
        let of_type = self.traits(ty);
        if of_type.intersects(UNKNOWN_TYPE) {
            Traits::COMPARES | Traits::EQUATES | Traits::TESTS_WRAPPERS
        } else {
            let mut traits = Traits::empty();
            traits.set(
                Traits::TESTS_WRAPPERS,
                of_type.intersects(Traits::ARROW | Traits::MODULE),
            );
            traits.set(Traits::EQUATES, of_type.contains(Traits::COMPARES));
            traits
        }
    }

    /// The traits of the union of these types. A value that is in both is wrapped in neither.
    fn uniting(&self, a: ExprId, b: ExprId) -> Traits {
        let may_hide = (self.traits(a) | self.traits(b)).intersects(Traits::HIDES | UNKNOWN_TYPE);
        if may_hide && overlap(self.program, a, b) == Overlap::Anything {
            Traits::UNION | Traits::OPEN | self.entering(&[a, b])
        } else {
            Traits::UNION
        }
    }

    /// The traits of the intersection of these types.
    fn intersecting(&self, a: ExprId, b: ExprId) -> Traits {
        let both = self.traits(a) | self.traits(b);
        let may_narrow = both.intersects(Traits::ARROW | UNKNOWN_TYPE)
            && both.intersects(Traits::UNSTRUCTURED | UNKNOWN_TYPE);
        let mut traits = self.entering(&[a, b]);
        traits.set(Traits::MAY_NARROW, may_narrow);
        traits
    }

    fn type_traits(&self, ty: &TypeExpr, unknown_call: Traits) -> Traits {
        let family = |family: &Family| match family {
            Family::Fixed(_) => Traits::empty(),
            Family::Dependent(_) => Traits::CODE,
        };
        match ty {
            TypeExpr::Base(base) => Traits::of_base(*base),
            TypeExpr::List(_) | TypeExpr::Array(_) => Traits::LIST,
            TypeExpr::Pair(_, second) => family(second),
            TypeExpr::Record(_) => Traits::RECORD,
            TypeExpr::Sig { .. } => Traits::MODULE | Traits::CODE,
            TypeExpr::Arrow {
                codomain,
                determinism,
                ..
            } => Traits::of_arrow(*determinism) | family(codomain),
            TypeExpr::Refine { predicate, .. } if self.names_function(*predicate, 1) => {
                self.effects.of_predicate(self.traits(*predicate))
            }
            TypeExpr::Refine { predicate, .. } => self
                .effects
                .of_predicate(self.traits(*predicate) | unknown_call),
            TypeExpr::Union(a, b) => self.uniting(*a, *b),
            TypeExpr::Intersection(a, b) => self.intersecting(*a, *b),
            TypeExpr::Complement(inner) => Traits::OPEN | self.entering(&[*inner]),
            TypeExpr::Singleton(only) => match self.program[*only] {
                Expr::Literal(_) | Expr::Op(..) => Traits::empty(),
                Expr::Type(_) => Traits::OPEN | Traits::TYPE,
                _ => Traits::OPEN | Traits::TYPE | Traits::COMPARES,
            },
            TypeExpr::Field { .. } => Traits::OPEN,
            TypeExpr::Mu { .. } => Traits::MU,
            TypeExpr::Variant(_) | TypeExpr::Total(_) => Traits::empty(),
        }
    }

    /// Whether applying `function` to this many arguments runs only a body that the text shows.
    fn names_function(&self, function: ExprId, arguments: usize) -> bool {
        let code = match &self.program[function] {
            Expr::Var(Slot::Global(id)) => self
                .program
                .statements
                .get(id.0 as usize)
                .map(|found| found.value),
            _ => Some(function),
        };
        matches!(code.map(|code| &self.program[code]), Some(Expr::Lambda(lambda)) if arguments <= lambda.params.len())
    }
}
