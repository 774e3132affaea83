//! A progress bar that shows up only when a check takes long.

use crate::terminal::Stream;
use confute_driver::Counter;
use indicatif::{ProgressBar, ProgressStyle};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;

const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Progress {
    pub counter: Counter,
    bar: Mutex<Option<ProgressBar>>,
}

impl Progress {
    /// Runs `work`, which counts `things`. Without a terminal, no thread is started.
    pub fn during<T>(&self, things: &'static str, work: impl FnOnce() -> T) -> T {
        if !Stream::Err.is_screen() {
            return work();
        }
        std::thread::scope(|scope| {
            let (_working, finished) = mpsc::channel::<()>();
            scope.spawn(move || {
                let mut pause = DELAY;
                while finished.recv_timeout(pause) == Err(mpsc::RecvTimeoutError::Timeout) {
                    self.draw(things);
                    pause = TICK;
                }
                self.bar().take().inspect(ProgressBar::finish_and_clear);
            });
            work()
        })
    }

    /// Writes above the bar.
    pub fn write(&self, stream: Stream, text: &str) {
        match &*self.bar() {
            Some(bar) => bar.suspend(|| stream.write(text)),
            None => stream.write(text),
        }
    }

    fn bar(&self) -> MutexGuard<'_, Option<ProgressBar>> {
        self.bar.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn draw(&self, things: &'static str) {
        let mut bar = self.bar();
        let bar = bar.get_or_insert_with(|| {
            let style =
                ProgressStyle::with_template("checking [{bar:30}] {pos}/{len} {msg}, {elapsed}");
            let style = style
                .unwrap_or_else(|_| ProgressStyle::default_bar())
                .progress_chars("=> ");
            ProgressBar::no_length()
                .with_style(style)
                .with_message(things)
                .with_elapsed(DELAY)
        });
        bar.update(|state| {
            state.set_len(self.counter.total.load(Relaxed));
            state.set_pos(self.counter.done.load(Relaxed));
        });
    }
}
