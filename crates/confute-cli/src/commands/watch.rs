//! `confute check --watch`.
//!
//! It polls, as that also works on network drives and in containers, where file events do not
//! arrive.

use super::check::Check;
use crate::args::Format;
use crate::discover::Input;
use crate::exit::Exit;
use crate::terminal::Stream;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant, SystemTime};

const PAUSE: Duration = Duration::from_millis(100);
/// How far the time on a file may be behind that of the write. FAT counts in steps of two seconds.
const FILE_CLOCK_LAG: Duration = Duration::from_secs(2);
const CLEAR_SCREEN: &str = "\x1b[H\x1b[2J";

/// When each file was last written, and its size.
type Stamps = BTreeMap<PathBuf, Option<(SystemTime, u64)>>;

pub fn main(check: &Check) -> Result<Exit, String> {
    if check
        .inputs()
        .iter()
        .any(|input| matches!(input, Input::Stdin(_)))
    {
        return Err("`--watch` needs files or folders: standard input cannot change".to_owned());
    }
    let is_human = check.args.format == Format::Human;
    let mut watched = Vec::new();
    loop {
        let (inputs, started) = (check.inputs(), SystemTime::now());
        let mut stamps = stamps(
            inputs
                .iter()
                .map(Input::path)
                .chain(watched.iter().map(PathBuf::as_path)),
        );
        check.stop.store(false, Relaxed);
        if is_human && Stream::Out.is_screen() {
            Stream::Out.write(CLEAR_SCREEN);
        }
        let reports = std::thread::scope(|scope| {
            let (_checking, finished) = std::sync::mpsc::channel::<()>();
            let (inputs, stamps) = (&inputs, &stamps);
            scope.spawn(move || {
                let keep_on = |pause| {
                    finished.recv_timeout(pause) == Err(std::sync::mpsc::RecvTimeoutError::Timeout)
                };
                if await_change(check, inputs, stamps, keep_on) {
                    check.stop.store(true, Relaxed);
                }
            });
            check.run(inputs)
        });
        if reports.len() < inputs.len() {
            continue;
        }
        watched = reports
            .into_iter()
            .flat_map(|report| report.files_read)
            .collect();
        for path in &watched {
            // An import that was first seen in this round may have changed after it was read.
            let is_settled = |(time, _): &(SystemTime, u64)| *time < started - FILE_CLOCK_LAG;
            stamps
                .entry(path.clone())
                .or_insert_with(|| stamp(path).filter(is_settled));
        }
        if is_human {
            Stream::Out.write("Watching for changes. Ctrl-C stops.\n");
        }
        await_change(check, &inputs, &stamps, |pause| {
            std::thread::sleep(pause);
            !Stream::out_is_closed()
        });
        if Stream::out_is_closed() {
            return Ok(Exit::Success);
        }
    }
}

/// Looks after each `pause`, for as long as that answers true. Tells whether anything changed.
fn await_change(
    check: &Check,
    inputs: &[Input],
    stamps: &Stamps,
    pause: impl Fn(Duration) -> bool,
) -> bool {
    let mut rest = PAUSE;
    while pause(rest) {
        let started = Instant::now();
        if stamps.iter().any(|(path, old)| stamp(path) != *old) || check.inputs() != inputs {
            return true;
        }
        // A large tree is looked at less often, so that watching takes a twentieth of a core at
        // most.
        rest = PAUSE.max(started.elapsed() * 20);
    }
    false
}

fn stamps<'a>(paths: impl Iterator<Item = &'a Path>) -> Stamps {
    paths.map(|path| (path.to_owned(), stamp(path))).collect()
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
