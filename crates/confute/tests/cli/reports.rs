//! How each kind of answer reads.
