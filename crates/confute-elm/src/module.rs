//! A loaded module: its lowered program, and the declarations to check.

use crate::error::{Result, error};
use crate::load::{self, Loader, Loading, Source};
use crate::lower::{Floats, Lowered, Numbers, Ty};
use crate::types::Type;
use crate::world::{self, DefinitionId, ModuleId, Role, World};
use crate::{naming, typing};
use confute_core::{Diagnostic, FileId, Program, Span, StatementId};

/// An Elm module, lowered together with all that it needs.
#[derive(Debug)]
pub struct Elm {
    pub(crate) world: World,
    pub(crate) file: FileId,
    /// Absent if it does not parse.
    pub(crate) module: Option<ModuleId>,
    pub(crate) errors: Vec<Diagnostic>,
    pub(crate) lowered: Lowered,
    pub(crate) declarations: Vec<Declaration>,
    pub(crate) at_float: Vec<Declaration>,
    /// Copies with an annotation, of some that have none.
    pub(crate) claims: Vec<Declaration>,
}

/// A top-level value or property.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub name: String,
    pub statement: StatementId,
    pub span: Span,
    pub name_span: Span,
    /// Whether anything is claimed of it: it is exposed, refined or a property.
    pub annotated: bool,
    /// If it cannot fail but for `==` on a type that cannot be read, so that no search will refute
    /// it: the opaque name of that comparison, and its place.
    pub opaque_comparison: Option<(String, Span)>,
    /// Whether it is checked only for the ordinary `Float`s that a caller may give.
    pub takes_ordinary_floats: bool,
    pub(crate) definition: DefinitionId,
    pub(crate) ty: Ty,
}

impl Elm {
    pub fn load(source: &Source, loader: &mut Loader) -> Elm {
        let mut elm = Elm::read(source, loader);
        elm.lower(Floats::default());
        elm
    }

    /// Parses and types the module, which is not lowered yet.
    pub(crate) fn read(source: &Source, loader: &mut Loader) -> Elm {
        let mut world = load::new_world();
        let errors = Loading::new(&mut world, loader)
            .module(source)
            .err()
            .unwrap_or_default();
        let module = world
            .modules
            .iter()
            .rposition(|module| module.file == source.file)
            .map(ModuleId);
        Elm {
            world,
            file: source.file,
            module,
            errors,
            lowered: Lowered::default(),
            declarations: Vec::new(),
            at_float: Vec::new(),
            claims: Vec::new(),
        }
    }

    /// Makes the module one that only its own package imports. What it exposes is then checked
    /// through its callers, as private functions are, unless it promises something.
    pub(crate) fn make_internal(&mut self) {
        let Some(module) = self.module else {
            return;
        };
        for id in self.world[module].definitions.clone() {
            let it = &self.world[id];
            let promises = it.refinement.is_some()
                || it.alias_contract.is_some()
                || self.world.contents(it.ty).required_invariant;
            if it.role == Role::Exposed && !promises {
                self.world[id].role = Role::Private;
            }
        }
    }

    pub(crate) fn lower(&mut self, floats: Floats) {
        let Some(module) = self.module.filter(|_| self.errors.is_empty()) else {
            return;
        };
        self.lowered = Lowered::new(floats);
        if self.lower_declarations(module, floats).is_none() {
            self.lowered = Lowered::default();
            self.declarations.clear();
            self.errors.push(too_large(Span {
                file: self.file,
                start: 0,
                end: 0,
            }));
        }
        self.declarations.sort_by_key(|it| it.span.start);
    }

    /// Gives nothing if the program is too large.
    fn lower_declarations(&mut self, module: ModuleId, floats: Floats) -> Option<()> {
        let world = &self.world;
        let mut all = world[module].definitions.clone();
        all.retain(|id| world[*id].role != Role::Invariant);
        all.sort_by_key(|id| world[*id].span.start);
        let (mut constants, others): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|id| is_loose_number(world, *id));
        // A property has no annotation with which to ask for `Int`, and NaN breaks nearly every
        // law.
        let takes_floats = |id: &&DefinitionId| {
            let it = &world[**id];
            let is_claimed =
                it.role == Role::Exposed || it.role == Role::Private && it.refinement.is_some();
            // A count down that ends at `Int` need not end at `Float`.
            let is_function =
                matches!(world.types[it.ty], Type::Arrow(..)) && it.role != Role::Property;
            (is_claimed && it.effects.may_fail || is_function && it.effects.may_loop)
                && !floats.variables(world, it.claimed_type()).is_empty()
        };
        let twins = others.iter().filter(takes_floats);
        let at_int = others.iter().map(|id| (*id, Numbers::Ints));
        let roots: Vec<_> = at_int
            .chain(twins.map(|id| (*id, Numbers::Floats)))
            .collect();
        self.declarations = self.declare(&roots)?;
        self.at_float = self.declarations.split_off(others.len());
        // One constant may use another, so those whose uses are known come first.
        while !constants.is_empty() {
            let is_used = |id: &DefinitionId| self.lowered.uses_of(*id).next().is_some();
            let id = constants.remove(constants.iter().position(is_used).unwrap_or(0));
            let is_used = is_used(&id);
            let at_int = self.lowered.use_at_int(&self.world, id);
            let is_for_callers = self.world[id].role == Role::Exposed && !is_used;
            let numbers = match at_int {
                Some(ty) => Numbers::As(ty),
                None if is_for_callers => Numbers::Ints,
                None => Numbers::Undecided,
            };
            let declared = self.declare(&[(id, numbers)])?;
            self.declarations.extend(declared);
        }
        Some(())
    }

    fn declare(&mut self, roots: &[(DefinitionId, Numbers)]) -> Option<Vec<Declaration>> {
        let world = &self.world;
        let statements = self.lowered.add(world, roots)?;
        let declaration = |(definition, (statement, ty)): (DefinitionId, (StatementId, Ty))| {
            let world::Definition {
                name,
                span,
                role,
                refinement,
                effects,
                ..
            } = &world[definition];
            let annotated = *role != Role::Private || refinement.is_some();
            let opaque_comparison = effects
                .opaque_comparison
                .as_ref()
                .filter(|_| !effects.may_fail);
            Declaration {
                name: name.text.to_string(),
                statement,
                span: *span,
                name_span: name.span,
                annotated,
                takes_ordinary_floats: self.lowered.takes_ordinary_floats(statement, ty),
                opaque_comparison: opaque_comparison
                    .map(|(name, span)| (naming::comparison_of(name).to_string(), *span)),
                definition,
                ty,
            }
        };
        let definitions = roots.iter().map(|root| root.0);
        Some(definitions.zip(statements).map(declaration).collect())
    }

    pub fn program(&self) -> &Program {
        self.lowered.program()
    }

    /// With any, the program is empty.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.errors
    }

    /// In the order of the text.
    pub fn declarations(&self) -> &[Declaration] {
        &self.declarations
    }

    /// Those with a `number` in their type, once more with `Float` in its place. Both versions have
    /// to hold.
    pub fn declarations_at_float(&self) -> &[Declaration] {
        &self.at_float
    }

    /// The Elm type of an expression, in the scope of the module.
    pub fn type_of_expression(&mut self, file: FileId, text: &str) -> Result<String> {
        let definition = self.define_expression(file, text)?;
        Ok(typing::TypePrinter::new(&self.world).show(self.world[definition].ty))
    }

    /// Adds a statement whose value is the expression `text`, in the scope of the module.
    pub fn append_expression(&mut self, file: FileId, text: &str) -> Result<StatementId> {
        let definition = self.define_expression(file, text)?;
        let added = self
            .lowered
            .add(&self.world, &[(definition, Numbers::Ints)]);
        added
            .map(|roots| roots[0].0)
            .ok_or_else(|| too_large(self.world[definition].span))
    }

    fn define_expression(&mut self, file: FileId, text: &str) -> Result<DefinitionId> {
        let span = Span {
            file,
            start: 0,
            end: text.len() as u32,
        };
        let module = self
            .module
            .filter(|_| self.errors.is_empty())
            .ok_or_else(|| error(span, "the module has errors"))?;
        Loading::new(&mut self.world, &mut |_, _| None).models_for(text)?;
        typing::check_expression(&mut self.world, module, text, span)
    }
}

/// Whether it is a constant such as `10 ^ -3`, of which only its uses say what kind of number it is.
fn is_loose_number(world: &World, id: DefinitionId) -> bool {
    let it = &world[id];
    let is_loose = match it.role {
        Role::Private => true,
        Role::Exposed => it.annotation.is_none() && !matches!(world.types[it.ty], Type::Arrow(..)),
        _ => false,
    };
    is_loose && it.refinement.is_none() && !world.types.raised_variables(it.ty).is_empty()
}

fn too_large(span: Span) -> Diagnostic {
    error(
        span,
        "this is too large to check, once each definition is copied for each type at which it is used",
    )
}
