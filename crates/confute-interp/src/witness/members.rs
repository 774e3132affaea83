//! A search for small members of a type, for runs that have no witness. Each guess is tested like a
//! sample.

use crate::Stuck;
use crate::machine::{Machine, Run, Stop};
use crate::value::{Record, Shape, Type, TypeKind, Value};
use confute_core::{Base, Expr, IBig, RecordKind, Scalar, Symbol};
use confute_sets::Kind;

/// How many times the search unfolds recursive types along one path.
const MAX_DEPTH: u32 = 6;
/// How many guesses it makes for a type that may refuse most of them.
const MANY: usize = 400;

impl Machine<'_> {
    pub(super) fn small_member(&mut self, types: &[Type]) -> Run<Value> {
        let ty = types
            .iter()
            .cloned()
            .reduce(|a, b| TypeKind::Intersection(a, b).unwritten());
        let ty = ty.unwrap_or_else(|| TypeKind::Base(Base::Top).unwritten());
        self.find_member(&ty, 1, |_, _| Ok(true))?
            .map_or_else(|| self.stuck(Stuck::NoMember), Ok)
    }

    /// A member that `accept` takes, among at most `count` of each depth.
    pub fn find_member(
        &mut self,
        ty: &Type,
        count: usize,
        mut accept: impl FnMut(&mut Self, &Value) -> Run<bool>,
    ) -> Run<Option<Value>> {
        for depth in 1..=MAX_DEPTH {
            for member in self.members_of(ty, count, depth)? {
                if accept(self, &member)? {
                    return Ok(Some(member));
                }
            }
        }
        Ok(None)
    }

    /// At most `count` members.
    fn members_of(&mut self, ty: &Type, count: usize, depth: u32) -> Run<Vec<Value>> {
        let mut members = Vec::new();
        for guess in self.nested(|machine| machine.guess(ty, count, depth))? {
            if members.len() < count && self.offer(&guess, std::slice::from_ref(ty))? {
                members.push(guess);
            }
        }
        Ok(members)
    }

    /// The left side of a union or an intersection guards the right one. So the code of that may fail
    /// on values that a test of the whole never shows it.
    fn members_of_right_side(&mut self, ty: &Type, count: usize, depth: u32) -> Run<Vec<Value>> {
        match self.members_of(ty, count, depth) {
            Err(Stop::Failed(_)) => Ok(Vec::new()),
            members => members,
        }
    }

    fn guess(&mut self, ty: &Type, count: usize, depth: u32) -> Run<Vec<Value>> {
        Ok(match &ty.kind {
            TypeKind::Singleton(only) => vec![only.clone()],
            TypeKind::Mu { .. } | TypeKind::Computed(..) if depth == 0 => Vec::new(),
            TypeKind::Mu { .. } | TypeKind::Computed(..) => {
                let body = self.unfold(ty)?;
                self.members_of(&body, count, depth - 1)?
            }
            TypeKind::Refine { base, .. } => self.members_of(base, MANY, depth)?,
            TypeKind::Union(a, b) => {
                let left = self.members_of(a, count, depth)?;
                let right = self.members_of_right_side(b, count, depth)?;
                interleave(vec![left, right])
            }
            TypeKind::Intersection(a, b) => {
                let (a, b) = (
                    self.members_of(a, MANY, depth)?,
                    self.members_of_right_side(b, MANY, depth)?,
                );
                let merged = a.iter().zip(&b).filter_map(|(a, b)| merge(a, b)).collect();
                interleave(vec![
                    a,
                    b,
                    merged,
                    self.decided_member(ty)?.into_iter().collect(),
                ])
            }
            TypeKind::List(item) | TypeKind::Array(item) => {
                let items = if count > 1 {
                    self.members_of(item, count.isqrt(), depth)?
                } else {
                    Vec::new()
                };
                let rows = (0..count.min(12))
                    .map(|length| combinations(&vec![&items[..]; length], count.isqrt()));
                let is_list = matches!(ty.kind, TypeKind::List(_));
                let build = |row| {
                    if is_list {
                        Value::list(row)
                    } else {
                        Shape::Array(row).into()
                    }
                };
                rows.flatten().map(build).collect()
            }
            TypeKind::Cons(head, tail) => {
                let rows = self.guess_rows([head, tail].into_iter(), count, depth)?;
                rows.into_iter()
                    .map(|row| Value::prepend([row[0].clone()].into_iter(), row[1].clone()))
                    .collect()
            }
            TypeKind::Pair(first, second) => {
                let mut pairs = Vec::new();
                for a in self.members_of(first, count.isqrt() + 1, depth)? {
                    let second = self.second_type(&a, first, second)?;
                    let seconds = self.members_of(&second, count.isqrt(), depth)?;
                    pairs.push(
                        seconds
                            .into_iter()
                            .map(|b| Shape::Pair(a.clone(), b).into())
                            .collect(),
                    );
                }
                interleave(pairs)
            }
            TypeKind::Record(fields) => {
                self.guess_records(RecordKind::Record, fields, count, depth)?
            }
            TypeKind::Module(fields) => {
                self.guess_records(RecordKind::Module, fields, count, depth)?
            }
            TypeKind::Sig(env) => {
                let (mut env, mut fields) = (env.clone(), Vec::new());
                for (label, member_type) in self.members(ty) {
                    let ty = self.eval_type(*member_type, &env)?;
                    let Some(member) = self.members_of(&ty, 1, depth)?.pop() else {
                        return Ok(Vec::new());
                    };
                    env = env.with(self.wrap_tested(&member, &ty)?);
                    fields.push((*label, member));
                }
                vec![self.new_record(RecordKind::Module, fields)]
            }
            TypeKind::Variant(cases) => {
                let tagged = |(tag, case): &(Symbol, Type)| {
                    Ok(self
                        .members_of(case, count, depth)?
                        .into_iter()
                        .map(|x| Shape::Variant(*tag, x).into())
                        .collect())
                };
                interleave(cases.iter().map(tagged).collect::<Run<_>>()?)
            }
            TypeKind::Field(key, bound) => self
                .members_of(bound, count, depth)?
                .into_iter()
                .map(|x| Shape::Dict(vec![(key.clone(), x)]).into())
                .collect(),
            TypeKind::Variable(index) => {
                let listed = self
                    .witness
                    .types
                    .get(*index)
                    .into_iter()
                    .flatten()
                    .take(count);
                listed
                    .map(|member| self.build(member, &[]))
                    .collect::<Run<_>>()?
            }
            TypeKind::Abstract(_) => vec![Value::Token {
                id: self.identities(1) as u32,
                home: ty.site,
            }],
            TypeKind::Base(Base::Type { .. }) => self.guess_kind(Kind::Type, count),
            _ => match ty.member_kind() {
                Some(kind) => self.guess_kind(kind, count),
                None => interleave(Kind::ALL.map(|kind| self.guess_kind(kind, count)).into()),
            },
        })
    }

    /// Rows with one member of each type. A test stops at the first part that does not fit, so the
    /// code of the parts after an empty one never runs.
    fn guess_rows<'t>(
        &mut self,
        parts: impl Iterator<Item = &'t Type>,
        count: usize,
        depth: u32,
    ) -> Run<Vec<Vec<Value>>> {
        let mut columns = Vec::new();
        for part in parts {
            let members = self.members_of(part, count, depth)?;
            if members.is_empty() {
                return Ok(Vec::new());
            }
            columns.push(members);
        }
        let columns: Vec<&[Value]> = columns.iter().map(Vec::as_slice).collect();
        Ok(combinations(&columns, count))
    }

    fn guess_records(
        &mut self,
        kind: RecordKind,
        fields: &[(Symbol, Type)],
        count: usize,
        depth: u32,
    ) -> Run<Vec<Value>> {
        Ok(self
            .guess_rows(fields.iter().map(|field| &field.1), count, depth)?
            .into_iter()
            .map(|row| self.new_record(kind, fields.iter().map(|field| field.0).zip(row).collect()))
            .collect())
    }

    pub fn guess_kind(&mut self, kind: Kind, count: usize) -> Vec<Value> {
        let literals = self
            .program
            .exprs()
            .iter()
            .filter(|_| count > 1)
            .filter_map(|expr| match expr {
                Expr::Literal(scalar) => Some(scalar),
                _ => None,
            });
        let literals = || {
            literals
                .clone()
                .rev()
                .take(if count > 1 { MANY } else { 0 })
        };
        let scalars: Vec<Scalar> = match kind {
            Kind::Int => {
                let small = (1..=count.div_ceil(2) as i64)
                    .map(|n| IBig::from(if n % 2 == 0 { n / 2 } else { -n / 2 }));
                let written = literals().filter_map(|scalar| {
                    if let Scalar::Int(n) = scalar {
                        Some(n)
                    } else {
                        None
                    }
                });
                small
                    .chain(written.flat_map(|n| [n.clone(), n + 1, n - 1, -n, -n - 1]))
                    .map(Scalar::Int)
                    .collect()
            }
            Kind::String => {
                let written = literals()
                    .filter(|scalar| matches!(scalar, Scalar::String(_)))
                    .cloned();
                (0..count.min(20))
                    .map(|length| Scalar::String("a".repeat(length).into()))
                    .chain(written)
                    .collect()
            }
            Kind::Bool => vec![Scalar::Bool(false), Scalar::Bool(true)],
            Kind::Float => [0.0, 1.0, -1.0, 0.5].map(Scalar::Float).into(),
            Kind::Unit => vec![Scalar::Unit],
            _ => return vec![self.plain_value(kind)],
        };
        scalars.into_iter().map(Value::from).collect()
    }

    /// The plainest value of a kind that is no scalar.
    pub fn plain_value(&mut self, kind: Kind) -> Value {
        match kind {
            Kind::Pair => Shape::Pair(Value::Int(0), Value::Int(0)).into(),
            Kind::Array => Shape::Array(Vec::new()).into(),
            Kind::Dict => Shape::Dict(Vec::new()).into(),
            Kind::Variant => Shape::Variant(Symbol::UNUSED, Value::Unit).into(),
            Kind::Record => self.new_record(RecordKind::Record, Vec::new()),
            Kind::Module => self.new_record(RecordKind::Module, Vec::new()),
            Kind::Type => Value::Type(TypeKind::Base(Base::Int).unwritten()),
            Kind::Token => Value::Token {
                id: self.identities(1) as u32,
                home: None,
            },
            Kind::Function => self.new_made_up(Vec::new(), Vec::new()),
            _ => Value::Nil,
        }
    }
}

/// The first of each list, then the second of each, and so on.
fn interleave(lists: Vec<Vec<Value>>) -> Vec<Value> {
    let longest = lists.iter().map(Vec::len).max().unwrap_or(0);
    (0..longest)
        .flat_map(|index| {
            lists
                .iter()
                .filter_map(move |list| list.get(index).cloned())
        })
        .collect()
}

/// At most `count` rows with one value from each column, drawn from the first few of each.
fn combinations(columns: &[&[Value]], count: usize) -> Vec<Vec<Value>> {
    let width = ((count as f64).powf(1.0 / columns.len().max(1) as f64) as usize).max(2);
    let total = columns.iter().fold(1usize, |total, column| {
        total.saturating_mul(column.len().min(width))
    });
    let row = |mut number: usize| {
        let digit = |column: &&[Value]| {
            let base = column.len().min(width);
            let value = column[number % base].clone();
            number /= base;
            value
        };
        columns.iter().map(digit).collect()
    };
    (0..total.min(count)).map(row).collect()
}

/// A record or a dictionary with the fields of both.
fn merge(a: &Value, b: &Value) -> Option<Value> {
    match (a.shape()?, b.shape()?) {
        (Shape::Record(a), Shape::Record(b)) => {
            let extra = b.fields.iter().filter(|field| a.get(field.0).is_none());
            Some(
                Record {
                    fields: a.fields.iter().chain(extra).cloned().collect(),
                    ..(**a).clone()
                }
                .into(),
            )
        }
        (Shape::Dict(a), Shape::Dict(b)) => {
            let entries: std::collections::BTreeMap<_, _> = b.iter().chain(a).cloned().collect();
            Some(Shape::Dict(entries.into_iter().collect()).into())
        }
        _ => None,
    }
}
