//! What the text of a type shows: whether evaluating it runs code, and whether `is` and `<:` can
//! decide it.

use super::types::FunctionType;
use super::{Lowerer, Place};
use crate::ast::{Binary, Node, NodeId, Param, Unary};
use crate::primitive::Primitive;

/// Bounds each search, so that nested types cost no quadratic time. A longer one gives the cautious
/// answer.
const LONGEST_SEARCH: usize = 2_000;

impl Lowerer<'_> {
    /// Whether building the type of a function with these parameters runs no code.
    pub(super) fn is_inert_function_type(&self, params: &[Param], whole: FunctionType) -> bool {
        for param in params {
            if !param.ty.is_none_or(|ty| self.is_inert(ty)) {
                return false;
            }
            // The rest is inert too, or else this parameter delays it.
            if whole.all_dependent || param.dependent {
                return true;
            }
        }
        whole.result.is_none_or(|result| self.is_inert(result))
    }

    /// Whether evaluating the node only reads variables and applies type constructors.
    pub(super) fn is_inert(&self, node: NodeId) -> bool {
        let mut pending = vec![node];
        for _ in 0..LONGEST_SEARCH {
            let Some(node) = pending.pop() else {
                return true;
            };
            match &self.ast[node] {
                Node::Literal(_)
                | Node::Type
                | Node::Fun(..)
                | Node::Sig(_)
                | Node::Mu(..)
                | Node::Hole => {}
                Node::Name(_) | Node::Field(..) if self.is_variable(node) => {}
                Node::Refine(base, Some(_), _) => pending.push(*base),
                Node::Refine(base, None, predicate) => pending.extend([*base, *predicate]),
                Node::DependentArrow(params, ..) => pending.extend(params[0].ty),
                Node::DependentPair(first, _) => pending.extend(first.ty),
                Node::Singleton(value) => pending.push(*value),
                Node::Apply(function, operands)
                    if self.is_type_constructor(*function, operands.len()) =>
                {
                    pending.extend(operands);
                }
                _ if self.add_parts(node, &mut pending) => {}
                _ => return false,
            }
        }
        false
    }

    fn is_type_constructor(&self, function: NodeId, operands: usize) -> bool {
        use Primitive::{Array, Field, List, Singleton};
        let fits = |found: Primitive| {
            matches!(found, List | Array | Singleton | Field) && found.arity() == operands
        };
        self.built_in(function).is_some_and(fits)
    }

    /// If the node is a plain constructor of types or data, adds its parts to `parts`.
    fn add_parts(&self, node: NodeId, parts: &mut Vec<NodeId>) -> bool {
        use Binary::{Arrow, Intersection, Pair, Times, Union};
        match &self.ast[node] {
            Node::Binary(Arrow(_) | Union | Intersection | Times | Pair, left, right) => {
                parts.extend([*right, *left])
            }
            Node::Unary(Unary::Complement, part) | Node::Variant(_, part) => parts.push(*part),
            Node::List(elements) => parts.extend(elements),
            Node::Record(fields) | Node::RecordType(fields) | Node::VariantType(fields) => {
                parts.extend(fields.iter().map(|field| field.1));
            }
            _ => return false,
        }
        true
    }

    /// The first part of a type, outside its predicates and singletons, that passes `test`.
    fn find_part(&self, ty: NodeId, test: impl Fn(NodeId) -> bool) -> Option<NodeId> {
        let mut pending = vec![ty];
        for _ in 0..LONGEST_SEARCH {
            let node = pending.pop()?;
            if test(node) {
                return Some(node);
            }
            match &self.ast[node] {
                Node::Refine(part, ..) | Node::Mu(_, part) => pending.push(*part),
                Node::Sig(members) => pending.extend(members.iter().map(|member| member.1)),
                Node::DependentArrow(params, _, last) => {
                    pending.extend(params[0].ty.into_iter().chain([*last]))
                }
                Node::DependentPair(first, last) => {
                    pending.extend(first.ty.into_iter().chain([*last]))
                }
                Node::Apply(function, operands) => {
                    if let Some(Primitive::List | Primitive::Array | Primitive::Field) =
                        self.built_in(*function)
                    {
                        pending.extend(operands.last());
                    }
                }
                _ => _ = self.add_parts(node, &mut pending),
            }
        }
        None
    }

    pub(super) fn require_decidable_test(&mut self, ty: NodeId, place: Place) {
        let is_arrow = |node| {
            matches!(
                self.ast[node],
                Node::Binary(Binary::Arrow(_), ..) | Node::DependentArrow(..)
            )
        };
        if !matches!(place, Place::Predicate(_))
            && let Some(arrow) = self.find_part(ty, is_arrow)
        {
            let help = "test with `is func`; an arrow is allowed only in a refinement's predicate, in positive \
                        position: under `&&`, `||`, the branches of `if` and the right of `==>`";
            self.errors.add(
                self.ast.span(arrow),
                "`is` cannot test for a function type here",
                Some(help),
            );
        }
    }

    pub(super) fn require_decidable_subtyping(&mut self, operands: [NodeId; 2]) {
        let holds_code = |node| match &self.ast[node] {
            Node::Refine(..) => true,
            Node::DependentArrow(params, ..) => {
                params.iter().any(|param| self.ast.may_mention(param, node))
            }
            Node::DependentPair(param, _) => self.ast.may_mention(param, node),
            _ => false,
        };
        if let Some(part) = operands
            .into_iter()
            .find_map(|ty| self.find_part(ty, holds_code))
        {
            let message = "`<:` cannot decide a type with a predicate or a dependency here";
            let help =
                "as the whole argument of `assert`, it becomes a claim to check: `assert (A <: B)`";
            self.errors.add(self.ast.span(part), message, Some(help));
        }
    }
}
