//! Lowers the primitives, at the type of each use.

use super::*;
use crate::effect_analysis;
use crate::kernel::Kernel;
use crate::naming::comparison_of;
use crate::syntax::{self, Node};
use confute_core::{Equality, Logic, Op, Prim};

impl Lowering<'_> {
    /// `written` are the first arguments, as far as the call has them.
    pub(super) fn primitive(
        &mut self,
        kernel: Kernel,
        ty: Ty,
        arguments: &[ExprId],
        written: &[Node],
    ) -> ExprId {
        let (params, result) = self.monos.spine(ty, arguments.len());
        let operand = params.first().copied().unwrap_or(ty);
        let typed: Vec<(ExprId, Ty)> = arguments
            .iter()
            .map(|argument| (*argument, operand))
            .collect();
        match (kernel, self.monos[operand].clone()) {
            (Kernel::Op(op), _) => self.op(op, arguments),
            (Kernel::Prim(prim, _), _) => self.add(Expr::Prim(prim, arguments.into())),
            (Kernel::Cons, _) => self.add(Expr::Cons(arguments[0], arguments[1])),
            (Kernel::Fail, _) => self.add(Expr::Error(arguments[0])),
            (Kernel::CharFromCode, _) => self.variant(tags::CHAR, arguments[0]),
            (Kernel::LongChar, _) => self.guess("a `Char` of several letters", result),
            (Kernel::CharToCode, _) => self.code(arguments[0]),
            (Kernel::ToString, _) => self.derived(Derived::ToString, arguments[0], operand),
            (Kernel::IsExact, mono) => {
                let is_int = matches!(mono, Mono::Named(TypeNameId::INT, _));
                let (no, is_int) = (
                    self.scalar(Scalar::Bool(false)),
                    self.scalar(Scalar::Bool(is_int)),
                );
                self.in_replay(no, is_int)
            }
            (Kernel::Fact, _) => {
                let (unit, assumed) = (self.unit(), self.add(Expr::Assume(arguments[0])));
                let told = self.in_replay(unit, assumed);
                self.after(told, arguments[1])
            }
            (Kernel::Equal(is_positive), _) => {
                let is_shallow = written
                    .iter()
                    .any(|node| effect_analysis::is_constant(self.world, *node));
                let equal = self.equal(arguments, operand, is_shallow);
                if is_positive {
                    equal
                } else {
                    self.op(Op::Not, &[equal])
                }
            }
            (Kernel::Power, Mono::Unseen(name)) => {
                self.share(arguments, |this, _| this.unknowable(&name, result))
            }
            (_, Mono::Unseen(name)) => self.share(arguments, |this, _| this.guess(&name, result)),
            (Kernel::Arithmetic(_, float), Mono::Named(TypeNameId::FLOAT, _)) => {
                self.model("Basics", float, &typed, result)
            }
            (Kernel::Arithmetic(op, _) | Kernel::Order(op), Mono::Named(TypeNameId::INT, _)) => {
                self.op(op, arguments)
            }
            (Kernel::Power, Mono::Named(TypeNameId::FLOAT, _)) => {
                self.native("floatPower", arguments)
            }
            (Kernel::Power, _) => self.model("Basics", "powerOfInt", &typed, result),
            (Kernel::Append, Mono::Named(TypeNameId::STRING, _)) => self.op(Op::Concat, arguments),
            (Kernel::Append, _) => {
                let call = self.model("Basics", "appendLists", &typed, result);
                self.vouch(call, result)
            }
            (Kernel::Order(op), Mono::Named(TypeNameId::CHAR, _)) => {
                let (int, is_plain) = (
                    self.primitive_type(TypeNameId::INT),
                    written.iter().any(|it| self.is_low_char(*it)),
                );
                let ranks = [0, 1].map(|index| {
                    let code = self.code(arguments[index]);
                    if is_plain {
                        code
                    } else {
                        self.model("Basics", "rankOfChar", &[(code, int)], int)
                    }
                });
                self.op(op, &ranks)
            }
            (Kernel::Order(op), _) => {
                let has_literal = written
                    .iter()
                    .any(|node| matches!(self.world.ast[*node], syntax::Expr::Literal(_)));
                self.share(arguments, |this, pair| {
                    this.order(op, pair[0], pair[1], operand, has_literal)
                })
            }
            (Kernel::Arithmetic(..), _) => self.unknowable(&"a number".into(), result),
        }
    }

    /// Whether it is a literal below the surrogates, against which code points and UTF-16 units
    /// give the same order.
    fn is_low_char(&self, node: Node) -> bool {
        matches!(self.world.ast[node], syntax::Expr::Literal(syntax::Literal::Char(code)) if code < 0xD800)
    }

    pub(super) fn code(&mut self, character: ExprId) -> ExprId {
        let arm = self.unpack(Some(tags::CHAR), 1, |_, code| code[0]);
        self.matching(character, vec![arm])
    }

    /// Elm takes whatever is neither less nor equal to be greater, which shows with NaN. Only
    /// against a literal does it use JavaScript's operators.
    fn order(&mut self, op: Op, a: ExprId, b: ExprId, ty: Ty, has_literal: bool) -> ExprId {
        match op {
            Op::Less => self.less(a, b, ty),
            Op::Greater if has_literal => self.less(b, a, ty),
            Op::GreaterOrEqual if has_literal => self.order(Op::LessOrEqual, b, a, ty, true),
            Op::LessOrEqual => {
                let (equal, less) = (self.equal(&[a, b], ty, true), self.less(a, b, ty));
                self.add(Expr::Logic(Logic::Or, equal, less))
            }
            _ => {
                let opposite = if matches!(op, Op::Greater) {
                    Op::LessOrEqual
                } else {
                    Op::Less
                };
                let opposite = self.order(opposite, a, b, ty, false);
                self.op(Op::Not, &[opposite])
            }
        }
    }

    fn less(&mut self, a: ExprId, b: ExprId, ty: Ty) -> ExprId {
        let bool = self.primitive_type(TypeNameId::BOOL);
        let model = match &self.monos[ty] {
            Mono::Named(TypeNameId::FLOAT, _) => return self.native("floatLess", &[a, b]),
            Mono::Named(TypeNameId::STRING, _) => "lessStrings",
            Mono::Named(TypeNameId::LIST, _) => "lessLists",
            Mono::Tuple(parts) if parts.len() == 2 => "lessPairs",
            Mono::Tuple(parts) if parts.len() == 3 => "lessTriples",
            // An invariant that compares may meet a type that is not comparable.
            _ => return self.guess("<", bool),
        };
        self.model("Basics", model, &[(a, ty), (b, ty)], bool)
    }

    /// If `is_shallow`, the comparison can reach no function and no dictionary.
    fn equal(&mut self, pair: &[ExprId], ty: Ty, is_shallow: bool) -> ExprId {
        let (contents, bool) = (
            self.monos.facts(ty).contents.clone(),
            self.primitive_type(TypeNameId::BOOL),
        );
        let pair = match (self.monos[ty].clone(), contents.unseen) {
            (Mono::Named(TypeNameId::FLOAT, _), _) => return self.native("floatEqual", pair),
            (Mono::Unseen(name), _) if is_shallow => {
                return self.share(pair, |this, _| this.guess(&name, bool));
            }
            (_, Some(name)) if !is_shallow => {
                return self.share(pair, |this, _| this.unknowable(&comparison_of(&name), bool));
            }
            _ if is_shallow => pair.into(),
            _ => pair
                .iter()
                .map(|value| self.derived(Derived::Canonical, *value, ty))
                .collect(),
        };
        self.add(Expr::Prim(Prim::Equal(Equality::Data), pair))
    }
}
