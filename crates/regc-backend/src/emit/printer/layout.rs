//! Line breaks and indentation.
//!
//! # Problem
//!
//! A call, a list or a block reads best on one line if it fits, and otherwise with one part on each
//! line. Whether it fits depends on where it starts, which the code that builds it cannot know.
//!
//! # Idea
//!
//! The printer writes text, and marks the places where a line *may* break. A [`group`] is first
//! written flat, with a space or nothing at each such place. If that passes the right margin, or
//! meets a place where a line *must* break, the text is taken back and the group is written again,
//! broken at all of its own places. The groups inside it then get the same chance. This is the rule
//! of Wadler's "A prettier printer", without building a document first.
//!
//! # Example
//!
//! With a margin of 16, the group `f(` `first,` `g(a, b)` `)` does not fit and is broken. The inner
//! group `g(a, b)` fits on its new line:
//!
//! ```text
//! f(
//!     first,
//!     g(a, b),
//! )
//! ```
//!
//! # Invariants
//!
//! - Only a flat attempt can fail, and the group that began the attempt catches the failure.
//! - A flat attempt stops at the margin, so each group costs at most one line of wasted work.
//! - Indentation is written with the first text of a line, so no line ends in white space.
//!
//! [`group`]: Layout::group

/// The last column of a flat group. It leaves two of the usual 100 for a `;` or a ` {` after it.
const MARGIN: usize = 98;
const INDENTATION: &str = "    ";

/// A flat attempt has failed.
#[derive(Debug)]
pub(super) struct DoesNotFit;

pub(super) type Written = Result<(), DoesNotFit>;

/// Text under construction.
#[derive(Debug, Default)]
pub(super) struct Layout {
    text: String,
    /// Where the last line of `text` begins.
    line_start: usize,
    /// The levels of indentation.
    depth: usize,
    /// Whether a flat attempt is under way.
    is_flat: bool,
}

impl Layout {
    pub(super) fn into_text(self) -> String {
        self.text
    }

    pub(super) fn is_flat(&self) -> bool {
        self.is_flat
    }

    /// A value that changes whenever a new line begins.
    pub(super) fn line_id(&self) -> usize {
        self.line_start
    }

    /// Writes `text`, which has no line break.
    pub(super) fn text(&mut self, text: &str) -> Written {
        if self.text.len() == self.line_start && !text.is_empty() {
            self.text.extend(std::iter::repeat_n(INDENTATION, self.depth));
        }
        if self.is_flat && self.text.len() - self.line_start + text.len() > MARGIN {
            return Err(DoesNotFit);
        }
        self.text += text;
        Ok(())
    }

    /// Writes each of `parts`.
    pub(super) fn texts(&mut self, parts: &[&str]) -> Written {
        parts.iter().try_for_each(|part| self.text(part))
    }

    /// Begins a new line. No group around it can be flat.
    pub(super) fn hard_break(&mut self) -> Written {
        if self.is_flat {
            return Err(DoesNotFit);
        }
        self.text.push('\n');
        self.line_start = self.text.len();
        Ok(())
    }

    /// Begins a new line, or writes `when_flat` in a flat group.
    pub(super) fn soft_break(&mut self, when_flat: &str) -> Written {
        if self.is_flat { self.text(when_flat) } else { self.hard_break() }
    }

    /// Runs `write` with one more level of indentation.
    pub(super) fn indented(&mut self, write: impl FnOnce(&mut Self) -> Written) -> Written {
        self.depth += 1;
        let written = write(self);
        self.depth -= 1;
        written
    }

    /// Runs `write` with one level less, inside [`indented`](Self::indented).
    pub(super) fn outdented(&mut self, write: impl FnOnce(&mut Self) -> Written) -> Written {
        self.depth -= 1;
        let written = write(self);
        self.depth += 1;
        written
    }

    /// Runs `write` flat and returns whether that fits. If it does not, nothing is written.
    pub(super) fn try_flat(&mut self, write: impl FnOnce(&mut Self) -> Written) -> bool {
        let length = self.text.len();
        let was_flat = std::mem::replace(&mut self.is_flat, true);
        let fits = write(self).is_ok();
        self.is_flat = was_flat;
        if !fits {
            self.text.truncate(length);
        }
        fits
    }

    /// Runs `write` flat if that fits, and otherwise with a new line at each soft break.
    pub(super) fn group(&mut self, write: impl Fn(&mut Self) -> Written) -> Written {
        if !self.is_flat && self.try_flat(&write) { Ok(()) } else { write(self) }
    }

    /// Writes `elements` with commas between them, as a group: on one line, or each on its own with
    /// a comma after it. On one line, `padding` stands at both ends.
    pub(super) fn list<T>(
        &mut self,
        elements: &[T],
        padding: &str,
        write: impl Fn(&mut Self, &T) -> Written,
    ) -> Written {
        if elements.is_empty() {
            return Ok(());
        }
        self.group(|layout| {
            layout.indented(|layout| {
                for (number, element) in elements.iter().enumerate() {
                    layout.soft_break(if number == 0 { padding } else { " " })?;
                    write(layout, element)?;
                    if number + 1 < elements.len() || !layout.is_flat {
                        layout.text(",")?;
                    }
                }
                Ok(())
            })?;
            layout.soft_break(padding)
        })
    }

    /// Like [`list`](Self::list), but where it is broken, each line takes as many elements as fit.
    pub(super) fn filled_list<T>(
        &mut self,
        elements: &[T],
        write: impl Fn(&mut Self, &T) -> Written,
    ) -> Written {
        if self.is_flat {
            return self.list(elements, "", write);
        }
        if self.try_flat(|layout| layout.list(elements, "", &write)) {
            return Ok(());
        }
        self.indented(|layout| {
            // An element that took several lines has its last one to itself.
            let mut may_share_line = false;
            for element in elements {
                let beside = |layout: &mut Self| layout.text(" ").and(write(layout, element));
                if !(may_share_line && layout.try_flat(beside)) {
                    layout.hard_break()?;
                    let line = layout.line_id();
                    write(layout, element)?;
                    may_share_line = layout.line_id() == line;
                }
                layout.text(",")?;
            }
            Ok(())
        })?;
        self.hard_break()
    }

    /// Writes `paragraph` as comment lines that begin with `marker`, and ends the last of them.
    pub(super) fn wrapped_comment(&mut self, marker: &str, paragraph: &str) -> Written {
        if paragraph.is_empty() {
            return Ok(());
        }
        self.text(marker)?;
        for word in paragraph.split(' ') {
            if !self.try_flat(|layout| layout.texts(&[" ", word])) {
                self.hard_break()?;
                self.texts(&[marker, " ", word])?;
            }
        }
        self.hard_break()
    }
}
