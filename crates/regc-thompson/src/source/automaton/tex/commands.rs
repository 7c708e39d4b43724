//! What LaTeX's commands print.

/// The effect of a command on the text.
#[derive(Clone, Copy)]
pub(super) enum Effect {
    /// It prints this.
    Prints(&'static str),
    /// It takes this many arguments that print nothing.
    Skips(usize),
    /// It takes this many arguments that print nothing, and then one that it prints.
    Wraps(usize),
    /// It prints its argument as text, also inside a formula.
    WrapsText,
}

/// Commands that have the same effect.
struct Commands {
    effect: Effect,
    /// Their names without the backslash, with spaces between them.
    names: &'static str,
}

const fn commands(effect: Effect, names: &'static str) -> Commands {
    Commands { effect, names }
}

const COMMANDS: &[Commands] = &[
    commands(Effect::Prints("ε"), "varepsilon epsilon eps veps upepsilon upvarepsilon textepsilon"),
    commands(Effect::Prints("ε"), "emptystring emptystr emptyword"),
    commands(Effect::Prints("λ"), "lambda uplambda textlambda"),
    commands(Effect::Prints("Λ"), "Lambda"),
    commands(Effect::Prints("∅"), "emptyset varnothing empty O o"),
    commands(Effect::Prints("φ"), "phi varphi"),
    commands(Effect::Prints("Φ"), "Phi"),
    commands(Effect::Prints("Σ"), "Sigma sum"),
    commands(Effect::Prints("δ"), "delta Delta"),
    commands(Effect::Prints("α"), "alpha"),
    commands(Effect::Prints("β"), "beta"),
    commands(Effect::Prints("γ"), "gamma"),
    commands(
        Effect::Prints("→"),
        "rightarrow to longrightarrow Rightarrow Longrightarrow implies mapsto",
    ),
    commands(Effect::Prints("→"), "rarr textrightarrow hookrightarrow rightsquigarrow"),
    commands(Effect::Prints("▶"), "triangleright blacktriangleright rhd"),
    commands(Effect::Prints("←"), "leftarrow gets longleftarrow Leftarrow larr textleftarrow"),
    commands(
        Effect::Prints("↔"),
        "leftrightarrow longleftrightarrow Leftrightarrow rightleftarrows",
    ),
    commands(Effect::Prints("*"), "ast star bigstar textasteriskcentered circledast"),
    commands(Effect::Prints("✓"), "checkmark"),
    commands(Effect::Prints("∈"), "in"),
    commands(Effect::Prints("∪"), "cup"),
    commands(Effect::Prints("∨"), "vee lor"),
    commands(Effect::Prints("∣"), "mid vert textbar"),
    commands(Effect::Prints("…"), "ldots dots cdots dotsc dotsb textellipsis"),
    commands(Effect::Prints("'"), "prime textquotesingle"),
    commands(Effect::Prints("\""), "textquotedbl"),
    commands(Effect::Prints("\\"), "backslash textbackslash"),
    commands(Effect::Prints("{"), "{ lbrace textbraceleft"),
    commands(Effect::Prints("}"), "} rbrace textbraceright"),
    commands(Effect::Prints("["), "lbrack"),
    commands(Effect::Prints("]"), "rbrack"),
    commands(Effect::Prints("⟨"), "langle"),
    commands(Effect::Prints("⟩"), "rangle"),
    commands(Effect::Prints("<"), "textless lt"),
    commands(Effect::Prints(">"), "textgreater gt"),
    commands(Effect::Prints("-"), "textendash textemdash textminus"),
    commands(Effect::Prints("$"), "$ textdollar"),
    commands(Effect::Prints("%"), "%"),
    commands(Effect::Prints("&"), "&"),
    commands(Effect::Prints("_"), "_ textunderscore"),
    commands(Effect::Prints("^"), "textasciicircum"),
    commands(Effect::Prints("~"), "textasciitilde"),
    commands(Effect::Prints(" "), ", ; : quad qquad enspace thinspace space"),
    commands(
        Effect::Skips(0),
        "! left right big Big bigl bigr Bigl Bigr relax xspace strut protect",
    ),
    commands(
        Effect::Skips(0),
        "tt bf it rm sf sc em cal ttfamily bfseries itshape rmfamily sffamily",
    ),
    commands(
        Effect::Skips(0),
        "tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge",
    ),
    commands(
        Effect::Skips(0),
        "displaystyle textstyle scriptstyle boldmath centering noindent item",
    ),
    commands(Effect::Skips(0), "hline toprule midrule bottomrule addlinespace endhead hfill"),
    commands(Effect::Skips(1), "color cellcolor rowcolor hspace vspace phantom hphantom vphantom"),
    commands(Effect::Skips(1), "cline cmidrule hhline Xhline noalign label caption"),
    commands(Effect::Skips(2), "diagbox backslashbox slashbox rule"),
    commands(
        Effect::Wraps(0),
        "mathtt mathbf mathit mathrm mathsf mathcal mathbb boldsymbol bm pmb",
    ),
    commands(Effect::Wraps(0), "ensuremath operatorname underline boxed substack smash"),
    commands(Effect::Wraps(1), "textcolor colorbox raisebox scalebox rotatebox parbox"),
    commands(Effect::Wraps(2), "multirow"),
    commands(
        Effect::WrapsText,
        "text texttt textbf textit textrm textsf textsc textup textnormal emph",
    ),
    commands(
        Effect::WrapsText,
        "mbox hbox fbox shortstack makecell thead textsubscript textsuperscript",
    ),
];

/// Returns the effect of `command`, which has its backslash.
pub(super) fn effect(command: &str) -> Option<Effect> {
    let name = command.strip_prefix('\\')?;
    if name.starts_with(char::is_whitespace) {
        return Some(Effect::Prints(" "));
    }
    let has_name = |row: &&Commands| row.names.split(' ').any(|listed| listed == name);
    COMMANDS.iter().find(has_name).map(|row| row.effect)
}

/// Whether `text` is a command of several letters, which no escape of regex syntax looks like.
pub(in crate::source::automaton) fn is_known_word(text: &str) -> bool {
    text.len() > 2 && effect(text).is_some()
}

/// Returns the number of arguments of `command`, if it is one that prints nothing.
#[cfg(feature = "tikz")]
pub(in crate::source::automaton) fn unprinted_arguments(command: &str) -> Option<usize> {
    match effect(command)? {
        Effect::Skips(count) => Some(count),
        _ => None,
    }
}
