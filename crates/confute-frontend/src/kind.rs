//! The kinds of finding. Users name them in flags, comments and `confute.toml`, so the names are a
//! promise.

use confute_core::{Fault, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// A divisor is 0.
    DivisionByZero,
    /// A float that is NaN or infinite is rounded.
    NonFinite,
    /// An index, a length, a shift or an exponent is out of range.
    OutOfRange,
    /// A dictionary lacks a key.
    MissingKey,
    /// No case matches a value.
    Unmatched,
    /// `==` reaches values that it does not accept, such as functions.
    Incomparable,
    /// Unfinished code is reached.
    Todo,
    /// The program raises an error.
    Crash,
    /// An assertion is false.
    Assertion,
    /// A value is outside its annotation.
    Contract,
    /// A value breaks the invariant of its type.
    Invariant,
    /// A property is false.
    Property,
    /// A value is used as what it is not, or a type is ill-formed.
    TypeError,
    /// A call never returns.
    Endless,
    /// A recursion overflows the stack of the compiled program.
    DeepStack,
    /// A declaration is neither proved nor refuted.
    Unknown,
    /// A proof holds only because nothing meets its conditions.
    Vacuous,
    /// A package, a module or a folder cannot be found or read.
    Project,
    /// A closure reads a variable that a compiled loop assigns again.
    LoopClosure,
    /// A comment allows a finding that is not there.
    UnusedAllow,
    /// A file cannot be read, parsed or resolved.
    Invalid,
}

/// What looks like a mistake, though the file can be checked.
#[derive(Clone, Debug)]
pub struct Warning {
    pub kind: Kind,
    pub message: String,
    /// Absent if it is about the whole project.
    pub span: Option<Span>,
}

impl Kind {
    /// Those whose level a user can set.
    pub const ADJUSTABLE: &[Kind] = &[
        Kind::DivisionByZero,
        Kind::NonFinite,
        Kind::OutOfRange,
        Kind::MissingKey,
        Kind::Unmatched,
        Kind::Incomparable,
        Kind::Todo,
        Kind::Crash,
        Kind::Assertion,
        Kind::Contract,
        Kind::Invariant,
        Kind::Property,
        Kind::TypeError,
        Kind::Endless,
        Kind::DeepStack,
        Kind::Unknown,
        Kind::Vacuous,
        Kind::Project,
        Kind::LoopClosure,
        Kind::UnusedAllow,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Kind::DivisionByZero => "division-by-zero",
            Kind::NonFinite => "non-finite",
            Kind::OutOfRange => "out-of-range",
            Kind::MissingKey => "missing-key",
            Kind::Unmatched => "unmatched",
            Kind::Incomparable => "incomparable",
            Kind::Todo => "todo",
            Kind::Crash => "crash",
            Kind::Assertion => "assertion",
            Kind::Contract => "contract",
            Kind::Invariant => "invariant",
            Kind::Property => "property",
            Kind::TypeError => "type-error",
            Kind::Endless => "endless",
            Kind::DeepStack => "deep-stack",
            Kind::Unknown => "unknown",
            Kind::Vacuous => "vacuous",
            Kind::Project => "project",
            Kind::LoopClosure => "loop-closure",
            Kind::UnusedAllow => "unused-allow",
            Kind::Invalid => "invalid",
        }
    }

    pub fn of_fault(fault: &Fault) -> Kind {
        match fault {
            Fault::DivisionByZero => Kind::DivisionByZero,
            Fault::NegativeShift(_)
            | Fault::NegativeLength(_)
            | Fault::SubstringOutOfRange { .. }
            | Fault::IndexOutOfRange { .. } => Kind::OutOfRange,
            Fault::MissingKey { .. } => Kind::MissingKey,
            Fault::Unmatched(_) => Kind::Unmatched,
            Fault::Incomparable(..) => Kind::Incomparable,
            Fault::Error(_) => Kind::Crash,
            Fault::Endless(_) => Kind::Endless,
            Fault::DeepStack { .. } => Kind::DeepStack,
            Fault::AssertionFailed | Fault::NotSubtype(_) => Kind::Assertion,
            Fault::Mismatch(_) | Fault::NoDomain { .. } | Fault::Nondeterministic { .. } => {
                Kind::Contract
            }
            _ => Kind::TypeError,
        }
    }
}
