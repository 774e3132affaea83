//! Effect analysis: tells from the text alone whether code can fail. Most Elm cannot, and then
//! needs no search.
//!
//! Well-typed code with exhaustive patterns fails only through `Kernel.fail`, `^`, `==`, or a
//! contract.

use crate::contents::Contents;
use crate::effects::Effects;
use crate::kernel::Kernel;
use crate::syntax::{Expr, Literal, Node, Pat};
use crate::termination::descends;
use crate::types::{Class, GENERIC, Type, TypeId};
use crate::world::*;
use confute_core::{IBig, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// Code with more parts than this is worth keeping folded.
const LIGHT_SIZE: usize = 60;

/// Finds the effects of a recursive group, once those of all else that it mentions are known.
pub fn analyse(world: &mut World, group: &[DefinitionId]) {
    let mut scan = Scan::new(world);
    scan.effects.heavy = world[group[0]].cycle.is_some();
    for id in group {
        scan.expression(world[*id].value, usize::MAX);
        let keeps_invariant =
            world[*id].role == Role::Exposed && world.contents(world[*id].ty).required_invariant;
        let has_contract = world[*id].refinement.is_some()
            || world[*id].alias_contract.is_some()
            || world[*id].role == Role::Property;
        scan.effects.may_fail |= has_contract || keeps_invariant;
    }
    let is_recursive = world[group[0]].cycle.is_some() && !world.is_model(world[group[0]].module);
    scan.effects.may_loop |= is_recursive && !matches!(group, [only] if descends(world, *only));
    let effects = scan.finish();
    group
        .iter()
        .for_each(|id| world[*id].effects = effects.clone());
}

/// The effects of an expression of at most `limit` parts. It says nothing of what its free
/// variables hold.
pub fn of_expression(world: &World, node: Node, limit: usize) -> Option<Effects> {
    let mut scan = Scan::new(world);
    scan.expression(node, limit).then(|| scan.finish())
}

/// The effects of a call of a definition, apart from its arguments.
pub fn of_call(world: &World, function: Node, arguments: &[Node]) -> Effects {
    let mut scan = Scan::new(world);
    if !is_guarded(world, function, arguments) {
        scan.expression(function, 1);
    }
    scan.finish()
}

struct Scan<'a> {
    world: &'a World,
    effects: Effects,
    /// Uses of names whose type variables matter only if this code turns out to compare generic
    /// values.
    uses: Vec<(TypeId, Node)>,
    /// The value of each `let` definition in this code.
    definitions: FxHashMap<Pat, Span>,
    /// Where it compares generic values.
    comparisons: BTreeSet<Span>,
}

impl<'a> Scan<'a> {
    fn new(world: &'a World) -> Self {
        Scan {
            world,
            effects: Effects::default(),
            uses: Vec::new(),
            definitions: FxHashMap::default(),
            comparisons: BTreeSet::new(),
        }
    }

    fn expression(&mut self, root: Node, limit: usize) -> bool {
        let (world, mut guarded) = (self.world, FxHashSet::default());
        for (count, node) in world.ast.subexpressions(root).enumerate() {
            if count >= limit {
                return false;
            }
            self.effects.heavy |= count > LIGHT_SIZE;
            match &world.ast[node] {
                Expr::Call(function, arguments) if is_guarded(world, *function, arguments) => {
                    _ = guarded.insert(*function)
                }
                Expr::Global(id) if !guarded.contains(&node) => self.global(*id, node),
                Expr::Local(variable) => self.uses.push((world.variable_types[variable], node)),
                Expr::Unseen(_) => {
                    self.effects.heavy = true;
                    self.effects.escapes = true;
                    self.effects.may_loop = true;
                }
                Expr::Let {
                    bindings,
                    recursive,
                    ..
                } => {
                    self.effects.may_fail |= bindings
                        .iter()
                        .any(|it| world.local_refinements.contains_key(&it.pattern));
                    self.effects.heavy |= recursive;
                    self.effects.may_loop |= recursive;
                    let plain = bindings.iter().filter(|_| !recursive);
                    self.definitions
                        .extend(plain.map(|it| (it.pattern, world.ast.span(it.value))));
                }
                Expr::Constructor(id) => self.constructor(world[*id].owner),
                Expr::Kernel(Kernel::Fail | Kernel::Power) => self.effects.may_fail = true,
                Expr::Kernel(Kernel::Equal(_)) => self.compare(
                    Contents {
                        variable: true,
                        ..Contents::default()
                    },
                    node,
                ),
                _ => {}
            }
        }
        true
    }

    fn constructor(&mut self, owner: TypeNameId) {
        let world = self.world;
        if !world.is_model(world[owner].module) {
            self.effects.may_fail |= world[owner].invariant.is_some();
            // A function that is stored in its own argument can loop with no recursion.
            self.effects.may_loop = self.effects.may_loop
                || world.is_recursive(owner) && world.contents_of_name(owner).function;
        }
    }

    fn global(&mut self, id: DefinitionId, node: Node) {
        let Definition {
            effects, ty, cycle, ..
        } = &self.world[id];
        self.effects.may_fail |= effects.may_fail;
        self.effects.heavy |= effects.heavy;
        self.effects.escapes |= effects.escapes;
        self.effects.may_loop |= effects.may_loop;
        self.effects.opaque_comparison = self
            .effects
            .opaque_comparison
            .take()
            .or_else(|| effects.opaque_comparison.clone());
        if effects.compares {
            self.instance(*ty, node);
        } else if cycle.is_some() && !effects.heavy {
            // Only a member of the group at hand has no effects yet.
            self.uses.push((*ty, node));
        }
    }

    /// Takes it that `==` reaches whatever this use puts for the type variables of `scheme`.
    fn instance(&mut self, scheme: TypeId, node: Node) {
        let types = &self.world.types;
        let (mut pending, mut seen) = (
            vec![(scheme, self.world.node_types[&node])],
            FxHashSet::default(),
        );
        while let Some((general, special)) = pending.pop() {
            let (general, special) = (types.find(general), types.find(special));
            match (&types[general], &types[special]) {
                _ if general == special || !seen.insert((general, special)) => {}
                (Type::Variable(variable), _)
                    if variable.class != Class::Any || variable.level != GENERIC => {}
                (Type::Variable(_), _) => self.compare(self.world.contents(special), node),
                (Type::Record(..), Type::Record(..)) => {
                    let ((fields, rest), (special, special_rest)) =
                        (types.flatten(general), types.flatten(special));
                    for (label, ty) in special {
                        pending.extend(
                            fields
                                .iter()
                                .find(|it| it.0 == label)
                                .map(|it| it.1)
                                .or(rest)
                                .zip(Some(ty)),
                        );
                    }
                    pending.extend(rest.zip(special_rest));
                }
                _ => pending.extend(types.parts(general).into_iter().zip(types.parts(special))),
            }
        }
    }

    fn compare(&mut self, contents: Contents, node: Node) {
        let (effects, span) = (&mut self.effects, self.world.ast.span(node));
        effects.may_fail |= contents.function;
        effects.compares |= contents.variable;
        effects.opaque_comparison = effects
            .opaque_comparison
            .take()
            .or(contents.unseen.map(|name| (name, span)));
        if contents.variable {
            self.comparisons.insert(span);
        }
    }

    /// It is false only of a `let` definition with no comparison in it, as far as they are known.
    fn may_compare(&self, used: Node) -> bool {
        let Expr::Local(variable) = self.world.ast[used] else {
            return true;
        };
        self.definitions.get(&variable).is_none_or(|whole| {
            let inside = Span {
                end: whole.start,
                ..*whole
            }..Span {
                start: whole.end,
                ..*whole
            };
            self.comparisons.range(inside).next().is_some()
        })
    }

    fn finish(mut self) -> Effects {
        const MAX_ROUNDS: usize = 8;
        if !self.effects.compares {
            return self.effects;
        }
        // A use may put a comparison into the definition around it. The last round takes all that
        // are left.
        for round in 1..=MAX_ROUNDS {
            let (due, others): (Vec<_>, _) = std::mem::take(&mut self.uses)
                .into_iter()
                .partition(|it| round == MAX_ROUNDS || self.may_compare(it.1));
            if due.is_empty() {
                break;
            }
            self.uses = others;
            due.into_iter()
                .for_each(|(scheme, node)| self.instance(scheme, node));
        }
        self.effects
    }
}

pub fn model_name(world: &World, node: Node) -> Option<&str> {
    match world.ast[node] {
        Expr::Global(id) if world.is_model(world[id].module) => Some(&world[id].name.text),
        _ => None,
    }
}

/// Whether the arguments keep a call of a risky function of `Basics` from failing.
pub fn is_guarded(world: &World, function: Node, arguments: &[Node]) -> bool {
    let integer = |node: &Node| {
        if let Expr::Literal(Literal::Int(n)) = &world.ast[*node] {
            Some(n)
        } else {
            None
        }
    };
    let is_float = |node: &Node| {
        matches!(
            world.types[world.node_types[node]],
            Type::Named(TypeNameId::FLOAT, _)
        )
    };
    match (
        kernel_of(world, function),
        model_name(world, function),
        arguments,
    ) {
        (Some(Kernel::Equal(_)), ..) => arguments
            .iter()
            .any(|argument| is_constant(world, *argument)),
        (Some(Kernel::Power), _, [base, exponent]) => {
            is_float(base) || integer(exponent).is_some_and(|n| *n >= IBig::ZERO)
        }
        (_, Some("modBy" | "remainderBy"), [divisor, ..]) => {
            integer(divisor).is_some_and(|n| !n.is_zero())
        }
        _ => false,
    }
}

/// Whether it is written as a value with no parts. Comparing with one never reaches a function.
pub fn is_constant(world: &World, node: Node) -> bool {
    match &world.ast[node] {
        _ if matches!(world.types[world.node_types[&node]], Type::Arrow(..)) => false,
        Expr::List(items) => items.is_empty(),
        Expr::Constructor(_) => true,
        Expr::Unseen(name) => name
            .rsplit('.')
            .next()
            .is_some_and(|name| name.starts_with(char::is_uppercase)),
        Expr::Call(function, parts) if matches!(world.ast[*function], Expr::Constructor(_)) => {
            parts
                .iter()
                .all(|part| matches!(world.ast[*part], Expr::Literal(_)))
        }
        _ => false,
    }
}
