//! Holes and signatures in `.cft`, `.bjy` and `.caprice` files.

use super::template::{Parameter, Piece, Style, Template};
use super::{Function, Neighbours, Notation, Site, fresh_name, has_word, one_line};
use crate::edits::contains;
use crate::groups::exprs_of;
use crate::shape::{Shape, Shapes};
use crate::{Document, Edits, Filter, Signature, Trouble};
use confute_core::{Expr, Program, RecordKind, Span, StatementId, TypeExpr};
use confute_syntax::{Binding, Dialect, Hole, Unit};
use std::cell::RefCell;

/// How many types deep a result gets holes.
const MAX_HOLE_DEPTH: usize = 2;
const MAX_SIGNATURE_SIZE: usize = 120;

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
        names.extend(
            hole.is_function
                .then(|| fresh_name("v", |name| names.iter().any(|it| it == name))),
        );
        let is_shadowed = shadowing
            .iter()
            .any(|name| name.file == hole.span.file && name.start < hole.span.start);
        Site {
            span: hole.span,
            notation: Notation {
                is_elm: false,
                has_library: hole.dialect == Dialect::Confute && !is_shadowed,
            },
            scope: names.into_iter().map(|name| (name, Shape::Unit)).collect(),
            subjects: hole.subjects + usize::from(hole.is_function),
            is_function: hole.is_function,
            neighbours: Neighbours::Other,
            is_in_alias: program[hole.statement].annotation.is_none(),
        }
    };
    unit.holes.iter().map(site).collect()
}

fn is_recursive(program: &Program, binding: &Binding) -> bool {
    matches!(&program[program[binding.statement].value], Expr::Lambda(lambda) if lambda.recursive.is_some())
}

pub fn functions(unit: &Unit, document: &dyn Document, is_wanted: Filter) -> Vec<Function> {
    let program = &unit.program;
    let shapes = Shapes::of(
        program,
        unit.bindings.iter().map(|binding| binding.statement),
    );
    let makes_type = |binding: &Binding| {
        shapes
            .of_statement(binding.statement)
            .is_some_and(|it| *it.spine().1 == Shape::Type)
    };
    let is_refined = |id| {
        exprs_of(program, id)
            .iter()
            .any(|it| matches!(program[*it], Expr::Type(TypeExpr::Refine { .. })))
    };
    let (mut aliases, mut functions) = (Vec::<StatementId>::new(), Vec::new());
    for binding in unit
        .bindings
        .iter()
        .filter(|binding| has_word(&binding.name, &binding.name) && binding.name != "_")
    {
        aliases.retain(|alias| program[*alias].name != program[binding.statement].name);
        if makes_type(binding) {
            aliases.extend((!is_refined(binding.statement)).then_some(binding.statement));
            continue;
        }
        let is_function = || {
            matches!(
                shapes.of_statement(binding.statement),
                Some(Shape::Function(..))
            )
        };
        if binding.annotated
            || !is_wanted(&binding.name, binding.name_span)
            || binding.parameters.is_empty() && !is_function()
        {
            continue;
        }
        let found =
            [&aliases[..], &[]].map(|aliases| shapes.to_annotate(binding.statement, aliases));
        let mut found: Vec<Shape> = found.into_iter().flatten().collect();
        found.dedup();
        let text = document.text(binding.span.file).unwrap_or_default();
        let templates = match found.is_empty() {
            true => Err(Trouble::Polymorphic),
            false if found[0].size() > MAX_SIGNATURE_SIZE => Err(Trouble::TooLarge),
            false => Ok(found
                .iter()
                .filter_map(|shape| template(unit, text, binding, shape))
                .collect()),
        };
        functions.push(Function {
            name: binding.name.clone(),
            name_span: binding.name_span,
            span: binding.span,
            templates,
        });
    }
    functions
}

fn template(unit: &Unit, text: &str, binding: &Binding, shape: &Shape) -> Option<Template> {
    let (shapes, result) = shape.spine();
    let in_header = binding
        .parameters
        .iter()
        .filter(|parameter| parameter.in_header)
        .count();
    let binder = |index: usize| match binding.parameters.get(index) {
        Some(parameter) if parameter.in_header => text.get(parameter.span.range()).map(one_line),
        Some(parameter) if parameter.name.is_some() => parameter.name.clone(),
        _ => Some(fresh_name(&format!("x{}", index + 1), |name| {
            unit.program.symbol(name).is_some()
        })),
    };
    let binders: Vec<String> = (0..shapes.len()).map(binder).collect::<Option<_>>()?;
    let is_taken = |name: &str| {
        binders.iter().any(|binder| has_word(binder, name)) || unit.lookup(name).is_some()
    };
    let writer = Writer {
        is_taken: &is_taken,
        recursive: RefCell::default(),
    };
    let parameter = |(binder, shape): (&String, &Shape)| {
        let has_hole = can_refine(shape) && !matches!(shape, Shape::Variable(_)) && binder != "_";
        Parameter {
            binder: binder.clone(),
            ty: writer.plain(shape, MAX_HOLE_DEPTH),
            has_hole,
        }
    };
    let (is_recursive, needs_dep) = (
        is_recursive(&unit.program, binding),
        unit.dialect != Dialect::Confute,
    );
    (in_header <= shapes.len()).then(|| Template {
        name: binding.name.clone(),
        parameters: binders.iter().zip(shapes).map(parameter).collect(),
        result: writer.refined(result, 0),
        style: Style::Native {
            is_recursive,
            in_header,
            needs_dep,
        },
        place: binding.header,
    })
}

fn can_refine(shape: &Shape) -> bool {
    !matches!(
        shape,
        Shape::Function(..) | Shape::Unit | Shape::Type | Shape::Float | Shape::Itself(_)
    )
}

struct Writer<'a> {
    is_taken: &'a dyn Fn(&str) -> bool,
    /// The recursive types that have got a name, in order.
    recursive: RefCell<Vec<u32>>,
}

impl Writer<'_> {
    /// With a hole, unless it is too deep.
    fn refined(&self, shape: &Shape, depth: usize) -> Piece {
        if depth > MAX_HOLE_DEPTH || !can_refine(shape) {
            return self.plain(shape, depth);
        }
        let stem = ["v", "x", "y"][depth];
        let (mut parts, mut first) = (1, shape);
        while let Shape::Pair(left, _) = first {
            (parts, first) = (parts + 1, left);
        }
        let names: Vec<String> = (1..=parts)
            .map(|part| fresh_name(&format!("{stem}{part}"), self.is_taken))
            .collect();
        let binder = if parts == 1 {
            fresh_name(stem, self.is_taken)
        } else {
            format!("({})", names.join(", "))
        };
        Piece::Refined(binder, Box::new(self.plain(shape, depth)))
    }

    fn name_of(&self, id: u32) -> String {
        let mut named = self.recursive.borrow_mut();
        let index = named
            .iter()
            .position(|other| *other == id)
            .unwrap_or(named.len());
        if index == named.len() {
            named.push(id);
        }
        fresh_name(
            &if index == 0 {
                "t".to_owned()
            } else {
                format!("t{}", index + 1)
            },
            self.is_taken,
        )
    }

    fn applied(&self, name: impl Into<String>, argument: &Shape, depth: usize) -> Piece {
        self.refined(argument, depth + 1)
            .argument()
            .between(name, "")
    }

    fn cases(&self, cases: &[(String, Shape)], depth: usize) -> Piece {
        Piece::joined(
            cases
                .iter()
                .map(|(tag, payload)| self.applied(format!("`{tag} of "), payload, depth)),
            " | ",
        )
    }

    /// The only holes are in items and payloads, as a predicate on the whole can read all other
    /// parts.
    fn plain(&self, shape: &Shape, depth: usize) -> Piece {
        let operand = |part: &Shape| match part {
            Shape::Function(..) | Shape::Union(_) | Shape::Pair(..) => {
                self.plain(part, depth).argument()
            }
            _ => self.plain(part, depth),
        };
        let fields = |fields: &[(String, Shape)], keyword: &str, separator| {
            let field = |(label, shape): &(String, Shape)| {
                self.plain(shape, depth)
                    .between(format!("{keyword}{label} : "), "")
            };
            Piece::joined(fields.iter().map(field), separator)
        };
        let closed = |part: &Shape| self.plain(part, MAX_HOLE_DEPTH);
        match shape {
            Shape::Variable(_) | Shape::Ordered { .. } | Shape::Float => Piece::text("top"),
            Shape::Int => Piece::text("int"),
            Shape::Bool => Piece::text("bool"),
            Shape::Unit => Piece::text("unit"),
            Shape::String => Piece::text("string"),
            Shape::Dict => Piece::text("dict"),
            Shape::Type => Piece::text("type"),
            Shape::List(item) => self.applied("list ", item, depth),
            Shape::Array(item) => self.applied("array ", item, depth),
            Shape::Pair(first, second) if matches!(**first, Shape::Pair(..)) => {
                Piece::joined([self.plain(first, depth), operand(second)], " * ")
            }
            Shape::Pair(first, second) => Piece::joined([operand(first), operand(second)], " * "),
            Shape::Function(from, to) if matches!(**from, Shape::Function(..)) => {
                Piece::joined([closed(from).argument(), closed(to)], " -> ")
            }
            Shape::Function(from, to) => Piece::joined([closed(from), closed(to)], " -> "),
            Shape::Record(RecordKind::Record, all) => fields(all, "", " ; ").between("{ ", " }"),
            Shape::Record(RecordKind::Module, all) => {
                fields(all, "val ", " ").between("(sig ", " end)")
            }
            Shape::Variant(cases) => self.cases(cases, depth).between("(", ")"),
            Shape::Union(arms) => Piece::joined(arms.iter().map(operand), " \\/ "),
            Shape::Recursive(id, body) => {
                let start = format!("(mu {}. ", self.name_of(*id));
                let cases = if let Shape::Variant(cases) = &**body {
                    Some(cases)
                } else {
                    None
                };
                cases
                    .map_or_else(|| closed(body), |cases| self.cases(cases, MAX_HOLE_DEPTH))
                    .between(start, ")")
            }
            Shape::Itself(id) => Piece::text(self.name_of(*id)),
            Shape::Named(name, arguments) => {
                let arguments = arguments
                    .iter()
                    .map(|argument| self.refined(argument, depth + 1).argument());
                Piece::joined([Piece::text(name)].into_iter().chain(arguments), " ")
            }
        }
    }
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
        let arrow = |parameter: &confute_syntax::Parameter| match filled(parameter.span) {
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
