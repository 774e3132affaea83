//! What a claim may do with a value, and say of it, given what runs have shown the value to be.

use confute_core::{Scalar, Snapshot};

/// In these templates `$` is the value, and `#` an operand.
#[derive(Clone, Copy, PartialEq)]
pub struct Uses {
    /// Expressions that take it apart.
    eliminations: &'static [&'static str],
    /// Types that it may be claimed to have.
    pub types: &'static [&'static str],
}

impl Uses {
    pub fn eliminations_of(self, value: &str, operands: &[String]) -> Vec<String> {
        let mut found = Vec::new();
        for template in self.eliminations {
            let text = template.replace('$', value);
            if text.contains('#') {
                found.extend(operands.iter().map(|operand| text.replace('#', operand)));
            } else {
                found.push(text);
            }
        }
        found
    }
}

#[rustfmt::skip]
pub fn uses(value: &Snapshot) -> Uses {
    let (eliminations, types): (&[&str], &[&str]) = match value {
        Snapshot::Scalar(Scalar::Int(_)) => (&[], &["int", "pos", "(singleton 0)", "{ n : int | n <> 0 }"]),
        Snapshot::Scalar(Scalar::Bool(true)) => (&[], &["{ b : bool | b }"]),
        Snapshot::Scalar(Scalar::Bool(false)) => (&[], &["{ b : bool | not b }"]),
        Snapshot::Scalar(Scalar::String(_)) => (&[], &["string"]),
        Snapshot::Scalar(_) => (&[], &["unit"]),
        Snapshot::Pair(_) => (&["(let (p, _) = $ in p)", "(let (_, q) = $ in q)"], &[]),
        Snapshot::List(_) => (&["(match $ with | [] -> assume false | h :: _ -> h end)"], &["(list bottom)"]),
        Snapshot::Array(_) => (&["(let r = $ in if Array.length r == 0 then assume false else Array.get r 0)"], &[]),
        Snapshot::Dict(_) => (&["(Dict.get $ \"k\")", "(Dict.has $ \"j\")"], &[]),
        Snapshot::Variant(..) => (&["(match $ with | `A w -> w | `B w -> w end)"], &["(`A of top)"]),
        Snapshot::Record(..) => (&["$.a", "$.b", "($ is { b : top })", "($ is sig val b : top end)"], &[]),
        Snapshot::Function { .. } => (&["($ #)"], &["func"]),
        Snapshot::Type(_) => (&["($ is type)", "($ == int)", "(0 is $)", "($ <: int)"], &[]),
        _ => (&[], &[]),
    };
    Uses { eliminations, types }
}
