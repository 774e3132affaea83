//! Names for statements that stay the same for as long as their meaning does.

use confute_core::{
    Effects, Expr, ExprId, Family, Pattern, Program, Scalar, Slot, StatementId, Symbol, TypeExpr,
    exprs_of,
};
use rustc_hash::FxHashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

/// A hash of a statement's code and of all the code that it can reach. Places, comments and layout
/// do not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint(u64);

/// The fingerprint of each statement. No two are equal, as `==` can tell apart two functions with
/// the same code.
pub fn fingerprints(program: &Program) -> Vec<Fingerprint> {
    let effects = Effects::of(program);
    let mut prints = Vec::with_capacity(program.statements.len());
    let mut of_expr = vec![None; program.exprs().len()];
    let mut repeats: FxHashMap<u64, u32> = FxHashMap::default();
    while let Some(first) = program.statements.get(prints.len()) {
        let group = prints.len() as u32..first.group.end.max(prints.len() as u32 + 1);
        let mut digest = Digest {
            program,
            earlier: &prints,
            of_expr: &mut of_expr,
            state: DefaultHasher::new(),
        };
        digest.add(discriminant(&program.integers));
        digest.add([
            program.accepts_endless_predicates,
            program.equates_type_variables,
        ]);
        for id in group.clone().map(StatementId) {
            digest.statement(id);
            effects
                .preamble(program, id)
                .into_iter()
                .for_each(|earlier| digest.slot(Slot::Global(earlier)));
        }
        let Digest { mut state, .. } = digest;
        repeats
            .entry(state.finish())
            .and_modify(|count| *count += 1)
            .or_default()
            .hash(&mut state);
        prints.extend((0..group.len()).map(|member| {
            let mut state = state.clone();
            member.hash(&mut state);
            Fingerprint(state.finish())
        }));
    }
    prints
}

struct Digest<'a> {
    program: &'a Program,
    earlier: &'a [Fingerprint],
    /// The number of each expression within its statement, which stands for it in the hash of its
    /// parent.
    of_expr: &'a mut [Option<u32>],
    state: DefaultHasher,
}

impl Digest<'_> {
    fn add(&mut self, value: impl Hash) {
        value.hash(&mut self.state);
    }

    fn name(&mut self, symbol: Symbol) {
        self.add(self.program.name(symbol));
    }

    fn labels(&mut self, fields: &[(Symbol, ExprId)]) {
        self.add(fields.len());
        fields.iter().for_each(|field| self.name(field.0));
    }

    fn slot(&mut self, slot: Slot) {
        match slot {
            Slot::Global(id) => match self.earlier.get(id.0 as usize) {
                Some(print) => self.add((0u8, print)),
                None => self.add((1u8, id.0 as usize - self.earlier.len())),
            },
            local => self.add((2u8, local)),
        }
    }

    fn slots(&mut self, slots: &[Slot]) {
        self.add(slots.len());
        slots.iter().for_each(|slot| self.slot(*slot));
    }

    fn scalar(&mut self, scalar: &Scalar) {
        self.add(scalar.kind());
        match scalar {
            Scalar::Unit => {}
            Scalar::Bool(value) => self.add(value),
            Scalar::Int(value) => self.add(value),
            Scalar::String(value) => self.add(value),
            Scalar::Float(value) => self.add(value.to_bits()),
        }
    }

    fn statement(&mut self, id: StatementId) {
        let (program, statement) = (self.program, &self.program[id]);
        self.name(statement.name);
        self.add((
            statement.vouched,
            statement.annotation.map(|annotation| annotation.seals),
        ));
        let exprs = exprs_of(program, id);
        (0..)
            .zip(&exprs)
            .for_each(|(number, expr)| self.of_expr[expr.0 as usize] = Some(number));
        for expr in exprs {
            self.node(&program[expr]);
            program[expr].for_each_part(|part| self.add(self.of_expr[part.0 as usize]));
            self.add(None::<u32>);
        }
    }

    /// All of an expression but its parts. No pattern here skips a field, so that a new one cannot
    /// be missed.
    fn node(&mut self, expr: &Expr) {
        use Expr::*;
        self.add(discriminant(expr));
        match expr {
            Literal(scalar) => self.scalar(scalar),
            Var(slot) => self.slot(*slot),
            Lambda(confute_core::Lambda {
                captures,
                params,
                body: _,
                recursive,
            }) => {
                self.slots(captures);
                self.add((params.len(), recursive.map(|name| self.program.name(name))));
            }
            LetRec { group, body: _ } => {
                self.slots(&group.captures);
                for member in &group.members {
                    self.add((self.program.name(member.name), member.ty.is_some()));
                }
            }
            Seal {
                value: _,
                ty: _,
                name,
            } => self.add(name.map(|name| self.program.name(name))),
            Logic(logic, _, _) => self.add(discriminant(logic)),
            Match { scrutinee: _, arms } => arms.iter().for_each(|arm| self.pattern(&arm.pattern)),
            Op(confute_core::Op::Native(native), _) => self.add(native.name),
            Op(op, _) => self.add(discriminant(op)),
            Prim(confute_core::Prim::Equal(equality), _) => self.add((0u8, discriminant(equality))),
            Prim(prim, _) => self.add((1u8, discriminant(prim))),
            Times(_, _, rule) => self.add(discriminant(rule)),
            Variant(name, _) | Field(_, name) | Unbound(name) | Opaque { name, ty: _ } => {
                self.name(*name)
            }
            Record(kind, fields) => {
                self.add(kind);
                self.labels(fields);
            }
            Update(_, fields) => self.labels(fields),
            AsType { value: _, lenient } => self.add(lenient),
            Type(ty) => self.type_node(ty),
            Apply(_, _)
            | Pair(_, _)
            | List(_)
            | Cons(_, _)
            | Assert(_)
            | Assume(_)
            | Error(_)
            | Pick(_) => {}
            Let { value: _, body: _ }
            | If {
                condition: _,
                then: _,
                otherwise: _,
            }
            | Is { value: _, ty: _ } => {}
            Input | Abstract | Hole | AssertSubtype(_, _) | Vouched { call: _, ty: _ } => {}
        }
    }

    fn type_node(&mut self, ty: &TypeExpr) {
        use TypeExpr::*;
        self.add(discriminant(ty));
        match ty {
            Base(base) => self.add(base),
            Pair(_, family) => self.add(discriminant::<Family>(family)),
            Arrow {
                domain: _,
                codomain,
                determinism,
            } => self.add((discriminant(codomain), determinism)),
            Record(fields) | Variant(fields) => self.labels(fields),
            Sig { captures, members } => {
                self.slots(captures);
                self.labels(members);
            }
            Mu {
                captures,
                params,
                body: _,
            } => {
                self.slots(captures);
                self.add(params);
            }
            List(_)
            | Array(_)
            | Union(_, _)
            | Intersection(_, _)
            | Complement(_)
            | Total(_)
            | Singleton(_) => {}
            Refine {
                base: _,
                predicate: _,
            }
            | Field { key: _, value: _ } => {}
        }
    }

    fn pattern(&mut self, pattern: &Pattern) {
        let mut pending = vec![pattern];
        while let Some(pattern) = pending.pop() {
            self.add(discriminant(pattern));
            match pattern {
                Pattern::Any | Pattern::Nil => {}
                Pattern::Literal(scalar) => self.scalar(scalar),
                Pattern::Bind(index, inner) => {
                    self.add(index);
                    pending.push(inner);
                }
                Pattern::Variant(tag, inner) => {
                    self.name(*tag);
                    pending.push(inner);
                }
                Pattern::Cons(both) | Pattern::Pair(both) | Pattern::Or(both) => {
                    pending.extend([&both.0, &both.1])
                }
                Pattern::Record(fields) => {
                    self.add(fields.len());
                    fields.iter().for_each(|field| self.name(field.0));
                    pending.extend(fields.iter().map(|field| &field.1));
                }
            }
        }
    }
}
