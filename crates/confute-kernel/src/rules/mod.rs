//! Each way in which a proof departs from running the program. A file has one rule, the condition
//! under which it holds, and a program that would be wrongly proved without that condition.
//! `docs/soundness.md` lists them.

mod coinduction;
mod constants;
mod hypotheses;
mod inclusion;
mod instances;
mod known_types;
mod lazy_inputs;
mod lemmas;
mod linear_facts;
mod merging;
mod ordered_instances;
mod remembered_calls;
mod sets;
mod structural_induction;
mod summaries;
mod summary_check;
mod unfolding;

pub use constants::analyse;
pub(crate) use hypotheses::is_circular;
pub(crate) use remembered_calls::Promise;
pub use structural_induction::induction_subjects;
