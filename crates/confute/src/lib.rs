//! A type checker that answers with a proof or with an input that breaks your code.
