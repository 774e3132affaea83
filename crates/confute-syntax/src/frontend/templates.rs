//! The signatures to try for a function that has none.

use super::signatures::Header;
use crate::dialect::Dialect;
use crate::outline::Binding;
use crate::unit::Unit;
use confute_core::{Expr, Program, RecordKind, StatementId, TypeExpr, exprs_of};
use confute_frontend::signature::{Filter, Function, Trouble};
use confute_frontend::simple_type::{SimpleType, SimpleTypes};
use confute_frontend::spelling::{fresh_name, has_word, one_line};
use confute_frontend::template::{Parameter, Piece, Template};
use std::cell::RefCell;

/// How many types deep a result gets holes.
const MAX_HOLE_DEPTH: usize = 2;
const MAX_SIGNATURE_SIZE: usize = 120;

pub fn is_recursive(program: &Program, binding: &Binding) -> bool {
    matches!(&program[program[binding.statement].value], Expr::Lambda(lambda) if lambda.recursive.is_some())
}

pub fn functions(unit: &Unit, is_wanted: Filter) -> Vec<Function> {
    let program = &unit.program;
    let simple_types = SimpleTypes::of(
        program,
        unit.bindings.iter().map(|binding| binding.statement),
    );
    let makes_type = |binding: &Binding| {
        simple_types
            .of_statement(binding.statement)
            .is_some_and(|it| *it.spine().1 == SimpleType::Type)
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
            if !is_refined(binding.statement) {
                aliases.push(binding.statement);
            }
            continue;
        }
        let is_function = || {
            matches!(
                simple_types.of_statement(binding.statement),
                Some(SimpleType::Function(..))
            )
        };
        if binding.annotated
            || !is_wanted(&binding.name, binding.name_span)
            || binding.parameters.is_empty() && !is_function()
        {
            continue;
        }
        let found =
            [&aliases[..], &[]].map(|aliases| simple_types.to_annotate(binding.statement, aliases));
        let mut found: Vec<SimpleType> = found.into_iter().flatten().collect();
        found.dedup();
        let text = unit.texts.get(&binding.span.file).map_or("", |text| text);
        let templates = match found.is_empty() {
            true => Err(Trouble::Polymorphic),
            false if found[0].size() > MAX_SIGNATURE_SIZE => Err(Trouble::TooLarge),
            false => Ok(found
                .iter()
                .filter_map(|simple_type| template(unit, text, binding, simple_type))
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

fn template(
    unit: &Unit,
    text: &str,
    binding: &Binding,
    simple_type: &SimpleType,
) -> Option<Template> {
    let (simple_types, result) = simple_type.spine();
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
    let binders: Vec<String> = (0..simple_types.len()).map(binder).collect::<Option<_>>()?;
    let is_taken = |name: &str| {
        binders.iter().any(|binder| has_word(binder, name)) || unit.lookup(name).is_some()
    };
    let writer = Writer {
        is_taken: &is_taken,
        recursive: RefCell::default(),
    };
    let parameter = |(binder, simple_type): (&String, &SimpleType)| {
        let has_hole = can_refine(simple_type)
            && !matches!(simple_type, SimpleType::Variable(_))
            && binder != "_";
        Parameter {
            binder: binder.clone(),
            ty: writer.plain(simple_type, MAX_HOLE_DEPTH),
            has_hole,
        }
    };
    if in_header > simple_types.len() {
        return None;
    }
    let header = Header {
        name: binding.name.clone(),
        place: binding.header,
        is_recursive: is_recursive(&unit.program, binding),
        parameters: in_header,
        needs_dep: unit.dialect != Dialect::Confute,
    };
    Some(Template {
        parameters: binders.iter().zip(simple_types).map(parameter).collect(),
        result: writer.refined(result, 0),
        writer: Box::new(move |parameters, result| header.write(parameters, result)),
        place: binding.header,
    })
}

fn can_refine(simple_type: &SimpleType) -> bool {
    !matches!(
        simple_type,
        SimpleType::Function(..)
            | SimpleType::Unit
            | SimpleType::Type
            | SimpleType::Float
            | SimpleType::Itself(_)
    )
}

struct Writer<'a> {
    is_taken: &'a dyn Fn(&str) -> bool,
    /// The recursive types that have got a name, in order.
    recursive: RefCell<Vec<u32>>,
}

impl Writer<'_> {
    /// With a hole, unless it is too deep.
    fn refined(&self, simple_type: &SimpleType, depth: usize) -> Piece {
        if depth > MAX_HOLE_DEPTH || !can_refine(simple_type) {
            return self.plain(simple_type, depth);
        }
        let stem = ["v", "x", "y"][depth];
        let (mut parts, mut first) = (1, simple_type);
        while let SimpleType::Pair(left, _) = first {
            parts += 1;
            first = left;
        }
        let names: Vec<String> = (1..=parts)
            .map(|part| fresh_name(&format!("{stem}{part}"), self.is_taken))
            .collect();
        let binder = if parts == 1 {
            fresh_name(stem, self.is_taken)
        } else {
            format!("({})", names.join(", "))
        };
        Piece::Refined(binder, Box::new(self.plain(simple_type, depth)))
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

    fn applied(&self, name: impl Into<String>, argument: &SimpleType, depth: usize) -> Piece {
        self.refined(argument, depth + 1)
            .argument()
            .between(name, "")
    }

    fn cases(&self, cases: &[(String, SimpleType)], depth: usize) -> Piece {
        Piece::joined(
            cases
                .iter()
                .map(|(tag, payload)| self.applied(format!("`{tag} of "), payload, depth)),
            " | ",
        )
    }

    /// The only holes are in items and payloads, as a predicate on the whole can read all other
    /// parts.
    fn plain(&self, simple_type: &SimpleType, depth: usize) -> Piece {
        let operand = |part: &SimpleType| match part {
            SimpleType::Function(..) | SimpleType::Union(_) | SimpleType::Pair(..) => {
                self.plain(part, depth).argument()
            }
            _ => self.plain(part, depth),
        };
        let fields = |fields: &[(String, SimpleType)], keyword: &str, separator| {
            let field = |(label, simple_type): &(String, SimpleType)| {
                self.plain(simple_type, depth)
                    .between(format!("{keyword}{label} : "), "")
            };
            Piece::joined(fields.iter().map(field), separator)
        };
        let closed = |part: &SimpleType| self.plain(part, MAX_HOLE_DEPTH);
        match simple_type {
            SimpleType::Variable(_) | SimpleType::Ordered { .. } | SimpleType::Float => {
                Piece::text("top")
            }
            SimpleType::Int => Piece::text("int"),
            SimpleType::Bool => Piece::text("bool"),
            SimpleType::Unit => Piece::text("unit"),
            SimpleType::String => Piece::text("string"),
            SimpleType::Dict => Piece::text("dict"),
            SimpleType::Type => Piece::text("type"),
            SimpleType::List(item) => self.applied("list ", item, depth),
            SimpleType::Array(item) => self.applied("array ", item, depth),
            SimpleType::Pair(first, second) if matches!(**first, SimpleType::Pair(..)) => {
                Piece::joined([self.plain(first, depth), operand(second)], " * ")
            }
            SimpleType::Pair(first, second) => {
                Piece::joined([operand(first), operand(second)], " * ")
            }
            SimpleType::Function(from, to) if matches!(**from, SimpleType::Function(..)) => {
                Piece::joined([closed(from).argument(), closed(to)], " -> ")
            }
            SimpleType::Function(from, to) => Piece::joined([closed(from), closed(to)], " -> "),
            SimpleType::Record(RecordKind::Record, all) => {
                fields(all, "", " ; ").between("{ ", " }")
            }
            SimpleType::Record(RecordKind::Module, all) => {
                fields(all, "val ", " ").between("(sig ", " end)")
            }
            SimpleType::Variant(cases) => self.cases(cases, depth).between("(", ")"),
            SimpleType::Union(arms) => Piece::joined(arms.iter().map(operand), " \\/ "),
            SimpleType::Recursive(id, body) => {
                let start = format!("(mu {}. ", self.name_of(*id));
                let cases = if let SimpleType::Variant(cases) = &**body {
                    Some(cases)
                } else {
                    None
                };
                cases
                    .map_or_else(|| closed(body), |cases| self.cases(cases, MAX_HOLE_DEPTH))
                    .between(start, ")")
            }
            SimpleType::Itself(id) => Piece::text(self.name_of(*id)),
            SimpleType::Named(name, arguments) => {
                let arguments = arguments
                    .iter()
                    .map(|argument| self.refined(argument, depth + 1).argument());
                Piece::joined([Piece::text(name)].into_iter().chain(arguments), " ")
            }
        }
    }
}
