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

/// Each effect with the names of its commands.
const COMMANDS: &[(Effect, &str)] = &[
    (Effect::Prints("ε"), "varepsilon epsilon eps veps upepsilon upvarepsilon textepsilon"),
    (Effect::Prints("ε"), "emptystring emptystr emptyword"),
    (Effect::Prints("λ"), "lambda uplambda textlambda"),
    (Effect::Prints("Λ"), "Lambda"),
    (Effect::Prints("∅"), "emptyset varnothing empty O o"),
    (Effect::Prints("φ"), "phi varphi"),
    (Effect::Prints("Φ"), "Phi"),
    (Effect::Prints("Σ"), "Sigma sum"),
    (Effect::Prints("δ"), "delta Delta"),
    (Effect::Prints("α"), "alpha"),
    (Effect::Prints("β"), "beta"),
    (Effect::Prints("γ"), "gamma"),
    (Effect::Prints("→"), "rightarrow to longrightarrow Rightarrow Longrightarrow implies mapsto"),
    (Effect::Prints("→"), "rarr textrightarrow hookrightarrow rightsquigarrow"),
    (Effect::Prints("▶"), "triangleright blacktriangleright rhd"),
    (Effect::Prints("←"), "leftarrow gets longleftarrow Leftarrow larr textleftarrow"),
    (Effect::Prints("↔"), "leftrightarrow longleftrightarrow Leftrightarrow rightleftarrows"),
    (Effect::Prints("*"), "ast star bigstar textasteriskcentered circledast"),
    (Effect::Prints("✓"), "checkmark"),
    (Effect::Prints("∈"), "in"),
    (Effect::Prints("∪"), "cup"),
    (Effect::Prints("∨"), "vee lor"),
    (Effect::Prints("∣"), "mid vert textbar"),
    (Effect::Prints("…"), "ldots dots cdots dotsc dotsb textellipsis"),
    (Effect::Prints("'"), "prime textquotesingle"),
    (Effect::Prints("\""), "textquotedbl"),
    (Effect::Prints("\\"), "backslash textbackslash"),
    (Effect::Prints("{"), "{ lbrace textbraceleft"),
    (Effect::Prints("}"), "} rbrace textbraceright"),
    (Effect::Prints("["), "lbrack"),
    (Effect::Prints("]"), "rbrack"),
    (Effect::Prints("⟨"), "langle"),
    (Effect::Prints("⟩"), "rangle"),
    (Effect::Prints("<"), "textless lt"),
    (Effect::Prints(">"), "textgreater gt"),
    (Effect::Prints("-"), "textendash textemdash textminus"),
    (Effect::Prints("$"), "$ textdollar"),
    (Effect::Prints("%"), "%"),
    (Effect::Prints("&"), "&"),
    (Effect::Prints("_"), "_ textunderscore"),
    (Effect::Prints("^"), "textasciicircum"),
    (Effect::Prints("~"), "textasciitilde"),
    (Effect::Prints(" "), ", ; : quad qquad enspace thinspace space"),
    (Effect::Skips(0), "! left right big Big bigl bigr Bigl Bigr relax xspace strut protect"),
    (Effect::Skips(0), "tt bf it rm sf sc em cal ttfamily bfseries itshape rmfamily sffamily"),
    (Effect::Skips(0), "tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge"),
    (Effect::Skips(0), "displaystyle textstyle scriptstyle boldmath centering noindent item"),
    (Effect::Skips(0), "hline toprule midrule bottomrule addlinespace endhead hfill"),
    (Effect::Skips(1), "color cellcolor rowcolor hspace vspace phantom hphantom vphantom"),
    (Effect::Skips(1), "cline cmidrule hhline Xhline noalign label caption"),
    (Effect::Skips(2), "diagbox backslashbox slashbox rule"),
    (Effect::Wraps(0), "mathtt mathbf mathit mathrm mathsf mathcal mathbb boldsymbol bm pmb"),
    (Effect::Wraps(0), "ensuremath operatorname underline boxed substack smash"),
    (Effect::Wraps(1), "textcolor colorbox raisebox scalebox rotatebox parbox"),
    (Effect::Wraps(2), "multirow"),
    (Effect::WrapsText, "text texttt textbf textit textrm textsf textsc textup textnormal emph"),
    (Effect::WrapsText, "mbox hbox fbox shortstack makecell thead textsubscript textsuperscript"),
];

/// The effect of `command`, which has its backslash.
pub(super) fn effect(command: &str) -> Option<Effect> {
    let name = command.strip_prefix('\\')?;
    if name.starts_with(char::is_whitespace) {
        return Some(Effect::Prints(" "));
    }
    let has_name = |(_, names): &&(Effect, &str)| names.split(' ').any(|known| known == name);
    COMMANDS.iter().find(has_name).map(|(effect, _)| *effect)
}

/// Whether `text` is a command of several letters, which no escape of regex syntax looks like.
pub(in crate::source::automaton) fn is_known_word(text: &str) -> bool {
    text.len() > 2 && effect(text).is_some()
}

/// The number of arguments of `command`, if it is one that prints nothing.
#[cfg(feature = "tikz")]
pub(in crate::source::automaton) fn unprinted_arguments(command: &str) -> Option<usize> {
    match effect(command)? {
        Effect::Skips(count) => Some(count),
        _ => None,
    }
}
