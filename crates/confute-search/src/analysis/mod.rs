//! What is known of a program from its text alone.

mod features;
mod sameness;
mod termination;
mod totality;

pub use features::Features;
pub use sameness::same_code;

use confute_core::{
    Base, Determinism, Effects, Equality, Expr, ExprId, Family, Lambda, Prim, Program, RecordKind,
    Sample, Slot, StatementId, TypeExpr,
};
use rustc_hash::FxHashMap;

bitflags::bitflags! {
    /// What a type may be built from or, for an expression, what it may build or do. More is always
    /// safe.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Traits: u32 {
        const ARROW = 1;
        const FREE_ARROW = 1 << 1;
        const RECORD = 1 << 2;
        const MODULE = 1 << 3;
        const TYPE = 1 << 4;
        /// Code that runs when a member is looked at: a predicate or a dependency.
        const CODE = 1 << 5;
        const MU = 1 << 6;
        const LIST = 1 << 7;
        /// Members of which it says little, as `top` and `dict` do.
        const OPEN = 1 << 8;
        const VARIABLE = 1 << 9;
        const UNION = 1 << 10;
        /// A predicate that may not return.
        const PARTIAL_PREDICATE = 1 << 11;
        /// It calls a function that the text does not name.
        const CALLS_UNKNOWN = 1 << 12;
        const MAY_DIVERGE = 1 << 13;
        /// It may tell apart two functions or types that behave alike.
        const COMPARES = 1 << 14;
        const FLOAT = 1 << 15;
        const MAKES_ABSTRACT = 1 << 16;
        const DETERMINISTIC_ARROW = 1 << 17;
        const FUNC = 1 << 18;
        /// It may build a new function, module or type.
        const CREATES = 1 << 19;
        /// It calls a function whose result is checked, except inside a type.
        const CONTRACT = 1 << 20;
        /// It has an `assume`, or a recursion that may not end.
        const ENDLESS = 1 << 21;
        const MENTIONS_LOCAL = 1 << 22;
        /// It may put a value in a type that it was given, without wrapping the value in that type.
        const ENTERS_TYPE = 1 << 23;
        /// It uses `<:` or the `Type` module, which fail on a predicate.
        const ASKS_SETS = 1 << 24;
        /// It has an `==` that takes abstract values, but no structures.
        const EQUATES_ABSTRACT = 1 << 25;

        /// Its members may be of any size.
        const RECURSIVE = Self::MU.bits() | Self::LIST.bits();
        /// Wrapping may change a member.
        const SEALS = Self::ARROW.bits() | Self::RECORD.bits() | Self::MODULE.bits() | Self::TYPE.bits();
        /// Code that may work on a type variable and not on the type that is put for it.
        const DEPENDS_ON_TYPE = Self::ENTERS_TYPE.bits() | Self::ASKS_SETS.bits() | Self::EQUATES_ABSTRACT.bits();
        /// Wrapping may hide a part of a member.
        const HIDES = Self::RECORD.bits() | Self::MODULE.bits();
        /// A member may hold something that `==` compares by identity.
        const IDENTITY = Self::ARROW.bits() | Self::FUNC.bits() | Self::MODULE.bits() | Self::TYPE.bits();
    }
}

impl Traits {
    pub fn of_base(base: Base) -> Traits {
        match base {
            Base::Top | Base::Dict => Traits::OPEN,
            Base::Func => Traits::OPEN | Traits::FUNC,
            Base::Type { .. } => Traits::TYPE,
            Base::Float => Traits::FLOAT,
            _ => Traits::empty(),
        }
    }

    pub fn of_arrow(determinism: Determinism) -> Traits {
        Traits::ARROW
            | if determinism == Determinism::Free {
                Traits::FREE_ARROW
            } else {
                Traits::DETERMINISTIC_ARROW
            }
    }
}

pub struct Analysis<'a> {
    pub program: &'a Program,
    pub effects: Effects,
    features: Features,
    /// The values of some statements, which are known not to fail.
    pub constants: FxHashMap<StatementId, Sample>,
    /// By statement, whether its own recursion may go on forever.
    partial: Vec<bool>,
    traits: Vec<Traits>,
}

impl<'a> Analysis<'a> {
    pub fn of(program: &'a Program) -> Self {
        let mut analysis = Analysis {
            program,
            effects: Effects::of(program),
            constants: FxHashMap::default(),
            features: Features::of_text(program),
            partial: termination::partial_statements(program),
            traits: vec![Traits::empty(); program.exprs().len()],
        };
        // A recursive group mentions statements that come later, so one pass is not always enough.
        while analysis.propagate() {}
        let anywhere = analysis
            .traits
            .iter()
            .fold(Traits::empty(), |all, traits| all | *traits);
        analysis.features |= Features::of_traits(anywhere);
        analysis
    }

    pub fn traits(&self, expr: ExprId) -> Traits {
        self.traits[expr.0 as usize]
    }

    /// Whether evaluating it again may give another value.
    pub fn may_choose(&self, expr: ExprId) -> bool {
        self.effects.may_choose(expr) || self.traits(expr).contains(Traits::MAKES_ABSTRACT)
    }

    /// Whether it may read a local of the frame that it is in.
    pub fn reads_locals(&self, expr: ExprId) -> bool {
        let mut pending = vec![expr];
        let is_local = |slot: &Slot| matches!(slot, Slot::Local(_));
        while let Some(expr) = pending.pop() {
            match &self.program[expr] {
                Expr::Var(Slot::Local(_)) | Expr::LetRec { .. } => return true,
                Expr::Lambda(Lambda { captures, .. })
                | Expr::Type(TypeExpr::Sig { captures, .. } | TypeExpr::Mu { captures, .. }) => {
                    if captures.iter().any(is_local) {
                        return true;
                    }
                }
                other => other.for_each_part(|part| pending.push(part)),
            }
        }
        false
    }

    /// What a predicate with these traits adds to the type that it refines.
    pub fn of_predicate(&self, predicate: Traits) -> Traits {
        let mut traits = Traits::CODE | predicate & (Traits::COMPARES | Traits::DEPENDS_ON_TYPE);
        traits.set(
            Traits::PARTIAL_PREDICATE,
            predicate.contains(Traits::MAY_DIVERGE),
        );
        if self.features.contains(Features::TESTS_TYPES) {
            traits | predicate & Traits::FREE_ARROW
        } else {
            traits
        }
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
                Expr::Type(TypeExpr::Refine { base, .. }) => traits |= self.traits(*base),
                _ => expr.for_each_part(|part| traits |= self.traits(part)),
            }
            changed |= std::mem::replace(&mut self.traits[index], traits) != traits;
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
                traits |= contract & Traits::DEPENDS_ON_TYPE;
                if self.partial[id.0 as usize] || contract.contains(Traits::PARTIAL_PREDICATE) {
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
            Expr::LetRec { .. } | Expr::Assume(_) => endless,
            Expr::Is { ty, .. } => Traits::MAY_DIVERGE | self.entering(&[*ty]),
            Expr::Seal { .. } => Traits::MAY_DIVERGE,
            Expr::AssertSubtype(a, b) => self.entering(&[*a, *b]),
            Expr::Prim(
                Prim::Subtype
                | Prim::TypeDomain
                | Prim::TypeApply
                | Prim::TypeInvert
                | Prim::TypeFirst
                | Prim::TypeSecond,
                _,
            ) => Traits::ASKS_SETS | Traits::CREATES,
            Expr::Record(RecordKind::Record, _) => Traits::RECORD,
            Expr::Prim(Prim::Equal(Equality::Anything), operands)
                if !operands.iter().any(is_scalar) =>
            {
                Traits::COMPARES
            }
            Expr::Prim(Prim::Equal(Equality::IntsBoolsAbstract), operands)
                if !operands.iter().any(is_scalar) =>
            {
                Traits::EQUATES_ABSTRACT
            }
            Expr::Abstract => Traits::VARIABLE | Traits::MAKES_ABSTRACT,
            Expr::Pick(ty) => Traits::VARIABLE | self.entering(&[*ty]),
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
                self.of_predicate(self.traits(*predicate))
            }
            TypeExpr::Refine { predicate, .. } => {
                self.of_predicate(self.traits(*predicate) | unknown_call)
            }
            TypeExpr::Union(..) => Traits::UNION,
            TypeExpr::Intersection(a, b) => self.entering(&[*a, *b]),
            TypeExpr::Complement(inner) => Traits::OPEN | self.entering(&[*inner]),
            TypeExpr::Singleton(only) => match self.program[*only] {
                Expr::Literal(_) | Expr::Op(..) | Expr::Type(_) => Traits::OPEN,
                _ => Traits::OPEN | Traits::COMPARES,
            },
            TypeExpr::Field { .. } => Traits::OPEN,
            TypeExpr::Mu { .. } => Traits::MU,
            TypeExpr::Variant(_) => Traits::empty(),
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
