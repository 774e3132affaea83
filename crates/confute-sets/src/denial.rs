//! The arrows that a recursive definition complements.
//!
//! The search finds only finite members, but a function may be infinite.
//! `mu t. (int -> t) & ~(int -> bottom)` has the member `let rec f x = f` and no finite one: each
//! result owes a further call that returns. Only a definition that complements an arrow can renew
//! such a debt, so the search never calls a set empty by a cycle through one.

use rustc_hash::FxHashSet;

use crate::bdd::Root;
use crate::build::Constructor;
use crate::kind::Part;
use crate::{Set, Sets, TooHard};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Set(Set),
    Diagram(Root),
    Atom(u32),
}

/// A walk over all the definitions, which goes on when it is needed. Each place is paired with
/// whether it is under an odd number of complements.
#[derive(Clone, Default)]
pub(crate) struct Denials {
    pending: Vec<(Place, bool)>,
    seen: FxHashSet<(Place, bool)>,
}

impl Denials {
    pub(crate) fn add_definition(&mut self, set: Set) {
        self.pending.push((Place::Set(set), false));
    }
}

impl Sets {
    pub(crate) fn is_denied(&mut self, arrow: u32) -> Result<bool, TooHard> {
        let mut unfinished = Vec::new();
        let walked = self.walk_definitions(&mut unfinished);
        self.denials.pending.append(&mut unfinished);
        walked.map(|()| self.denials.seen.contains(&(Place::Atom(arrow), true)))
    }

    /// A set that is not defined yet goes to `unfinished`, for the next walk.
    fn walk_definitions(&mut self, unfinished: &mut Vec<(Place, bool)>) -> Result<(), TooHard> {
        loop {
            self.meter.spend(1)?;
            let Some(entry @ (place, denied)) = self.denials.pending.pop() else {
                return Ok(());
            };
            if self.denials.seen.contains(&entry) {
                continue;
            }
            let pending = &mut self.denials.pending;
            match place {
                Place::Set(set) => {
                    let Ok(parts) = self.algebra.parts(set, &mut self.meter) else {
                        unfinished.push(entry);
                        continue;
                    };
                    let roots = Part::ALL
                        .iter()
                        .filter(|part| !part.has_literals())
                        .map(|&part| parts[part as usize]);
                    pending.extend(
                        roots
                            .filter(|root| root.node().is_some())
                            .map(|root| (Place::Diagram(root), denied)),
                    );
                }
                Place::Diagram(root) => {
                    if let Some(node) = self.algebra.diagrams.node(root) {
                        pending.extend(
                            [node.inside, node.either, node.outside]
                                .map(|root| (Place::Diagram(root), denied)),
                        );
                        pending.extend(
                            (node.inside != Root::NONE).then_some((Place::Atom(node.atom), denied)),
                        );
                        pending.extend(
                            (node.outside != Root::NONE)
                                .then_some((Place::Atom(node.atom), !denied)),
                        );
                    }
                }
                Place::Atom(atom) => {
                    let mut visit = |set| pending.push((Place::Set(set), denied));
                    match &self.constructors[atom] {
                        &Constructor::Two(first, second) => {
                            [first, second].into_iter().for_each(visit)
                        }
                        &Constructor::Variant(_, set) | &Constructor::Array(set) => visit(set),
                        Constructor::Fields(fields) => {
                            fields.iter().for_each(|&(_, set)| visit(set))
                        }
                    }
                }
            }
            self.denials.seen.insert(entry);
        }
    }
}
