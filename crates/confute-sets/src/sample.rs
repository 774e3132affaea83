//! A member of a set, spelled out from the witnesses that the search left.

use std::hash::Hash;
use std::sync::Arc;

use dashu_int::IBig;

use crate::bdd::Root;
use crate::interner::Interner;
use crate::kind::Part;
use crate::meter::{TooHard, deeper};
use crate::set::Set;
use crate::store::Sets;
use crate::witness::Witness;

/// A value. `Float`, `Type` and `Token` stand for any value of their kind.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sample {
    Int(IBig),
    Bool(bool),
    Unit,
    String(Arc<str>),
    Float,
    Pair(Box<Sample>, Box<Sample>),
    List(Vec<Sample>),
    Array(Vec<Sample>),
    /// The tag may be one that no set mentions.
    Variant(u32, Box<Sample>),
    Record(Vec<(u32, Sample)>),
    Module(Vec<(u32, Sample)>),
    Dict(Vec<(Arc<str>, Sample)>),
    /// A function that may make any of these calls, and otherwise runs forever.
    Function(Vec<Call>),
    Type,
    Token,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub argument: Sample,
    /// `None` if the call fails.
    pub result: Option<Sample>,
}

impl Sample {
    /// No sample nests deeper than this, so plain recursion over one is safe.
    pub const MAX_DEPTH: usize = 256;
}

impl Sets {
    /// A small member, or `None` if the set is empty. It is [`TooHard`] if the member found is huge
    /// or too deep.
    pub fn sample(&mut self, set: Set) -> Result<Option<Sample>, TooHard> {
        self.begin_question();
        if self.inhabited(set)? {
            self.spell(set, 1).map(Some)
        } else {
            Ok(None)
        }
    }

    fn witness(&mut self, set: Set) -> Result<Witness, TooHard> {
        self.meter.spend(2)?;
        let set = self.algebra.normalise(set, &mut self.meter)?;
        Ok(self.memo.witness(set).clone())
    }

    fn spell(&mut self, set: Set, depth: usize) -> Result<Sample, TooHard> {
        if depth > Sample::MAX_DEPTH {
            return Err(TooHard);
        }
        let inner = |sets: &mut Sets, set| deeper(|| sets.spell(set, depth + 1));
        Ok(match self.witness(set)? {
            Witness::Plain(part, root) => self.plain(part, root)?,
            Witness::Pair(first, second) => {
                Sample::Pair(inner(self, first)?.into(), inner(self, second)?.into())
            }
            mut cell @ Witness::Cons(..) => {
                let mut elements = Vec::new();
                while let Witness::Cons(head, tail) = cell {
                    elements.push(inner(self, head)?);
                    cell = self.witness(tail)?;
                }
                Sample::List(elements)
            }
            Witness::Variant(tag, None) => Sample::Variant(tag, Sample::Unit.into()),
            Witness::Variant(tag, Some(payload)) => {
                Sample::Variant(tag, inner(self, payload)?.into())
            }
            Witness::Array(elements) => Sample::Array(
                elements
                    .iter()
                    .map(|&set| inner(self, set))
                    .collect::<Result<_, _>>()?,
            ),
            Witness::Fields(part, fields) => {
                let fields = fields
                    .iter()
                    .map(|&(label, set)| Ok((label, inner(self, set)?)));
                let fields: Vec<_> = fields.collect::<Result<_, _>>()?;
                match part {
                    Part::Record => Sample::Record(fields),
                    Part::Module => Sample::Module(fields),
                    _ => Sample::Dict(
                        fields
                            .into_iter()
                            .map(|(key, value)| (self.strings[key].clone(), value))
                            .collect(),
                    ),
                }
            }
            Witness::Function(calls) => {
                let calls = calls.iter().map(|&(argument, result)| {
                    let argument = inner(self, argument)?;
                    Ok(Call {
                        argument,
                        result: result.map(|set| inner(self, set)).transpose()?,
                    })
                });
                Sample::Function(calls.collect::<Result<_, _>>()?)
            }
        })
    }

    fn plain(&mut self, part: Part, root: Root) -> Result<Sample, TooHard> {
        let literals = &self.algebra.literals;
        let exceptions = literals.exceptions(root);
        self.meter.spend(exceptions.len())?;
        let cofinite = literals.is_cofinite(root);
        Ok(match part {
            Part::Int => Sample::Int(pick(&self.ints, cofinite, &exceptions, nth_int)),
            Part::String => Sample::String(pick(&self.strings, cofinite, &exceptions, nth_string)),
            Part::Bool => Sample::Bool(!cofinite),
            Part::Nil => Sample::List(Vec::new()),
            Part::Unit => Sample::Unit,
            Part::Float => Sample::Float,
            Part::Type => Sample::Type,
            Part::Token => Sample::Token,
            _ => unreachable!("the other parts have constructors"),
        })
    }
}

/// The oldest member of a finite set of literals, or the first that `nth` gives in a cofinite one.
fn pick<T: Clone + Eq + Hash>(
    names: &Interner<T>,
    cofinite: bool,
    exceptions: &[u32],
    nth: fn(u64) -> T,
) -> T {
    if !cofinite {
        return names[exceptions[0]].clone();
    }
    let allowed = |value: &T| {
        names
            .find(value)
            .is_none_or(|literal| exceptions.binary_search(&literal).is_err())
    };
    (0..)
        .map(nth)
        .find(allowed)
        .expect("the exceptions are finite")
}

/// 0, 1, -1, 2, -2, ...
fn nth_int(n: u64) -> IBig {
    let size = IBig::from(n.div_ceil(2));
    if n % 2 == 1 { size } else { -size }
}

/// "", "a", ..., "z", "aa", ...
fn nth_string(mut n: u64) -> Arc<str> {
    let mut text = String::new();
    while n > 0 {
        text.push(char::from(b'a' + ((n - 1) % 26) as u8));
        n = (n - 1) / 26;
    }
    text.into()
}
