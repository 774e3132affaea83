//! Turns Rust expressions into natives.

use confute_core::{IBig, Scalar, ScalarKind};

/// The Rust form of an operand or a result.
pub trait Value: Sized {
    const KIND: ScalarKind;
    fn read(scalar: &Scalar) -> Option<Self>;
    fn write(self) -> Scalar;
}

macro_rules! value {
    ($rust:ty, $kind:ident, $read:expr) => {
        impl Value for $rust {
            const KIND: ScalarKind = ScalarKind::$kind;

            fn read(scalar: &Scalar) -> Option<Self> {
                if let Scalar::$kind(value) = scalar {
                    Some($read(value))
                } else {
                    None
                }
            }

            fn write(self) -> Scalar {
                Scalar::$kind(self.into())
            }
        }
    };
}

value!(bool, Bool, bool::clone);
value!(f64, Float, f64::clone);
value!(IBig, Int, IBig::clone);
value!(String, String, |text: &str| text.to_owned());

/// Each row is `InProofs "name" (parameters) -> result = body;`. A body gives up with `?`.
macro_rules! natives {
    ($($in_proofs:ident $name:literal ($($param:ident: $ty:ty),*) -> $result:ty = $body:expr;)*) => {
        [$(confute_core::Native {
            name: $name,
            params: &[$(<$ty as super::define::Value>::KIND),*],
            result: <$result as super::define::Value>::KIND,
            in_proofs: confute_core::InProofs::$in_proofs,
            apply: |operands| {
                let mut operands = operands.iter();
                $(let $param = <$ty as super::define::Value>::read(operands.next()?)?;)*
                Some(<$result as super::define::Value>::write($body))
            },
        }),*]
    };
}

pub(super) use natives;
