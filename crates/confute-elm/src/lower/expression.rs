//! Lowers expressions.

use super::*;
use crate::effect_analysis;
use crate::effects::Effects;
use crate::kernel::Kernel;
use crate::loops::Function;
use crate::syntax::{self, Binding, Ident, Literal, Node};
use confute_core::{Logic, RecGroup, RecMember, RecordKind, Symbol};

/// The most parts that an argument may have for it to be judged harmless.
const MAX_HARMLESS_SIZE: usize = 1_000;

impl Lowering<'_> {
    pub(super) fn type_of(&mut self, node: Node) -> Ty {
        self.resolve(self.world.node_types[&node])
    }

    pub(super) fn expression(&mut self, node: Node) -> ExprId {
        if self.draft.is_too_large() {
            return ExprId(0);
        }
        if let Some(lowered) = self.replaced.get(&node) {
            return *lowered;
        }
        self.at(self.world.ast.span(node), |this| {
            this.step(node).unwrap_or_else(|| this.lower(node))
        })
    }

    /// Runs `lower` with these expressions taken as already lowered.
    pub(super) fn replacing(
        &mut self,
        replacements: Vec<(Node, ExprId)>,
        lower: impl FnOnce(&mut Self) -> ExprId,
    ) -> ExprId {
        self.replaced.extend(replacements.iter().copied());
        let lowered = lower(self);
        for (node, _) in replacements {
            self.replaced.remove(&node);
        }
        lowered
    }

    fn expressions(&mut self, nodes: &[Node]) -> Vec<ExprId> {
        nodes.iter().map(|node| self.expression(*node)).collect()
    }

    pub(super) fn lower(&mut self, node: Node) -> ExprId {
        let expr = match &self.world.ast[node] {
            syntax::Expr::Literal(literal) => return self.literal(literal, node),
            syntax::Expr::Local(variable) => return self.local(*variable, node),
            syntax::Expr::Call(function, arguments) => {
                return self.call(*function, arguments, node);
            }
            syntax::Expr::Hole => Expr::Hole,
            syntax::Expr::Logic(logic, left, right) => {
                Expr::Logic(*logic, self.expression(*left), self.expression(*right))
            }
            syntax::Expr::If(condition, _, otherwise) if self.needs_absent_floats(*condition) => {
                return self.expression(*otherwise);
            }
            syntax::Expr::If(condition, then, otherwise) => Expr::If {
                condition: self.expression(*condition),
                then: self.expression(*then),
                otherwise: self.expression(*otherwise),
            },
            syntax::Expr::Case(scrutinee, arms) => return self.case(*scrutinee, arms, node),
            syntax::Expr::Let {
                bindings,
                recursive,
                body,
            } => return self.definitions(bindings, *recursive, *body),
            syntax::Expr::Lambda(params, body) => {
                return self.lambda_of(params, |this| this.expression(*body));
            }
            syntax::Expr::List(items) => Expr::List(self.expressions(items).into()),
            syntax::Expr::Tuple(parts) => {
                let parts = self.expressions(parts);
                return self.tuple(&parts);
            }
            syntax::Expr::Record(fields) => Expr::Record(RecordKind::Record, self.fields(fields)),
            syntax::Expr::Update(record, fields) => {
                Expr::Update(self.expression(*record), self.fields(fields))
            }
            syntax::Expr::Field(record, label) => {
                Expr::Field(self.expression(*record), self.symbol(&label.text))
            }
            _ => return self.call(node, &[], node),
        };
        self.add(expr)
    }

    /// Whether it starts with a `Kernel.holdsFloats` that is false. The code that it guards is then
    /// left out, so that proofs at other types do not pay for it.
    fn needs_absent_floats(&mut self, condition: Node) -> bool {
        let ast = &self.world.ast;
        let first = match ast[condition] {
            syntax::Expr::Logic(Logic::And, left, _) => left,
            _ => condition,
        };
        match &ast[first] {
            syntax::Expr::Call(function, arguments)
                if matches!(ast[*function], syntax::Expr::Kernel(Kernel::HoldsFloats)) =>
            {
                let ty = self.type_of(arguments[0]);
                !self.monos.facts(ty).contents.float
            }
            _ => false,
        }
    }

    /// Elm puts them in the order of their labels, which decides whether `==` gets as far as a
    /// function.
    fn fields(&mut self, fields: &[(Ident, Node)]) -> Box<[(Symbol, ExprId)]> {
        let mut fields = fields.to_vec();
        fields.sort_by(|a, b| a.0.text.cmp(&b.0.text));
        fields
            .iter()
            .map(|(label, value)| (self.symbol(&label.text), self.expression(*value)))
            .collect()
    }

    fn literal(&mut self, literal: &Literal, node: Node) -> ExprId {
        let ty = self.type_of(node);
        let scalar = match (literal, self.monos[ty].clone()) {
            (Literal::Int(n), Mono::Named(TypeNameId::FLOAT, _)) => {
                Scalar::Float(crate::natives::to_float(n))
            }
            _ => pattern::scalar(literal),
        };
        let value = self.scalar(scalar);
        if matches!(literal, Literal::Char(_)) {
            self.variant(tags::CHAR, value)
        } else {
            value
        }
    }

    pub(super) fn local(&mut self, pattern: Pat, node: Node) -> ExprId {
        let variable = match self.locals[&pattern] {
            Local::Variable(variable) => variable,
            Local::Inline(expr) => return expr,
            Local::Polymorphic(index) => {
                let ty = self.type_of(node);
                match self.demands[index]
                    .iter()
                    .find(|demand| (demand.0, demand.1) == (pattern, ty))
                {
                    Some(demand) => demand.2,
                    None if self.demands[index].len() > MAX_GROWTH
                        && self.monos.facts(ty).depth > MAX_GROWTH =>
                    {
                        return self.left_out(
                            &self
                                .world
                                .ast
                                .variable_name(pattern)
                                .cloned()
                                .unwrap_or_default(),
                            ty,
                        );
                    }
                    None => {
                        let variable = self.draft.variable();
                        self.demands[index].push((pattern, ty, variable));
                        variable
                    }
                }
            }
        };
        self.draft.read(variable, self.span)
    }

    fn call(&mut self, function: Node, nodes: &[Node], whole: Node) -> ExprId {
        if let Some(converted) = self.signed_conversion(function, nodes) {
            return converted;
        }
        if let Some(bounded) = self.bounded_rounding(whole) {
            return bounded;
        }
        if let Some(compared) = self.compared_power(whole) {
            return compared;
        }
        let (world, arguments) = (self.world, self.expressions(nodes));
        let ty = self.type_of(function);
        if let Some(kernel) = kernel_of(world, function) {
            return self.saturate(kernel.arity(), &arguments, |this, all| {
                this.primitive(kernel, ty, all, nodes)
            });
        }
        match &world.ast[function] {
            syntax::Expr::Constructor(id) => {
                self.saturate(world[*id].fields.len(), &arguments, |this, all| {
                    this.construct(*id, ty, all)
                })
            }
            syntax::Expr::RecordConstructor(id) => {
                let labels = if let TypeKind::Alias(_, Some(labels)) = &world[*id].kind {
                    &labels[..]
                } else {
                    &[]
                };
                self.saturate(labels.len(), &arguments, |this, all| {
                    let mut fields: Vec<_> = labels.iter().zip(all.iter().copied()).collect();
                    fields.sort();
                    let fields = fields
                        .into_iter()
                        .map(|(label, value)| (this.symbol(label), value))
                        .collect();
                    this.add(Expr::Record(RecordKind::Record, fields))
                })
            }
            syntax::Expr::Unseen(name) => self.call_unseen(name, ty, &arguments, nodes),
            syntax::Expr::Global(id) => {
                // With both arguments, `(&&)` is compiled as `&&` is.
                for (name, logic) in [("and", Logic::And), ("or", Logic::Or)] {
                    if let [left, right] = arguments[..]
                        && world.model_value("Basics", name) == Some(*id)
                    {
                        return self.add(Expr::Logic(logic, left, right));
                    }
                }
                let callee = self.at(world.ast.span(function), |this| this.global(*id, ty));
                let (call, result) = (self.apply(callee, &arguments), self.type_of(whole));
                if self.is_worth_vouching(*id, function, nodes) {
                    self.vouch(call, result)
                } else {
                    call
                }
            }
            _ if nodes.is_empty() => self.unknowable(&"a name".into(), ty),
            _ => {
                let callee = self.expression(function);
                self.apply(callee, &arguments)
            }
        }
    }

    fn is_worth_vouching(&mut self, id: DefinitionId, function: Node, arguments: &[Node]) -> bool {
        let Definition { effects, cycle, .. } = &self.world[id];
        if arguments.is_empty() || !effects.heavy || (cycle.is_some() && *cycle == self.cycle()) {
            return false;
        }
        let call = effect_analysis::of_call(self.world, function, arguments);
        // One argument may hand another to unseen code.
        let world = self.world;
        let escapes = |node: &Node| {
            effect_analysis::of_expression(world, *node, MAX_HARMLESS_SIZE)
                .is_none_or(|it| it.escapes)
        };
        self.is_sure(&call)
            && !(self.has_invariant(function) && (call.escapes || arguments.iter().any(escapes)))
            && arguments.iter().all(|it| self.is_harmless(*it))
    }

    /// Whether its value may hold one with an invariant, which must be checked if unseen code gets
    /// it.
    pub(super) fn has_invariant(&mut self, node: Node) -> bool {
        let ty = self.type_of(node);
        self.monos.facts(ty).contents.has_invariant()
    }

    pub(super) fn is_sure(&self, effects: &Effects) -> bool {
        // Inside a polymorphic `let`, the substitution holds its variables too.
        effects.is_safe()
            && (!effects.compares
                || self
                    .substitution
                    .variables
                    .values()
                    .all(|ty| self.is_comparable(*ty)))
    }

    /// Lets the engine take any member of the result type, until it needs more. Models stay plain.
    pub(super) fn vouch(&mut self, call: ExprId, result: Ty) -> ExprId {
        if self.span.file == FileId::BUILT_IN || self.monos.facts(result).contents.function {
            return call;
        }
        let ty = self.type_expr(result, Invariants::None);
        self.add(Expr::Vouched { call, ty })
    }

    /// Whether no function in the value of this expression can fail, on any argument.
    pub(super) fn is_harmless(&mut self, node: Node) -> bool {
        let (world, ty) = (self.world, self.type_of(node));
        if !self.monos.facts(ty).contents.function {
            return true;
        }
        let whole = world.ast.span(node);
        let Some(effects) = effect_analysis::of_expression(world, node, MAX_HARMLESS_SIZE) else {
            return false;
        };
        self.is_sure(&effects)
            && world.ast.subexpressions(node).all(|part| {
                let syntax::Expr::Local(variable) = world.ast[part] else {
                    return true;
                };
                let (bound, ty) = (world.ast.pattern_span(variable), self.type_of(part));
                let contents = &self.monos.facts(ty).contents;
                !(effects.escapes && contents.has_invariant())
                    && ((whole.start <= bound.start && bound.end <= whole.end)
                        || !contents.function)
            })
    }

    fn construct(&mut self, id: ConstructorId, ty: Ty, arguments: &[ExprId]) -> ExprId {
        let world = self.world;
        if world[id].owner == TypeNameId::BOOL {
            return self.scalar(Scalar::Bool(&*world[id].name.text == "True"));
        }
        let build = |this: &mut Self, arguments: &[ExprId]| {
            let payload = this.payload(arguments);
            this.variant(&world.tag(id), payload)
        };
        // What is stored under a type that cannot be read is out of sight from here on.
        let types = self.monos.spine(ty, arguments.len()).0;
        let is_lost = |index: &usize| {
            self.is_at_stake(types[*index])
                && world.contents(world[id].fields[*index]).unseen.is_some()
        };
        let lost: Vec<usize> = (0..types.len()).filter(is_lost).collect();
        if lost.is_empty() {
            return build(self, arguments);
        }
        self.share(arguments, |this, arguments| {
            let value = build(this, arguments);
            lost.iter().fold(value, |rest, index| {
                this.escape(&world[id].name.text, arguments[*index], types[*index], rest)
            })
        })
    }

    /// A refinement is a claim even if no use is at its type, so it then gets an instance of its own.
    fn demand_refined(&mut self, index: usize, name: Pat) {
        let world = self.world;
        let Some(refinement) = world.local_refinements.get(&name) else {
            return;
        };
        let general = refinement.spec.erased;
        let mut demands = self.demands[index].iter();
        let is_checked = demands.any(|(used, ty, _)| {
            *used == name
                && self
                    .monos
                    .bind(world, general, *ty, &mut self.substitution.fork())
        });
        if !is_checked {
            let ty = self.resolve(general);
            self.demands[index].push((name, ty, self.draft.variable()));
        }
    }

    fn definitions(&mut self, bindings: &[Binding], recursive: bool, body: Node) -> ExprId {
        let world = self.world;
        let is_polymorphic = bindings
            .iter()
            .any(|binding| world.polymorphic.contains(&binding.value));
        if let ([binding], false, false) = (bindings, recursive, is_polymorphic) {
            let (value, ty) = (self.expression(binding.value), self.type_of(binding.value));
            let contract = self.local_contract(binding.pattern, ty);
            let value = self.sealed(binding.pattern, value, contract);
            return self.destructure(binding.pattern, value, |this| this.expression(body));
        }
        // Each name is defined once for each type at which it is used, so the body comes first.
        let index = self.demands.len();
        self.demands.push(Vec::new());
        let names: Vec<(Pat, &Binding)> = bindings
            .iter()
            .flat_map(|it| {
                world
                    .ast
                    .variables(it.pattern)
                    .into_iter()
                    .map(move |name| (name, it))
            })
            .collect();
        self.locals
            .extend(names.iter().map(|name| (name.0, Local::Polymorphic(index))));
        let mut body = self.expression(body);
        for (name, _) in &names {
            self.demand_refined(index, *name);
        }
        let mut instances = Vec::new();
        while let Some((name, ty, variable)) = self.demands[index].get(instances.len()).copied() {
            let binding = names
                .iter()
                .find(|it| it.0 == name)
                .map_or(&bindings[0], |it| it.1);
            let mut substitution = self.substitution.fork();
            self.monos
                .bind(world, world.variable_types[&name], ty, &mut substitution);
            let outer = std::mem::replace(&mut self.substitution, substitution);
            let mut value = if recursive && bindings.len() == 1 {
                self.recursive_function(Function::Local(name), binding.value)
            } else {
                self.expression(binding.value)
            };
            if binding.pattern != name {
                value = self.destructure(binding.pattern, value, |this| {
                    this.local(name, binding.value)
                });
            }
            let contract = self.local_contract(name, ty);
            self.substitution = outer;
            instances.push((name, variable, value, contract));
        }
        self.demands.pop();
        match (recursive, instances.is_empty()) {
            (true, true) => body,
            (true, false) => {
                let member =
                    |(name, _, function, contract): &(Pat, Variable, ExprId, _)| RecMember {
                        name: self.symbol(world.ast.variable_name(*name).map_or("", |name| name)),
                        function: *function,
                        ty: *contract,
                    };
                let group = RecGroup {
                    captures: Box::default(),
                    members: instances.iter().map(member).collect(),
                };
                self.draft.add_binder(
                    Expr::LetRec { group, body },
                    instances.iter().map(|it| it.1).collect(),
                    self.span,
                )
            }
            // Elm evaluates a definition even if nothing uses it.
            (false, true) => {
                let value = self.expression(bindings[0].value);
                self.after(value, body)
            }
            (false, false) => {
                for (name, variable, value, contract) in instances {
                    let value = self.sealed(name, value, contract);
                    body = self.let_in(variable, value, body);
                }
                body
            }
        }
    }
}
