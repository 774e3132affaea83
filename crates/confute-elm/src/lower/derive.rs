//! Functions that are written anew for each type.

use super::*;
use confute_core::Op;

impl Lowering<'_> {
    pub(super) fn derived(&mut self, derived: Derived, value: ExprId, ty: Ty) -> ExprId {
        if derived == Derived::Canonical && !self.monos.facts(ty).contents.dict {
            return value;
        }
        let function = self.mention(Item::Derived(derived, ty));
        self.apply(function, &[value])
    }

    pub(super) fn derive(&mut self, derived: Derived, ty: Ty) -> ExprId {
        let result = if derived == Derived::Canonical {
            ty
        } else {
            self.primitive_type(TypeNameId::STRING)
        };
        self.function(1, |this, value| match derived {
            _ if this.monos.facts(ty).depth > MAX_GROWTH => this.guess(derived.name(), result),
            Derived::Canonical => this.canonical(value[0], ty),
            Derived::ToString => this.show(value[0], ty, result),
        })
    }

    /// The derived function for `ty`, as an argument for a model.
    fn derived_function(&mut self, derived: Derived, ty: Ty, result: Ty) -> (ExprId, Ty) {
        let function = self.function(1, |this, value| this.derived(derived, value[0], ty));
        (function, self.monos.function(self.world, &[ty], result))
    }

    /// Matches a tuple or a custom type. `body` gets the constructor, if there is one, and the
    /// derived parts.
    fn by_parts(
        &mut self,
        derived: Derived,
        value: ExprId,
        ty: Ty,
        body: impl Fn(&mut Self, Option<ConstructorId>, Vec<ExprId>) -> ExprId,
    ) -> ExprId {
        let world = self.world;
        let cases = match self.monos[ty].clone() {
            Mono::Named(name, arguments) => {
                let case = |id: &ConstructorId| {
                    (
                        Some(*id),
                        Some(world.tag(*id)),
                        self.monos.fields(world, *id, &arguments),
                    )
                };
                world.constructors_of(name).iter().map(case).collect()
            }
            Mono::Tuple(parts) => vec![(
                None,
                (parts.len() == 3).then(|| tags::TRIPLE.into()),
                parts.to_vec(),
            )],
            _ => Vec::new(),
        };
        let arm = |(constructor, tag, types): (_, Option<String>, Vec<Ty>)| {
            self.unpack(tag.as_deref(), types.len(), |this, parts| {
                let parts = parts
                    .iter()
                    .zip(&types)
                    .map(|(part, ty)| this.derived(derived, *part, *ty))
                    .collect();
                body(this, constructor, parts)
            })
        };
        let arms = cases.into_iter().map(arm).collect();
        self.matching(value, arms)
    }

    fn derived_field(
        &mut self,
        derived: Derived,
        record: ExprId,
        (label, ty): &(Name, Ty),
    ) -> ExprId {
        let label = self.symbol(label);
        let field = self.add(Expr::Field(record, label));
        self.derived(derived, field, *ty)
    }

    fn canonical(&mut self, value: ExprId, ty: Ty) -> ExprId {
        let (module, function, item) = match self.monos[ty].clone() {
            Mono::Named(TypeNameId::LIST, item) => ("List", "map", item[0]),
            Mono::Named(TypeNameId::ARRAY, item) => ("Array", "map", item[0]),
            Mono::Named(name, arguments) if self.world.is_model_type(name, "Dict") => {
                ("Dict", "canonical", arguments[1])
            }
            Mono::Named(name, _) if self.world.is_host_object(name) => {
                return self.model(&self.world[name].name.text, "canonical", &[(value, ty)], ty);
            }
            Mono::Record(fields) => {
                let field = |field: &(Name, Ty)| {
                    (
                        self.symbol(&field.0),
                        self.derived_field(Derived::Canonical, value, field),
                    )
                };
                let fields = fields.iter().map(field).collect();
                return self.add(Expr::Update(value, fields));
            }
            Mono::Named(..) | Mono::Tuple(_) => {
                return self.by_parts(Derived::Canonical, value, ty, |this, constructor, parts| {
                    let Some(constructor) = constructor else {
                        return this.tuple(&parts);
                    };
                    let payload = this.payload(&parts);
                    this.variant(&this.world.tag(constructor), payload)
                });
            }
            _ => return value,
        };
        let each = self.derived_function(Derived::Canonical, item, item);
        self.model(module, function, &[each, (value, ty)], ty)
    }

    fn concatenate(&mut self, start: &str, parts: Vec<(String, ExprId)>, end: &str) -> ExprId {
        let mut pieces = vec![self.string(start)];
        parts
            .into_iter()
            .for_each(|(before, part)| pieces.extend([self.string(&before), part]));
        pieces.push(self.string(end));
        pieces
            .into_iter()
            .reduce(|text, piece| self.op(Op::Concat, &[text, piece]))
            .unwrap_or(ExprId(0))
    }

    fn show(&mut self, value: ExprId, ty: Ty, string: Ty) -> ExprId {
        let world = self.world;
        let (module, function, items) = match self.monos[ty].clone() {
            Mono::Named(TypeNameId::INT, _) => ("Debug", "showInt", None),
            Mono::Named(TypeNameId::FLOAT, _) => ("Debug", "showFloat", None),
            Mono::Named(TypeNameId::BOOL, _) => ("Debug", "showBool", None),
            Mono::Named(TypeNameId::STRING, _) => ("Debug", "showString", None),
            Mono::Named(TypeNameId::CHAR, _) => ("Debug", "showChar", None),
            Mono::Named(TypeNameId::LIST, item) => ("Debug", "showList", Some(item)),
            Mono::Named(TypeNameId::ARRAY, item) => ("Array", "show", Some(item)),
            Mono::Named(name, items) if world.is_model_type(name, "Dict") => {
                ("Dict", "show", Some(items))
            }
            Mono::Named(name, item) if world.is_model_type(name, "Set") => {
                ("Set", "show", Some(item))
            }
            Mono::Named(name, _) if world.is_host_object(name) => {
                (&*world[name].name.text, "show", None)
            }
            Mono::Record(fields) => {
                let field = |(index, field): (usize, &(Name, Ty))| {
                    let before = format!("{} {} = ", if index == 0 { "" } else { "," }, field.0);
                    (before, self.derived_field(Derived::ToString, value, field))
                };
                let parts = fields.iter().enumerate().map(field).collect();
                return self.concatenate("{", parts, if fields.is_empty() { "}" } else { " }" });
            }
            Mono::Named(..) | Mono::Tuple(_) => {
                return self.by_parts(Derived::ToString, value, ty, |this, constructor, parts| {
                    let Some(constructor) = constructor else {
                        let commas = [String::new()]
                            .into_iter()
                            .chain(std::iter::repeat(",".into()));
                        return this.concatenate("(", commas.zip(parts).collect(), ")");
                    };
                    let argument = |part| {
                        (
                            " ".into(),
                            this.model("Debug", "argument", &[(part, string)], string),
                        )
                    };
                    let parts = parts.into_iter().map(argument).collect();
                    this.concatenate(&world[constructor].name.text, parts, "")
                });
            }
            Mono::Unseen(name) => return self.guess(&name, string),
            Mono::Arrow(..) | Mono::Refined(..) | Mono::Extended(..) => {
                return self.string("<function>");
            }
        };
        let items = items.unwrap_or_default();
        let mut arguments: Vec<_> = items
            .iter()
            .map(|item| self.derived_function(Derived::ToString, *item, string))
            .collect();
        arguments.push((value, ty));
        self.model(module, function, &arguments, string)
    }
}
