//! Tests of the `confute` binary, as a user meets it.

mod check;
mod client;
mod elm_projects;
mod elm_published;
mod elm_semantics;
mod errors;
mod files;
mod findings;
mod infer;
mod library;
mod limits;
mod lsp;
mod manual;
mod marks;
#[cfg(unix)]
mod processes;
mod proofs;
mod run;
mod sandbox;
#[cfg(unix)]
mod terminal;
mod termination;
