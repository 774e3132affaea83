//! Holes and signatures in Elm.

use crate::introspection::{Hole, Layout, TypeView, Unrefined, Variable};
use crate::module::Elm;
use confute_core::{RecordKind, Span, StatementId};
use confute_frontend::edits::{Edit, Edits};
use confute_frontend::hole::{Neighbours, Site};
use confute_frontend::notation::{Notation, Remainder};
use confute_frontend::signature::{Filter, Function, Signature};
use confute_frontend::simple_type::SimpleType;
use confute_frontend::spelling::{fresh_name, one_line};
use confute_frontend::template::{FilledParameter, Parameter, Piece, Template, Written};

const NOTATION: Notation = Notation {
    booleans: ["False", "True"],
    unequal: "/=",
    divide: "//",
    remainder: Remainder::Function("remainderBy"),
    has_implication: false,
    for_all: "List.all (\\",
    projections: Some(["Tuple.first", "Tuple.second"]),
    tap: ["(case ", " of _ -> ?)"],
    optional: Some("Maybe"),
    sizes: &[
        ("Dict", "Dict.size"),
        ("Dict.Dict", "Dict.size"),
        ("Set", "Set.size"),
        ("Set.Set", "Set.size"),
    ],
    is_typed: true,
    has_library: true,
};

fn simple_type(view: &TypeView) -> SimpleType {
    let name = view.text.clone();
    match &view.layout {
        Layout::Int => SimpleType::Int,
        Layout::Bool => SimpleType::Bool,
        Layout::String => SimpleType::String,
        Layout::List(item) => SimpleType::List(Box::new(simple_type(item))),
        Layout::Named(name, parts)
            if matches!(&**name, "Array" | "Array.Array") && parts.len() == 1 =>
        {
            SimpleType::Array(Box::new(simple_type(&parts[0])))
        }
        Layout::Named(name, parts) => {
            SimpleType::Named(name.clone(), parts.iter().map(simple_type).collect())
        }
        Layout::Tuple(parts) if parts.len() == 2 => SimpleType::Pair(
            Box::new(simple_type(&parts[0])),
            Box::new(simple_type(&parts[1])),
        ),
        Layout::Record(fields) => SimpleType::Record(
            RecordKind::Record,
            fields
                .iter()
                .map(|field| (field.0.clone(), simple_type(&field.1)))
                .collect(),
        ),
        Layout::Variable {
            is_comparable: true,
            is_number,
        } => SimpleType::Ordered {
            name,
            is_number: *is_number,
        },
        Layout::Variable { .. } => SimpleType::Variable(name),
        Layout::Tuple(_) | Layout::Function | Layout::Opaque => SimpleType::Named(name, Vec::new()),
    }
}

pub fn simple_type_of(elm: &Elm, id: StatementId) -> Option<SimpleType> {
    let (parameters, result) = elm.function_named_at(elm.program()[id].name_span)?;
    let arrow =
        |to, from: &Variable| SimpleType::Function(Box::new(simple_type(&from.ty)), Box::new(to));
    Some(parameters.iter().rev().fold(simple_type(&result), arrow))
}

pub fn sites(elm: &Elm) -> Vec<Site> {
    let site = |hole: Hole| {
        let mut scope: Vec<(String, SimpleType)> = Vec::new();
        for (name, ty) in hole
            .scope
            .into_iter()
            .filter_map(|variable| Some((variable.name?, variable.ty)))
        {
            scope.retain(|hidden| hidden.0 != name);
            scope.push((name, simple_type(&ty)));
        }
        Site {
            span: hole.span,
            notation: NOTATION,
            scope,
            subjects: 1,
            is_function: false,
            neighbours: Neighbours::Other,
            is_in_alias: hole.is_in_alias,
        }
    };
    elm.holes().into_iter().map(site).collect()
}

pub fn functions(elm: &Elm, text: &str, is_wanted: Filter) -> Vec<Function> {
    let function = |function: Unrefined| {
        let Unrefined {
            name_span,
            span,
            parameters,
            result,
            insert_at,
        } = function;
        let name = text
            .get(name_span.range())
            .filter(|it| is_wanted(it, name_span))?
            .to_owned();
        let is_taken = |name: &str| {
            parameters.iter().any(|it| it.name.as_deref() == Some(name))
                || elm.declarations().iter().any(|it| it.name == name)
        };
        let parameter = |(index, Variable { name, ty }): (usize, &Variable)| Parameter {
            binder: name
                .clone()
                .unwrap_or_else(|| fresh_name(&format!("x{}", index + 1), is_taken)),
            ty: Piece::text(&ty.text),
            has_hole: can_refine(ty),
        };
        let place = Span {
            start: insert_at,
            end: insert_at,
            ..span
        };
        let owner = name.clone();
        let template = Template {
            parameters: parameters.iter().enumerate().map(parameter).collect(),
            result: refined(
                &result,
                &["v", "x", "y"].map(|stem| fresh_name(stem, is_taken)),
            ),
            writer: Box::new(move |parameters, result| write(&owner, place, parameters, result)),
            place,
        };
        Some(Function {
            name,
            name_span,
            span,
            templates: Ok(vec![template]),
        })
    };
    let wanted = elm
        .unrefined()
        .into_iter()
        .filter(|it| !it.parameters.is_empty());
    wanted.filter_map(function).collect()
}

/// The refinement comment of the function `name`, to insert at `place`.
fn write(name: &str, place: Span, parameters: &[FilledParameter], result: &str) -> Written {
    let mut ty = String::new();
    for parameter in parameters {
        let binder = parameter.binder;
        if parameter.is_mentioned {
            ty += &format!("{binder} : ");
        }
        ty += &match &parameter.predicate {
            Some(predicate) => format!("{{ {binder} : {} | {predicate} }}", parameter.ty),
            None => parameter.domain(),
        };
        ty += " -> ";
    }
    ty += result;
    let source = format!("{{-@ {name} : {ty} @-}}");
    let edit = Edit {
        span: place,
        text: format!("{source}\n"),
    };
    Written { ty, source, edit }
}

fn can_refine(view: &TypeView) -> bool {
    match &view.layout {
        Layout::Function
        | Layout::Opaque
        | Layout::Variable {
            is_comparable: false,
            ..
        } => false,
        Layout::Tuple(parts) => parts.len() == 2,
        _ => true,
    }
}

/// `names` are for the value, for its items or payloads, and so on.
fn refined(view: &TypeView, names: &[String]) -> Piece {
    let Some((name, inner)) = names.split_first().filter(|_| can_refine(view)) else {
        return Piece::text(&view.text);
    };
    let applied = |name: &str, parts: &[TypeView]| {
        Piece::joined(
            [Piece::text(name)]
                .into_iter()
                .chain(parts.iter().map(|it| refined(it, inner).argument())),
            " ",
        )
    };
    let base = match &view.layout {
        _ if view.is_alias => Piece::text(&view.text),
        Layout::List(item) => applied("List", std::slice::from_ref(item)),
        Layout::Named(name, parts)
            if matches!(&**name, "Maybe" | "Result" | "Array" | "Array.Array") =>
        {
            applied(name, parts)
        }
        _ => Piece::text(&view.text),
    };
    Piece::Refined(name.clone(), Box::new(base))
}

pub fn annotation(elm: &Elm, text: &str, hole: Span, fillings: &Edits) -> Option<Signature> {
    elm.declarations()
        .first()
        .filter(|declaration| declaration.span.file == hole.file)?;
    let (before, after) = (&text[..hole.start as usize], &text[hole.end as usize..]);
    let start = before.rfind("{-@").max(before.rfind("{- @"))?;
    let span = Span {
        start: start as u32,
        end: hole.end + after.find("-}")? as u32 + 2,
        ..hole
    };
    let source = one_line(&fillings.apply(span, text));
    let body = source["{-".len()..source.len() - "-}".len()]
        .trim()
        .trim_matches('@');
    let (head, ty) = body.split_once([':', '='])?;
    let name = head
        .split_whitespace()
        .find(|word| *word != "type")?
        .to_owned();
    let name_span = elm
        .declarations()
        .iter()
        .find(|it| it.name == name)
        .map_or(span, |it| it.name_span);
    Some(Signature {
        name,
        name_span,
        span,
        ty: ty.trim().to_owned(),
        source: source.clone(),
        edits: Vec::new(),
    })
}
