//! Internal to Confute: the reference interpreter.
