//! The smallest ways to use a value that its type allows, as source in which the value is `it'`.

use super::members::Members;
use super::series::{Series, ascending, map, merge, product};
use super::shape::{Arrow, Shape};
use confute_core::Base;

/// The tag of what a use gives if a deterministic function answered twice and differently.
pub const DIFFERS: &str = "Differs'";

pub fn uses(shape: &Shape, members: Members, count: usize) -> Series {
    if !shape.has_arrow() {
        return ascending(["it'"]);
    }
    let part = |shape: &Shape, pattern: &str| {
        map(uses(shape, members, count), 0, |rest| {
            format!("match it' with | {pattern} -> {rest} end")
        })
    };
    let parts = match shape {
        Shape::Arrow(arrow) => vec![calls(arrow, members, count)],
        Shape::List(item) => vec![part(item, "it' :: _")],
        Shape::Variant(tag, payload) => vec![part(payload, &format!("`{tag} it'"))],
        Shape::Pair(name, a, b) => {
            vec![
                part(a, "(it', _)"),
                part(b, &format!("({}, it')", name.as_deref().unwrap_or("_"))),
            ]
        }
        Shape::Record(_, fields) => {
            let names: String = fields
                .iter()
                .map(|(label, _)| format!("let {label} = it'.{label} in "))
                .collect();
            let field = |(label, shape): &(String, std::rc::Rc<Shape>)| {
                map(uses(shape, members, count), 0, |rest| {
                    format!("{names}let it' = {label} in {rest}")
                })
            };
            fields.iter().map(field).collect()
        }
        Shape::Both(a, b) => vec![uses(a, members, count), uses(b, members, count)],
        Shape::Either(a, b) if has_one_arm_for_each_value(shape) => {
            vec![uses(a, members, count), uses(b, members, count)]
        }
        Shape::Narrowed(wider, _) => vec![uses(wider, members, count)],
        _ => Vec::new(),
    };
    merge([ascending(["it'"])].into_iter().chain(parts), count)
}

/// If not, the value may have no wrapper, and a failure in one arm shows nothing.
fn has_one_arm_for_each_value(union: &Shape) -> bool {
    let (mut pending, mut forms) = (vec![union], Vec::new());
    while let Some(shape) = pending.pop() {
        match shape {
            Shape::Either(a, b) => pending.extend([&**a, &**b]),
            Shape::Base(Base::Int | Base::Bool | Base::Unit | Base::String) => {}
            Shape::Arrow(_) if !forms.contains(&"->") => forms.push("->"),
            Shape::Variant(tag, _) if !forms.contains(&&**tag) => forms.push(tag),
            _ => return false,
        }
    }
    true
}

fn calls(arrow: &Arrow, members: Members, count: usize) -> Series {
    let may_hold_function = |part: &Shape| {
        // `bottom` also stands for the parts of a type that are too deep to read.
        matches!(
            part,
            Shape::Arrow(_)
                | Shape::Base(
                    Base::Top | Base::Bottom | Base::Func | Base::Dict | Base::Type { .. }
                )
        )
    };
    let is_comparable =
        |shape: &Shape| !shape.any_part(&may_hold_function) && !matches!(shape, Shape::Value(..));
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
