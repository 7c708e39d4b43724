//! PCRE2, by the quickest way that it offers: straight into the JIT's code, with no check of UTF-8.
//! The `pcre2` crate does not offer that way.

use std::ptr::null_mut;

use pcre2_sys::*;

use crate::task::{Entrant, Task, Work, sum_over, weight};

/// A compiled pattern, with the memory that its searches need. No pointer is null.
struct Jit {
    code: *mut pcre2_code_8,
    data: *mut pcre2_match_data_8,
    context: *mut pcre2_match_context_8,
    stack: *mut pcre2_jit_stack_8,
}

impl Jit {
    fn new(pattern: &str, options: u32) -> Option<Self> {
        let mut error = 0;
        let mut offset = 0;
        // SAFETY: the pattern comes with its length, and each new pointer is checked before its
        // use.
        unsafe {
            let text = pattern.as_ptr();
            let length = pattern.len();
            let code = pcre2_compile_8(text, length, options, &mut error, &mut offset, null_mut());
            if code.is_null() {
                return None;
            }
            let jit = Self {
                code,
                data: pcre2_match_data_create_from_pattern_8(code, null_mut()),
                context: pcre2_match_context_create_8(null_mut()),
                stack: pcre2_jit_stack_create_8(1 << 15, 1 << 26, null_mut()),
            };
            assert!(!jit.data.is_null() && !jit.context.is_null() && !jit.stack.is_null());
            pcre2_jit_stack_assign_8(jit.context, None, jit.stack.cast());
            (pcre2_jit_compile_8(code, PCRE2_JIT_COMPLETE) == 0).then_some(jit)
        }
    }

    /// The groups of the first match from `at` on: none if there is none, and `None` on an error.
    ///
    /// # Safety
    /// `at` is within `text`. In UTF mode, `text` is UTF-8 and `at` is between its characters.
    unsafe fn groups(&mut self, text: &[u8], at: usize) -> Option<&[[usize; 2]]> {
        // SAFETY: the caller vouches for the text. A positive result counts the pairs that were
        // set.
        unsafe {
            match pcre2_jit_match_8(
                self.code,
                text.as_ptr(),
                text.len(),
                at,
                0,
                self.data,
                self.context,
            ) {
                PCRE2_ERROR_NOMATCH => Some(&[]),
                ..=0 => None,
                count => Some(std::slice::from_raw_parts(
                    pcre2_get_ovector_pointer_8(self.data).cast(),
                    count as usize,
                )),
            }
        }
    }
}

impl Drop for Jit {
    fn drop(&mut self) {
        // SAFETY: this value owns the four, and each is freed once.
        unsafe {
            pcre2_match_context_free_8(self.context);
            pcre2_jit_stack_free_8(self.stack);
            pcre2_match_data_free_8(self.data);
            pcre2_code_free_8(self.code);
        }
    }
}

pub fn entrant<'a>(task: &Task, pieces: Vec<&'a [u8]>) -> Option<Entrant<'a>> {
    let &Task { work, unicode, .. } = task;
    if unicode && pieces.iter().any(|piece| str::from_utf8(piece).is_err()) {
        return None;
    }
    let options = if unicode { PCRE2_UTF | PCRE2_UCP } else { 0 }
        | if task.ignore_case { PCRE2_CASELESS } else { 0 }
        | PCRE2_NEVER_BACKSLASH_C
        | if unicode { 0 } else { PCRE2_NEVER_UTF };
    let mut jit = Jit::new(&task.searched(), options)?;
    Some(sum_over(pieces, move |piece| {
        let mut at = 0;
        let mut last_end = None;
        let mut sum = 0;
        while at <= piece.len() {
            // SAFETY: the pieces were checked above, and `at` moves by whole characters.
            let groups = unsafe { jit.groups(piece, at) }?;
            let Some(&[start, end]) = groups.first() else { break };
            if matches!(work, Work::Accepts | Work::IsMatch) {
                return Some(1);
            }
            if last_end.replace(end) != Some(end) {
                let groups = if work == Work::Find { &groups[..1] } else { groups };
                let set = groups.iter().filter(|group| group[0] != PCRE2_UNSET);
                sum += set.map(|&[start, end]| weight(start..end)).sum::<usize>();
            }
            if work == Work::FirstCaptures {
                break;
            }
            at = end + usize::from(start == end);
            while unicode && piece.get(at).is_some_and(|byte| byte & 0xC0 == 0x80) {
                at += 1;
            }
        }
        Some(sum)
    }))
}
