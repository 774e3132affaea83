//! Scalars to try where the solver cannot choose: it knows nothing of floats and natives, and may
//! have no model.

use super::sampling::Scalars;
use super::settling::Settled;
use crate::machine::Machine;
use confute_core::Traits;
use confute_core::{Expr, ExprId, FileId, Scalar, ScalarKind, Slot, Span, StatementId};
use rustc_hash::FxHashSet;

const MIXED_GUESSES: usize = 40;
const EXTREME_GUESSES: usize = 16;
const MAX_LITERALS: usize = 60;
const MAX_EXPRS: usize = 1_000;

const INTEGERS: [i32; 11] = [0, 1, -1, 2, -2, 3, 5, 7, 10, 100, -100];
const FLOATS: [f64; 11] = [
    0.0, 1.0, -1.0, 0.5, -0.5, 2.0, 0.1, 0.2, 0.3, 1000.0, -1000.0,
];
const EXTREME_FLOATS: [f64; 6] = [
    1e18,
    1e308,
    -1e308,
    f64::NAN,
    f64::INFINITY,
    f64::NEG_INFINITY,
];
const STRINGS: [&str; 11] = ["", "a", "A", " ", "0", "ab", "-1", "00", "0.5", "a a", "\n"];

impl Machine<'_> {
    /// Replays the failing path with scalars from one pool after another.
    pub(super) fn guess(&mut self, failure: Span) -> Option<Settled> {
        let (mut random, telling) = (
            fastrand::Rng::with_seed(self.spent()),
            self.telling_scalars(),
        );
        let natives = self.state.natives;
        let takes = |kind| natives.iter().any(|call| call.0.params.contains(&kind));
        let has_floats = takes(ScalarKind::Float) || self.target_traits().contains(Traits::FLOAT);
        let blind = [
            has_floats.then_some(ScalarKind::Float),
            takes(ScalarKind::String).then_some(ScalarKind::String),
        ];
        let extremes = Vec::from_iter(
            EXTREME_FLOATS
                .map(Scalar::Float)
                .into_iter()
                .filter(|_| has_floats),
        );
        let with_extremes = [&extremes[..], &FLOATS.map(Scalar::Float)[..3]].concat();
        let singles = telling
            .chunks(1)
            .filter(|one| blind.contains(&Some(one[0].kind())));
        let mut pools = singles
            .chain(std::iter::repeat_n(&telling[..], MIXED_GUESSES))
            .chain(extremes.chunks(1))
            .chain(std::iter::repeat_n(
                &with_extremes[..],
                if has_floats { EXTREME_GUESSES } else { 0 },
            ));
        pools.find_map(|pool| {
            let (witness, _) = (self.work_left() > 0)
                .then(|| self.witness(Scalars::Guessed(&mut random, pool)))??;
            self.replay(witness, failure)
        })
    }

    /// Small values, and those beside the literals of the target and of what it calls, nearest
    /// first.
    fn telling_scalars(&mut self) -> Vec<Scalar> {
        let mut found = Vec::from(INTEGERS.map(|n| Scalar::Int(n.into())));
        found.extend(FLOATS.map(Scalar::Float));
        found.extend(STRINGS.map(|text| Scalar::String(text.into())));
        found.extend(self.program.telling_values.iter().cloned());
        found.extend([false, true].map(Scalar::Bool));
        let (program, limit) = (self.program, found.len() + MAX_LITERALS);
        let roots = |id: StatementId| {
            program[id]
                .annotation
                .map(|it| it.ty)
                .into_iter()
                .chain([program[id].value])
        };
        let (mut exprs, mut seen, mut next) = (
            Vec::<ExprId>::from_iter(roots(self.goal.target)),
            FxHashSet::default(),
            0,
        );
        while let Some(&expr) = exprs
            .get(next)
            .filter(|_| next < MAX_EXPRS && found.len() < limit)
        {
            match &program[expr] {
                Expr::Literal(literal) => {
                    let new = Vec::from_iter(
                        neighbours(literal)
                            .into_iter()
                            .filter(|it| !found.contains(it)),
                    );
                    found.extend(new);
                }
                Expr::Var(Slot::Global(id))
                    if program[*id].span.file != FileId::BUILT_IN && seen.insert(*id) =>
                {
                    exprs.extend(roots(*id));
                }
                other => other.for_each_part(|part| exprs.push(part)),
            }
            next += 1;
        }
        self.charge(100);
        found
    }
}

fn neighbours(literal: &Scalar) -> Vec<Scalar> {
    match literal {
        Scalar::Int(n) => [n.clone(), n + 1, n - 1].map(Scalar::Int).into(),
        Scalar::Float(x) => [*x, x + 1.0, x - 1.0, x * 1.001, x * 0.999, -x]
            .map(Scalar::Float)
            .into(),
        Scalar::String(text) => {
            let variants = [
                text.to_string(),
                text.to_lowercase(),
                text.to_uppercase(),
                format!(" {text}"),
            ];
            variants.map(|text| Scalar::String(text.into())).into()
        }
        other => vec![other.clone()],
    }
}
