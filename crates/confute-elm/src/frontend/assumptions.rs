//! What the proof of each declaration takes for granted, judged from the code that it can reach.

use confute_core::{Expr, Op, Prim, Program, StatementId, exprs_of, mentions};

pub const EXACT_ARITHMETIC: &str = "`+ - * ^` on `Int` stay within 2^53";
const HARMLESS_OPAQUE_CODE: &str = "opaque code does not crash";
const SHORT_SEQUENCES: &str = "lengths are below 2^30";
const WHOLE_CHARACTERS: &str = "no `Char` is half of a surrogate pair";
pub const ORDINARY_FLOATS: &str = "callers pass `Float`s that are 0 or from 2^-53 to 2^53 in size";

#[derive(Clone, Copy, Default)]
struct Reach {
    arithmetic: bool,
    opaque_code: bool,
    wrapping: bool,
    lengths: bool,
    characters: bool,
}

/// By statement.
pub struct Assumptions(Vec<Reach>);

impl Assumptions {
    pub fn of(program: &Program) -> Assumptions {
        let mut all: Vec<Reach> = Vec::new();
        while let Some(first) = program.statements.get(all.len()) {
            let group = all.len() as u32..first.group.end.max(all.len() as u32 + 1);
            let mut reach = Reach::default();
            for id in group.clone().map(StatementId) {
                for expr in exprs_of(program, id) {
                    match program[expr] {
                        Expr::Op(Op::Add | Op::Sub | Op::Mul, _) => reach.arithmetic = true,
                        Expr::Op(Op::StringLength, _)
                        | Expr::Prim(Prim::ListLength | Prim::ArrayLength, _) => {
                            reach.lengths = true
                        }
                        Expr::Op(Op::Native(native), _) => match native.name {
                            "toFloat" => reach.arithmetic = true,
                            "signed32" => reach.wrapping = true,
                            "firstChar" | "toCode" | "percentEncode" => reach.characters = true,
                            _ => {}
                        },
                        Expr::Opaque { .. } => reach.opaque_code = true,
                        _ => {}
                    }
                }
                for earlier in mentions(program, id)
                    .iter()
                    .filter_map(|it| all.get(it.0 as usize))
                {
                    reach.arithmetic |= earlier.arithmetic;
                    reach.opaque_code |= earlier.opaque_code;
                    reach.wrapping |= earlier.wrapping;
                    reach.lengths |= earlier.lengths;
                    reach.characters |= earlier.characters;
                }
            }
            all.resize(group.end as usize, reach);
        }
        Assumptions(all)
    }

    /// Where nothing can fail, it does not matter what arithmetic gives.
    pub fn of_statement(&self, id: StatementId, has_nothing_to_check: bool) -> Vec<&'static str> {
        let reach = self.0[id.0 as usize];
        let mut assumed = Vec::new();
        if reach.arithmetic && !has_nothing_to_check {
            assumed.push(EXACT_ARITHMETIC);
        }
        if reach.wrapping && reach.lengths && !has_nothing_to_check {
            assumed.push(SHORT_SEQUENCES);
        }
        if reach.characters && !has_nothing_to_check {
            assumed.push(WHOLE_CHARACTERS);
        }
        if reach.opaque_code {
            assumed.push(HARMLESS_OPAQUE_CODE);
        }
        assumed
    }
}
