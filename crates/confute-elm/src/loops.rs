//! Finds the closures that outlive a round of a compiled loop.
//!
//! Elm compiles a function that calls itself last to a JavaScript loop. Its parameters and local
//! variables are then assigned anew in each round, so a closure that is passed on to the next round
//! reads their latest values:
//!
//! ```elm
//! thunks n made = if n <= 0 then made else thunks (n - 1) ((\() -> n) :: made)  -- all give 0
//! ```

use crate::stack::deep;
use crate::syntax::{Expr, Name, Node, Pat, Pattern};
use crate::types::{Type, TypeId};
use crate::world::{DefinitionId, World};
use confute_core::Span;
use rustc_hash::{FxHashMap, FxHashSet};

/// The function that may be a loop.
#[derive(Clone, Copy)]
pub enum Function {
    Global(DefinitionId),
    Local(Pat),
}

/// A loop in which a closure may see a variable change.
#[derive(Debug, Default)]
pub struct Loop {
    pub tail_calls: FxHashSet<Node>,
    /// Each expression whose value is that of a round, with the variables that are assigned just
    /// before it.
    pub steps: FxHashMap<Node, Vec<Pat>>,
    /// The names of the changing variables that such closures read. JavaScript has one variable
    /// for each name.
    pub shared: Vec<Name>,
    /// The variables that hold such closures.
    pub carriers: FxHashSet<Pat>,
    /// The expressions that make or pass on such closures.
    pub carrying: FxHashSet<Node>,
    /// One such closure, and a variable that it reads.
    pub example: Option<(Span, Name)>,
    /// Whether they are only stored on their way to the next round. If other code gets them, it
    /// may call them at once or later, and nothing here tells which.
    pub is_exact: bool,
}

/// `holds_functions` says whether values of a type can.
pub fn analyse(
    world: &World,
    function: Function,
    value: Node,
    holds_functions: &mut dyn FnMut(TypeId) -> bool,
) -> Option<Loop> {
    let (mut analysis, params) = Analysis::of(world, function, value, holds_functions)?;
    let arguments = analysis.calls.concat();
    if !arguments.iter().any(|it| analysis.is_of_functions(*it)) {
        return None;
    }
    analysis.find_changing(params);
    analysis.find_tainted(params);
    let mut found = analysis.follow_closures(params)?;
    found.is_exact &= !has_contract(world, function, &found);
    Some(found)
}

/// Whether a tail call or a carried closure has to be checked, which an exact loop does not do.
fn has_contract(world: &World, function: Function, found: &Loop) -> bool {
    let is_refined = |variable: &Pat| world.local_refinements.contains_key(variable);
    found.carriers.iter().any(is_refined)
        || match function {
            Function::Global(id) => {
                let it = &world[id];
                it.refinement.is_some()
                    || it.alias_contract.is_some()
                    || world.contents(it.ty).has_invariant()
            }
            Function::Local(variable) => is_refined(&variable),
        }
}

/// A variable of a `let` or a `case` among the steps.
#[derive(Clone, Copy)]
struct Local {
    variable: Pat,
    source: Node,
    /// It is all of `source`, and one value of one type.
    is_plain: bool,
    /// It is defined by a `let`, whose definitions Elm may reorder.
    is_definition: bool,
}

struct Analysis<'a> {
    world: &'a World,
    holds_functions: &'a mut dyn FnMut(TypeId) -> bool,
    /// The arguments of each tail call.
    calls: Vec<&'a [Node]>,
    /// Each after those that are in its scope.
    locals: Vec<Local>,
    changing: FxHashSet<Pat>,
    /// The variables that may hold a closure over a changing one.
    tainted: FxHashSet<Pat>,
    found: Loop,
}

impl<'a> Analysis<'a> {
    /// With the steps found, and the parameters, if the compiler may make a loop of it.
    fn of(
        world: &'a World,
        function: Function,
        value: Node,
        holds_functions: &'a mut dyn FnMut(TypeId) -> bool,
    ) -> Option<(Self, &'a [Pat])> {
        let Expr::Lambda(params, body) = &world.ast[value] else {
            return None;
        };
        let name = match function {
            Function::Global(id) => world[id].name.span,
            Function::Local(pattern) => world.ast.pattern_span(pattern),
        };
        // `f = \n -> ..` is not compiled to a loop.
        if world.ast.span(value).start > name.start {
            return None;
        }
        let mut analysis = Analysis {
            world,
            holds_functions,
            calls: Vec::new(),
            locals: Vec::new(),
            changing: FxHashSet::default(),
            tainted: FxHashSet::default(),
            found: Loop::default(),
        };
        analysis.find_steps(function, params, *body);
        Some((analysis, params))
    }

    fn find_steps(&mut self, function: Function, params: &[Pat], body: Node) {
        let ast = &self.world.ast;
        let parameters = params.iter().flat_map(|it| ast.variables(*it)).collect();
        let mut pending = vec![(body, parameters)];
        while let Some((node, assigned)) = pending.pop() {
            self.found.steps.insert(node, assigned);
            match &ast[node] {
                Expr::If(_, then, otherwise) => {
                    pending.extend([(*then, Vec::new()), (*otherwise, Vec::new())]);
                }
                Expr::Case(source, arms) => {
                    for (pattern, body) in arms.iter() {
                        pending.push((*body, self.bind(*pattern, *source, false, false)));
                    }
                }
                Expr::Let {
                    bindings,
                    recursive,
                    body,
                } => {
                    let mut assigned = Vec::new();
                    for it in bindings.iter() {
                        let is_plain = !recursive
                            && !self.world.polymorphic.contains(&it.value)
                            && ast.variable_name(it.pattern).is_some();
                        assigned.extend(self.bind(it.pattern, it.value, is_plain, true));
                    }
                    pending.push((*body, assigned));
                }
                Expr::Call(callee, arguments) => {
                    let is_itself = match (function, &ast[*callee]) {
                        (Function::Global(own), Expr::Global(id)) => own == *id,
                        (Function::Local(own), Expr::Local(variable)) => own == *variable,
                        _ => false,
                    };
                    if is_itself && arguments.len() == params.len() && !ast.piped.contains(&node) {
                        self.found.tail_calls.insert(node);
                        self.calls.push(arguments);
                    }
                }
                _ => {}
            }
        }
    }

    fn bind(
        &mut self,
        pattern: Pat,
        source: Node,
        is_plain: bool,
        is_definition: bool,
    ) -> Vec<Pat> {
        let variables = self.world.ast.variables(pattern);
        self.locals.extend(variables.iter().map(|variable| Local {
            variable: *variable,
            source,
            is_plain,
            is_definition,
        }));
        variables
    }

    fn find_changing(&mut self, params: &[Pat]) {
        let ast = &self.world.ast;
        for (place, param) in params.iter().enumerate() {
            let whole = match ast[*param] {
                Pattern::Alias(_, name) => name,
                _ => *param,
            };
            let is_kept =
                |call: &&[Node]| matches!(ast[call[place]], Expr::Local(it) if it == whole);
            if !self.calls.iter().all(is_kept) {
                self.changing.extend(ast.variables(*param));
            }
        }
        let mut uses_of_name = FxHashMap::default();
        for local in &self.locals {
            *uses_of_name
                .entry(ast.variable_name(local.variable))
                .or_insert(0) += 1;
        }
        for local in &self.locals {
            let has_namesake = uses_of_name[&ast.variable_name(local.variable)] > 1;
            if has_namesake
                || self
                    .reads(local.source)
                    .any(|it| self.changing.contains(&it))
            {
                self.changing.insert(local.variable);
            }
        }
    }

    fn find_tainted(&mut self, params: &[Pat]) {
        loop {
            let before = self.tainted.len();
            for local in self.locals.clone() {
                if self.carries(local.source) {
                    self.taint(local.variable);
                }
            }
            for call in self.calls.clone() {
                for (param, argument) in params.iter().zip(call) {
                    if self.carries(*argument) {
                        self.taint(*param);
                    }
                }
            }
            if self.tainted.len() == before {
                return;
            }
        }
    }

    fn taint(&mut self, pattern: Pat) {
        for variable in self.world.ast.variables(pattern) {
            if (self.holds_functions)(self.world.variable_types[&variable]) {
                self.tainted.insert(variable);
            }
        }
    }

    fn follow_closures(mut self, params: &[Pat]) -> Option<Loop> {
        let ast = &self.world.ast;
        self.found.is_exact = true;
        for call in self.calls.clone() {
            for (param, argument) in params.iter().zip(call) {
                if self.carries(*argument) {
                    self.found.is_exact &= ast.variable_name(*param).is_some();
                    self.found.carriers.insert(*param);
                    self.follow(*argument, true);
                }
            }
        }
        // A polymorphic or recursive definition is lowered to several variables, or to none.
        let is_shared = |it: &&Local| {
            let name = ast.variable_name(it.variable);
            name.is_some_and(|name| self.found.shared.contains(name))
        };
        let is_split = |it: &Local| {
            self.world.polymorphic.contains(&it.source)
                || !it.is_plain && matches!(ast[it.source], Expr::Lambda(..))
        };
        self.found.is_exact &= !self.locals.iter().filter(is_shared).any(is_split);
        // A local that is read out of a carrier would miss what the round assigns after or beside it.
        let reads_closures = |it: &Local| {
            !self.found.carriers.contains(&it.variable)
                && (self.tainted.contains(&it.variable)
                    || it.is_definition
                        && self
                            .reads(it.source)
                            .any(|read| self.tainted.contains(&read)))
        };
        let may_be_stale =
            self.locals.iter().any(|it| is_shared(&it)) && self.locals.iter().any(reads_closures);
        self.found.is_exact &= !may_be_stale;
        self.found.example.is_some().then_some(self.found)
    }

    /// Follows the closures in a value back to where they are made.
    fn follow(&mut self, node: Node, is_stored: bool) {
        if !self.carries(node) || !self.found.carrying.insert(node) {
            return;
        }
        self.found.is_exact &= is_stored;
        if matches!(self.world.ast[node], Expr::Lambda(..) | Expr::Local(_)) {
            return self.follow_reads(node);
        }
        match stored_parts(self.world, node) {
            Some(parts) => {
                for part in parts {
                    deep(|| self.follow(part, true));
                }
            }
            None => {
                self.found.is_exact = false;
                for closure in self.closures_in(node) {
                    self.follow(closure, false);
                }
                for variable in self.reads(node).collect::<Vec<_>>() {
                    self.follow_variable(variable);
                }
            }
        }
    }

    fn follow_reads(&mut self, node: Node) {
        let ast = &self.world.ast;
        for variable in self.reads(node).collect::<Vec<_>>() {
            if let (Expr::Lambda(..), Some(name)) = (&ast[node], ast.variable_name(variable))
                && self.changing.contains(&variable)
                && !self.found.shared.contains(name)
            {
                self.found.shared.push(name.clone());
                self.found
                    .example
                    .get_or_insert((ast.span(node), name.clone()));
            }
            self.follow_variable(variable);
        }
    }

    fn follow_variable(&mut self, variable: Pat) {
        if !self.tainted.contains(&variable) || !self.found.carriers.insert(variable) {
            return;
        }
        if let Some(local) = self
            .locals
            .iter()
            .find(|it| it.variable == variable)
            .copied()
        {
            self.found.is_exact &= local.is_plain;
            deep(|| self.follow(local.source, true));
        }
    }

    /// Whether the value may hold a closure over a changing variable.
    fn carries(&mut self, node: Node) -> bool {
        let captures = |closure| self.reads(closure).any(|it| self.changing.contains(&it));
        let has_source = self.reads(node).any(|it| self.tainted.contains(&it))
            || self.closures_in(node).into_iter().any(captures);
        has_source && self.is_of_functions(node)
    }

    fn is_of_functions(&mut self, node: Node) -> bool {
        (self.holds_functions)(self.world.node_types[&node])
    }

    fn reads(&self, node: Node) -> impl Iterator<Item = Pat> + use<'a> {
        let ast = &self.world.ast;
        ast.subexpressions(node).filter_map(|part| match ast[part] {
            Expr::Local(variable) => Some(variable),
            _ => None,
        })
    }

    /// The lambdas in an expression that may be kept, apart from those inside another such.
    fn closures_in(&self, node: Node) -> Vec<Node> {
        let ast = &self.world.ast;
        let (mut pending, mut found) = (vec![node], Vec::new());
        let mut called_at_once = FxHashSet::default();
        while let Some(root) = pending.pop() {
            for part in ast.walk(root, |expr| !matches!(expr, Expr::Lambda(..))) {
                match &ast[part] {
                    Expr::Call(callee, arguments) => {
                        called_at_once.extend(callbacks(self.world, *callee, arguments));
                    }
                    Expr::Lambda(_, body) if called_at_once.contains(&part) => pending.push(*body),
                    Expr::Lambda(..) => found.push(part),
                    _ => {}
                }
            }
        }
        found
    }
}

/// The parts of an expression that only puts them together or chooses one, and calls none.
pub fn stored_parts(world: &World, node: Node) -> Option<Vec<Node>> {
    let values = |fields: &[(_, Node)]| fields.iter().map(|field| field.1).collect::<Vec<_>>();
    match &world.ast[node] {
        Expr::If(_, then, otherwise) => Some(vec![*then, *otherwise]),
        Expr::List(parts) | Expr::Tuple(parts) => Some(parts.to_vec()),
        Expr::Record(fields) => Some(values(fields)),
        Expr::Update(record, fields) => Some([vec![*record], values(fields)].concat()),
        Expr::Field(record, _) => Some(vec![*record]),
        Expr::Call(callee, arguments) if only_stores(world, *callee, arguments.len()) => {
            Some(arguments.to_vec())
        }
        _ => None,
    }
}

fn only_stores(world: &World, callee: Node, given: usize) -> bool {
    match world.ast[callee] {
        Expr::Constructor(_) | Expr::RecordConstructor(_) => true,
        Expr::Global(id) if world.is_model(world[id].module) => {
            // A function cannot call what it knows only by a type variable.
            let (params, _) = world.types.spine(world[id].ty);
            let is_blind = params.iter().all(|it| !world.contents(*it).function);
            let composes = matches!(&*world[id].name.text, "composeLeft" | "composeRight");
            is_blind && given <= params.len() || composes && given <= 2
        }
        _ => false,
    }
}

/// The lambdas that a function of a collection, such as `List.map`, calls and does not keep.
fn callbacks(world: &World, callee: Node, arguments: &[Node]) -> Vec<Node> {
    const COLLECTIONS: [&str; 8] = [
        "Array", "Dict", "List", "Maybe", "Result", "Set", "String", "Tuple",
    ];
    let Expr::Global(id) = world.ast[callee] else {
        return Vec::new();
    };
    let (home, (params, _)) = (world[id].module, world.types.spine(world[id].ty));
    let is_collection = world.is_model(home) && COLLECTIONS.contains(&&*world[home].name);
    if !is_collection || arguments.len() < params.len() {
        return Vec::new();
    }
    let is_called = |(argument, ty): &(&Node, TypeId)| match &world.ast[**argument] {
        Expr::Lambda(own, _) if matches!(world.types[*ty], Type::Arrow(..)) => {
            own.len() <= world.types.spine(*ty).0.len()
        }
        _ => false,
    };
    let typed = arguments.iter().zip(params);
    typed.filter(is_called).map(|it| *it.0).collect()
}

/// The functions in a definition that may be loops, each with its value.
pub fn candidates(world: &World, id: DefinitionId) -> Vec<(Function, Node)> {
    let mut found = Vec::new();
    if world[id].cycle.is_some() {
        found.push((Function::Global(id), world[id].value));
    }
    for node in world.ast.subexpressions(world[id].value) {
        if let Expr::Let {
            bindings,
            recursive: true,
            ..
        } = &world.ast[node]
            && let [only] = &bindings[..]
        {
            found.push((Function::Local(only.pattern), only.value));
        }
    }
    found
}

/// The calls in a definition that the compiler turns into jumps.
pub fn jumps(world: &World, id: DefinitionId) -> Vec<Node> {
    let mut functions = Vec::from_iter(
        world[id]
            .cycle
            .map(|_| (Function::Global(id), world[id].value)),
    );
    for node in world.ast.subexpressions(world[id].value) {
        if let Expr::Let {
            bindings,
            recursive: true,
            ..
        } = &world.ast[node]
        {
            functions.extend(
                bindings
                    .iter()
                    .map(|it| (Function::Local(it.pattern), it.value)),
            );
        }
    }
    let tail_calls = |(function, value)| {
        Some(
            Analysis::of(world, function, value, &mut |_| false)?
                .0
                .found
                .tail_calls,
        )
    };
    functions
        .into_iter()
        .filter_map(tail_calls)
        .flatten()
        .collect()
}
