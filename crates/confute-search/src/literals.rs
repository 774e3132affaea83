//! The integers that a program mentions, which make good guesses.

use confute_core::{Expr, ExprId, Scalar, Slot};
use confute_kernel::Machine;

const MAX_CONSTANTS: usize = 4;
const MAX_EXPRS: usize = 600;

/// The first few integers that these expressions mention, apart from -1, 0 and 1.
pub fn constants_in(m: &mut Machine, mut pending: Vec<ExprId>) -> Vec<i64> {
    let (program, mut found, mut next) = (m.program(), Vec::new(), 0);
    while next < pending.len().min(MAX_EXPRS) && found.len() < MAX_CONSTANTS {
        match &program[pending[next]] {
            Expr::Literal(Scalar::Int(n)) => {
                if let Ok(n) = i32::try_from(n).map(i64::from)
                    && n.abs() > 1
                    && !found.contains(&n)
                {
                    found.push(n);
                }
            }
            Expr::Var(Slot::Global(id))
                if m.known_globals()
                    .get(id)
                    .is_some_and(|it| !it.is_function()) =>
            {
                pending.push(program[*id].value);
            }
            other => other.for_each_part(|part| pending.push(part)),
        }
        next += 1;
    }
    m.charge(next as u64 / 4);
    found
}
