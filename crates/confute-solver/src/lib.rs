//! Internal to Confute: terms, and deciding them.
