//! Building sets. No builder fails.

use dashu_int::IBig;

use crate::bdd::{Op, Root};
use crate::constructor::Constructor;
use crate::kind::{Kind, Part};
use crate::meter::TooHard;
use crate::set::Set;
use crate::store::Sets;

/// The work that a builder may do before it leaves the operation to a later question.
const BUILD_ALLOWANCE: u64 = 20_000;

impl Sets {
    /// Every value of a kind.
    pub fn kind(&mut self, kind: Kind) -> Set {
        self.algebra.with_parts(Part::ALL.map(|part| {
            if part.kind() == kind {
                Root::ALL
            } else {
                Root::NONE
            }
        }))
    }

    pub fn int(&mut self, value: IBig) -> Set {
        let literal = self.ints.intern(value);
        self.literal(Part::Int, literal)
    }

    pub fn boolean(&mut self, value: bool) -> Set {
        // `true` is the one literal, and `false` is the rest of the kind.
        let yes = self.literal(Part::Bool, 0);
        if value {
            return yes;
        }
        let both = self.kind(Kind::Bool);
        self.difference(both, yes)
    }

    pub fn string(&mut self, value: &str) -> Set {
        let literal = self.strings.intern(value.into());
        self.literal(Part::String, literal)
    }

    pub fn pair(&mut self, first: Set, second: Set) -> Set {
        match (first, second) {
            (Set::BOTTOM, _) | (_, Set::BOTTOM) => Set::BOTTOM,
            (Set::TOP, Set::TOP) => self.kind(Kind::Pair),
            _ => self.constructed(Part::Pair, Constructor::Two(first, second)),
        }
    }

    /// There are always more tags than any set mentions.
    pub fn variant(&mut self, tag: u32, payload: Set) -> Set {
        if payload == Set::BOTTOM {
            return Set::BOTTOM;
        }
        self.constructed(Part::Variant, Constructor::Variant(tag, payload))
    }

    /// The records, or the modules, with at least these fields.
    pub fn record(&mut self, module: bool, fields: &[(u32, Set)]) -> Set {
        let mut fields = fields.to_vec();
        fields.sort_unstable();
        fields.dedup_by(|later, kept| {
            let repeated = later.0 == kept.0;
            if repeated {
                kept.1 = self.intersection(kept.1, later.1);
            }
            repeated
        });
        self.with_fields(if module { Part::Module } else { Part::Record }, &fields)
    }

    /// The dictionaries that bind `key` to a member of `value`.
    pub fn field(&mut self, key: &str, value: Set) -> Set {
        let label = self.strings.intern(key.into());
        self.with_fields(Part::Dict, &[(label, value)])
    }

    pub fn nil(&mut self) -> Set {
        self.algebra.with_part(Part::Nil, Root::ALL)
    }

    /// The lists with this head and tail. Members of `tail` that are not lists do not count.
    pub fn cons(&mut self, head: Set, tail: Set) -> Set {
        if head == Set::BOTTOM || tail == Set::BOTTOM {
            return Set::BOTTOM;
        }
        self.constructed(Part::Cons, Constructor::Two(head, tail))
    }

    pub fn list(&mut self, element: Set) -> Set {
        if element == Set::TOP {
            return self.kind(Kind::List);
        }
        if let Some(&list) = self.lists.get(&element) {
            return list;
        }
        let list = self.declare();
        let (nil, cons) = (self.nil(), self.cons(element, list));
        let body = self.union(nil, cons);
        self.define(list, body);
        self.lists.insert(element, list);
        list
    }

    /// The arrays of any length whose elements are all in `element`.
    pub fn array(&mut self, element: Set) -> Set {
        if element == Set::TOP {
            return self.kind(Kind::Array);
        }
        self.constructed(Part::Array, Constructor::Array(element))
    }

    /// The functions that never fail on a member of `domain`, and return only members of `range`
    /// for one.
    pub fn arrow(&mut self, domain: Set, range: Set) -> Set {
        if domain == Set::BOTTOM {
            return self.kind(Kind::Function);
        }
        self.constructed(Part::Function, Constructor::Two(domain, range))
    }

    pub fn union(&mut self, a: Set, b: Set) -> Set {
        self.build(Op::Union, a, b)
    }

    pub fn intersection(&mut self, a: Set, b: Set) -> Set {
        self.build(Op::Intersection, a, b)
    }

    pub fn difference(&mut self, a: Set, b: Set) -> Set {
        self.build(Op::Difference, a, b)
    }

    pub fn complement(&mut self, set: Set) -> Set {
        self.difference(Set::TOP, set)
    }

    /// A set that [`Sets::define`] will describe. Every builder takes it at once, but a question
    /// that reaches it before then is [`TooHard`].
    pub fn declare(&mut self) -> Set {
        self.algebra.declare()
    }

    /// Gives a declared set its members. `body` may mention it under a constructor.
    ///
    /// # Panics
    ///
    /// If `declared` did not come from [`Sets::declare`], or is defined already.
    pub fn define(&mut self, declared: Set, body: Set) {
        self.algebra.define(declared, body);
        self.polarities.add_definition(declared);
    }

    /// An operation within a question, whose allowance it shares.
    pub(crate) fn combine(&mut self, op: Op, a: Set, b: Set) -> Result<Set, TooHard> {
        self.algebra.combine(op, a, b, &mut self.meter)
    }

    fn build(&mut self, op: Op, a: Set, b: Set) -> Set {
        self.meter.allow(BUILD_ALLOWANCE);
        self.algebra.combine_or_defer(op, a, b, &mut self.meter)
    }

    fn literal(&mut self, part: Part, literal: u32) -> Set {
        let root = self.algebra.literals.singleton(literal);
        self.algebra.with_part(part, root)
    }

    fn with_fields(&mut self, part: Part, fields: &[(u32, Set)]) -> Set {
        if fields.is_empty() {
            self.kind(part.kind())
        } else if fields.iter().any(|&(_, set)| set == Set::BOTTOM) {
            Set::BOTTOM
        } else {
            self.constructed(part, Constructor::Fields(fields.into()))
        }
    }

    fn constructed(&mut self, part: Part, constructor: Constructor) -> Set {
        let atom = self.constructors.intern(constructor);
        let root = self.algebra.diagrams.atom(atom);
        self.algebra.with_part(part, root)
    }
}
