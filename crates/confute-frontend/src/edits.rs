//! Changes to source text, and where they move its places.

use confute_core::{FileId, Span};

/// Replaces the text at `span`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// Edits that do not overlap, in the order of the text.
#[derive(Clone, Debug, Default)]
pub struct Edits(Vec<Edit>);

impl Edits {
    #[must_use]
    pub fn with(&self, more: impl IntoIterator<Item = Edit>) -> Edits {
        let mut all: Vec<Edit> = self.0.iter().cloned().chain(more).collect();
        all.sort_by_key(|edit| edit.span);
        Edits(all)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Edit> {
        self.0.iter()
    }

    pub fn in_file(&self, file: FileId) -> impl Iterator<Item = &Edit> {
        self.0.iter().filter(move |edit| edit.span.file == file)
    }

    /// The part `span` of a file's whole `text`, with the edits inside it.
    pub fn apply(&self, span: Span, text: &str) -> String {
        let (mut edited, mut done) = (String::new(), span.start as usize);
        for edit in self
            .in_file(span.file)
            .filter(|edit| contains(span, edit.span))
        {
            edited.extend([&text[done..edit.span.start as usize], &edit.text]);
            done = edit.span.end as usize;
        }
        edited + &text[done..span.end as usize]
    }

    /// Where a place that no edit touches, or that of an edit, is afterwards.
    pub fn forward(&self, span: Span) -> Span {
        let shift = |edit: &Edit| edit.text.len() as i64 - edit.span.range().len() as i64;
        let before = self
            .in_file(span.file)
            .filter(|edit| edit.span.end <= span.start && edit.span != span);
        let start = (i64::from(span.start) + before.map(shift).sum::<i64>()) as u32;
        let length = self
            .0
            .iter()
            .find(|edit| edit.span == span)
            .map_or(span.range().len(), |edit| edit.text.len());
        Span {
            start,
            end: start + length as u32,
            ..span
        }
    }

    /// Where a place was before. One in new text widens to all that the text replaced.
    pub fn backward(&self, span: Span) -> Span {
        let (mut found, mut start, mut done) = (span, 0, 0);
        for edit in self.in_file(span.file) {
            start += edit.span.start - done;
            let end = start + edit.text.len() as u32;
            if span.start >= start {
                found.start = if span.start < end {
                    edit.span.start
                } else {
                    edit.span.end + (span.start - end)
                };
            }
            if span.end > start {
                found.end = edit.span.end + span.end.saturating_sub(end);
            }
            start = end;
            done = edit.span.end;
        }
        found
    }
}

pub fn contains(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}

#[cfg(test)]
mod tests {
    use super::*;

    fn span(start: u32, end: u32) -> Span {
        Span {
            file: FileId(0),
            start,
            end,
        }
    }

    #[test]
    fn places_move_with_the_text() {
        let edit = |start, end, text: &str| Edit {
            span: span(start, end),
            text: text.to_owned(),
        };
        let edits =
            Edits::default().with([edit(6, 7, "x > 0"), edit(0, 0, "# "), edit(2, 3, "true")]);
        assert_eq!(edits.apply(span(0, 9), "a ? b ? c"), "# a true b x > 0 c");
        for (old, new) in [
            (span(0, 1), span(2, 3)),
            (span(2, 3), span(4, 8)),
            (span(8, 9), span(17, 18)),
        ] {
            assert_eq!((edits.forward(old), edits.backward(new)), (new, old));
        }
        assert_eq!(edits.backward(span(13, 14)), span(6, 7));
        assert_eq!(edits.backward(span(9, 12)), span(4, 7));
    }
}
