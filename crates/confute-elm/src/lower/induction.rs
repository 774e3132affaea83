//! A property as a proof by induction: a function that first calls itself on the parts of its arguments.
//!
//! The engine takes those calls to have given `True`. That is sound only because they return, so the property must
//! not be able to run forever.

use super::*;
use crate::typing::Type;
use confute_core::{Op, Pattern};

const MAX_SUBJECTS: usize = 3;

/// The places of the parameters on which the definition may be proved by induction.
pub(super) fn subjects(world: &World, monos: &Monos, id: DefinitionId, ty: Ty) -> Vec<usize> {
    let applies = world[id].role == Role::Property && !world[id].summary.may_loop;
    let params =
        (0..).zip(monos.spine(ty, usize::MAX).0).filter(|param| applies && is_inductive(world, monos, param.1));
    params.map(|param| param.0).take(MAX_SUBJECTS).collect()
}

fn is_inductive(world: &World, monos: &Monos, ty: Ty) -> bool {
    matches!(monos[ty], Mono::Named(name, _) if name == TypeNameId::LIST || world.is_recursive(name))
}

impl Lowering<'_> {
    pub(super) fn by_induction(&mut self, id: DefinitionId, ty: Ty, subject: usize) -> Statement {
        let (world, definition, itself) = (self.world, &self.world[id], Item::Induction(id, ty, subject));
        // A vouched call hides its body, which is what the hypothesis is about.
        (self.current, self.vouches, self.span) = (Some(id), false, definition.span);
        self.monos.bind(world, definition.ty, ty, &mut self.substitution);
        let params = self.monos.spine(ty, usize::MAX).0;
        let is_int = |param| matches!(world.types[param], Type::Named(TypeNameId::INT, _));
        let counter = world.types.spine(definition.ty).0.into_iter().position(is_int);
        let value = self.function(params.len(), |this, arguments| {
            let hypotheses = this.for_parts(arguments[subject], params[subject], &|this, part, rest| {
                let mut smaller = arguments.to_vec();
                smaller[subject] = part;
                let rest = this.assume(itself, &smaller, rest);
                // A number often counts down beside a list, as in `List.take`.
                let Some(counter) = counter else { return rest };
                let one = this.scalar(Scalar::Int(1.into()));
                smaller[counter] = this.op(Op::Sub, &[arguments[counter], one]);
                this.assume(itself, &smaller, rest)
            });
            let property = this.expression(definition.value);
            let conclusion = this.apply(property, arguments);
            this.after(hypotheses, conclusion)
        });
        let annotation = Some(Annotation { ty: self.claim(id, ty, Invariants::All), seals: true });
        let (name, span) = (self.symbol(&definition.name.text), definition.span);
        Statement { name, span, name_span: BUILT_IN, value, annotation, group: 0..0, vouched: false }
    }

    fn assume(&mut self, itself: Item, arguments: &[ExprId], rest: ExprId) -> ExprId {
        let itself = self.mention(itself);
        let call = self.apply(itself, arguments);
        self.after(call, rest)
    }

    /// Evaluates what `step` puts before a rest, for each direct part of `value` that has the same type.
    fn for_parts(&mut self, value: ExprId, ty: Ty, step: &dyn Fn(&mut Self, ExprId, ExprId) -> ExprId) -> ExprId {
        let (world, done) = (self.world, self.unit());
        let mut arms = Vec::new();
        match self.monos[ty].clone() {
            Mono::Named(TypeNameId::LIST, _) => {
                let (variable, tail) = self.fresh();
                let pattern = Pattern::Cons(Box::new((Pattern::Any, Pattern::Bind(0, Box::new(Pattern::Any)))));
                arms.push((pattern, vec![variable], step(self, tail, done)));
            }
            Mono::Named(name, arguments) => {
                for constructor in world.constructors_of(name).iter() {
                    let fields = self.monos.fields(world, *constructor, &arguments);
                    arms.push(self.unpack(Some(&world.tag(*constructor)), fields.len(), |this, parts| {
                        let alike = parts.iter().zip(&fields).filter(|part| *part.1 == ty);
                        alike.fold(done, |rest, part| step(this, *part.0, rest))
                    }));
                }
            }
            _ => {}
        }
        arms.push((Pattern::Any, Vec::new(), done));
        self.matching(value, arms)
    }
}
