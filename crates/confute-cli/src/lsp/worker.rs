//! The thread that checks documents. It keeps each one's verdicts, so an edit costs only what it
//! can affect.

use super::event::{Checked, Event};
use confute_driver::languages;
use confute_driver::memo::Memo;
use confute_driver::report::{Declaration, Report};
use confute_driver::{Checker, Context, THREAD_STACK};
use confute_frontend::source::{Files, Source};
use confute_search::DEFAULT_WORK;
use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};

/// The work of each look before the full check, so that a hard declaration does not hold back the
/// news about the others.
const PREVIEWS: [u64; 2] = [DEFAULT_WORK / 500, DEFAULT_WORK / 25];

enum Order {
    Check {
        uri: String,
        source: Arc<Source>,
        files: Files,
        cancel: Arc<AtomicBool>,
    },
    Forget(String),
}

pub struct Worker {
    orders: mpsc::Sender<Order>,
    /// The URI that is being checked, and the flag that cancels that.
    current: Option<(String, Arc<AtomicBool>)>,
}

pub fn is_final(report: &Report) -> bool {
    !report.declarations.iter().any(Declaration::is_unfinished)
}

impl Worker {
    pub fn new(checker: Checker, events: mpsc::Sender<Event>) -> Worker {
        let (orders, received) = mpsc::channel();
        let thread = std::thread::Builder::new().stack_size(THREAD_STACK);
        thread
            .spawn(move || work(&checker, &received, &events))
            .expect("a thread can be started");
        Worker {
            orders,
            current: None,
        }
    }

    pub fn is_idle(&self) -> bool {
        self.current.is_none()
    }

    pub fn start(&mut self, uri: String, source: Arc<Source>, files: Files) {
        let cancel = Arc::new(AtomicBool::new(false));
        self.current = Some((uri.clone(), cancel.clone()));
        let _ = self.orders.send(Order::Check {
            uri,
            source,
            files,
            cancel,
        });
    }

    /// Tells which URI was being checked.
    pub fn cancel(&mut self) -> Option<String> {
        let (uri, cancel) = self.current.take()?;
        cancel.store(true, Relaxed);
        Some(uri)
    }

    pub fn forget(&self, uri: &str) {
        let _ = self.orders.send(Order::Forget(uri.to_owned()));
    }

    /// The URI and the report, unless that check was cancelled.
    pub fn accept(&mut self, Checked { report, cancel }: Checked) -> Option<(String, Report)> {
        let uri = self
            .current
            .as_ref()
            .filter(|current| Arc::ptr_eq(&current.1, &cancel))?
            .0
            .clone();
        self.current.take_if(|_| is_final(&report));
        Some((uri, *report))
    }
}

fn work(checker: &Checker, orders: &mpsc::Receiver<Order>, events: &mpsc::Sender<Event>) {
    let mut memos: HashMap<String, Memo> = HashMap::new();
    for order in orders {
        let (uri, source, files, cancel) = match order {
            Order::Check {
                uri,
                source,
                files,
                cancel,
            } => (uri, source, files, cancel),
            Order::Forget(uri) => {
                memos.remove(&uri);
                continue;
            }
        };
        let memo = memos.entry(uri).or_default();
        for preview in PREVIEWS.map(Some).into_iter().chain([None]) {
            if cancel.load(Relaxed) {
                break;
            }
            let report = Report::guarded(&source, || {
                let context = Context {
                    cancel: Some(&cancel),
                    progress: None,
                    memo: Some(memo),
                };
                Checker {
                    preview,
                    ..checker.clone()
                }
                .check_unit(&mut *languages::load(source.clone(), &files), context)
            });
            let is_final = is_final(&report);
            let _ = events.send(Event::Checked(Checked {
                report: Box::new(report),
                cancel: cancel.clone(),
            }));
            if is_final {
                break;
            }
        }
    }
}
