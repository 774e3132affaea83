//! Checks the files that are named on the command line, and prints a line for each declaration.
//!
//! `cargo run --example summary -- examples/sort_bug.cft`

use confute::Checker;

fn main() {
    let checker = Checker::new().jobs(2);
    for path in std::env::args_os().skip(1) {
        let report = checker.check_file(path);
        for error in &report.errors {
            println!("{}:{}: {}", error.path, error.line, error.message);
        }
        for declaration in &report.declarations {
            match declaration
                .counterexample
                .as_ref()
                .and_then(|counterexample| counterexample.call.as_ref())
            {
                Some(call) => println!("{} fails on {call}", declaration.name),
                None => println!("{} is {}", declaration.name, declaration.status),
            }
        }
    }
}
