//! The types of the syntax tree. They refer to each other, so they share a file.

use crate::emit::targets::Targets;

/// An expression. `expr.rs` has the constructors.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::emit) enum Expr {
    /// Text that is printed as it is: a name, a literal or a short expression.
    Atom(String),
    /// An array of bytes, which is printed as `*b"…"`.
    Bytes(Vec<u8>),
    Call {
        function: String,
        arguments: Vec<Expr>,
    },
    MethodCall {
        receiver: Box<Expr>,
        method: &'static str,
        arguments: Vec<Expr>,
    },
    /// The receiver, followed by a `?` or by a field with its dot.
    Postfix {
        receiver: Box<Expr>,
        suffix: &'static str,
    },
    Index {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    /// `&`, `&mut `, `!` or `*` before the operand.
    Prefix {
        operator: &'static str,
        operand: Box<Expr>,
    },
    Cast {
        value: Box<Expr>,
        type_name: &'static str,
    },
    /// Two or more operands with one operator between them, grouped from the left.
    Binary {
        operator: &'static str,
        operands: Vec<Expr>,
    },
    /// The operator is `=`, or a compound one such as `+=`.
    Assign {
        place: String,
        operator: &'static str,
        value: Box<Expr>,
    },
    Tuple(Vec<Expr>),
    Array(Vec<Expr>),
    Struct {
        name: String,
        fields: Vec<FieldValue>,
    },
    Closure {
        is_inlined: bool,
        parameters: String,
        body: Box<Expr>,
    },
    /// The condition of an `if let` or a `while let`.
    Let {
        pattern: String,
        value: Box<Expr>,
    },
    If {
        condition: Box<Expr>,
        then: Block,
        otherwise: Option<Block>,
    },
    Match {
        value: Box<Expr>,
        arms: Vec<Arm>,
    },
    Block {
        label: Option<String>,
        body: Block,
    },
    Loop {
        label: Option<String>,
        body: Block,
    },
    While {
        condition: Box<Expr>,
        body: Block,
    },
    /// `return`, `break` or `continue`. The keyword includes the label, if there is one.
    Jump {
        keyword: String,
        value: Option<Box<Expr>>,
    },
}

/// One field in a struct expression.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::emit) enum FieldValue {
    Named {
        name: &'static str,
        value: Expr,
    },
    /// `..base`, which gives the remaining fields.
    Base(Expr),
}

/// One arm of a `match`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::emit) struct Arm {
    /// The pattern, with its guard if it has one.
    pub(in crate::emit) pattern: String,
    pub(in crate::emit) body: Block,
    /// A comment at the end of the arm's last line.
    pub(in crate::emit) comment: Option<String>,
}

/// The statements between two braces. The macro `block!` builds one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::emit) struct Block {
    pub(in crate::emit) statements: Vec<Statement>,
}

/// A statement. `statement.rs` has the constructors.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::emit) enum Statement {
    /// The pattern may end in a type. `otherwise` is the block of a `let … else`.
    Let {
        pattern: String,
        value: Option<Expr>,
        otherwise: Option<Block>,
    },
    /// An expression whose value is dropped.
    Expr(Expr),
    /// The last expression of a block, which is the value of the block.
    Value(Expr),
    Item(Box<Item>),
    /// One line. Users' text must be escaped.
    Comment(String),
    /// A statement that is compiled only for some targets. The linker follows what it names only
    /// for those.
    OnTargets {
        targets: Targets,
        statement: Box<Statement>,
    },
}

/// An item with its docs and attributes. `item.rs` has the constructors.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::emit) struct Item {
    /// A plain comment before the item, on one line. Users' text must be escaped.
    pub(in crate::emit) comment: Option<String>,
    /// The targets for its `#[cfg]`, if it has one.
    pub(in crate::emit) targets: Option<Targets>,
    /// The doc comment, as one paragraph. It never holds users' text, which rustdoc would run.
    pub(in crate::emit) doc: String,
    pub(in crate::emit) inline: Option<Inline>,
    /// The other attributes, each without its `#[` and `]`.
    pub(in crate::emit) attributes: Vec<String>,
    pub(in crate::emit) is_public: bool,
    pub(in crate::emit) kind: ItemKind,
}

/// The forms of `#[inline]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::emit) enum Inline {
    Hint,
    Always,
    Never,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::emit) enum ItemKind {
    Function {
        signature: Signature,
        body: Block,
    },
    /// The keyword is `const` or `static`.
    Constant {
        keyword: &'static str,
        name: String,
        type_name: String,
        value: Expr,
    },
    TypeAlias {
        name: String,
        target: String,
    },
    /// A struct with no fields is a unit struct.
    Struct {
        name: String,
        fields: Vec<Field>,
    },
    Enum {
        name: String,
        variants: Vec<Variant>,
    },
    Impl {
        trait_path: Option<String>,
        type_name: String,
        members: Vec<Item>,
    },
    /// The header has the lines of the inner doc comment, without their `//!`.
    Module {
        name: String,
        header: Vec<String>,
        items: Vec<Item>,
    },
    /// `use path::{names};`. A name may be `*`, or have an `as`.
    Use {
        path: String,
        names: Vec<String>,
    },
    ExternCrate(&'static str),
    /// A macro with one rule, which expands to `items`.
    MacroRules {
        name: &'static str,
        matcher: &'static str,
        items: Vec<Item>,
    },
    /// The call of such a macro on a list of variants, which declares the enum `enum_name`.
    MacroCall {
        name: &'static str,
        enum_name: &'static str,
        variants: Vec<Variant>,
    },
    /// An item from a file of `runtime/`, as rustfmt has laid it out. The preamble has its comments
    /// and attributes, and `code` the rest.
    Pasted {
        preamble: String,
        code: String,
    },
}

/// A function from its `fn` or `const fn` to the end of its return type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::emit) struct Signature {
    /// `fn`, with any qualifier before it.
    pub(in crate::emit) keywords: String,
    pub(in crate::emit) name: String,
    /// The generic parameters with their angle brackets, or nothing.
    pub(in crate::emit) generics: String,
    /// Each is `pattern: Type`, or a form of `self`.
    pub(in crate::emit) parameters: Vec<String>,
    pub(in crate::emit) return_type: Option<String>,
}

/// One field in the declaration of a struct.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::emit) struct Field {
    pub(in crate::emit) doc: &'static str,
    pub(in crate::emit) name: &'static str,
    pub(in crate::emit) type_name: String,
}

/// One variant of an enum. It has no fields.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::emit) struct Variant {
    pub(in crate::emit) doc: &'static str,
    /// Whether it has `#[default]`.
    pub(in crate::emit) is_default: bool,
    pub(in crate::emit) name: String,
    /// A comment at the end of its line. Users' text must be escaped.
    pub(in crate::emit) comment: Option<String>,
}
