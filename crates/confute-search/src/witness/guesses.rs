//! Scalars to try where the solver cannot choose: it knows nothing of floats and natives, and may
//! have no model.

use super::replay::{Replayer, Settled};
use super::sampling::{Scalars, witness};
use confute_core::{Expr, ExprId, FileId, Scalar, ScalarKind, Slot, Span, StatementId, Traits};
use confute_kernel::Machine;
use rustc_hash::FxHashSet;

const MIXED_GUESSES: usize = 40;
const EXTREME_GUESSES: usize = 16;
const MAX_LITERALS: usize = 60;
const MAX_EXPRS: usize = 1_000;

const INTEGERS: [i32; 11] = [0, 1, -1, 2, -2, 3, 5, 7, 10, 100, -100];
const FLOATS: [f64; 11] = [
    0.0, 1.0, -1.0, 0.5, -0.5, 2.0, 0.1, 0.2, 0.3, 1000.0, -1000.0,
];
const EXTREME_FLOATS: [f64; 8] = [
    -0.0,
    5e-324,
    1e18,
    1e308,
    -1e308,
    f64::NAN,
    f64::INFINITY,
    f64::NEG_INFINITY,
];
const STRINGS: [&str; 11] = ["", "a", "A", " ", "0", "ab", "-1", "00", "0.5", "a a", "\n"];

/// Replays the failing path with scalars from one pool after another.
pub(super) fn guess<'a>(
    m: &mut Machine<'a>,
    replayer: &mut Replayer,
    failure: Span,
) -> Option<Settled> {
    let (mut random, telling) = (fastrand::Rng::with_seed(m.spent()), telling_scalars(m));
    let natives = m.state.path.natives;
    let takes = |kind| natives.iter().any(|call| call.0.params.contains(&kind));
    let has_floats = takes(ScalarKind::Float) || m.target_traits().contains(Traits::FLOAT);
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
        if m.work_left() == 0 {
            return None;
        }
        let (guessed, _) = witness(m, Scalars::Guessed(&mut random, pool))?;
        replayer.replay(m, guessed, failure)
    })
}

/// Small values, and those beside the literals of the target and of what it calls, nearest
/// first.
fn telling_scalars<'a>(m: &mut Machine<'a>) -> Vec<Scalar> {
    let mut found = Vec::from(INTEGERS.map(|n| Scalar::Int(n.into())));
    found.extend(FLOATS.map(Scalar::Float));
    found.extend(STRINGS.map(|text| Scalar::String(text.into())));
    found.extend(m.program().telling_values.iter().cloned());
    found.extend([false, true].map(Scalar::Bool));
    let (program, limit) = (m.program(), found.len() + MAX_LITERALS);
    let roots = |id: StatementId| {
        program[id]
            .annotation
            .map(|it| it.ty)
            .into_iter()
            .chain([program[id].value])
    };
    let (mut exprs, mut seen, mut next) = (
        Vec::<ExprId>::from_iter(roots(m.goal().target)),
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
    m.charge(100);
    found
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
