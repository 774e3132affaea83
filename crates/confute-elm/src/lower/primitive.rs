//! Lowers the primitives, at the type of each use.

use super::*;
use crate::effect_analysis;
use crate::kernel::Kernel;
use crate::naming::comparison_of;
use crate::natives::characters::LONG_CODES;
use crate::syntax::{self, Literal, Node};
use confute_core::{Equality, IBig, Logic, Op, Prim};

const ZERO: Literal = Literal::Int(IBig::ZERO);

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
            (Kernel::IsChar, _) => self.share(arguments, |this, code| this.is_char(code[0])),
            (Kernel::HoldsFloats, _) => {
                let holds_floats = self.monos.facts(operand).contents.float;
                self.scalar(Scalar::Bool(holds_floats))
            }
            (Kernel::GiveUp, _) => {
                let unused = self.scalar(Scalar::Bool(false));
                let stop = self.native("giveUp", &[unused]);
                self.after(stop, arguments[0])
            }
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
            (Kernel::Equal(is_positive), mono) => {
                let is_shallow = written
                    .iter()
                    .any(|node| effect_analysis::is_constant(self.world, *node));
                let zero = self.literals(written).position(|it| it == Some(&ZERO));
                let equal = match (mono, zero) {
                    (Mono::Named(TypeNameId::FLOAT, _), Some(zero)) => {
                        self.model("Basics", "isZeroOrNaN", &[typed[1 - zero]], result)
                    }
                    _ => self.equal(arguments, operand, is_shallow),
                };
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
            (Kernel::Arithmetic(Op::Sub, _), Mono::Named(TypeNameId::FLOAT, _)) => {
                self.model("Basics", "subtractFloats", &typed, result)
            }
            (Kernel::Arithmetic(_, native), Mono::Named(TypeNameId::FLOAT, _)) => {
                self.native(native, arguments)
            }
            (Kernel::Arithmetic(op, _) | Kernel::Order(op), Mono::Named(TypeNameId::INT, _)) => {
                self.op(op, arguments)
            }
            (Kernel::Power, Mono::Named(TypeNameId::FLOAT, _)) => {
                self.model("Basics", "powerOfFloat", &typed, result)
            }
            (Kernel::Power, _) => self.model("Basics", "powerOfInt", &typed, result),
            (Kernel::Append, Mono::Named(TypeNameId::STRING, _)) => self.op(Op::Concat, arguments),
            (Kernel::Append, _) => {
                let call = self.model("Basics", "appendLists", &typed, result);
                self.vouch(call, result)
            }
            (Kernel::Order(op), Mono::Named(TypeNameId::CHAR, _)) => {
                let int = self.primitive_type(TypeNameId::INT);
                let rank = if written.iter().any(|it| self.is_low_char(*it)) {
                    "roughRankOfChar"
                } else {
                    "rankOfChar"
                };
                let ranks = [0, 1].map(|index| {
                    let code = self.code(arguments[index]);
                    self.model("Basics", rank, &[(code, int)], int)
                });
                self.op(op, &ranks)
            }
            (Kernel::Order(op), _) => {
                let has_literal = self.literals(written).any(|it| it.is_some());
                self.share(arguments, |this, pair| {
                    this.order(op, pair[0], pair[1], operand, has_literal)
                })
            }
            (Kernel::Arithmetic(..), _) => self.unknowable(&"a number".into(), result),
        }
    }

    /// For each operand of a comparison, the literal that the compiler sees there. It looks only if
    /// the call has both, and to it `-1` is a negation.
    fn literals<'w>(&'w self, written: &'w [Node]) -> impl Iterator<Item = Option<&'w Literal>> {
        let operands = if written.len() == 2 { written } else { &[] };
        // The compiler erases `toFloat`.
        let erased = |node: Node| match &self.world.ast[node] {
            syntax::Expr::Call(function, arguments)
                if effect_analysis::model_name(self.world, *function) == Some("toFloat")
                    && matches!(
                        self.world.ast[arguments[0]],
                        syntax::Expr::Literal(Literal::Int(_))
                    ) =>
            {
                arguments[0]
            }
            _ => node,
        };
        operands
            .iter()
            .map(move |node| match &self.world.ast[erased(*node)] {
                syntax::Expr::Literal(Literal::Int(n)) if *n < IBig::ZERO => None,
                syntax::Expr::Literal(Literal::Float(x)) if x.is_sign_negative() => None,
                syntax::Expr::Literal(literal) => Some(literal),
                _ => None,
            })
    }

    pub(super) fn is_char(&mut self, code: ExprId) -> ExprId {
        let mut compare = |op, bound: u64| {
            let bound = self.scalar(Scalar::Int(bound.into()));
            self.op(op, &[code, bound])
        };
        let is_natural = compare(Op::GreaterOrEqual, 0);
        let is_code_point = compare(Op::LessOrEqual, char::MAX.into());
        let is_above = compare(Op::GreaterOrEqual, LONG_CODES.start);
        let is_below = compare(Op::Less, LONG_CODES.end);
        let is_between = self.add(Expr::Logic(Logic::And, is_above, is_below));
        let is_long = self.native("isLongChar", &[is_between, code]);
        let is_either = self.add(Expr::Logic(Logic::Or, is_code_point, is_long));
        self.add(Expr::Logic(Logic::And, is_natural, is_either))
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
                let equal = match self.monos[ty] {
                    Mono::Named(TypeNameId::FLOAT, _) => self.native("floatEqual", &[a, b]),
                    _ => self.add(Expr::Prim(Prim::Equal(Equality::Data), [a, b].into())),
                };
                let less = self.less(a, b, ty);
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
        self.add(Expr::Prim(Prim::Equal(Equality::DataOrIdentical), pair))
    }
}
