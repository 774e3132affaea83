//! The language server. One thread owns all state and answers requests; others check and infer, and
//! an edit cancels them.

mod document;
mod event;
mod inferrer;
mod protocol;
mod queries;
mod worker;

use crate::terminal::Stream;
use confute_driver::{Checker, guard};
use confute_frontend::source::{Files, identity};
use document::Document;
use event::{Checked, Event};
use inferrer::Inferrer;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use protocol::send;
use queries::Answer;
use serde_json::{Value, json};
use std::collections::{BTreeMap, VecDeque};
use std::io::{self, ErrorKind};
use std::sync::mpsc;
use worker::Worker;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Server {
    phase: Phase,
    /// By URI.
    documents: BTreeMap<String, Document>,
    /// The documents whose verdicts are out of date, most urgent first.
    stale: VecDeque<String>,
    /// Requests for verdicts that are not ready.
    waiting: Vec<Request>,
    /// The request that makes the client ask for verdicts again, if it has one.
    refresh: Option<&'static str>,
    has_warned: bool,
    requests_sent: i32,
    worker: Worker,
    inferrer: Inferrer,
}

/// Serves until the client leaves. Tells whether it shut the server down first.
pub fn serve(checker: Checker) -> bool {
    let (sender, events) = mpsc::channel();
    let (inferrer, worker) = (
        Inferrer::new(checker.clone()),
        Worker::new(checker, sender.clone()),
    );
    std::thread::spawn(move || {
        loop {
            match Message::read(&mut io::stdin().lock()) {
                Ok(Some(message)) => drop(sender.send(Event::Client(message))),
                Err(error) if error.kind() == ErrorKind::InvalidData => {
                    Stream::Err.write("warning: skipped a message that is not valid JSON-RPC\n");
                }
                Ok(None) | Err(_) => break drop(sender.send(Event::Closed)),
            }
        }
    });
    let phase = Phase::Starting;
    let mut server = Server {
        phase,
        documents: BTreeMap::new(),
        stale: VecDeque::new(),
        waiting: Vec::new(),
        refresh: None,
        has_warned: false,
        requests_sent: 0,
        worker,
        inferrer,
    };
    // A check starts only when no event is waiting, so a burst of keystrokes costs one.
    while let Ok(event) = events.try_recv().or_else(|_| {
        server.start_check();
        events.recv()
    }) {
        match event {
            Event::Client(Message::Notification(notification)) if notification.method == "exit" => {
                break;
            }
            Event::Closed => break,
            Event::Client(Message::Notification(Notification { method, params })) => {
                server.notified(&method, &params)
            }
            Event::Client(Message::Request(request)) => server.answer(request),
            Event::Client(Message::Response(_)) => {}
            Event::Checked(checked) => server.checked(checked),
        }
    }
    server.phase == Phase::ShutDown
}

fn notify(method: &str, params: Value) {
    send(Notification {
        method: method.to_owned(),
        params,
    });
}

fn uri_of(params: &Value) -> &str {
    params["textDocument"]["uri"].as_str().unwrap_or_default()
}

impl Server {
    fn files(&self) -> Files {
        Files::with_unsaved(
            self.documents
                .values()
                .map(|document| document.source.clone()),
        )
    }

    fn answer(&mut self, request: Request) {
        let refuse = |code: ErrorCode, message: &str| Err((code, message.to_owned()));
        let answer = match (self.phase, request.method.as_str()) {
            (Phase::Starting, "initialize") => Ok(self.initialize(&request.params["capabilities"])),
            (Phase::Starting, _) => refuse(
                ErrorCode::ServerNotInitialized,
                "`initialize` must come first",
            ),
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
            (Phase::Running, "shutdown") => {
                std::mem::take(&mut self.documents)
                    .into_keys()
                    .for_each(|uri| self.forget(&uri));
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, method) => {
                let files = self.files();
                match (
                    queries::find(method),
                    self.documents.get(uri_of(&request.params)),
                ) {
                    (None, _) => refuse(ErrorCode::MethodNotFound, "this request is not supported"),
                    (Some(_), None) => Ok(Value::Null),
                    (Some(query), Some(document))
                        if query.needs_verdicts && !self.is_ready(document) =>
                    {
                        return self.waiting.push(request);
                    }
                    (Some(query), Some(document)) => {
                        match guard::catch(|| (query.answer)(document, &files, &request.params)) {
                            Ok(Answer::Ready(value)) => Ok(value),
                            Ok(Answer::Inferred(question)) => {
                                return self.inferrer.ask(
                                    request.id,
                                    document.source.clone(),
                                    files,
                                    question,
                                );
                            }
                            Err(message) => Err((ErrorCode::InternalError, message)),
                        }
                    }
                }
            }
        };
        send(match answer {
            Ok(result) => Response::new_ok(request.id, result),
            Err((code, message)) => Response::new_err(request.id, code as i32, message),
        });
    }

    /// A client that cannot be told to ask again gets only final verdicts.
    fn is_ready(&self, document: &Document) -> bool {
        document
            .report
            .as_ref()
            .is_some_and(|report| self.refresh.is_some() || worker::is_final(report))
    }

    fn initialize(&mut self, client: &Value) -> Value {
        // Verdicts are shown one way only: as code lenses, or as inlay hints in an editor that has
        // just those.
        let as_hints = client["textDocument"]["codeLens"].is_null()
            && !client["textDocument"]["inlayHint"].is_null();
        let (feature, refresh) = match as_hints {
            true => ("inlayHint", "workspace/inlayHint/refresh"),
            false => ("codeLens", "workspace/codeLens/refresh"),
        };
        self.refresh = (client["workspace"][feature]["refreshSupport"] == true).then_some(refresh);
        self.phase = Phase::Running;
        json!({
            "serverInfo": { "name": "confute", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "textDocumentSync": { "openClose": true, "change": 1, "save": true },
                "hoverProvider": true,
                "codeActionProvider": { "codeActionKinds": [queries::ACTION_KIND] },
                "definitionProvider": true,
                "documentSymbolProvider": true,
                (format!("{feature}Provider")): { "resolveProvider": false },
            },
        })
    }

    fn notified(&mut self, method: &str, params: &Value) {
        let (uri, about) = (uri_of(params), &params["textDocument"]);
        match method {
            _ if self.phase != Phase::Running => {}
            "textDocument/didOpen" => {
                self.documents
                    .insert(uri.to_owned(), Document::open(uri, about));
                self.changed(uri);
            }
            "textDocument/didChange" => {
                if let Some(document) = self.documents.get_mut(uri) {
                    document.edit(&about["version"], &params["contentChanges"]);
                    self.changed(uri);
                }
            }
            "textDocument/didClose" => {
                self.changed(uri);
                self.documents.remove(uri);
                self.forget(uri);
                notify(
                    "textDocument/publishDiagnostics",
                    json!({ "uri": uri, "diagnostics": [] }),
                );
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                // Any file on disk may be new, so each document with imports is loaded again.
                let importers = self
                    .documents
                    .iter()
                    .filter(|(_, document)| !document.imports.is_empty());
                importers
                    .map(|(uri, _)| uri.clone())
                    .collect::<Vec<_>>()
                    .iter()
                    .for_each(|uri| self.invalidate(uri));
            }
            "$/cancelRequest" => {
                self.inferrer.cancel(|id| json!(id) == params["id"]);
                for request in self
                    .waiting
                    .extract_if(.., |request| json!(request.id) == params["id"])
                {
                    send(Response::new_err(
                        request.id,
                        ErrorCode::RequestCanceled as i32,
                        "cancelled".to_owned(),
                    ));
                }
            }
            _ => {}
        }
    }

    /// The document goes first, then those that import it.
    fn changed(&mut self, uri: &str) {
        let Some(path) = self
            .documents
            .get(uri)
            .map(|document| identity(&document.source.path))
        else {
            return;
        };
        self.inferrer.cancel(|_| true);
        // The imports of a document that is being checked are not known yet.
        let is_affected =
            |document: &Document| document.report.is_none() || document.imports.contains(&path);
        let importers = self
            .documents
            .iter()
            .filter(|(_, document)| is_affected(document));
        let importers: Vec<String> = importers.map(|(uri, _)| uri.clone()).collect();
        importers
            .iter()
            .map(String::as_str)
            .chain([uri])
            .for_each(|uri| self.invalidate(uri));
    }

    fn invalidate(&mut self, uri: &str) {
        self.documents
            .get_mut(uri)
            .into_iter()
            .for_each(Document::invalidate);
        self.stale.extend(
            self.worker
                .cancel()
                .filter(|interrupted| interrupted != uri),
        );
        self.stale.retain(|other| other != uri);
        self.stale.push_front(uri.to_owned());
    }

    /// After the document was closed.
    fn forget(&mut self, uri: &str) {
        self.stale.extend(self.worker.cancel());
        self.stale.retain(|other| other != uri);
        self.worker.forget(uri);
        self.answer_waiting();
    }

    fn answer_waiting(&mut self) {
        std::mem::take(&mut self.waiting)
            .into_iter()
            .for_each(|request| self.answer(request));
    }

    fn start_check(&mut self) {
        while self.worker.is_idle()
            && let Some(uri) = self.stale.pop_front()
        {
            if let Some(document) = self.documents.get(&uri) {
                self.worker
                    .start(uri, document.source.clone(), self.files());
            }
        }
    }

    fn checked(&mut self, checked: Checked) {
        let Some((uri, report)) = self.worker.accept(checked) else {
            return;
        };
        let Some(document) = self.documents.get_mut(&uri) else {
            return;
        };
        if let Some(trouble) = report.solver_trouble.as_ref().filter(|_| !self.has_warned) {
            notify(
                "window/showMessage",
                json!({ "type": 2, "message": trouble }),
            );
            self.has_warned = true;
        }
        let diagnostics = protocol::diagnostics(&report, &uri);
        let params = json!({ "uri": uri, "version": document.version, "diagnostics": diagnostics });
        document.set_report(report);
        notify("textDocument/publishDiagnostics", params);
        self.answer_waiting();
        if let Some(method) = self.refresh {
            self.requests_sent = self.requests_sent.wrapping_add(1);
            send(Request {
                id: self.requests_sent.into(),
                method: method.to_owned(),
                params: Value::Null,
            });
        }
    }
}
