//! The holes of a file, and the annotations that hold them.

use super::templates::is_recursive;
use crate::dialect::Dialect;
use crate::outline::{Hole, Parameter};
use crate::unit::Unit;
use confute_core::{Expr, Span, TypeExpr, exprs_of};
use confute_frontend::edits::{Edits, contains};
use confute_frontend::hole::{Neighbours, Site};
use confute_frontend::notation::{Notation, Remainder};
use confute_frontend::signature::Signature;
use confute_frontend::simple_type::SimpleType;
use confute_frontend::spelling::{fresh_name, one_line};

const NOTATION: Notation = Notation {
    booleans: ["false", "true"],
    unequal: "<>",
    divide: "/",
    remainder: Remainder::Operator("%"),
    has_implication: true,
    for_all: "List.for_all (fun ",
    projections: None,
    tap: ["(match ", " with _ -> ? end)"],
    optional: None,
    sizes: &[],
    is_typed: false,
    has_library: true,
};

pub fn sites(unit: &Unit) -> Vec<Site> {
    let program = &unit.program;
    let modules = ["List", "Array", "String", "Dict"].map(|name| program.symbol(name));
    let shadowing = program
        .statements
        .iter()
        .filter(|it| modules.contains(&Some(it.name)));
    let shadowing: Vec<Span> = shadowing.map(|statement| statement.name_span).collect();
    let site = |hole: &Hole| {
        let mut names: Vec<String> = hole
            .scope
            .iter()
            .map(|name| program.name(*name).to_owned())
            .collect();
        if hole.is_function {
            names.push(fresh_name("v", |name| names.iter().any(|it| it == name)));
        }
        let is_shadowed = shadowing
            .iter()
            .any(|name| name.file == hole.span.file && name.start < hole.span.start);
        Site {
            span: hole.span,
            notation: Notation {
                has_library: hole.dialect == Dialect::Confute && !is_shadowed,
                ..NOTATION
            },
            scope: names
                .into_iter()
                .map(|name| (name, SimpleType::Unit))
                .collect(),
            subjects: hole.subjects + usize::from(hole.is_function),
            is_function: hole.is_function,
            neighbours: Neighbours::Other,
            is_in_alias: program[hole.statement].annotation.is_none(),
        }
    };
    unit.holes.iter().map(site).collect()
}

pub fn annotation(unit: &Unit, text: &str, site: &Site, fillings: &Edits) -> Option<Signature> {
    let (program, hole) = (&unit.program, site.span);
    let binding = unit
        .bindings
        .iter()
        .find(|binding| contains(binding.span, hole))?;
    let filled = |span: Span| one_line(&fillings.apply(span, text));
    let (name, value) = (
        &binding.name,
        program.span(program[binding.statement].value),
    );
    let (span, ty, source) = if contains(binding.header, hole) {
        let mut parameters: Vec<_> = binding
            .parameters
            .iter()
            .filter(|parameter| parameter.in_header)
            .collect();
        parameters.dedup_by_key(|parameter| parameter.span);
        let arrow = |parameter: &Parameter| match filled(parameter.span) {
            text if text == "()" => "unit -> ".to_owned(),
            text if parameter.annotated => format!("{text} -> "),
            text => format!("({text} : top) -> "),
        };
        let ty = parameters.into_iter().map(arrow).collect::<String>()
            + &binding.result_type.map_or("top".into(), filled);
        let rec = if is_recursive(program, binding) {
            "rec "
        } else {
            ""
        };
        (
            binding.span,
            ty,
            format!("let {rec}{}", filled(binding.header)),
        )
    } else if matches!(program[program[binding.statement].value], Expr::Type(_)) {
        (binding.span, filled(value), filled(binding.span))
    } else {
        let is_refinement =
            |expr: &_| matches!(program[*expr], Expr::Type(TypeExpr::Refine { .. }));
        let places = exprs_of(program, binding.statement)
            .into_iter()
            .filter(is_refinement)
            .map(|it| program.span(it));
        let place = places
            .filter(|place| contains(*place, hole))
            .min_by_key(|place| place.range().len())?;
        let ty = match (filled(place), site.scope.last()) {
            (ty, Some((subject, _))) if !ty.starts_with('{') || !ty.ends_with('}') => {
                format!("{{ {subject} : {ty} }}")
            }
            (ty, _) => ty,
        };
        (place, ty.clone(), format!("(* in {name} *) {ty}"))
    };
    Some(Signature {
        name: name.clone(),
        name_span: binding.name_span,
        span,
        ty,
        source,
        edits: Vec::new(),
    })
}
