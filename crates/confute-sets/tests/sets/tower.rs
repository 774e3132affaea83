//! Racket's numeric tower as 30 atoms, with `+` as an intersection of 26 arrows (Kent 2019,
//! appendix C).
//!
//! A type is written as the names in its union, with spaces between them.

use std::collections::HashMap;

use confute_sets::{Set, Sets};

const ATOMS: &str = "zero one byte_larger_than_one pos_index_not_byte pos_fixnum_not_index neg_fixnum \
    pos_integer_not_fixnum neg_integer_not_fixnum pos_rational_not_integer neg_rational_not_integer \
    float_nan float_pos_zero float_neg_zero pos_float_number pos_float_infinity neg_float_number \
    neg_float_infinity single_float_nan single_float_pos_zero single_float_neg_zero \
    pos_single_float_number pos_single_float_infinity neg_single_float_number \
    neg_single_float_infinity exact_imaginary exact_complex float_imaginary single_float_imaginary \
    float_complex single_float_complex";

const UNIONS: &[(&str, &str)] = &[
    ("pos_byte", "one byte_larger_than_one"),
    ("byte", "zero pos_byte"),
    ("pos_index", "one byte_larger_than_one pos_index_not_byte"),
    ("index", "zero pos_index"),
    ("pos_fixnum", "pos_fixnum_not_index pos_index"),
    ("nonneg_fixnum", "pos_fixnum zero"),
    ("nonpos_fixnum", "neg_fixnum zero"),
    ("fixnum", "neg_fixnum zero pos_fixnum"),
    ("pos_integer", "pos_integer_not_fixnum pos_fixnum"),
    ("nonneg_integer", "zero pos_integer"),
    ("neg_integer", "neg_fixnum neg_integer_not_fixnum"),
    ("nonpos_integer", "neg_integer zero"),
    ("integer", "neg_integer zero pos_integer"),
    ("pos_rational", "pos_rational_not_integer pos_integer"),
    ("nonneg_rational", "zero pos_rational"),
    ("neg_rational", "neg_rational_not_integer neg_integer"),
    ("nonpos_rational", "neg_rational zero"),
    ("rational", "neg_rational zero pos_rational"),
    ("float_zero", "float_pos_zero float_neg_zero float_nan"),
    ("pos_float", "pos_float_number pos_float_infinity float_nan"),
    ("nonneg_float", "pos_float float_zero"),
    ("neg_float", "neg_float_number neg_float_infinity float_nan"),
    ("nonpos_float", "neg_float float_zero"),
    (
        "float",
        "neg_float_number neg_float_infinity float_neg_zero float_pos_zero pos_float_number \
         pos_float_infinity float_nan",
    ),
    (
        "single_float_zero",
        "single_float_pos_zero single_float_neg_zero single_float_nan",
    ),
    ("inexact_real_nan", "float_nan single_float_nan"),
    (
        "inexact_real_pos_zero",
        "single_float_pos_zero float_pos_zero",
    ),
    (
        "inexact_real_neg_zero",
        "single_float_neg_zero float_neg_zero",
    ),
    (
        "inexact_real_zero",
        "inexact_real_pos_zero inexact_real_neg_zero inexact_real_nan",
    ),
    (
        "pos_single_float",
        "pos_single_float_number pos_single_float_infinity single_float_nan",
    ),
    ("pos_inexact_real", "pos_single_float pos_float"),
    ("nonneg_single_float", "pos_single_float single_float_zero"),
    ("nonneg_inexact_real", "pos_inexact_real inexact_real_zero"),
    (
        "neg_single_float",
        "neg_single_float_number neg_single_float_infinity single_float_nan",
    ),
    ("neg_inexact_real", "neg_single_float neg_float"),
    ("nonpos_single_float", "neg_single_float single_float_zero"),
    ("nonpos_inexact_real", "neg_inexact_real inexact_real_zero"),
    (
        "single_float",
        "neg_single_float single_float_neg_zero single_float_pos_zero pos_single_float \
         single_float_nan",
    ),
    ("inexact_real", "single_float float"),
    (
        "pos_infinity",
        "pos_float_infinity pos_single_float_infinity",
    ),
    (
        "neg_infinity",
        "neg_float_infinity neg_single_float_infinity",
    ),
    ("real_zero", "zero inexact_real_zero"),
    (
        "real_zero_no_nan",
        "zero inexact_real_pos_zero inexact_real_neg_zero",
    ),
    ("pos_real", "pos_rational pos_inexact_real"),
    ("nonneg_real", "nonneg_rational nonneg_inexact_real"),
    ("neg_real", "neg_rational neg_inexact_real"),
    ("nonpos_real", "nonpos_rational nonpos_inexact_real"),
    ("real", "rational inexact_real"),
    ("exact_number", "exact_imaginary exact_complex rational"),
    (
        "inexact_imaginary",
        "float_imaginary single_float_imaginary",
    ),
    ("imaginary", "exact_imaginary inexact_imaginary"),
    ("inexact_complex", "float_complex single_float_complex"),
    ("number", "real imaginary exact_complex inexact_complex"),
];

const PLUS: [(&str, &str, &str); 26] = [
    ("byte", "byte", "index"),
    ("index", "index", "nonneg_fixnum"),
    ("neg_fixnum", "one", "nonpos_fixnum"),
    ("one", "neg_fixnum", "nonpos_fixnum"),
    ("nonpos_fixnum", "nonneg_fixnum", "fixnum"),
    ("nonneg_fixnum", "nonpos_fixnum", "fixnum"),
    ("integer", "integer", "integer"),
    ("float", "real", "float"),
    ("real", "float", "float"),
    ("single_float", "rational single_float", "single_float"),
    ("rational single_float", "single_float", "single_float"),
    ("pos_real", "nonneg_real", "pos_real"),
    ("nonneg_real", "pos_real", "pos_real"),
    ("neg_real", "nonpos_real", "neg_real"),
    ("nonpos_real", "neg_real", "neg_real"),
    ("nonneg_real", "nonneg_real", "nonneg_real"),
    ("nonpos_real", "nonpos_real", "nonpos_real"),
    ("real", "real", "real"),
    ("exact_number", "exact_number", "exact_number"),
    ("float_complex", "number", "float_complex"),
    ("number", "float_complex", "float_complex"),
    ("float", "inexact_complex", "float_complex"),
    ("inexact_complex", "float", "float_complex"),
    (
        "single_float_complex",
        "rational single_float single_float_complex",
        "single_float_complex",
    ),
    (
        "rational single_float single_float_complex",
        "single_float_complex",
        "single_float_complex",
    ),
    ("number", "number", "number"),
];

/// Two operands, a type for their sum, and whether the sum has it.
pub const SUMS: [(&str, &str, &str, bool); 6] = [
    ("pos_byte", "pos_byte", "pos_index", true),
    ("byte", "byte", "byte", false),
    ("neg_integer", "nonpos_integer", "neg_integer", true),
    ("real", "float", "float", true),
    ("number", "real", "real", false),
    ("real", "real", "real", true),
];

pub struct Tower {
    names: HashMap<&'static str, Set>,
    plus: Set,
}

impl Tower {
    pub fn new(sets: &mut Sets) -> Tower {
        let mut tower = Tower {
            names: ATOMS
                .split(' ')
                .map(|name| (name, sets.string(name)))
                .collect(),
            plus: Set::TOP,
        };
        for &(name, members) in UNIONS {
            tower.names.insert(name, tower.union(sets, members));
        }
        for (left, right, result) in PLUS {
            let (operands, result) = tower.sum(sets, left, right, result);
            let arrow = sets.arrow(operands, result);
            tower.plus = sets.intersection(tower.plus, arrow);
        }
        tower
    }

    pub fn by_subtyping(&self, sets: &mut Sets, left: &str, right: &str, result: &str) -> bool {
        let (operands, result) = self.sum(sets, left, right, result);
        let arrow = sets.arrow(operands, result);
        sets.is_subtype(self.plus, arrow).unwrap()
    }

    pub fn by_application(&self, sets: &mut Sets, left: &str, right: &str, result: &str) -> bool {
        let (operands, result) = self.sum(sets, left, right, result);
        let computed = sets.apply(self.plus, operands).unwrap().unwrap();
        sets.is_subtype(computed, result).unwrap()
    }

    fn sum(&self, sets: &mut Sets, left: &str, right: &str, result: &str) -> (Set, Set) {
        let [left, right, result] = [left, right, result].map(|names| self.union(sets, names));
        (sets.pair(left, right), result)
    }

    fn union(&self, sets: &mut Sets, names: &str) -> Set {
        names
            .split(' ')
            .fold(Set::BOTTOM, |all, name| sets.union(all, self.names[name]))
    }
}
