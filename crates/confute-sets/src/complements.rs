//! The arrows that a recursive definition complements.
//!
//! The search finds only finite members, but a function may be infinite.
//! `mu t. (int -> t) & ~(int -> bottom)` has the member `let rec f x = f` and no finite one: each
//! result owes a further call that returns. Only a definition that complements an arrow can renew
//! such a debt, so the search never calls a set empty by a cycle through one.

use crate::bdd::Root;
use crate::constructor::Constructor;
use crate::kind::Part;
use crate::meter::TooHard;
use crate::polarity::Place;
use crate::store::Sets;

impl Sets {
    pub(crate) fn is_complemented(&mut self, arrow: u32) -> Result<bool, TooHard> {
        let mut unfinished = Vec::new();
        let walked = self.walk_definitions(&mut unfinished);
        self.polarities.pending.append(&mut unfinished);
        walked.map(|()| self.polarities.seen.contains(&(Place::Atom(arrow), true)))
    }

    /// A set that is not defined yet goes to `unfinished`, for the next walk.
    fn walk_definitions(&mut self, unfinished: &mut Vec<(Place, bool)>) -> Result<(), TooHard> {
        loop {
            self.meter.spend(1)?;
            let Some(entry @ (place, is_negative)) = self.polarities.pending.pop() else {
                return Ok(());
            };
            if self.polarities.seen.contains(&entry) {
                continue;
            }
            let pending = &mut self.polarities.pending;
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
                            .map(|root| (Place::Diagram(root), is_negative)),
                    );
                }
                Place::Diagram(root) => {
                    if let Some(node) = self.algebra.diagrams.node(root) {
                        pending.extend(
                            [node.inside, node.either, node.outside]
                                .map(|root| (Place::Diagram(root), is_negative)),
                        );
                        if node.inside != Root::NONE {
                            pending.push((Place::Atom(node.atom), is_negative));
                        }
                        if node.outside != Root::NONE {
                            pending.push((Place::Atom(node.atom), !is_negative));
                        }
                    }
                }
                Place::Atom(atom) => {
                    let mut visit = |set| pending.push((Place::Set(set), is_negative));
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
            self.polarities.seen.insert(entry);
        }
    }
}
