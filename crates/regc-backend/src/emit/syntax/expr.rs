//! Constructors of expressions.

use regc_thompson::CollectVec;

use super::tree::{Arm, Block, Expr, FieldValue};

impl From<String> for Expr {
    fn from(text: String) -> Self {
        debug_assert!(!text.contains('\n') && !text.ends_with(';'), "not an atom: {text}");
        Self::Atom(text)
    }
}

impl From<&str> for Expr {
    fn from(text: &str) -> Self {
        text.to_string().into()
    }
}

impl From<&String> for Expr {
    fn from(text: &String) -> Self {
        text.clone().into()
    }
}

impl From<&Expr> for Expr {
    fn from(expr: &Expr) -> Self {
        expr.clone()
    }
}

macro_rules! literals_from {
    ($($type:ty),*) => {$(
        impl From<$type> for Expr {
            fn from(value: $type) -> Self {
                Self::Atom(value.to_string())
            }
        }
    )*};
}

literals_from!(bool, u8, u32, u64, usize);

impl Expr {
    /// `self.method(arguments)`
    pub(in crate::emit) fn method(
        self,
        method: &'static str,
        arguments: impl IntoIterator<Item = impl Into<Expr>>,
    ) -> Self {
        Self::MethodCall { receiver: self.into(), method, arguments: collect(arguments) }
    }

    /// `self.method()`
    pub(in crate::emit) fn method_without_arguments(self, method: &'static str) -> Self {
        Self::MethodCall { receiver: self.into(), method, arguments: Vec::new() }
    }

    /// `self?`
    pub(in crate::emit) fn try_(self) -> Self {
        Self::Postfix { receiver: self.into(), suffix: "?" }
    }

    /// A field of `self`, which is given with its dot: `.field(".start")`.
    pub(in crate::emit) fn field(self, field: &'static str) -> Self {
        Self::Postfix { receiver: self.into(), suffix: field }
    }

    /// `self[index]`
    pub(in crate::emit) fn index(self, index: impl Into<Expr>) -> Self {
        Self::Index { array: self.into(), index: boxed(index) }
    }

    /// `self as type_name`
    pub(in crate::emit) fn cast(self, type_name: &'static str) -> Self {
        Self::Cast { value: self.into(), type_name }
    }
}

fn boxed(expr: impl Into<Expr>) -> Box<Expr> {
    Box::new(expr.into())
}

fn collect(exprs: impl IntoIterator<Item = impl Into<Expr>>) -> Vec<Expr> {
    // This has an instance for nearly every caller, and a loop gives rustc the least to compile.
    let mut all = Vec::new();
    for expr in exprs {
        all.push(expr.into());
    }
    all
}

/// `text` as an expression, for calling a method of [`Expr`] on it.
pub(in crate::emit) fn atom(text: impl Into<String>) -> Expr {
    text.into().into()
}

/// `function(arguments)`. The macro `call!` is for a fixed number of arguments.
pub(in crate::emit) fn call_with(
    function: impl Into<String>,
    arguments: impl IntoIterator<Item = impl Into<Expr>>,
) -> Expr {
    Expr::Call { function: function.into(), arguments: collect(arguments) }
}

/// `path::<arguments>`, as the name of a function to call.
pub(in crate::emit) fn generic(path: &str, arguments: &[&dyn ToString]) -> String {
    let arguments = arguments.iter().map(|argument| argument.to_string()).collect_vec();
    format!("{path}::<{}>", arguments.join(", "))
}

/// `Some(value)`
pub(in crate::emit) fn some(value: impl Into<Expr>) -> Expr {
    call_with("Some", [value])
}

/// `Some(…)` or `None`, as `value` is.
pub(in crate::emit) fn option(value: Option<impl Into<Expr>>) -> Expr {
    value.map_or_else(|| atom("None"), some)
}

/// `matches!(value, pattern)`
pub(in crate::emit) fn matches_(value: impl Into<Expr>, pattern: impl Into<String>) -> Expr {
    call_with("matches!", [value.into(), atom(pattern)])
}

/// `&operand`
pub(in crate::emit) fn borrow(operand: impl Into<Expr>) -> Expr {
    Expr::Prefix { operator: "&", operand: boxed(operand) }
}

/// `&mut operand`
pub(in crate::emit) fn borrow_mut(operand: impl Into<Expr>) -> Expr {
    Expr::Prefix { operator: "&mut ", operand: boxed(operand) }
}

/// `!operand`
pub(in crate::emit) fn not(operand: impl Into<Expr>) -> Expr {
    Expr::Prefix { operator: "!", operand: boxed(operand) }
}

/// `left operator right`
pub(in crate::emit) fn binary(
    left: impl Into<Expr>,
    operator: &'static str,
    right: impl Into<Expr>,
) -> Expr {
    let mut operands = match left.into() {
        Expr::Binary { operator: inner, operands } if inner == operator => operands,
        left => vec![left],
    };
    operands.push(right.into());
    Expr::Binary { operator, operands }
}

/// `operands` with `operator` between them, or `None` if there are none.
pub(in crate::emit) fn joined(
    operator: &'static str,
    operands: impl IntoIterator<Item = impl Into<Expr>>,
) -> Option<Expr> {
    operands.into_iter().map(Into::into).reduce(|left, right| binary(left, operator, right))
}

/// `place = value`
pub(in crate::emit) fn assign(place: impl Into<String>, value: impl Into<Expr>) -> Expr {
    Expr::Assign { place: place.into(), operator: "=", value: boxed(value) }
}

/// `place += value`
pub(in crate::emit) fn add_assign(place: impl Into<String>, value: impl Into<Expr>) -> Expr {
    Expr::Assign { place: place.into(), operator: "+=", value: boxed(value) }
}

/// `(elements)`
pub(in crate::emit) fn tuple(elements: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    Expr::Tuple(collect(elements))
}

/// `[elements]`
pub(in crate::emit) fn array(elements: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
    Expr::Array(collect(elements))
}

/// `name { fields }`
pub(in crate::emit) fn struct_(
    name: impl Into<String>,
    fields: impl IntoIterator<Item = FieldValue>,
) -> Expr {
    Expr::Struct { name: name.into(), fields: fields.into_iter().collect_vec() }
}

/// `name: value` in a struct expression. It is printed as `name` alone where it can be.
pub(in crate::emit) fn field(name: &'static str, value: impl Into<Expr>) -> FieldValue {
    FieldValue::Named { name, value: value.into() }
}

/// `..base` in a struct expression.
pub(in crate::emit) fn fields_of(base: impl Into<Expr>) -> FieldValue {
    FieldValue::Base(base.into())
}

/// `|parameters| body`
pub(in crate::emit) fn closure(parameters: impl Into<String>, body: impl Into<Expr>) -> Expr {
    Expr::Closure { is_inlined: false, parameters: parameters.into(), body: boxed(body) }
}

/// A closure with `#[inline(always)]`. Vector code needs that: a closure that is not inlined into
/// the function with the `target_feature` is compiled without those instructions.
pub(in crate::emit) fn inlined_closure(
    parameters: impl Into<String>,
    body: impl Into<Expr>,
) -> Expr {
    Expr::Closure { is_inlined: true, parameters: parameters.into(), body: boxed(body) }
}

/// `let pattern = value`, as the condition of an `if` or a `while`.
pub(in crate::emit) fn let_matches(pattern: impl Into<String>, value: impl Into<Expr>) -> Expr {
    Expr::Let { pattern: pattern.into(), value: boxed(value) }
}

/// `if condition { then }`
pub(in crate::emit) fn if_(condition: impl Into<Expr>, then: impl Into<Block>) -> Expr {
    Expr::If { condition: boxed(condition), then: then.into(), otherwise: None }
}

/// `if condition { then } else { otherwise }`. An `otherwise` that is only an `if` gives `else if`.
pub(in crate::emit) fn if_else(
    condition: impl Into<Expr>,
    then: impl Into<Block>,
    otherwise: impl Into<Block>,
) -> Expr {
    Expr::If { condition: boxed(condition), then: then.into(), otherwise: Some(otherwise.into()) }
}

/// `match value { arms }`
pub(in crate::emit) fn match_(value: impl Into<Expr>, arms: impl IntoIterator<Item = Arm>) -> Expr {
    Expr::Match { value: boxed(value), arms: arms.into_iter().collect_vec() }
}

/// `match value { arms, _ => default }`, or `default` alone if there are no `arms`.
pub(in crate::emit) fn match_or(
    value: impl Into<Expr>,
    arms: impl IntoIterator<Item = Arm>,
    default: impl Into<Expr>,
) -> Expr {
    let mut arms = arms.into_iter().collect_vec();
    if arms.is_empty() {
        return default.into();
    }
    arms.push(arm("_", default.into()));
    match_(value, arms)
}

/// `pattern => body`
pub(in crate::emit) fn arm(pattern: impl ToString, body: impl Into<Block>) -> Arm {
    Arm { pattern: pattern.to_string(), body: body.into(), comment: None }
}

/// `label: { body }`, where the label has its `'`.
pub(in crate::emit) fn labelled(label: impl ToString, body: Block) -> Expr {
    Expr::Block { label: Some(label.to_string()), body }
}

/// `loop { body }`
pub(in crate::emit) fn loop_(body: Block) -> Expr {
    Expr::Loop { label: None, body }
}

/// `while condition { body }`
pub(in crate::emit) fn while_(condition: impl Into<Expr>, body: Block) -> Expr {
    Expr::While { condition: boxed(condition), body }
}

/// `return value`
pub(in crate::emit) fn return_(value: impl Into<Expr>) -> Expr {
    jump_with("return", value)
}

/// A `break` or a `continue` with no value: `jump("continue 'again")`.
pub(in crate::emit) fn jump(keyword: impl Into<String>) -> Expr {
    Expr::Jump { keyword: keyword.into(), value: None }
}

/// A `break` with a value: `jump_with("break 'scan", "usual")`.
pub(in crate::emit) fn jump_with(keyword: impl Into<String>, value: impl Into<Expr>) -> Expr {
    Expr::Jump { keyword: keyword.into(), value: Some(boxed(value)) }
}
