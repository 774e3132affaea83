//! Turns a bug in Confute into a message, so that it costs one answer and not all of them.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};

thread_local! {
    static PANICKED_AT: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Stops panics from printing, as whoever catches one reports it. `RUST_BACKTRACE` keeps them loud.
pub fn quiet_panics() {
    if std::env::var_os("RUST_BACKTRACE").is_none_or(|value| value == "0") {
        panic::set_hook(Box::new(|panic| {
            PANICKED_AT.set(
                panic
                    .location()
                    .map(|place| format!(" at {place}"))
                    .unwrap_or_default(),
            );
        }));
    }
}

pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(payload.downcast_ref::<&str>().copied());
        format!(
            "internal error in Confute{}: {}",
            PANICKED_AT.take(),
            text.unwrap_or("no details")
        )
    })
}
