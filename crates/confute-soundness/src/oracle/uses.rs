//! The smallest ways to use a value that its type allows, as source in which the value is `it'`.

use super::members::Members;
use super::outline::{Arrow, Outline};
use super::series::{Series, ascending, map, merge, product};
use confute_core::Base;

/// The tag of what a use gives if a deterministic function answered twice and differently.
pub const DIFFERS: &str = "Differs'";

pub fn uses(outline: &Outline, members: Members, count: usize) -> Series {
    if !outline.has_arrow() {
        return ascending(["it'"]);
    }
    let part = |outline: &Outline, pattern: &str| {
        map(uses(outline, members, count), 0, |rest| {
            format!("match it' with | {pattern} -> {rest} end")
        })
    };
    let parts = match outline {
        Outline::Arrow(arrow) => vec![calls(arrow, members, count)],
        Outline::List(item) => vec![part(item, "it' :: _")],
        Outline::Variant(tag, payload) => vec![part(payload, &format!("`{tag} it'"))],
        Outline::Pair(name, a, b) => {
            vec![
                part(a, "(it', _)"),
                part(b, &format!("({}, it')", name.as_deref().unwrap_or("_"))),
            ]
        }
        Outline::Record(_, fields) => {
            let names: String = fields
                .iter()
                .map(|(label, _)| format!("let {label} = it'.{label} in "))
                .collect();
            let field = |(label, outline): &(String, std::rc::Rc<Outline>)| {
                map(uses(outline, members, count), 0, |rest| {
                    format!("{names}let it' = {label} in {rest}")
                })
            };
            fields.iter().map(field).collect()
        }
        Outline::Both(a, b) => vec![uses(a, members, count), uses(b, members, count)],
        Outline::Either(a, b) if has_one_arm_for_each_value(outline) => {
            vec![uses(a, members, count), uses(b, members, count)]
        }
        Outline::Narrowed(wider, _) => vec![uses(wider, members, count)],
        _ => Vec::new(),
    };
    merge([ascending(["it'"])].into_iter().chain(parts), count)
}

/// If not, the value may have no wrapper, and a failure in one arm shows nothing.
fn has_one_arm_for_each_value(union: &Outline) -> bool {
    let (mut pending, mut forms) = (vec![union], Vec::new());
    while let Some(outline) = pending.pop() {
        match outline {
            Outline::Either(a, b) => pending.extend([&**a, &**b]),
            Outline::Base(Base::Int | Base::Bool | Base::Unit | Base::String) => {}
            Outline::Arrow(_) if !forms.contains(&"->") => forms.push("->"),
            Outline::Variant(tag, _) if !forms.contains(&&**tag) => forms.push(tag),
            _ => return false,
        }
    }
    true
}

fn calls(arrow: &Arrow, members: Members, count: usize) -> Series {
    let may_hold_function = |part: &Outline| {
        // `bottom` also stands for the parts of a type that are too deep to read.
        matches!(
            part,
            Outline::Arrow(_)
                | Outline::Base(
                    Base::Top | Base::Bottom | Base::Func | Base::Dict | Base::Type { .. }
                )
        )
    };
    let is_comparable = |outline: &Outline| {
        !outline.any_part(&may_hold_function) && !matches!(outline, Outline::Value(..))
    };
    let repeats =
        arrow.deterministic && is_comparable(&arrow.domain) && is_comparable(&arrow.codomain);
    let (arguments, rest) = (
        members.of(&arrow.domain, count),
        uses(&arrow.codomain, members, count),
    );
    product(&arguments, &rest, count, |argument, rest| {
        match arrow.parameter.as_deref() {
            _ if repeats => {
                format!(
                    "let a' = it' {argument} in let b' = it' {argument} in if a' == b' then () else `{DIFFERS} ()"
                )
            }
            Some(name) => format!("let {name} = {argument} in let it' = it' {name} in {rest}"),
            None => format!("let it' = it' {argument} in {rest}"),
        }
    })
}
