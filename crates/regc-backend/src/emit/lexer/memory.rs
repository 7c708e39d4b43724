//! The type `Memory`, which a lexer carries from token to token.
//!
//! | lexer | `Memory` |
//! |---|---|
//! | derived | `engine::LexerMemory`, since all share one type `Lexer`. It has a field for each use. |
//! | with a history | The memo of its guard, and the progress of the history |
//! | any other | Only that memo |

use super::planned::PlannedLexer;
use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::plan::lexer::guard::Memo;

/// How the code of a guard refers to its memo.
pub(super) struct MemoPlace {
    pub(super) type_name: &'static str,
    /// The constant for a memo that holds nothing.
    pub(super) empty: &'static str,
    /// The code that borrows the memo from `memory`, unless it is all of that.
    pub(super) borrow: Option<&'static str>,
}

impl MemoPlace {
    pub(super) fn of(planned: PlannedLexer, memo: Memo) -> Self {
        let borrow = match memo {
            Memo::BackingUp if planned.lexer.is_derived() => "&mut memory.failures",
            Memo::LookingAhead if planned.lexer.is_derived() => {
                "memory.scans.get_or_insert(NO_MEMO)"
            }
            _ if planned.lexing.history.is_some() => "&mut memory.memo",
            _ => return Self { type_name: "Memory", empty: "NO_MEMORY", borrow: None },
        };
        Self { type_name: "Memo", empty: "NO_MEMO", borrow: Some(borrow) }
    }
}

/// Declares `Memory`, `NO_MEMORY` and the names in a [`MemoPlace`], for a memo of `memo_type` that
/// is `empty` at first.
pub(super) fn declare(scope: &mut Scope, planned: PlannedLexer, memo_type: &str, empty: Expr) {
    scope.declare(type_alias("Memo", memo_type));
    scope.declare(const_("NO_MEMO", "Memo", &empty));
    let mut declare_memory = |type_name: &str, value: Expr| {
        scope.declare(type_alias("Memory", type_name));
        scope.declare(const_("NO_MEMORY", "Memory", value));
    };
    if planned.lexer.is_derived() {
        declare_memory("engine::LexerMemory", atom("engine::NO_LEXER_MEMORY"));
    } else if planned.lexing.history.is_some() {
        let fields = [field("memo", "NO_MEMO"), field("progress", "history::START")];
        declare_memory("looking_behind::Memory<Memo>", struct_("looking_behind::Memory", fields));
    } else {
        declare_memory(memo_type, empty);
    }
}
