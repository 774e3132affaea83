//! A client that talks to the real `confute lsp` over its standard streams.

use lsp_server::Message;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::{BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

/// Only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub capabilities: Value,
    server: Child,
    incoming: mpsc::Receiver<Value>,
    /// Received, and not yet asked for.
    skipped: Vec<Value>,
    versions: HashMap<String, u64>,
    last_id: u64,
}

impl Client {
    pub fn start(flags: &[&str], capabilities: Value) -> Client {
        let mut command = Command::new(env!("CARGO_BIN_EXE_confute"));
        command
            .args(["lsp", "--solver=builtin"])
            .args(flags)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let (mut output, (sender, incoming)) = (
            BufReader::new(server.stdout.take().unwrap()),
            mpsc::channel(),
        );
        std::thread::spawn(move || {
            while let Ok(Some(message)) = Message::read(&mut output) {
                let _ = sender.send(json!(message));
            }
        });
        let mut client = Client {
            capabilities: Value::Null,
            server,
            incoming,
            skipped: Default::default(),
            versions: Default::default(),
            last_id: 0,
        };
        let mut answer = client.request("initialize", json!({ "capabilities": capabilities }));
        client.capabilities = answer["result"]["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn send(&mut self, body: &str) {
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.server
            .stdin
            .as_mut()
            .unwrap()
            .write_all(framed.as_bytes())
            .unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// Gives the id, without waiting for the response.
    pub fn ask(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.send(
            &json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params })
                .to_string(),
        );
        self.last_id
    }

    pub fn response(&mut self, id: u64) -> Value {
        self.wait(|message| message["id"] == id && message["method"].is_null())
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        self.response(id)
    }

    /// The result of a `textDocument/` request at a line and a column.
    pub fn query(&mut self, method: &str, uri: &str, (line, character): (u32, u32)) -> Value {
        let position = json!({ "line": line, "character": character });
        let range = json!({ "start": { "line": 0, "character": 0 }, "end": position });
        let params =
            json!({ "textDocument": { "uri": uri }, "position": position, "range": range });
        let mut response = self.request(&format!("textDocument/{method}"), params);
        assert!(response["error"].is_null(), "{response}");
        response["result"].take()
    }

    pub fn wait(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.skipped.iter().position(&is_wanted) {
                return self.skipped.remove(index);
            }
            self.skipped.push(
                self.incoming
                    .recv_timeout(PATIENCE)
                    .expect("the server answers"),
            );
        }
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        self.versions.insert(uri.to_owned(), 1);
        let document = json!({ "uri": uri, "languageId": "confute", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, uri: &str, text: &str) {
        self.edit(uri, json!({ "text": text }));
    }

    pub fn edit(&mut self, uri: &str, change: Value) {
        let version = self
            .versions
            .entry(uri.to_owned())
            .and_modify(|version| *version += 1)
            .or_default();
        let params = json!({ "textDocument": { "uri": uri, "version": *version }, "contentChanges": [change] });
        self.notify("textDocument/didChange", params);
    }

    /// The next diagnostics for the current version of a document.
    pub fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        let version = self.versions[uri];
        let message = self.wait(|message| {
            message["params"]["uri"] == uri && message["params"]["version"] == version
        });
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    pub fn stop(mut self) {
        assert!(self.request("shutdown", Value::Null)["error"].is_null());
        self.notify("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
