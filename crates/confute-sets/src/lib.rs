//! Internal to Confute: set-theoretic types.
