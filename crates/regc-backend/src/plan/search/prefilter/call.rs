//! A call into a runtime module, as data.
//!
//! A prefilter describes its code with these types, and `emit/search/call.rs` prints them and
//! declares the tables and types that they hold. So the emitter needs to know no prefilter.
//!
//! # Example
//!
//! ```text
//! Call::new("shift_or", "find").argument(Value::Table(masks)).argument(Value::Number(8))
//! ```
//!
//! is printed as
//!
//! ```text
//! static RULED_OUT: [u64; 256] = …;
//! shift_or::find(&RULED_OUT, 8, input, at)
//! ```

use std::ops::RangeInclusive;

use crate::plan::tables::cells::Cells;

/// The call `module::function::<generics>(arguments)`.
#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub(crate) module: &'static str,
    pub(crate) function: &'static str,
    pub(crate) generics: Vec<Generic>,
    pub(crate) arguments: Vec<Value>,
}

/// A generic argument. rustc compiles the function anew for it, so it costs nothing at run time.
#[derive(Clone, Debug)]
pub(crate) enum Generic {
    Bool(bool),
    Type(UnitType),
}

/// A type with no fields, which carries constants and functions by implementing a trait.
#[derive(Clone, Debug)]
pub(crate) struct UnitType {
    /// Types of one search that have the same name must be the same, and are declared once.
    pub(crate) name: &'static str,
    /// The trait, as `module::Trait`.
    pub(crate) implements: &'static str,
    pub(crate) members: Vec<Member>,
}

/// An item of the `impl` of a [`UnitType`].
#[derive(Clone, Debug)]
pub(crate) enum Member {
    Constant { name: &'static str, type_name: &'static str, value: Value },
    Function { signature: &'static str, body: Value },
}

/// An argument, a constant or the body of a function.
#[derive(Clone, Debug)]
pub(crate) enum Value {
    Bool(bool),
    /// An integer of any type.
    Number(usize),
    /// A `u8`, which is written as a character if it is printable.
    Byte(u8),
    /// A `&[(u8, u8)]` of inclusive ranges, in the form that the runtime module `swar` takes.
    Ranges(Vec<RangeInclusive<u8>>),
    /// `[a, b]`
    Array(Vec<Value>),
    /// `&[a, b]`
    Slice(Vec<Value>),
    /// `path { name: value }`
    Struct {
        path: &'static str,
        fields: Vec<Field>,
    },
    /// A reference to a static array.
    Table(Table),
    /// A reference to a static of `size` bytes, which rustc computes by calling a `const fn`.
    Computed {
        name: &'static str,
        type_name: &'static str,
        size: usize,
        call: Call,
    },
    Call(Call),
    /// A parameter of the [`Member::Function`] around it.
    Parameter(&'static str),
    /// One or more operands, joined by an operator from the left.
    Operation(Operator, Vec<Value>),
}

/// A field of a [`Value::Struct`].
#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub(crate) name: &'static str,
    pub(crate) value: Value,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operator {
    /// `a + b`
    Add,
    /// `a | b`
    Or,
    /// `a.min(b)`
    Min,
    /// `a[b]`
    Index,
}

/// A static array. Its elements are the unsigned integers of the width of its `cells`.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) name: &'static str,
    /// Its doc comment in the output.
    pub(crate) doc: &'static str,
    pub(crate) form: TableForm,
    pub(crate) cells: Cells,
}

/// What a table is like, from which the emitter picks the way to write it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum TableForm {
    /// It has a cell for each of the 256 bytes.
    ByByte,
    /// Its cells are bytes, and there may be very many.
    Bytes,
    /// Any other.
    Numbers,
}

impl Call {
    /// Returns the call `module::function()`.
    pub(super) fn new(module: &'static str, function: &'static str) -> Self {
        Self { module, function, generics: Vec::new(), arguments: Vec::new() }
    }

    /// Appends a generic argument.
    pub(super) fn generic(mut self, generic: Generic) -> Self {
        self.generics.push(generic);
        self
    }

    /// Appends an argument.
    pub(super) fn argument(mut self, value: Value) -> Self {
        self.arguments.push(value);
        self
    }

    /// Returns the size in the compiled program of the statics among the arguments.
    pub(super) fn table_bytes(&self) -> usize {
        let size = |argument: &Value| match argument {
            Value::Table(table) => table.cells.bytes.len(),
            Value::Computed { size, .. } => *size,
            _ => 0,
        };
        self.arguments.iter().map(size).sum()
    }
}
