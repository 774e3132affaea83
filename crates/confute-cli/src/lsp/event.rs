//! What the server waits for.

use confute_driver::report::Report;
use lsp_server::Message;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub enum Event {
    Client(Message),
    Checked(Checked),
    Closed,
}

/// A report, which is final or else a first look.
pub struct Checked {
    pub report: Box<Report>,
    pub cancel: Arc<AtomicBool>,
}
