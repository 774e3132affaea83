//! Holes and signatures in Elm.

use super::template::{Parameter, Piece, Style, Template};
use super::{Function, Neighbours, Notation, Site, fresh_name, one_line};
use crate::shape::Shape;
use crate::{Document, Edits, Filter, Signature};
use confute_core::{RecordKind, Span, StatementId};
use confute_elm::{Elm, Layout, TypeView, Unrefined, Variable};

fn shape(view: &TypeView) -> Shape {
    let name = view.text.clone();
    match &view.layout {
        Layout::Int => Shape::Int,
        Layout::Bool => Shape::Bool,
        Layout::String => Shape::String,
        Layout::List(item) => Shape::List(Box::new(shape(item))),
        Layout::Named(name, parts)
            if matches!(&**name, "Array" | "Array.Array") && parts.len() == 1 =>
        {
            Shape::Array(Box::new(shape(&parts[0])))
        }
        Layout::Named(name, parts) => Shape::Named(name.clone(), parts.iter().map(shape).collect()),
        Layout::Tuple(parts) if parts.len() == 2 => {
            Shape::Pair(Box::new(shape(&parts[0])), Box::new(shape(&parts[1])))
        }
        Layout::Record(fields) => Shape::Record(
            RecordKind::Record,
            fields
                .iter()
                .map(|field| (field.0.clone(), shape(&field.1)))
                .collect(),
        ),
        Layout::Variable {
            is_comparable: true,
            is_number,
        } => Shape::Ordered {
            name,
            is_number: *is_number,
        },
        Layout::Variable { .. } => Shape::Variable(name),
        Layout::Tuple(_) | Layout::Function | Layout::Opaque => Shape::Named(name, Vec::new()),
    }
}

pub fn shape_of(elm: &Elm, id: StatementId) -> Option<Shape> {
    let (parameters, result) = elm.function_named_at(elm.program()[id].name_span)?;
    let arrow = |to, from: &Variable| Shape::Function(Box::new(shape(&from.ty)), Box::new(to));
    Some(parameters.iter().rev().fold(shape(&result), arrow))
}

pub fn sites(elm: &Elm) -> Vec<Site> {
    let site = |hole: confute_elm::Hole| {
        let mut scope: Vec<(String, Shape)> = Vec::new();
        for (name, ty) in hole
            .scope
            .into_iter()
            .filter_map(|variable| Some((variable.name?, variable.ty)))
        {
            scope.retain(|hidden| hidden.0 != name);
            scope.push((name, shape(&ty)));
        }
        let (notation, is_in_alias) = (
            Notation {
                is_elm: true,
                has_library: true,
            },
            hole.is_in_alias,
        );
        Site {
            span: hole.span,
            notation,
            scope,
            subjects: 1,
            is_function: false,
            neighbours: Neighbours::Other,
            is_in_alias,
        }
    };
    elm.holes().into_iter().map(site).collect()
}

pub fn functions(elm: &Elm, document: &dyn Document, is_wanted: Filter) -> Vec<Function> {
    let function = |function: Unrefined| {
        let Unrefined {
            name_span,
            span,
            parameters,
            result,
            insert_at,
        } = function;
        let name = document
            .text(span.file)?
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
        let template = Template {
            name: name.clone(),
            parameters: parameters.iter().enumerate().map(parameter).collect(),
            result: refined(
                &result,
                &["v", "x", "y"].map(|stem| fresh_name(stem, is_taken)),
            ),
            style: Style::Elm,
            place: Span {
                start: insert_at,
                end: insert_at,
                ..span
            },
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
