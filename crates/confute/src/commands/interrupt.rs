//! Ctrl-C and `kill`, for commands that must end their solver's process before they end.

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

#[derive(Default)]
pub struct Interrupt {
    /// Asks the work to end. A signal sets it, and so may anyone.
    pub stop: Arc<AtomicBool>,
    signal: Arc<AtomicUsize>,
}

impl Interrupt {
    /// From now on a signal only sets flags. A second one ends the process at once.
    pub fn listen(&self) {
        let insisting = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            // If a handler cannot be set, the signal still ends the process.
            let _ = flag::register_conditional_default(signal, insisting.clone())
                .and_then(|_| flag::register(signal, insisting.clone()))
                .and_then(|_| flag::register_usize(signal, self.signal.clone(), signal as usize))
                .and_then(|_| flag::register(signal, self.stop.clone()));
        }
    }

    /// From now on Ctrl-C only sets [`Interrupt::stop`].
    pub fn survive_ctrl_c(&self) {
        let _ = flag::register(SIGINT, self.stop.clone());
    }

    pub fn is_signalled(&self) -> bool {
        self.signal.load(Relaxed) != 0
    }

    /// If a signal came, ends the process as that signal would have.
    pub fn obey(&self) {
        if self.is_signalled() {
            let signal = self.signal.load(Relaxed) as i32;
            let _ = low_level::emulate_default_handler(signal);
            std::process::exit(128 + signal);
        }
    }
}
