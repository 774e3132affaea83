//! Lowers what comes from code that cannot be read.

use super::*;
use crate::naming::handing_to;
use crate::syntax::Node;

/// `Json.Encode.list` and its like fold this over their items. It calls the function that it is given
/// on the item, and on nothing else.
const ADD_ENTRY: &str = "Elm.Kernel.Json.addEntry";

impl Lowering<'_> {
    /// Any value of the type. A concrete run stops here.
    pub(super) fn guess(&mut self, name: &str, ty: Ty) -> ExprId {
        self.guess_within(name, ty, Invariants::None)
    }

    fn guess_within(&mut self, name: &str, ty: Ty, invariants: Invariants) -> ExprId {
        let (name, ty) = (self.symbol(name), self.type_expr(ty, invariants));
        self.add(Expr::Opaque { name, ty })
    }

    /// Unseen code is a client like any other: it must be given only values that keep their
    /// invariants, and so it has no others to give back.
    fn kept_by_unseen_code(&self) -> Invariants {
        if self.unchecked {
            Invariants::None
        } else {
            Invariants::All
        }
    }

    /// Whether handing a value of this type to unseen code needs a check.
    pub(super) fn is_at_stake(&self, ty: Ty) -> bool {
        let contents = &self.monos.facts(ty).contents;
        contents.function || contents.has_invariant()
    }

    pub(super) fn coin(&mut self, name: &str) -> ExprId {
        let bool = self.primitive_type(TypeNameId::BOOL);
        self.guess(name, bool)
    }

    /// Any value of the type. A concrete run goes on if visible code cannot look into the value.
    pub(super) fn opaque(&mut self, name: &str, ty: Ty) -> ExprId {
        match self.monos[ty] {
            Mono::Arrow(from, to) => self.function(1, |this, argument| {
                let result = crate::stack::deep(|| this.opaque(name, to));
                this.escape(name, argument[0], from, result)
            }),
            Mono::Unseen(_) => {
                let (unit, any) = (self.unit(), self.guess(name, ty));
                let token = self.variant(tags::UNSEEN, unit);
                self.in_replay(token, any)
            }
            _ => self.guess_within(name, ty, self.kept_by_unseen_code()),
        }
    }

    /// Any value of the type, or a failure: so neither a proof nor a counterexample can pass here.
    pub(super) fn unknowable(&mut self, name: &Name, ty: Ty) -> ExprId {
        let (fails, message, any) = (self.coin(name), self.string(name), self.guess(name, ty));
        let failure = self.add(Expr::Error(message));
        self.branch(fails, failure, any)
    }

    /// Evaluates `rest`, once `value` is handed to unseen code, which may call its functions with
    /// anything.
    pub(super) fn escape(&mut self, name: &str, value: ExprId, ty: Ty, rest: ExprId) -> ExprId {
        if !self.is_at_stake(ty) {
            return rest;
        }
        let rest = self.hand_over(value, ty, rest);
        let (ty, calls) = (
            self.type_expr(ty, self.kept_by_unseen_code()),
            self.coin(&handing_to(name)),
        );
        let checked = self.add(Expr::Seal {
            value,
            ty,
            name: None,
        });
        let called = self.branch(calls, checked, value);
        let called = self.in_replay(value, called);
        self.after(called, rest)
    }

    pub(super) fn call_unseen(
        &mut self,
        name: &str,
        ty: Ty,
        arguments: &[ExprId],
        nodes: &[Node],
    ) -> ExprId {
        let (params, result) = self.monos.spine(ty, arguments.len());
        if let (ADD_ENTRY, &[encode]) = (name, arguments)
            && let (&Mono::Arrow(_, encoded), &Mono::Arrow(_, rest)) =
                (&self.monos[params[0]], &self.monos[result])
        {
            return self.share(&[encode], |this, encode| {
                this.function(1, |this, entry| {
                    let (entry, rest) = (this.apply(encode[0], entry), this.opaque(name, rest));
                    this.share(&[entry], |this, entry| {
                        this.escape(name, entry[0], encoded, rest)
                    })
                })
            });
        }
        self.share(arguments, |this, arguments| {
            let mut rest = this.opaque(name, result);
            for ((value, ty), node) in arguments.iter().zip(params).zip(nodes) {
                rest = match this.has_invariant(*node) || !this.is_harmless(*node) {
                    true => this.escape(name, *value, ty, rest),
                    false => this.hand_over(*value, ty, rest),
                };
            }
            rest
        })
    }
}
