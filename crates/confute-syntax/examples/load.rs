//! Loads files, prints their errors, and measures the time.
//!
//! `cargo run --release -p confute-syntax --example load FILE...`

use confute_core::FileId;
use confute_syntax::{Dialect, NoImports, Source, Unit};
use std::path::PathBuf;
use std::time::{Duration, Instant};

fn main() -> std::io::Result<()> {
    let mut times = Vec::new();
    for path in std::env::args_os().skip(1).map(PathBuf::from) {
        let dialect = path
            .extension()
            .and_then(|it| Dialect::from_extension(it.to_str()?))
            .unwrap_or_default();
        let source = Source {
            file: FileId(0),
            dialect,
            text: std::fs::read_to_string(&path)?.into(),
        };
        let start = Instant::now();
        let unit = Unit::load(&source, &mut NoImports);
        times.push(start.elapsed());
        for error in &unit.diagnostics {
            let line = 1 + source.text[..error.span.start as usize]
                .matches('\n')
                .count();
            println!("{}:{line}: {}", path.display(), error.message);
        }
    }
    times.sort_unstable();
    if let Some(median) = times.get(times.len() / 2) {
        println!(
            "{} files: median {median:?}, total {:?}",
            times.len(),
            times.iter().sum::<Duration>()
        );
    }
    Ok(())
}
