//! The prelude of `.cft` files. A member is lowered when a program first uses it.

use crate::primitive::Primitive;
use confute_core::{Op, Prim};

#[derive(Debug)]
pub(crate) struct Module {
    pub name: &'static str,
    pub members: &'static [(&'static str, Member)],
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Member {
    Primitive(Primitive),
    /// One statement. Proofs unfold it, so any recursion is on the structure of a list.
    Source(&'static str),
}

impl Module {
    pub fn named(name: &str) -> Option<&'static Module> {
        MODULES.iter().find(|module| module.name == name)
    }

    pub fn member(&self, name: &str) -> Option<Member> {
        self.members
            .iter()
            .find(|member| member.0 == name)
            .map(|member| member.1)
    }
}

const fn op(op: Op) -> Member {
    Member::Primitive(Primitive::Op(op))
}

const fn prim(prim: Prim, arity: usize) -> Member {
    Member::Primitive(Primitive::Prim(prim, arity))
}

const LIST: &[(&str, Member)] = &[
    ("length", prim(Prim::ListLength, 1)),
    ("map", Member::Source("let rec map f xs = match xs with [] -> [] | x :: rest -> f x :: map f rest end")),
    (
        "filter",
        Member::Source(
            "let rec filter keep xs =
               match xs with [] -> [] | x :: rest -> if keep x then x :: filter keep rest else filter keep rest end",
        ),
    ),
    (
        "fold_left",
        Member::Source(
            "let rec fold_left f acc xs = match xs with [] -> acc | x :: rest -> fold_left f (f acc x) rest end",
        ),
    ),
    (
        "fold_right",
        Member::Source(
            "let rec fold_right f xs acc = match xs with [] -> acc | x :: rest -> f x (fold_right f rest acc) end",
        ),
    ),
    ("append", Member::Source("let rec append xs ys = match xs with [] -> ys | x :: rest -> x :: append rest ys end")),
    (
        "concat",
        Member::Source("let rec concat xss = match xss with [] -> [] | xs :: rest -> List.append xs (concat rest) end"),
    ),
    (
        "rev_append",
        Member::Source(
            "let rec rev_append xs ys = match xs with [] -> ys | x :: rest -> rev_append rest (x :: ys) end",
        ),
    ),
    ("rev", Member::Source("let rev xs = List.rev_append xs []")),
    (
        "for_all",
        Member::Source("let rec for_all p xs = match xs with [] -> true | x :: rest -> p x && for_all p rest end"),
    ),
    (
        "exists",
        Member::Source("let rec exists p xs = match xs with [] -> false | x :: rest -> p x || exists p rest end"),
    ),
    ("mem", Member::Source("let rec mem y xs = match xs with [] -> false | x :: rest -> x == y || mem y rest end")),
    (
        "nth",
        Member::Source(
            r#"let rec nth xs i =
                 match xs with
                 | [] -> error "List.nth: the index is out of range"
                 | x :: rest -> if i == 0 then x else nth rest (i - 1)
                 end"#,
        ),
    ),
];

pub(crate) static MODULES: [Module; 6] = [
    Module {
        name: "String",
        members: &[
            ("length", op(Op::StringLength)),
            ("of_int", op(Op::StringOfInt)),
            ("sub", op(Op::Substring)),
            ("contains", op(Op::Contains)),
        ],
    },
    Module {
        name: "List",
        members: LIST,
    },
    Module {
        name: "Dict",
        members: &[
            ("empty", prim(Prim::DictEmpty, 0)),
            ("has", prim(Prim::DictHas, 2)),
            ("get", prim(Prim::DictGet, 2)),
            ("set", prim(Prim::DictSet, 3)),
            ("remove", prim(Prim::DictRemove, 2)),
            ("keys", prim(Prim::DictKeys, 1)),
        ],
    },
    Module {
        name: "Array",
        members: &[
            ("length", prim(Prim::ArrayLength, 1)),
            ("get", prim(Prim::ArrayGet, 2)),
            ("set", prim(Prim::ArraySet, 3)),
            ("make", prim(Prim::ArrayMake, 2)),
            ("of_list", prim(Prim::ArrayOfList, 1)),
        ],
    },
    Module {
        name: "Bits",
        members: &[
            ("band", op(Op::BitAnd)),
            ("bor", op(Op::BitOr)),
            ("bxor", op(Op::BitXor)),
            ("shl", op(Op::ShiftLeft)),
            ("shr", op(Op::ShiftRight)),
        ],
    },
    Module {
        name: "Type",
        members: &[
            ("domain", prim(Prim::TypeDomain, 1)),
            ("apply", prim(Prim::TypeApply, 2)),
            ("invert", prim(Prim::TypeInvert, 2)),
            ("first", prim(Prim::TypeFirst, 1)),
            ("second", prim(Prim::TypeSecond, 1)),
        ],
    },
];
