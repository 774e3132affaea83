//! The thread that answers the requests which need inference, so that the server never waits for
//! it.

use super::protocol::send;
use confute_core::Span;
use confute_driver::{Checker, THREAD_STACK};
use confute_driver::{guard, infer, languages};
use confute_frontend::signature::Signature;
use confute_frontend::source::{Files, Source};
use lsp_server::{ErrorCode, RequestId, Response};
use serde_json::Value;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Weak, mpsc};

pub struct Question {
    /// The place of the declaration's name.
    pub name: Span,
    pub answer: Box<dyn FnOnce(Option<Signature>) -> Value + Send>,
}

struct Order {
    id: RequestId,
    source: Arc<Source>,
    files: Files,
    question: Question,
    cancel: Arc<AtomicBool>,
}

pub struct Inferrer {
    orders: mpsc::Sender<Order>,
    /// The flag that cancels each request. It is gone once that is answered.
    open: Vec<(RequestId, Weak<AtomicBool>)>,
}

impl Inferrer {
    pub fn new(checker: Checker) -> Inferrer {
        let (orders, received) = mpsc::channel();
        let work = move || {
            received
                .into_iter()
                .for_each(|order| send(answer(&checker, order)))
        };
        std::thread::Builder::new()
            .stack_size(THREAD_STACK)
            .spawn(work)
            .expect("a thread can be started");
        Inferrer {
            orders,
            open: Vec::new(),
        }
    }

    pub fn ask(&mut self, id: RequestId, source: Arc<Source>, files: Files, question: Question) {
        let cancel = Arc::new(AtomicBool::new(false));
        self.open.retain(|open| open.1.strong_count() > 0);
        self.open.push((id.clone(), Arc::downgrade(&cancel)));
        let _ = self.orders.send(Order {
            id,
            source,
            files,
            question,
            cancel,
        });
    }

    pub fn cancel(&mut self, is_meant: impl Fn(&RequestId) -> bool) {
        let flags = self
            .open
            .extract_if(.., |open| is_meant(&open.0))
            .filter_map(|open| open.1.upgrade());
        flags.for_each(|cancel| cancel.store(true, Relaxed));
    }
}

fn answer(
    checker: &Checker,
    Order {
        id,
        source,
        files,
        question,
        cancel,
    }: Order,
) -> Response {
    let infer = || {
        infer::signature(
            checker,
            &*languages::load(source, &files),
            question.name,
            &cancel,
        )
    };
    match guard::catch(|| (!cancel.load(Relaxed)).then(infer).flatten()) {
        _ if cancel.load(Relaxed) => Response::new_err(
            id,
            ErrorCode::ContentModified as i32,
            "cancelled".to_owned(),
        ),
        Ok(signature) => Response::new_ok(id, (question.answer)(signature)),
        Err(message) => Response::new_err(id, ErrorCode::InternalError as i32, message),
    }
}
