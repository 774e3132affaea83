//! Makes the command start quickly on GNU/Linux, where loading it takes longer than checking a
//! typical file.
//!
//! At a fixed address, the loader has no pointers to patch. With the C library linked in, it has
//! nothing to load. Cargo can ask for that only with a `--target`, as `crt-static` would also reach
//! the procedural macros.

use std::path::{Path, PathBuf};
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=CONFUTE_SHARED_LIBC");
    let cfg = |name: &str| variable(&format!("CARGO_CFG_TARGET_{name}")).unwrap_or_default();
    if cfg("OS") != "linux" || cfg("ENV") != "gnu" || cfg("FEATURE").contains("crt-static") {
        return;
    }
    println!("cargo::rustc-link-arg-bins=-no-pie");
    if let Some(folder) = static_libraries() {
        println!("cargo::rustc-link-arg-bins=-static");
        println!("cargo::rustc-link-arg-bins=-L{}", folder.display());
    }
}

/// A folder in which each shared library that `rustc` asks for is a linker script that names the
/// static ones.
fn static_libraries() -> Option<PathBuf> {
    let is_plain_build =
        variable("HOST") == variable("TARGET") && variable("RUSTC_LINKER").is_none();
    // Only before glibc 2.34 is there a separate libpthread, which is unreliable when linked
    // statically.
    if !is_plain_build
        || variable("CONFUTE_SHARED_LIBC").is_some()
        || library("libpthread.so").is_some()
    {
        return None;
    }
    let archives = ["libm.a", "libc.a", "libgcc.a", "libgcc_eh.a"].map(library);
    let archives: Vec<String> = archives
        .into_iter()
        .map(|path| Some(format!("\"{}\"", path?)))
        .collect::<Option<_>>()?;
    let folder = PathBuf::from(variable("OUT_DIR")?);
    for name in ["libm.so", "libc.so", "libgcc_s.so"] {
        std::fs::write(
            folder.join(name),
            format!("GROUP({})\n", archives.join(" ")),
        )
        .ok()?;
    }
    Some(folder)
}

/// Where the C compiler finds a library.
fn library(name: &str) -> Option<String> {
    let output = Command::new("cc")
        .arg(format!("-print-file-name={name}"))
        .output()
        .ok()?;
    Some(String::from_utf8(output.stdout).ok()?.trim().to_owned())
        .filter(|path| Path::new(path).is_absolute())
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok()
}
