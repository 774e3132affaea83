//! Loads a module with all that it imports.

use crate::error::{Result, error};
use crate::stack::deep;
use crate::syntax::{self, Exposing, Ident, Import, Name};
use crate::world::{Module, ModuleId, World};
use confute_core::{Diagnostic, FileId, Span};
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};

#[derive(Clone, Debug)]
pub struct Source {
    pub file: FileId,
    pub text: Arc<str>,
    pub is_package: bool,
}

/// Finds the module with this name, as the module in this file would import it.
pub type Loader<'a> = dyn FnMut(&str, FileId) -> Option<Source> + 'a;

macro_rules! models {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../models/", $name, ".elm")))),*] };
}

const MODELS: &[(&str, &str)] = models![
    "Array",
    "Basics",
    "Bitwise",
    "Char",
    "Debug",
    "Dict",
    "Elm.Kernel.Parser",
    "Elm.Kernel.Tree",
    "Elm.Kernel.Url",
    "List",
    "Maybe",
    "Platform",
    "Platform.Cmd",
    "Platform.Sub",
    "Process",
    "Result",
    "Set",
    "String",
    "Task",
    "Tuple"
];

/// These stand in for modules of packages that are mostly JavaScript, if such a package is there.
const PACKAGE_MODELS: &[(&str, &str)] = models!["Bytes", "Bytes.Decode", "Bytes.Encode", "Regex"];

/// What every module imports: the module, the name that it goes by, and what it exposes.
const DEFAULT_IMPORTS: [(&str, &str, Option<bool>); 10] = [
    ("List", "List", None),
    ("Maybe", "Maybe", Some(true)),
    ("Result", "Result", Some(true)),
    ("String", "String", None),
    ("Char", "Char", None),
    ("Tuple", "Tuple", None),
    ("Debug", "Debug", None),
    ("Platform", "Program", Some(false)),
    ("Platform.Cmd", "Cmd", Some(false)),
    ("Platform.Sub", "Sub", Some(false)),
];

/// A world to load a module into. A process that loads one module reads only the models that it
/// needs, and one that loads more reads all of them, once.
pub fn new_world() -> World {
    static IS_FIRST: AtomicBool = AtomicBool::new(true);
    static WITH_MODELS: OnceLock<Option<Mutex<World>>> = OnceLock::new();
    let with_models = || {
        let (mut world, nothing) = (World::new(), &mut |_: &str, _| None);
        let mut loading = Loading::new(&mut world, nothing);
        MODELS
            .iter()
            .all(|model| matches!(loading.model(model.0), Some(Ok(_))))
            .then(|| Mutex::new(world))
    };
    let shared = (!IS_FIRST.swap(false, Relaxed)).then(|| {
        Some(
            WITH_MODELS
                .get_or_init(with_models)
                .as_ref()?
                .lock()
                .ok()?
                .clone(),
        )
    });
    shared.flatten().unwrap_or_else(World::new)
}

enum State {
    Loading,
    Loaded(ModuleId),
    Broken,
}

pub struct Loading<'a, 'b> {
    world: &'a mut World,
    loader: &'a mut Loader<'b>,
    files: FxHashMap<FileId, State>,
}

impl<'a, 'b> Loading<'a, 'b> {
    pub fn new(world: &'a mut World, loader: &'a mut Loader<'b>) -> Self {
        Loading {
            world,
            loader,
            files: FxHashMap::default(),
        }
    }

    /// Loads each model that an expression names.
    pub fn models_for(&mut self, expression: &str) -> Result<()> {
        let mut named = MODELS
            .iter()
            .filter(|model| expression.contains(&format!("{}.", model.0)));
        named.try_for_each(|model| self.model(model.0).transpose().map(drop))
    }

    pub fn module(&mut self, source: &Source) -> Result<ModuleId, Vec<Diagnostic>> {
        let is_model = source.file == FileId::BUILT_IN;
        self.files.insert(source.file, State::Loading);
        let mut syntax = syntax::parse_module(&mut self.world.ast, &source.text, source.file)
            .map_err(|it| vec![it])?;
        let name = syntax
            .name
            .as_ref()
            .map_or_else(|| Name::from("Main"), |name| name.text.clone());
        let mut imports = std::mem::take(&mut syntax.imports);
        let nowhere = Span {
            file: source.file,
            start: 0,
            end: 0,
        };
        let ident = |text: &str| Ident {
            text: text.into(),
            span: nowhere,
        };
        if !(is_model && &*name == "Basics") {
            imports.push(Import {
                module: ident("Basics"),
                alias: None,
                exposing: Exposing::All,
            });
        }
        // Reading a model takes time, so only those that the text may need are read.
        let mentions = |word: &str| source.text.contains(word);
        for (module, word, open) in DEFAULT_IMPORTS.into_iter().filter(|_| !is_model) {
            let alias = module.rsplit('.').next().unwrap_or(module);
            if open == Some(true)
                || mentions(&format!("{alias}."))
                || (open.is_some() && mentions(word))
            {
                let exposing =
                    Exposing::Only(open.map(|open| (ident(word), open)).into_iter().collect());
                imports.push(Import {
                    module: ident(module),
                    alias: Some(alias.into()),
                    exposing,
                });
            }
        }
        let link = |import: Import| {
            self.import(&import.module, source.file)
                .map(|found| (import, found))
        };
        let imports = imports
            .into_iter()
            .map(link)
            .collect::<Result<_>>()
            .map_err(|it| vec![it])?;
        let id = ModuleId(self.world.modules.len());
        self.world.modules.push(Module {
            name,
            file: source.file,
            source: source.text.clone(),
            exposing: syntax.exposing.clone(),
            is_effect: syntax.is_effect,
            is_out_of_reach: false,
            imports,
            values: FxHashMap::default(),
            types: FxHashMap::default(),
            constructors: FxHashMap::default(),
            operators: FxHashMap::default(),
            refined_aliases: FxHashMap::default(),
            definitions: Vec::new(),
        });
        crate::typing::check_module(self.world, id, syntax)?;
        self.files.insert(source.file, State::Loaded(id));
        Ok(id)
    }

    fn model(&mut self, name: &str) -> Option<Result<ModuleId>> {
        self.model_among(MODELS, name)
    }

    fn model_among(
        &mut self,
        models: &[(&'static str, &str)],
        name: &str,
    ) -> Option<Result<ModuleId>> {
        let (name, text) = models.iter().find(|model| model.0 == name)?;
        if let Some(id) = self.world.models.get(name) {
            return Some(Ok(*id));
        }
        let loaded = self.module(&Source {
            file: FileId::BUILT_IN,
            text: (*text).into(),
            is_package: true,
        });
        Some(
            loaded
                .inspect(|id| _ = self.world.models.insert(name, *id))
                .map_err(|mut errors| {
                    let first = errors.swap_remove(0);
                    let code = text.get(first.span.range()).unwrap_or("");
                    error(
                        first.span,
                        format!(
                            "a bug in Confute's model of {name}, at `{code}`: {}",
                            first.message
                        ),
                    )
                }),
        )
    }

    fn import(&mut self, name: &Ident, from: FileId) -> Result<Option<ModuleId>> {
        if let Some(model) = self.model(&name.text) {
            return model.map(Some);
        }
        if from == FileId::BUILT_IN {
            return self.model_among(PACKAGE_MODELS, &name.text).transpose();
        }
        let Some(source) = (self.loader)(&name.text, from) else {
            return Ok(None);
        };
        if source.is_package
            && source.text.contains("Elm.Kernel.")
            && let Some(model) = self.model_among(PACKAGE_MODELS, &name.text)
        {
            return model.map(Some);
        }
        match self.files.get(&source.file) {
            Some(State::Loaded(id)) => return Ok(Some(*id)),
            Some(State::Broken) => return Ok(None),
            Some(State::Loading) => {
                return Err(error(
                    name.span,
                    format!("importing `{}` makes a cycle of imports", name.text),
                ));
            }
            None => {}
        }
        match deep(|| self.module(&source)) {
            Ok(id) => Ok(Some(id)),
            // The user cannot mend a package, so it is merely opaque.
            Err(mut errors) if source.is_package => {
                self.world
                    .unreadable
                    .push((name.text.clone(), errors.swap_remove(0)));
                self.files.insert(source.file, State::Broken);
                Ok(None)
            }
            Err(mut errors) => Err(errors.swap_remove(0)),
        }
    }
}
