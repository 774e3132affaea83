//! The text of a source file, and places in it.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// The decoded text of a file, with the path by which reports name it.
#[derive(Debug)]
pub struct Source {
    pub path: PathBuf,
    pub text: Arc<str>,
    line_starts: OnceLock<Vec<usize>>,
    /// The characters before each block, so that columns in a very long line are not counted from
    /// its start.
    block_starts: OnceLock<Vec<usize>>,
}

const BLOCK: usize = 1024;

fn characters(bytes: &[u8]) -> usize {
    bytes
        .iter()
        .filter(|byte| !(0x80..0xC0).contains(*byte))
        .count()
}

impl Source {
    pub fn new(path: impl Into<PathBuf>, text: impl Into<Arc<str>>) -> Arc<Source> {
        Arc::new(Source {
            path: path.into(),
            text: text.into(),
            line_starts: OnceLock::new(),
            block_starts: OnceLock::new(),
        })
    }

    fn line_starts(&self) -> &[usize] {
        let after_newlines = || self.text.match_indices('\n').map(|(at, _)| at + 1);
        self.line_starts
            .get_or_init(|| std::iter::once(0).chain(after_newlines()).collect())
    }

    /// The line that holds `offset`, counted from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|start| *start <= offset) - 1
    }

    /// The bytes of a line, with its line break. Past the last line, the end of the text.
    pub fn line(&self, line: usize) -> Range<usize> {
        let start_of = |line: usize| {
            self.line_starts()
                .get(line)
                .copied()
                .unwrap_or(self.text.len())
        };
        start_of(line)..start_of(line.saturating_add(1))
    }

    /// The line that holds `offset`, counted from 0, and its text up to there.
    pub fn line_before(&self, offset: usize) -> (usize, &str) {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_of(offset);
        (line, &self.text[self.line(line).start..offset])
    }

    /// The line and the column in characters, both counted from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let (line, before) = self.line_before(offset);
        if before.len() < BLOCK {
            return (line + 1, before.chars().count() + 1);
        }
        let start = self.line(line).start;
        (
            line + 1,
            self.characters_before(start + before.len()) - self.characters_before(start) + 1,
        )
    }

    fn characters_before(&self, offset: usize) -> usize {
        let bytes = self.text.as_bytes();
        let starts = self.block_starts.get_or_init(|| {
            let ends = bytes.chunks(BLOCK).scan(0, |total, block| {
                *total += characters(block);
                Some(*total)
            });
            std::iter::once(0).chain(ends).collect()
        });
        starts[offset / BLOCK] + characters(&bytes[offset / BLOCK * BLOCK..offset])
    }
}

/// A range of a source file.
#[derive(Clone, Debug)]
pub struct Place {
    pub source: Arc<Source>,
    /// Lies in the text, on character boundaries.
    pub range: Range<usize>,
}

impl Place {
    pub fn new(source: &Arc<Source>, range: Range<usize>) -> Place {
        let start = source.text.floor_char_boundary(range.start);
        Place {
            source: source.clone(),
            range: start..source.text.ceil_char_boundary(range.end).max(start),
        }
    }

    pub fn path(&self) -> &Path {
        &self.source.path
    }

    pub fn text(&self) -> &str {
        &self.source.text[self.range.clone()]
    }

    pub fn start(&self) -> (usize, usize) {
        self.source.position(self.range.start)
    }

    pub fn end(&self) -> (usize, usize) {
        self.source.position(self.range.end)
    }

    pub fn is_in(&self, source: &Arc<Source>) -> bool {
        Arc::ptr_eq(&self.source, source)
    }

    pub fn contains(&self, other: &Place) -> bool {
        self.is_in(&other.source)
            && self.range.start <= other.range.start
            && other.range.end <= self.range.end
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_in_lines_of_any_length() {
        let source = Source::new("", format!("é\n{}", "aé€".repeat(BLOCK)));
        let offsets = source
            .text
            .char_indices()
            .skip(2)
            .map(|(offset, _)| offset)
            .chain([source.text.len()]);
        assert!(
            offsets
                .zip(1..)
                .all(|(offset, column)| source.position(offset) == (2, column))
        );
    }
}
