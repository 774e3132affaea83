//! Internal to Confute: parsing, lowering and printing of its own language.
