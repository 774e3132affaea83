//! What is known of a type from its form.

use super::Kinds;
use confute_core::Traits;

/// What can be said of a type without evaluating any of it.
#[derive(Clone, Copy, Default)]
pub struct Profile {
    pub traits: Traits,
    /// Those that a member may have.
    pub kinds: Kinds,
    /// Those of the values on which a test against it may run code.
    pub runs_on: Kinds,
    /// It is an arrow between types with no arrow in them, or an intersection of such.
    pub is_first_order: bool,
    /// It has an arrow with an arrow in its domain.
    pub takes_functions: bool,
    /// It has an arrow with an arrow in its codomain.
    pub gives_functions: bool,
    /// It is built from a complement.
    pub has_complement: bool,
    /// The newest variable or type variable that it mentions.
    pub newest: u32,
    /// It mentions a generated value, which means something only on its own path.
    pub holds_vars: bool,
    /// How many types it is built from, repeats included.
    pub size: u32,
}
