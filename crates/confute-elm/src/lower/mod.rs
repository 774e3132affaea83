//! Lowers typed Elm to the IR.
//!
//! A polymorphic definition becomes one statement for each type at which it is used. So each `+`,
//! `<` and `++` knows its operands, and each contract and opaque value has a type with no
//! variables.

mod bounded_rounding;
mod build;
mod compared_power;
mod derive;
mod draft;
mod expression;
mod invariant;
mod item;
mod loops;
mod mono;
mod negative_zero;
mod opaque;
mod pattern;
mod primitive;
mod types;
mod typing;

pub use mono::{Mono, Monos, Substitution, Ty};

use crate::syntax::{Name, Node, Pat};
use crate::types::{Class, TypeId};
use crate::world::*;
use confute_core::{
    Annotation, Expr, ExprId, FileId, Integers, Program, Scalar, Slot, Span, Statement, StatementId,
};
use draft::{Draft, Variable};
use item::{Derived, Invariants, Item};
use rustc_hash::FxHashMap;

/// The tags of values that no constructor builds.
pub mod tags {
    pub const CHAR: &str = "Char.Char";
    pub const TRIPLE: &str = "(,,)";
    /// In a concrete run, any value of a type that cannot be read.
    pub const UNSEEN: &str = "<internals>";
}

/// A recursive function or type whose type arguments are deeper than this is taken to grow without
/// end.
const MAX_GROWTH: usize = 24;

/// A letter whose upper case is longer, a character of two units, and a numeral that no `Float`
/// holds.
const EDGE_CASE_STRINGS: [&str; 3] = ["ß", "😀", "1e999"];

/// Which `Float`s a caller may give to a declaration with no refinement, invariant or property.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Floats {
    /// Zero, or between 2^-53 and 2^53 in size.
    #[default]
    Ordinary,
    /// Any, and a `comparable` may be a `Float` too.
    All,
}

impl Floats {
    /// The type variables that are also tried at `Float`.
    pub(crate) fn variables(self, world: &World, ty: TypeId) -> Vec<TypeId> {
        match self {
            Floats::Ordinary => world.types.variables_of(ty, &[Class::Number]),
            Floats::All => world
                .types
                .variables_of(ty, &[Class::Number, Class::Comparable]),
        }
    }
}

/// What the `number` variables in the type of a declaration stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Numbers {
    Ints,
    Floats,
    /// Those that `^` is used at are `Float`s, as no use makes them `Int`s.
    Undecided,
    /// What they are in this instance of the type.
    As(Ty),
}

#[derive(Clone, Copy)]
enum Local {
    Variable(Variable),
    /// A parameter of a refined alias.
    Inline(ExprId),
    /// Bound by the polymorphic `let` with this index in `demands`.
    Polymorphic(usize),
}

/// Where lowering is in a loop whose closures share its variables.
#[derive(Clone)]
struct Round {
    found: std::rc::Rc<crate::loops::Loop>,
    params: std::rc::Rc<[Pat]>,
    /// Runs the next round, given the state and the arguments.
    function: ExprId,
    state: ExprId,
    /// For each carrier in scope, its value as a function of the state.
    carried: FxHashMap<Pat, ExprId>,
}

/// A program that can grow.
#[derive(Debug, Default)]
pub struct Lowered {
    draft: Draft,
    monos: Monos,
    items: Items,
    floats: Floats,
}

#[derive(Debug, Default)]
struct Items {
    /// In the order of the draft's statements.
    all: Vec<Item>,
    statements: FxHashMap<Item, StatementId>,
    type_exprs: FxHashMap<(Ty, Invariants), ExprId>,
}

struct Lowering<'a> {
    world: &'a World,
    draft: &'a mut Draft,
    monos: &'a mut Monos,
    items: &'a mut Items,
    /// The recursive types with refined arguments that are being lowered.
    open_types: Vec<(Ty, Variable)>,
    /// For each enclosing polymorphic `let`: the names and types that are asked of it.
    demands: Vec<Vec<(Pat, Ty, Variable)>>,
    locals: FxHashMap<Pat, Local>,
    /// Expressions that are already lowered.
    replaced: FxHashMap<Node, ExprId>,
    round: Option<Round>,
    floats: Floats,
    substitution: Substitution,
    current: Option<DefinitionId>,
    unchecked: bool,
    span: Span,
}

impl Lowered {
    pub fn new(floats: Floats) -> Lowered {
        Lowered {
            floats,
            ..Lowered::default()
        }
    }

    /// Whether the claim of a statement of this type assumes that `Float`s are ordinary.
    pub fn takes_ordinary_floats(&self, statement: StatementId, ty: Ty) -> bool {
        let contents = &self.monos.facts(ty).contents;
        let is_claim = self.program()[statement]
            .annotation
            .is_some_and(|it| !it.seals);
        self.floats == Floats::Ordinary && is_claim && contents.float && !contents.has_invariant()
    }

    /// The types at which the program so far uses a definition.
    pub fn uses_of(&self, id: DefinitionId) -> impl Iterator<Item = Ty> {
        self.items.all.iter().filter_map(move |item| match item {
            Item::Instance { definition, ty, .. } if *definition == id => Some(*ty),
            _ => None,
        })
    }

    pub fn program(&self) -> &Program {
        &self.draft.program
    }

    pub fn monos(&self) -> &Monos {
        &self.monos
    }

    pub fn monos_mut(&mut self) -> &mut Monos {
        &mut self.monos
    }

    /// Adds these definitions and all that they need, and gives the statement of each with the type
    /// at which it is checked. Gives nothing if the program is then too large.
    pub fn add(
        &mut self,
        world: &World,
        ids: &[(DefinitionId, Numbers)],
    ) -> Option<Vec<(StatementId, Ty)>> {
        self.draft.program.integers = Integers::Doubles;
        self.begin_typing();
        self.draft.program.telling_values = EDGE_CASE_STRINGS
            .map(|it| Scalar::String(crate::text::encode(it).into()))
            .into();
        let root = |&(definition, numbers): &(DefinitionId, Numbers)| {
            let ty = self.root_type(world, definition, numbers);
            (
                self.items.request(Item::Instance {
                    definition,
                    ty,
                    unchecked: false,
                }),
                ty,
            )
        };
        let roots: Vec<(StatementId, Ty)> = ids.iter().map(root).collect();
        self.lower_requested(world, roots)
    }

    /// Adds a statement that is the definition at this type, with the type as its claim.
    pub fn add_claim(
        &mut self,
        world: &World,
        definition: DefinitionId,
        ty: Ty,
    ) -> Option<StatementId> {
        let claim = self.items.request(Item::Claim(definition, ty));
        Some(self.lower_requested(world, vec![(claim, ty)])?[0].0)
    }

    /// Each definition that was lowered, with its statement.
    pub fn instances(&self) -> impl Iterator<Item = (DefinitionId, StatementId)> {
        self.items
            .all
            .iter()
            .zip(&self.draft.placed)
            .filter_map(|(item, statement)| match item {
                Item::Instance { definition, .. } => Some((*definition, *statement)),
                _ => None,
            })
    }

    fn lower_requested(
        &mut self,
        world: &World,
        roots: Vec<(StatementId, Ty)>,
    ) -> Option<Vec<(StatementId, Ty)>> {
        while let Some(item) = self
            .items
            .all
            .get(self.draft.placed.len() + self.draft.statements.len())
            .copied()
        {
            let is_root = self.draft.statements.len() < roots.len();
            let statement = self.lowering(world).statement(item, is_root);
            self.draft.statements.push(statement);
            if self.draft.is_too_large() {
                return None;
            }
        }
        self.draft.flush();
        self.finish_typing(world);
        let placed = roots
            .into_iter()
            .map(|(id, ty)| (self.draft.placed[id.0 as usize], ty));
        (!self.draft.is_too_large()).then(|| placed.collect())
    }

    fn root_type(&mut self, world: &World, definition: DefinitionId, numbers: Numbers) -> Ty {
        let general = world[definition].claimed_type();
        let (name, variables) = match numbers {
            Numbers::As(ty) => return ty,
            Numbers::Ints => (TypeNameId::INT, world.types.raised_variables(general)),
            Numbers::Floats => (TypeNameId::FLOAT, self.floats.variables(world, general)),
            Numbers::Undecided => (TypeNameId::FLOAT, Vec::new()),
        };
        let (number, mut substitution) =
            (self.monos.named(world, name, &[]), Substitution::default());
        substitution
            .variables
            .extend(variables.into_iter().map(|it| (it, number)));
        self.monos.resolve(world, general, &mut substitution)
    }

    /// The type of a use of the definition at which it raises an `Int` to a power.
    pub fn use_at_int(&mut self, world: &World, id: DefinitionId) -> Option<Ty> {
        let int = self.monos.named(world, TypeNameId::INT, &[]);
        let raised = world.types.raised_variables(world[id].ty);
        let uses: Vec<Ty> = self.uses_of(id).collect();
        uses.into_iter().find(|ty| {
            let mut substitution = Substitution::default();
            self.monos.bind(world, world[id].ty, *ty, &mut substitution);
            raised
                .iter()
                .any(|it| substitution.variables.get(it) == Some(&int))
        })
    }

    fn lowering<'a>(&'a mut self, world: &'a World) -> Lowering<'a> {
        Lowering {
            world,
            draft: &mut self.draft,
            monos: &mut self.monos,
            items: &mut self.items,
            open_types: Vec::new(),
            demands: Vec::new(),
            locals: FxHashMap::default(),
            replaced: FxHashMap::default(),
            round: None,
            floats: self.floats,
            substitution: Substitution::default(),
            current: None,
            unchecked: false,
            span: BUILT_IN,
        }
    }
}

impl Items {
    fn request(&mut self, item: Item) -> StatementId {
        *self.statements.entry(item).or_insert_with(|| {
            self.all.push(item);
            StatementId(self.all.len() as u32 - 1)
        })
    }
}

impl Lowering<'_> {
    fn mention(&mut self, item: Item) -> ExprId {
        let statement = self.items.request(item);
        self.add(Expr::Var(Slot::Global(statement)))
    }

    fn global(&mut self, definition: DefinitionId, ty: Ty) -> ExprId {
        let Definition {
            cycle,
            effects,
            name,
            ..
        } = &self.world[definition];
        let item = Item::Instance {
            definition,
            ty,
            unchecked: self.unchecked && effects.may_fail,
        };
        let is_deep = |ty: &Ty| self.monos.facts(*ty).depth > MAX_GROWTH;
        let is_new_recursion =
            cycle.is_some() && *cycle == self.cycle() && !self.items.statements.contains_key(&item);
        if is_new_recursion && self.substitution.variables.values().any(is_deep) {
            return self.left_out(&name.text, ty);
        }
        self.mention(item)
    }

    fn cycle(&self) -> Option<DefinitionId> {
        self.world[self.current?].cycle
    }

    /// Calls a function of a model.
    fn model(
        &mut self,
        module: &str,
        name: &str,
        arguments: &[(ExprId, Ty)],
        result: Ty,
    ) -> ExprId {
        let (values, types): (Vec<ExprId>, Vec<Ty>) = arguments.iter().copied().unzip();
        let ty = self.monos.function(self.world, &types, result);
        let function = match self.world.model_value(module, name) {
            Some(definition) => self.global(definition, ty),
            None => self.unknowable(&Name::from(name), ty),
        };
        self.apply(function, &values)
    }

    fn resolve(&mut self, ty: TypeId) -> Ty {
        self.monos.resolve(self.world, ty, &mut self.substitution)
    }

    fn primitive_type(&mut self, name: TypeNameId) -> Ty {
        self.monos.named(self.world, name, &[])
    }

    fn statement(&mut self, item: Item, is_root: bool) -> Statement {
        let (name, value) = match item {
            Item::Instance {
                definition,
                ty,
                unchecked,
            } => {
                self.current = Some(definition);
                self.unchecked = unchecked;
                return self.instance(definition, ty, is_root);
            }
            Item::Claim(definition, ty) => return self.claim_statement(definition, ty),
            Item::Type(ty, invariants) => ("a type", self.type_definition(ty, invariants)),
            Item::Derived(derived, ty) => (derived.name(), self.derive(derived, ty)),
        };
        let name = self.symbol(name);
        Statement {
            name,
            span: BUILT_IN,
            name_span: BUILT_IN,
            value,
            annotation: None,
            group: 0..0,
            vouched: true,
        }
    }

    fn instance(&mut self, id: DefinitionId, ty: Ty, is_root: bool) -> Statement {
        let definition = &self.world[id];
        self.span = definition.span;
        self.note_jumps(id);
        self.monos
            .bind(self.world, definition.ty, ty, &mut self.substitution);
        let value = match definition.cycle {
            Some(_) => {
                self.recursive_function(crate::loops::Function::Global(id), definition.value)
            }
            None => self.expression(definition.value),
        };
        let is_plain = self
            .substitution
            .variables
            .values()
            .all(|ty| self.is_comparable(*ty));
        let vouched = definition.effects.is_safe() && (is_plain || !definition.effects.compares);
        let annotation = if vouched {
            None
        } else {
            self.annotation(id, ty, is_root)
        };
        let name = self.symbol(&crate::naming::name_of(self.world, id));
        let (span, name_span) = (definition.span, definition.name.span);
        Statement {
            name,
            span,
            name_span,
            value,
            annotation,
            group: 0..0,
            vouched,
        }
    }

    fn claim_statement(&mut self, id: DefinitionId, ty: Ty) -> Statement {
        let definition = &self.world[id];
        (self.current, self.span) = (Some(id), definition.name.span);
        let value = self.global(id, ty);
        let annotation = self.annotation(id, ty, true).unwrap_or_else(|| {
            let invariants = Invariants::Outside(definition.module);
            Annotation {
                ty: self.claim(id, ty, invariants),
                seals: false,
            }
        });
        Statement {
            name: self.symbol(&crate::naming::name_of(self.world, id)),
            span: definition.span,
            name_span: definition.name.span,
            value,
            annotation: Some(annotation),
            group: 0..0,
            vouched: false,
        }
    }

    fn is_comparable(&self, ty: Ty) -> bool {
        let contents = &self.monos.facts(ty).contents;
        !contents.function && contents.unseen.is_none()
    }

    fn annotation(&mut self, id: DefinitionId, ty: Ty, is_root: bool) -> Option<Annotation> {
        let definition = &self.world[id];
        let invariants = match definition.role {
            _ if self.unchecked => Invariants::None,
            Role::Exposed | Role::Property => Invariants::All,
            _ => Invariants::Outside(definition.module),
        };
        self.substitution = Substitution::default();
        if let Some(refinement) = &definition.refinement
            && self.monos.bind(
                self.world,
                refinement.spec.erased,
                ty,
                &mut self.substitution,
            )
        {
            let ty = self.at(refinement.span, |this| {
                this.spec(&refinement.spec, invariants)
            });
            return Some(Annotation { ty, seals: true });
        }
        let seals = match definition.role {
            Role::Property => true,
            Role::Exposed => {
                // One that is internal to a package, and only reads such values, promises nothing.
                let contents = self.world.contents(definition.ty);
                let is_public = !self.world[definition.module].is_out_of_reach;
                let keeps_invariants = definition.effects.may_fail
                    && (contents.required_invariant || is_public && contents.assumed_invariant);
                (keeps_invariants || definition.alias_contract.is_some()) && !self.unchecked
            }
            _ => return None,
        };
        // A claim that seals nothing is never used by a caller, so it may assume more.
        let is_plain = !seals && !self.monos.facts(ty).contents.has_invariant();
        let invariants = if is_plain && self.floats == Floats::Ordinary {
            Invariants::OrdinaryFloats { is_given: false }
        } else {
            invariants
        };
        (seals || is_root).then(|| Annotation {
            ty: self.claim(id, ty, invariants),
            seals,
        })
    }

    /// The type of an exposed value, or that of a property with `True` as its only result.
    fn claim(&mut self, id: DefinitionId, ty: Ty, invariants: Invariants) -> ExprId {
        let definition = &self.world[id];
        let text = &self.world[definition.module].source[definition.span.range()];
        let first_line = text.lines().next().unwrap_or("").trim_end().len() as u32;
        self.span = Span {
            end: definition.span.start + first_line,
            ..definition.span
        };
        let (params, mut result) = self.signature(id, ty, invariants);
        if definition.role == Role::Property {
            let holds = self.function(1, |_, value| value[0]);
            result = self.refine(result, holds);
        } else {
            result = self.add(Expr::AsType {
                value: result,
                lenient: false,
            });
        }
        params.into_iter().rev().fold(result, |to, from| {
            self.arrow(from, confute_core::Family::Fixed(to))
        })
    }

    /// The types of the parameters of a definition, and that of its result.
    fn signature(
        &mut self,
        id: DefinitionId,
        ty: Ty,
        invariants: Invariants,
    ) -> (Vec<ExprId>, ExprId) {
        if let Some(contract) = &self.world[id].alias_contract {
            self.monos
                .bind(self.world, contract.erased, ty, &mut self.substitution);
            let params = contract
                .params
                .iter()
                .map(|it| self.spec(it, invariants))
                .collect();
            return (params, self.spec(&contract.result, invariants));
        }
        let (params, result) = self.monos.spine(ty, usize::MAX);
        let result = self.type_expr(result, invariants);
        (
            params
                .into_iter()
                .map(|it| self.type_expr(it, invariants.of_parameter()))
                .collect(),
            result,
        )
    }

    fn unit(&mut self) -> ExprId {
        self.scalar(Scalar::Unit)
    }
}
