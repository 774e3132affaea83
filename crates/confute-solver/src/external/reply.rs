//! Reads what the solver prints.

use crate::number::Int;
use crate::term::{MAX_TEXT, Sort};
use crate::valuation::Value;
use dashu_int::IBig;

/// Splits a reply into parentheses, atoms and string literals.
fn tokens(mut rest: &str) -> Option<Vec<&str>> {
    let is_separator = |c: char| c.is_whitespace() || c == '(' || c == ')';
    let mut tokens = Vec::new();
    loop {
        rest = rest.trim_start();
        if rest.is_empty() {
            return Some(tokens);
        }
        let mut end = 0;
        // A doubled quote continues a literal.
        while rest[end..].starts_with('"') {
            end += rest[end + 1..].find('"')? + 2;
        }
        if end == 0 {
            end = rest.find(is_separator).unwrap_or(rest.len()).max(1);
        }
        tokens.push(&rest[..end]);
        rest = &rest[end..];
    }
}

/// The answer to `(check-sat)`, and the resources used if `(get-info :rlimit)` followed.
pub(super) fn verdict(reply: &str) -> Option<(Option<bool>, Option<u64>)> {
    let mut tokens = tokens(reply)?;
    tokens.retain(|token| !matches!(*token, "(" | ")"));
    let (answer, used) = match tokens[..] {
        // Z3 reports some ways of reaching its limit as errors.
        ["error", message, ..]
            if message.contains("resource limit") || message.contains("canceled") =>
        {
            ("unknown", None)
        }
        [answer] | [answer, "unsupported"] => (answer, None),
        [answer, ":rlimit", used] => (answer, Some(used.parse().ok()?)),
        _ => return None,
    };
    match answer {
        "sat" => Some((Some(true), used)),
        "unsat" => Some((Some(false), used)),
        "unknown" => Some((None, used)),
        _ => None,
    }
}

/// The answer to `(get-value ...)` for constants of these names and sorts. Z3 may give a term in
/// the place of a value. One that cannot be computed here is [`Value::TooLarge`].
pub(super) fn values(reply: &str, variables: &[(String, Sort)]) -> Option<Vec<Value>> {
    let tokens = tokens(reply)?;
    let pairs = parts(&tokens)?;
    if pairs.len() != variables.len() {
        return None;
    }
    let read = |(pair, (name, sort)): (&&[&str], &(String, Sort))| {
        let [[found], term] = parts(pair)?[..] else {
            return None;
        };
        let value = match (sort, term) {
            _ if found != name => return None,
            (Sort::Bool, [truth]) => Value::Bool(truth.parse().ok()?),
            (Sort::Int, [digits]) => Value::Int(number(digits)?),
            (Sort::Int, ["(", "-", digits, ")"]) => Value::Int(-&number(digits)?),
            (Sort::String, [literal]) => Value::Text(text(literal)?.into()),
            (Sort::String, _) => {
                computed_text(term, 0).map_or(Value::TooLarge, |it| Value::Text(it.into()))
            }
            _ => Value::TooLarge,
        };
        Some(value)
    };
    pairs.iter().zip(variables).map(read).collect()
}

/// The items of a list in parentheses, each as its tokens.
fn parts<'a>(list: &'a [&'a str]) -> Option<Vec<&'a [&'a str]>> {
    let ["(", inside @ .., ")"] = list else {
        return None;
    };
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (index, token) in inside.iter().enumerate() {
        match *token {
            "(" => depth += 1,
            ")" => depth = depth.checked_sub(1)?,
            _ => {}
        }
        if depth == 0 {
            parts.push(&inside[start..=index]);
            start = index + 1;
        }
    }
    (depth == 0).then_some(parts)
}

fn computed_text(term: &[&str], depth: usize) -> Option<String> {
    const MAX_DEPTH: usize = 32;
    if let [literal] = term {
        return text(literal);
    }
    match &parts(term).filter(|_| depth < MAX_DEPTH)?[..] {
        [["str.++"], pieces @ ..] => {
            let mut whole = String::new();
            for piece in pieces {
                whole += &computed_text(piece, depth + 1)?;
                if whole.len() > MAX_TEXT {
                    return None;
                }
            }
            Some(whole)
        }
        [["str.power" | "seq.power"], base, [count]] => {
            let (base, count) = (computed_text(base, depth + 1)?, count.parse().ok()?);
            (base.len().checked_mul(count)? <= MAX_TEXT).then(|| base.repeat(count))
        }
        _ => None,
    }
}

/// A numeral, or a signed bit-vector.
fn number(token: &str) -> Option<Int> {
    let (digits, bits_per_digit) = match token.split_at_checked(2) {
        Some(("#x", digits)) => (digits, 4),
        Some(("#b", digits)) => (digits, 1),
        _ => return token.parse::<IBig>().ok().map(Int::from),
    };
    let value = Int::from(IBig::from_str_radix(digits, 1 << bits_per_digit).ok()?);
    let width = digits.len() * bits_per_digit;
    Some(if value.bits() == width {
        &value - &Int::power_of_two(width)
    } else {
        value
    })
}

fn text(literal: &str) -> Option<String> {
    let unquoted = literal
        .strip_prefix('"')?
        .strip_suffix('"')?
        .replace("\"\"", "\"");
    let mut parts = unquoted.split("\\u{");
    let mut text = parts.next()?.to_owned();
    for part in parts {
        let (code, rest) = part.split_once('}')?;
        // A surrogate is no character of ours. The model is checked afterwards, so any stand-in is
        // safe.
        text.push(
            char::from_u32(u32::from_str_radix(code, 16).ok()?)
                .unwrap_or(char::REPLACEMENT_CHARACTER),
        );
        text += rest;
    }
    Some(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_every_kind_of_value() {
        let sorts = [Sort::Int, Sort::Int, Sort::Int, Sort::Bool, Sort::String];
        let variables: Vec<_> = sorts
            .iter()
            .enumerate()
            .map(|(index, sort)| (format!("t{index}"), *sort))
            .collect();
        let reply = "((t0 (- 12))\n (t1 #xfe) (t2 #b011) (t3 true) (t4 \"a \"\"(b)\"\"\\u{e9}\"))";
        let ints = [-12, -2, 3].map(|value| Value::Int(Int::Small(value)));
        let expected = [
            &ints[..],
            &[Value::Bool(true), Value::Text("a \"(b)\"é".into())],
        ]
        .concat();
        assert_eq!(values(reply, &variables), Some(expected));
        assert_eq!(values("((t0 1) (t2 2))", &variables), None);
    }

    #[test]
    fn a_model_may_hold_terms() {
        let read = |term: &str| values(&format!("((t0 {term}))"), &[("t0".into(), Sort::String)]);
        assert_eq!(
            read(r#"(str.++ "(" (str.power "ab" 3))"#),
            Some(vec![Value::Text("(ababab".into())])
        );
        for beyond in [r#"(str.power "a" 99999999999)"#, "(str.from_int 3)"] {
            assert_eq!(read(beyond), Some(vec![Value::TooLarge]));
        }
        assert_eq!(read(r#"(str.++ "a""#), None);
    }

    #[test]
    fn an_answer_after_an_error_is_no_answer() {
        assert_eq!(
            verdict("unsat\n(:rlimit 40)\n"),
            Some((Some(false), Some(40)))
        );
        assert_eq!(
            verdict("(error \"unknown constant\")\nunsat\n(:rlimit 40)\n"),
            None
        );
        assert_eq!(verdict("unsat unsat"), None);
        assert_eq!(verdict("\"unsat"), None);
    }
}
