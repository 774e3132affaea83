//! Reads module headers, declarations and types.

use super::*;
use crate::stack::deep;
use std::sync::Arc;

impl Reader<'_> {
    pub(super) fn module(&mut self, root: Cst) -> Result<ModuleSyntax> {
        let mut module = ModuleSyntax {
            is_effect: false,
            name: None,
            exposing: Exposing::All,
            imports: Vec::new(),
            types: Vec::new(),
            values: Vec::new(),
            operators: Vec::new(),
            comments: std::mem::take(&mut self.prepared.comments),
        };
        let mut values = Vec::new();
        for node in parts(root) {
            match node.kind() {
                "module_declaration" => {
                    module.name = Some(self.ident(self.field(node, "name")?));
                    module.is_effect = self.text(node).starts_with("effect");
                    module.exposing = self.exposing(node)?;
                }
                "import_clause" => {
                    let alias = fields(node, "asClause")
                        .pop()
                        .map(|clause| self.field(clause, "name"))
                        .transpose()?;
                    module.imports.push(Import {
                        module: self.ident(self.field(node, "moduleName")?),
                        alias: alias.map(|alias| self.text(alias).into()),
                        exposing: self.exposing(node)?,
                    });
                }
                "type_declaration" | "type_alias_declaration" => {
                    module.types.push(self.type_declaration(node)?)
                }
                "port_annotation" => module.values.push(self.port(node)?),
                "infix_declaration" => {
                    let function = of_kind(node, "value_expr")
                        .pop()
                        .ok_or_else(|| self.unexpected(node))?;
                    module.operators.push((
                        self.text(self.field(node, "operator")?).into(),
                        self.path(function),
                    ));
                }
                _ => values.push(node),
            }
        }
        module.values.extend(self.bindings(&values)?);
        module.values.sort_by_key(|value| value.span.start);
        match module
            .values
            .iter()
            .find(|value| self.ast.variable_name(value.pattern).is_none())
        {
            Some(value) => Err(error(
                self.ast.pattern_span(value.pattern),
                "only `let` can define a pattern",
            )),
            None => Ok(module),
        }
    }

    fn exposing(&self, owner: Cst) -> Result<Exposing> {
        let mut items = Vec::new();
        for item in of_kind(owner, "exposing_list").into_iter().flat_map(parts) {
            match item.kind() {
                "double_dot" => return Ok(Exposing::All),
                "exposing" => {}
                _ => items.push((
                    self.ident(self.part(item, 0)?),
                    item.named_child_count() > 1,
                )),
            }
        }
        Ok(Exposing::Only(items))
    }

    fn port(&mut self, node: Cst) -> Result<Binding> {
        let name = self.ident(self.field(node, "name")?);
        Ok(Binding {
            pattern: self
                .ast
                .add_pattern(Pattern::Variable(name.text.clone()), name.span),
            annotation: Some(self.type_syntax(self.field(node, "typeExpression")?, 0)?),
            value: self.ast.add(Expr::Unseen(name.text), name.span),
            span: self.span(node),
        })
    }

    /// Pairs each definition with the annotation above it.
    pub(super) fn bindings(&mut self, nodes: &[Cst]) -> Result<Vec<Binding>> {
        let (mut nodes, mut bindings) = (nodes.iter().copied(), Vec::new());
        while let Some(node) = nodes.next() {
            if node.kind() != "type_annotation" {
                bindings.push(self.binding(node)?);
                continue;
            }
            let name = self.ident(self.field(node, "name")?);
            let definition = nodes
                .next()
                .filter(|next| next.kind() == "value_declaration");
            let binding = definition
                .map(|definition| self.binding(definition))
                .transpose()?;
            let Some(binding) =
                binding.filter(|it| self.ast.variable_name(it.pattern) == Some(&name.text))
            else {
                return Err(error(
                    name.span,
                    format!("the definition of `{}` must follow its type", name.text),
                ));
            };
            let annotation = Some(self.type_syntax(self.field(node, "typeExpression")?, 0)?);
            bindings.push(Binding {
                annotation,
                span: name.span.to(binding.span),
                ..binding
            });
        }
        Ok(bindings)
    }

    fn binding(&mut self, node: Cst) -> Result<Binding> {
        let (left, span) = (self.part(node, 0)?, self.span(node));
        let mut value = self.expression(self.field(node, "body")?)?;
        if left.kind() != "function_declaration_left" {
            return Ok(Binding {
                pattern: self.pattern(left, 0)?,
                annotation: None,
                value,
                span,
            });
        }
        let name = self.ident(self.part(left, 0)?);
        let params = self.patterns(&parts(left)[1..], 0)?;
        if !params.is_empty() {
            value = self.ast.add(Expr::Lambda(params, value), span);
        }
        let pattern = self
            .ast
            .add_pattern(Pattern::Variable(name.text), name.span);
        Ok(Binding {
            pattern,
            annotation: None,
            value,
            span,
        })
    }

    fn type_declaration(&self, node: Cst) -> Result<TypeDeclaration> {
        let params: Vec<Ident> = of_kind(node, "lower_type_name")
            .into_iter()
            .map(|it| self.ident(it))
            .collect();
        check_distinct(&params, "type variable")?;
        let body = if node.kind() == "type_alias_declaration" {
            TypeBody::Alias(self.type_syntax(self.field(node, "typeExpression")?, 0)?)
        } else {
            let constructor = |it| {
                Ok((
                    self.ident(self.part(it, 0)?),
                    self.type_list(&parts(it)[1..], 0)?,
                ))
            };
            TypeBody::Custom(
                of_kind(node, "union_variant")
                    .into_iter()
                    .map(constructor)
                    .collect::<Result<_>>()?,
            )
        };
        Ok(TypeDeclaration {
            name: self.ident(self.field(node, "name")?),
            params,
            body,
            span: self.span(node),
        })
    }

    fn type_list(&self, nodes: &[Cst], depth: usize) -> Result<Vec<TypeSyntax>> {
        nodes
            .iter()
            .map(|node| deep(|| self.type_syntax(*node, depth + 1)))
            .collect()
    }

    fn type_syntax(&self, node: Cst, depth: usize) -> Result<TypeSyntax> {
        self.check_shape(node, depth)?;
        let mut inner = parts(node);
        Ok(match node.kind() {
            "type_expression" => {
                inner.retain(|part| part.kind() != "arrow");
                let chain = self
                    .type_list(&inner, depth + inner.len() - 1)?
                    .into_iter()
                    .rev();
                chain
                    .reduce(|to, from| TypeSyntax::Arrow(Arc::new((from, to))))
                    .ok_or_else(|| self.unexpected(node))?
            }
            "type_ref" => TypeSyntax::Named(
                self.path(self.part(node, 0)?),
                self.type_list(&inner[1..], depth)?.into(),
            ),
            "type_variable" => TypeSyntax::Variable(self.ident(node)),
            "tuple_type" if self.is_empty_record(node) => TypeSyntax::Record(None, [].into()),
            "tuple_type" => {
                inner.retain(|part| part.kind() != "unit_expr");
                self.check_tuple(node, inner.len())?;
                TypeSyntax::Tuple(self.type_list(&inner, depth)?.into())
            }
            "record_type" => {
                let field = |it| {
                    let ty =
                        deep(|| self.type_syntax(self.field(it, "typeExpression")?, depth + 1))?;
                    Ok((self.ident(self.field(it, "name")?), ty))
                };
                let labelled: Arc<[_]> = of_kind(node, "field_type")
                    .into_iter()
                    .map(field)
                    .collect::<Result<_>>()?;
                check_distinct(labelled.iter().map(|field| &field.0), "field")?;
                TypeSyntax::Record(
                    fields(node, "baseRecord")
                        .pop()
                        .map(|base| self.ident(base)),
                    labelled,
                )
            }
            _ => return Err(self.unexpected(node)),
        })
    }

    pub(super) fn check_tuple(&self, node: Cst, size: usize) -> Result<()> {
        if size > 3 {
            Err(error(self.span(node), "a tuple has at most three parts"))
        } else {
            Ok(())
        }
    }
}
