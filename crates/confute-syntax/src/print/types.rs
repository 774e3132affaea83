//! Types as source.

use super::code::{Code, Level};
use super::printer::Printer;
use super::text::{one_line, quote};
use super::values::{quoted, scalar};
use crate::limits::with_stack;
use confute_core::{Base, Snapshot, Symbol, TypeSnapshot};

fn base_name(base: Base) -> &'static str {
    match base {
        Base::Int => "int",
        Base::Bool => "bool",
        Base::Unit => "unit",
        Base::String => "string",
        Base::Float => "float",
        Base::Top => "top",
        Base::Bottom => "bottom",
        Base::Func => "func",
        Base::Dict => "dict",
        Base::Type { .. } => "type",
    }
}

impl Printer<'_> {
    /// A type where any value may stand, so `singleton 1` must not read as `1`.
    pub(super) fn type_value(&mut self, ty: &TypeSnapshot) -> Code {
        match ty {
            TypeSnapshot::Singleton(value) => Code::atom("singleton").applied_to(self.value(value)),
            _ => self.ty(ty),
        }
    }

    pub(super) fn ty(&mut self, ty: &TypeSnapshot) -> Code {
        let rules = self.unit.dialect.rules();
        with_stack(|| match ty {
            TypeSnapshot::Base(base) => Code::atom(base_name(*base)),
            TypeSnapshot::Singleton(Snapshot::Scalar(value)) if rules.values_are_types => {
                scalar(value)
            }
            TypeSnapshot::Singleton(_) => self.type_value(ty),
            TypeSnapshot::List(item) => Code::atom("list").applied_to(self.ty(item)),
            TypeSnapshot::Array(item) => Code::atom("array").applied_to(self.ty(item)),
            TypeSnapshot::Items(items) => Code::atom(format!(
                "[{}]",
                items
                    .iter()
                    .map(|item| self.ty(item).text)
                    .collect::<Vec<_>>()
                    .join("; ")
            )),
            // `2 * 3` would be a number.
            TypeSnapshot::Pair(pair)
                if matches!(
                    **pair,
                    (TypeSnapshot::Singleton(_), TypeSnapshot::Singleton(_))
                ) =>
            {
                Code::atom(format!(
                    "({})",
                    self.infix(pair, ", ", Level::Arrow, Level::Arrow)
                ))
            }
            TypeSnapshot::Pair(pair) => Code::new(
                Level::Product,
                self.infix(pair, " * ", Level::Product, Level::Prefix),
            ),
            TypeSnapshot::Record(fields) if fields.is_empty() => Code::atom("{:}"),
            TypeSnapshot::Record(fields) => Code::atom(format!(
                "{{ {} }}",
                self.labelled(fields, "", " : ").join(" ; ")
            )),
            TypeSnapshot::Variant(cases) if cases.is_empty() => Code::atom("bottom"),
            TypeSnapshot::Variant(cases) => {
                Code::new(Level::Open, self.labelled(cases, "`", " of ").join(" | "))
            }
            TypeSnapshot::Arrow(sides, determinism) => {
                let arrow = if *determinism == rules.arrow {
                    " -> "
                } else {
                    " --> "
                };
                Code::new(
                    Level::Arrow,
                    self.infix(sides, arrow, Level::Union, Level::Arrow),
                )
            }
            TypeSnapshot::Union(arms) => Code::new(
                Level::Union,
                self.infix(arms, " \\/ ", Level::Union, Level::Union),
            ),
            TypeSnapshot::Intersection(sides) => Code::new(
                Level::Intersection,
                self.infix(sides, " & ", Level::Intersection, Level::Intersection),
            ),
            TypeSnapshot::Complement(inner) => Code::new(
                Level::Prefix,
                format!("~{}", self.ty(inner).at(Level::Atom)),
            ),
            TypeSnapshot::Field(key, value) => Code::atom("field")
                .applied_to(Code::atom(quote(key)))
                .applied_to(self.ty(value)),
            TypeSnapshot::Variable(index) => self.type_variable(*index),
            TypeSnapshot::Written(span) => match self.unit.text(*span) {
                Some(text) => quoted(one_line(text)),
                None => self.not_source("<a type>"),
            },
            TypeSnapshot::Elided => self.not_source("..."),
        })
    }

    fn infix(
        &mut self,
        sides: &(TypeSnapshot, TypeSnapshot),
        sign: &str,
        left: Level,
        right: Level,
    ) -> String {
        format!(
            "{}{sign}{}",
            self.ty(&sides.0).at(left),
            self.ty(&sides.1).at(right)
        )
    }

    fn labelled(
        &mut self,
        parts: &[(Symbol, TypeSnapshot)],
        before: &str,
        between: &str,
    ) -> Vec<String> {
        let program = &self.unit.program;
        let part = |(label, ty): &(Symbol, TypeSnapshot)| {
            format!(
                "{before}{}{between}{}",
                program.name(*label),
                self.ty(ty).at(Level::Arrow)
            )
        };
        parts.iter().map(part).collect()
    }
}
