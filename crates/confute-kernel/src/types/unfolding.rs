//! One level of a recursive or computed type.

use crate::data::{Checking, Form, List, Ty};
use crate::machine::{Machine, Step};
use confute_core::Expr;

impl<'a> Machine<'a> {
    pub(crate) fn unfold(&mut self, ty: Ty<'a>) -> Step<'a> {
        self.unfold_under(ty, List::EMPTY)
    }

    pub(crate) fn unfolded(
        &mut self,
        ty: Ty<'a>,
        next: impl Fn(&mut Self, Ty<'a>) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        self.unfold(ty)
            .then(self, move |m, body| m.with_type(body, next))
    }

    /// `unguarded` holds the `mu`s that have reached `ty` under no constructor.
    fn unfold_under(&mut self, ty: Ty<'a>, unguarded: List<'a, Ty<'a>>) -> Step<'a> {
        let is_checked = self.state.context.checking == Checking::Full;
        let mu = match (ty.unfolded.get(), ty.form) {
            (Some((body, was_checked)), _) if was_checked || self.is_trusted() => {
                return Step::of_type(body);
            }
            (_, Form::Mu(mu)) => mu,
            (_, Form::AnyInstance(family)) => return self.some_instance(family),
            (_, Form::Computed(set)) => {
                let Some(body) = self.spell_out(set) else {
                    return self.cut_at("a very large type");
                };
                ty.unfolded.set(Some((body, true)));
                return Step::of_type(body);
            }
            _ => return Step::of_type(ty),
        };
        if unguarded
            .iter()
            .take(64)
            .any(|outer| self.alike_types(outer, ty))
        {
            return self.at(mu.site).fail_even_if_trusted();
        }
        let mark = self.path_mark();
        // The other kind is a call to a recursive function, which was put off.
        let is_written = matches!(self.program[mu.site], Expr::Type(_));
        self.mu_body(ty, mu)
            .then(self, |m, body| m.as_type(body, true))
            .then(self, move |m, body| {
                m.with_type(body, |m, body| {
                    let heads = if is_written {
                        m.unfold_heads(body, unguarded.with(ty, m.arena))
                    } else {
                        Step::unit()
                    };
                    heads.then(m, move |m, _| {
                        if m.may_cache(mark) {
                            ty.unfolded.set(Some((body, is_checked)));
                        }
                        Step::of_type(body)
                    })
                })
            })
    }

    fn unfold_heads(&mut self, ty: Ty<'a>, unguarded: List<'a, Ty<'a>>) -> Step<'a> {
        if !ty.has(confute_core::Traits::MU) {
            return Step::unit();
        }
        if self.must_pause() {
            return self.later(move |m| m.unfold_heads(ty, unguarded));
        }
        match ty.form {
            Form::Mu(mu) if matches!(self.program[mu.site], Expr::Type(_)) => {
                self.unfold_under(ty, unguarded)
            }
            Form::Complement(inner) | Form::Equivalent(inner) | Form::Refine(inner, _) => {
                self.unfold_heads(inner, unguarded)
            }
            Form::Union(a, b) | Form::Intersection(a, b) => self
                .unfold_heads(a, unguarded)
                .then(self, move |m, _| m.unfold_heads(b, unguarded)),
            _ => Step::unit(),
        }
    }
}
