//! The bounds that inference starts from.

use confute_core::{Expr, Lambda, Op, Prim, Program, Scalar, Slot};
use confute_kernel::{Bound, Measure, Relation};
use smallvec::smallvec;
use std::ops::Range;

/// All sums of two are tried among this many measures.
const MAX_FOR_SUMS: usize = 7;
/// Larger constants are seldom the step of a loop, and remainders by them cost the solver more.
const MAX_MODULUS: i64 = 16;

/// Lowers a bound to hold of a sum with this value. It is false if nothing is left of it.
pub(super) fn lower_to(bound: &mut Bound, value: Option<i64>, thresholds: &[i64]) -> bool {
    let is_simple =
        bound.relation == Relation::AtLeast && bound.sum.iter().all(|part| part.1.abs() <= 1);
    let steps = match bound.sum.len() {
        _ if !is_simple => &[],
        1 => thresholds,
        2 => &[0, -1][..],
        _ => &[-1],
    };
    let holds = |step: &&i64| **step < bound.constant && value.is_some_and(|value| **step <= value);
    let Some(step) = steps.iter().find(holds) else {
        return false;
    };
    bound.constant = *step;
    true
}

/// The constants that a bound on one measure may have, largest first.
pub(super) fn thresholds(constants: &[i64]) -> Vec<i64> {
    let mut thresholds: Vec<i64> = constants
        .iter()
        .flat_map(|c| [*c, -c, 1 - c])
        .chain([1, 0, -1])
        .collect();
    thresholds.sort_unstable_by_key(|step| -step);
    thresholds.dedup();
    thresholds
}

/// Gathers bounds that each mention one of the measures from `first_own` on.
pub(super) struct Candidates<'m, 'a> {
    pub measures: &'m [Measure<'a>],
    pub first_own: usize,
    pub found: Vec<Bound>,
}

impl Candidates<'_, '_> {
    /// Between measures and sums of two. A measure alone starts at `highest`.
    pub fn comparisons(&mut self, highest: i64, of_sums: Relation) {
        let count = self.measures.len();
        for x in 0..count {
            self.add(&[(x, 1)], Relation::AtLeast, highest);
            for y in 0..x {
                self.add(&[(x, 1), (y, -1)], Relation::AtLeast, 1);
                for z in (0..count).filter(|z| *z != x && *z != y) {
                    if self.may_add([x, y, z]) {
                        self.add(&[(x, 1), (y, 1), (z, -1)], of_sums, 0);
                    }
                }
            }
        }
    }

    /// For a counter that goes up by a constant, and a boolean that follows its parity.
    pub fn remainders(&mut self, constants: &[i64]) {
        for &modulus in constants
            .iter()
            .filter(|constant| (2..=MAX_MODULUS).contains(*constant))
        {
            let relation = Relation::EqualModulo(modulus);
            for remainder in 0..if modulus == 2 { 2 } else { 1 } {
                for x in 0..self.measures.len() {
                    self.add(&[(x, 1)], relation, remainder);
                    (0..x).for_each(|y| self.add(&[(x, 1), (y, -1)], relation, remainder));
                }
            }
        }
    }

    /// For a result that grows by at most, or at least, a constant with each step of one of
    /// `arguments`.
    pub fn slopes(&mut self, constants: &[i64], arguments: Range<usize>) {
        for result in self.first_own..self.measures.len() {
            for (&slope, steps) in constants
                .iter()
                .flat_map(|slope| arguments.clone().map(move |x| (slope, x)))
            {
                self.add(&[(result, 1), (steps, -slope)], Relation::AtLeast, 0);
                for start in arguments.clone().filter(|start| *start != steps) {
                    self.add(
                        &[(result, 1), (steps, -slope), (start, -1)],
                        Relation::AtLeast,
                        0,
                    );
                }
            }
        }
    }

    /// A lower bound comes with one on the negated sum.
    fn add(&mut self, sum: &[(usize, i64)], relation: Relation, constant: i64) {
        if sum.iter().any(|part| part.0 >= self.first_own) {
            self.found.push(Bound {
                sum: sum.into(),
                relation,
                constant,
            });
            if relation == Relation::AtLeast {
                let negated = sum
                    .iter()
                    .map(|(index, factor)| (*index, -factor))
                    .collect();
                self.found.push(Bound {
                    sum: negated,
                    relation,
                    constant,
                });
            }
        }
    }

    /// Among many measures, only the sums that are likely to mean something are tried.
    fn may_add(&self, three: [usize; 3]) -> bool {
        let measures = self.measures;
        let [x, y, z] = three.map(|index| &measures[index]);
        let is_plain = three.iter().all(|index| !measures[*index].is_call());
        match measures.len() {
            ..=MAX_FOR_SUMS => true,
            _ if is_plain => {
                measures.iter().filter(|measure| !measure.is_call()).count() <= MAX_FOR_SUMS
            }
            _ => x.has_function_of(y) || y.has_function_of(z) || z.has_function_of(x),
        }
    }
}

/// If the function starts by comparing a parameter with a constant: that test or its opposite, of
/// the parameter's place.
pub(super) fn first_test(program: &Program, lambda: &Lambda) -> Option<Bound> {
    let Expr::If { condition, .. } = program[lambda.body] else {
        return None;
    };
    let (relation, offset, operands) = match &program[condition] {
        Expr::Op(Op::Less | Op::GreaterOrEqual, operands) => (Relation::AtLeast, 0, operands),
        Expr::Op(Op::Greater | Op::LessOrEqual, operands) => (Relation::AtLeast, 1, operands),
        Expr::Prim(Prim::Equal(_), operands) => (Relation::Equal, 0, operands),
        _ => return None,
    };
    let (Expr::Var(Slot::Local(back)), Expr::Literal(Scalar::Int(constant))) =
        (&program[operands[0]], &program[operands[1]])
    else {
        return None;
    };
    let place = lambda.params.len().checked_sub(*back as usize + 1)?;
    Some(Bound {
        sum: smallvec![(place, 1)],
        relation,
        constant: i64::from(i32::try_from(constant).ok()?) + offset,
    })
}
