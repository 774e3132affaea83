//! Everything known about the loaded modules.

pub use crate::ids::{ConstructorId, DefinitionId, ModuleId, TypeNameId};

use crate::effects::Effects;
use crate::kernel::Kernel;
use crate::spec::{AliasContract, Refinement};
use crate::syntax::{Ast, Exposing, Expr, Ident, Import, Name, Node, Pat, Refined, TypeSyntax};
use crate::types::{TypeId, Types};
use confute_core::{Diagnostic, FileId, Span};
use rustc_hash::FxHashMap;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

macro_rules! table {
    ($id:ident, $item:ty, $field:ident) => {
        impl Index<$id> for World {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.0]
            }
        }

        impl IndexMut<$id> for World {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$field[id.0]
            }
        }
    };
}

table!(ModuleId, Module, modules);
table!(DefinitionId, Definition, definitions);
table!(TypeNameId, TypeName, type_names);
table!(ConstructorId, Constructor, constructors);

pub const BUILT_IN: Span = Span {
    file: FileId::BUILT_IN,
    start: 0,
    end: 0,
};

/// The module, name and arity of each primitive type, in the order of their ids.
pub const PRIMITIVES: [(&str, &str, usize); 7] = [
    ("Basics", "Int", 0),
    ("Basics", "Float", 0),
    ("Basics", "Bool", 0),
    ("String", "String", 0),
    ("Char", "Char", 0),
    ("List", "List", 1),
    ("Array", "Array", 1),
];

#[derive(Clone, Debug)]
pub struct World {
    pub ast: Ast,
    pub types: Types,
    pub modules: Vec<Module>,
    pub definitions: Vec<Definition>,
    pub type_names: Vec<TypeName>,
    pub constructors: Vec<Constructor>,
    pub models: FxHashMap<&'static str, ModuleId>,
    pub node_types: FxHashMap<Node, TypeId>,
    pub variable_types: FxHashMap<Pat, TypeId>,
    /// The values of the `let` definitions whose types have variables of their own.
    pub polymorphic: rustc_hash::FxHashSet<Node>,
    pub holes: Vec<HoleSite>,
    /// The refinements of `let` definitions, by the name that each binds.
    pub local_refinements: FxHashMap<Pat, Arc<Refinement>>,
    /// The modules of packages that have an error, each with its first.
    pub unreadable: Vec<(Name, Diagnostic)>,
    /// Each use of a name, and the name that binds it.
    pub references: Vec<(Span, Span)>,
}

#[derive(Clone, Debug)]
pub struct Module {
    pub name: Name,
    pub file: FileId,
    pub source: Arc<str>,
    pub exposing: Exposing,
    /// It is an `effect module`, for which the compiler defines `command` or `subscription`.
    pub is_effect: bool,
    /// It is internal to a package, so no caller of the root module can use its constructors.
    pub is_out_of_reach: bool,
    /// With the default imports last. No module stands beside one that cannot be read.
    pub imports: Vec<(Import, Option<ModuleId>)>,
    pub values: FxHashMap<Name, DefinitionId>,
    pub types: FxHashMap<Name, TypeNameId>,
    pub constructors: FxHashMap<Name, ConstructorId>,
    pub operators: FxHashMap<Name, DefinitionId>,
    pub refined_aliases: FxHashMap<Name, Arc<RefinedAlias>>,
    /// Values, then properties and invariants.
    pub definitions: Vec<DefinitionId>,
}

#[derive(Debug)]
pub struct RefinedAlias {
    pub module: ModuleId,
    pub params: Vec<Ident>,
    pub body: Refined,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Exposed,
    Private,
    Property,
    Invariant,
    /// The expression of `--eval`.
    Expression,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub module: ModuleId,
    pub name: Ident,
    pub span: Span,
    pub role: Role,
    pub annotation: Option<TypeSyntax>,
    pub value: Node,
    pub ty: TypeId,
    pub refinement: Option<Arc<Refinement>>,
    /// Present if it has no refinement, and its type names an alias that has an invariant.
    pub alias_contract: Option<Arc<AliasContract>>,
    /// The first member of its recursive group, if it is in one.
    pub cycle: Option<DefinitionId>,
    pub effects: Effects,
}

#[derive(Clone, Debug)]
pub struct TypeName {
    pub module: ModuleId,
    pub name: Ident,
    pub span: Span,
    pub params: Arc<[TypeId]>,
    pub kind: TypeKind,
    pub invariant: Option<DefinitionId>,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Primitive,
    /// If it is written as a record: its labels, in the order in which its constructor takes them.
    Alias(TypeId, Option<Arc<[Name]>>),
    Custom(Arc<[ConstructorId]>),
    /// Its values come from JavaScript.
    Foreign,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Ident,
    pub owner: TypeNameId,
    /// In terms of the owner's parameters.
    pub fields: Arc<[TypeId]>,
}

#[derive(Clone, Debug)]
pub struct HoleSite {
    pub node: Node,
    pub owner: DefinitionId,
    /// The variables in scope, outermost first.
    pub scope: Vec<Pat>,
}

impl World {
    pub fn new() -> World {
        let mut types = Types::new();
        let primitive = |(_, name, arity): (_, &str, usize)| TypeName {
            module: ModuleId(0),
            name: Ident {
                text: name.into(),
                span: BUILT_IN,
            },
            span: BUILT_IN,
            params: (0..arity).map(|_| types.generic("a".into())).collect(),
            kind: TypeKind::Primitive,
            invariant: None,
        };
        World {
            type_names: PRIMITIVES.map(primitive).into(),
            types,
            ast: Ast::default(),
            modules: Vec::new(),
            definitions: Vec::new(),
            constructors: Vec::new(),
            models: FxHashMap::default(),
            node_types: FxHashMap::default(),
            variable_types: FxHashMap::default(),
            polymorphic: Default::default(),
            holes: Vec::new(),
            local_refinements: FxHashMap::default(),
            unreadable: Vec::new(),
            references: Vec::new(),
        }
    }

    pub fn define(
        &mut self,
        module: ModuleId,
        name: Ident,
        span: Span,
        role: Role,
        value: Node,
    ) -> DefinitionId {
        let (ty, effects) = (TypeId::UNIT, Effects::default());
        let (annotation, refinement, cycle) = (None, None, None);
        let definition = Definition {
            module,
            name,
            span,
            role,
            annotation,
            value,
            ty,
            refinement,
            alias_contract: None,
            cycle,
            effects,
        };
        self.definitions.push(definition);
        DefinitionId(self.definitions.len() - 1)
    }

    /// A value of a loaded model, exposed or not.
    pub fn model_value(&self, module: &str, name: &str) -> Option<DefinitionId> {
        self[*self.models.get(module)?].values.get(name).copied()
    }

    pub fn is_model(&self, module: ModuleId) -> bool {
        self[module].file == FileId::BUILT_IN
    }

    /// Whether this is the type that the model of this name defines, such as `Dict`.
    pub fn is_model_type(&self, id: TypeNameId, name: &str) -> bool {
        &*self[id].name.text == name && self.is_model(self[id].module)
    }

    pub fn constructors_of(&self, id: TypeNameId) -> Arc<[ConstructorId]> {
        match &self[id].kind {
            TypeKind::Custom(constructors) => constructors.clone(),
            _ => Arc::default(),
        }
    }

    /// Whether other modules can build values of this type directly.
    pub fn is_open(&self, id: TypeNameId) -> bool {
        let home = &self[self[id].module];
        let is_collection = self.is_model_type(id, "Dict") || self.is_model_type(id, "Set");
        is_collection
            || !home.is_out_of_reach
                && home.exposing.has_constructors_of(&self[id].name.text)
                && !self.is_host_object(id)
    }

    /// Whether it models an object of JavaScript's. Its module has a `canonical` and a `show`.
    pub fn is_host_object(&self, id: TypeNameId) -> bool {
        self.is_model_type(id, "Bytes") || self.is_model_type(id, "Regex")
    }

    /// The tag of a constructor in the IR.
    pub fn tag(&self, id: ConstructorId) -> String {
        format!(
            "{}.{}",
            self[self[self[id].owner].module].name, self[id].name.text
        )
    }
}

impl Definition {
    /// A refinement may be of a narrower type than the one that was inferred.
    pub fn claimed_type(&self) -> TypeId {
        self.refinement
            .as_ref()
            .map_or(self.ty, |refinement| refinement.spec.erased)
    }
}

/// The primitive that a name stands for.
pub fn kernel_of(world: &World, node: Node) -> Option<Kernel> {
    let value = if let Expr::Global(id) = world.ast[node] {
        world[id].value
    } else {
        node
    };
    if let Expr::Kernel(kernel) = world.ast[value] {
        Some(kernel)
    } else {
        None
    }
}
