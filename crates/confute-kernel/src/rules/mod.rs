//! Each way in which a proof departs from running the program. A file has one rule, the condition
//! under which it holds, and a program that would be wrongly proved without that condition.
//! `docs/soundness.md` lists them.

mod coinduction;
mod constants;
mod determinism;
mod equal_values;
mod hypotheses;
mod inclusion;
mod instances;
mod intervals;
mod kinds;
mod known_types;
mod lazy_inputs;
mod lemmas;
mod linear_facts;
mod merging;
mod ordered_instances;
mod remembered_calls;
mod returning_predicates;
mod sealed_inputs;
mod sets;
mod singletons;
mod structural_induction;
mod summaries;
mod summary_check;
mod total_arrows;
mod type_variables;
mod unfolding;

pub use constants::analyse;
pub(crate) use equal_values::may_share;
pub(crate) use hypotheses::is_circular;
pub(crate) use kinds::kinds_that_run_code;
pub(crate) use remembered_calls::Promise;
pub(crate) use sealed_inputs::{traits_of_intersection, traits_of_union};
pub(crate) use singletons::known_type;
pub use structural_induction::induction_subjects;
