//! Lowers the invariant of a custom type.
//!
//! What it says of one collection inside the type becomes part of that collection's type. A helper
//! that takes the collection alone can then be inferred to keep it, and `List.all` needs no
//! induction.

use super::*;
use crate::effect_analysis;
use crate::syntax::{self, Node};
use confute_core::Logic;

/// Larger conjuncts, and those of a longer conjunction, stay where they are.
const MAX_SIZE: usize = 1_000;
const MAX_CONJUNCTS: usize = 16;

impl Lowering<'_> {
    /// `fields` has the types of each constructor's fields, and `whole` makes the type of all
    /// values from such types.
    pub(super) fn with_invariant(
        &mut self,
        invariant: DefinitionId,
        ty: Ty,
        mut fields: Vec<Vec<Ty>>,
        invariants: Invariants,
        whole: impl FnOnce(&mut Self, &[Vec<Ty>]) -> ExprId,
    ) -> ExprId {
        let (world, definition) = (self.world, &self.world[invariant]);
        let (erased, bool) = (
            self.monos.erase(world, ty),
            self.primitive_type(TypeNameId::BOOL),
        );
        let (test, mut substitution) = (
            self.monos.function(world, &[erased], bool),
            Substitution::default(),
        );
        self.monos
            .bind(world, definition.ty, test, &mut substitution);
        let outer = (
            std::mem::replace(&mut self.substitution, substitution),
            std::mem::replace(&mut self.unchecked, true),
        );
        let predicate = self.at(definition.span, |this| {
            match (&world.ast[definition.value], &mut fields[..]) {
                (syntax::Expr::Lambda(params, body), [fields]) if params.len() == 1 => {
                    let mut conjuncts = conjuncts(world, *body);
                    conjuncts.retain(|conjunct| {
                        this.absorb(*conjunct, params[0], fields, invariants)
                            .is_none()
                    });
                    let rest = |this: &mut Self| {
                        this.lambda_of(params, |this| this.conjunction(&conjuncts))
                    };
                    (!conjuncts.is_empty()).then(|| this.at(world.ast.span(*body), rest))
                }
                _ => Some(this.expression(definition.value)),
            }
        });
        self.substitution = outer.0;
        self.unchecked = outer.1;
        let whole = whole(self, &fields);
        predicate.map_or(whole, |predicate| {
            self.at(definition.span, |this| this.refine(whole, predicate))
        })
    }

    fn conjunction(&mut self, conjuncts: &[Node]) -> ExprId {
        let parts: Vec<ExprId> = conjuncts
            .iter()
            .map(|conjunct| self.expression(*conjunct))
            .collect();
        let joined = parts
            .into_iter()
            .rev()
            .reduce(|rest, first| self.add(Expr::Logic(Logic::And, first, rest)));
        joined.unwrap_or_else(|| self.scalar(Scalar::Bool(true)))
    }

    /// Puts a conjunct into the type of the one field that it reads. It must not need the others to
    /// guard it.
    fn absorb(
        &mut self,
        conjunct: Node,
        pattern: Pat,
        fields: &mut [Ty],
        invariants: Invariants,
    ) -> Option<()> {
        let (world, ast) = (self.world, &self.world.ast);
        let syntax::Pattern::Constructor(_, parts) = &ast[pattern] else {
            return None;
        };
        effect_analysis::of_expression(world, conjunct, MAX_SIZE)
            .filter(|effects| self.is_sure(effects) && !effects.may_loop)?;
        let bound = ast.variables(pattern);
        let read = |node| {
            if let syntax::Expr::Local(variable) = ast[node] {
                Some(variable)
            } else {
                None
            }
        };
        let reads: Vec<Pat> = ast
            .subexpressions(conjunct)
            .filter_map(read)
            .filter(|it| bound.contains(it))
            .collect();
        let place = parts
            .iter()
            .position(|part| !reads.is_empty() && reads.iter().all(|read| read == part))?;
        let (variable, erased) = (parts[place], self.monos.erase(world, fields[place]));
        let is_collection = |name| {
            name == TypeNameId::LIST
                || world.is_recursive(name)
                || world.is_model_type(name, "Dict")
        };
        if !matches!(self.monos[erased], Mono::Named(name, _) if is_collection(name)) {
            return None;
        }
        let of_items = test_of_items(world, conjunct)
            .filter(|found| reads.len() == 1 && read(found.1) == Some(variable));
        fields[place] = match (of_items, self.monos[fields[place]].clone()) {
            (Some((test, _)), Mono::Named(name, arguments)) => {
                let (test, mut arguments) = (self.expression(test), arguments.to_vec());
                let item = arguments.pop()?;
                arguments.push(self.refined(item, test, invariants));
                self.monos.named(world, name, &arguments)
            }
            _ => {
                let test = self.lambda_of(&[variable], |this| this.expression(conjunct));
                self.refined(fields[place], test, invariants)
            }
        };
        Some(())
    }

    fn refined(&mut self, ty: Ty, test: ExprId, invariants: Invariants) -> Ty {
        let base = self.type_expr(ty, invariants);
        let refined = Mono::Refined(self.refine(base, test), self.monos.erase(self.world, ty));
        self.monos.intern(self.world, refined)
    }
}

fn conjuncts(world: &World, whole: Node) -> Vec<Node> {
    let (mut found, mut pending) = (Vec::new(), vec![whole]);
    while let Some(node) = pending.pop() {
        match world.ast[node] {
            syntax::Expr::Logic(Logic::And, left, right)
                if found.len() + pending.len() < MAX_CONJUNCTS =>
            {
                pending.extend([right, left])
            }
            _ => found.push(node),
        }
    }
    found
}

/// The test and the collection of `List.all test list`, or of `List.all test (Dict.values dict)`.
fn test_of_items(world: &World, node: Node) -> Option<(Node, Node)> {
    let arguments_of = |node: Node, module, name| {
        let syntax::Expr::Call(function, arguments) = &world.ast[node] else {
            return None;
        };
        matches!(world.ast[*function], syntax::Expr::Global(id) if Some(id) == world.model_value(module, name))
            .then_some(&arguments[..])
    };
    let &[test, items] = arguments_of(node, "List", "all")? else {
        return None;
    };
    Some((
        test,
        arguments_of(items, "Dict", "values")
            .and_then(<[Node]>::first)
            .copied()
            .unwrap_or(items),
    ))
}
