//! Runs trials with the machine's own Elm compiler and Node.

use crate::modules::Module;
use crate::outcome::Outcome;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

/// These hide the functions of `Basics`. They crash where an `Int` would not be an integer, which is
/// a failure to Confute, and log one so large that arithmetic on it might round.
const CHECKS: &str = r#"
checked : Int -> Int
checked n =
    if isNaN (toFloat n) || isInfinite (toFloat n) then
        Debug.todo "not an integer"
    else if abs n > 2 ^ 45 then
        Debug.log "huge" n
    else
        n

round x = checked (Basics.round x)
floor x = checked (Basics.floor x)
ceiling x = checked (Basics.ceiling x)
remainderBy d n = checked (Basics.remainderBy d n)
"#;

/// Prints a JSON array: a string for each value, `false` for a crash, and `null` if undecided.
const RUNNER: &str = r#"
const vm = require("vm");
let isHuge = false;
const context = vm.createContext({ console: { warn() {}, log() { isHuge = true; } } });
const code = require("fs").readFileSync("elm.js", "utf8");
const leak = "scope.trials = _List_toArray($author$project$Main$trials);";
vm.runInContext(code.replace("_Platform_export({", (call) => leak + call), context);
console.log(JSON.stringify(context.trials.map((_, index) => {
  isHuge = false;
  try {
    const value = vm.runInContext(`trials[${index}]()`, context, { timeout: 1000 });
    return isHuge || /[\ud800-\udfff]/.test(value) ? null : value;
  } catch (error) {
    const isLimit = error.name === "RangeError" || error.code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    return isHuge || isLimit ? null : false;
  }
})));
"#;

pub struct Compiler {
    project: TempDir,
}

impl Compiler {
    pub fn find() -> Option<Compiler> {
        let version = |program| Command::new(program).arg("--version").output().ok();
        version("node")?;
        let elm = String::from_utf8(version("elm")?.stdout).ok()?;
        let home = match std::env::var_os("ELM_HOME") {
            Some(home) => PathBuf::from(home),
            None => std::env::home_dir()?.join(".elm"),
        };
        let packages = home.join(elm.trim()).join("packages");
        let nothing = json!({ "direct": {}, "indirect": {} });
        let manifest = json!({
            "type": "application",
            "source-directories": ["."],
            "elm-version": elm.trim(),
            "dependencies": {
                "direct": { "elm/core": newest(&packages.join("elm/core"))? },
                "indirect": { "elm/json": newest(&packages.join("elm/json"))? },
            },
            "test-dependencies": nothing,
        });
        let project = TempDir::new().unwrap();
        std::fs::write(project.path().join("elm.json"), manifest.to_string()).unwrap();
        Some(Compiler { project })
    }

    /// The outcome of each call of each module, in order.
    pub fn run(&self, runs: &[(&Module, Vec<String>)]) -> Vec<Outcome> {
        let folder = self.project.path();
        let (mut imports, mut lists) = (String::new(), Vec::new());
        for (module, calls) in runs {
            let thunks: Vec<String> = calls.iter().map(|it| format!("\\_ -> {it}")).collect();
            let text = format!(
                "{}{CHECKS}\ntrials = [ {} ]\n",
                module.plain(),
                thunks.join(", ")
            );
            std::fs::write(folder.join(format!("{}.elm", module.name)), text).unwrap();
            imports += &format!("import {}\n", module.name);
            lists.push(format!("{}.trials", module.name));
        }
        let main = format!(
            "module Main exposing (main)\n{imports}\
             trials : List (() -> String)\ntrials = List.concat [ {} ]\n\
             main : Program () (List (() -> String)) ()\n\
             main = Platform.worker {{ init = \\_ -> ( trials, Cmd.none ), \
             update = \\_ m -> ( m, Cmd.none ), subscriptions = \\_ -> Sub.none }}\n",
            lists.join(", ")
        );
        std::fs::write(folder.join("Main.elm"), main).unwrap();
        output(folder, "elm", &["make", "Main.elm", "--output=elm.js"]);
        let values: Vec<Value> =
            serde_json::from_slice(&output(folder, "node", &["-e", RUNNER])).unwrap();
        let outcome = |value| match value {
            Value::String(text) => Outcome::Value(text),
            Value::Null => Outcome::Undecided,
            _ => Outcome::Crash,
        };
        values.into_iter().map(outcome).collect()
    }
}

fn newest(package: &Path) -> Option<String> {
    let versions = std::fs::read_dir(package).ok()?.flatten();
    versions
        .filter_map(|it| it.file_name().into_string().ok())
        .max()
}

fn output(folder: &Path, program: &str, arguments: &[&str]) -> Vec<u8> {
    let mut command = Command::new(program);
    let done = command
        .args(arguments)
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(
        done.status.success(),
        "{}",
        String::from_utf8_lossy(&done.stderr)
    );
    done.stdout
}
