//! Listing the sites of a pattern, and choosing the cheapest prefilter among them.
//!
//! # Problem
//!
//! The rare bytes of a pattern need not be at its start. They may follow a loop, as the `@` of
//! `\w+@\w+` does, or be at a different place in each alternative.
//!
//! # Idea
//!
//! A *site* is a place in the pattern at which a prefilter could look. It is mostly described by
//! its *paths*: short sequences of byte sets, one of which every match has from there on.
//!
//! The pattern is read as a row of parts, and a boundary between two parts is a site, unless the
//! paths of the site before already cover it. The parts after it give the paths. Those before it
//! give the lead-in, each as a `Stretch`: the bytes that it can have, and the most of them. A part
//! that repeats is also a site as a *run*, a least number of symbols from one set.
//!
//! Four more sites follow no such boundary: the line end before a pattern that begins with `(?m)^`,
//! the text of a look-behind that it begins with, a *factor* of each alternative (a piece that all
//! its matches have), and the start of the anchored DFA. The last two take long to analyse, so they
//! come last, and are left out or cut short if a good prefilter is already known.
//!
//! # Example
//!
//! ```text
//! [a-z]+ing    site            paths                    lead-in
//!              before [a-z]+   [a-z][a-z], [a-z]ing     nothing
//!              before i        ing                      any number of [a-z]
//!              the last copy   [a-z]ing                 any number of [a-z]
//! ```
//!
//! There is no site before `n` or `g`. They are at fixed offsets from the `i`, so the paths of its
//! site have them already.
//!
//! # Invariants
//!
//! - A pattern that can be empty need not have any byte, so only what is before it can serve. Its
//!   parts and factors are not visited, and its anchored DFA yields no proposal.
//! - Of prefilters with equal costs, the one at the earlier site wins.

use regc_thompson::look_around::Extended;
use regc_thompson::{Expr, LengthBounds};

use super::lead_in::{LeadIn, Stretch};
use super::prefixes::{MAX_PATH_LENGTH, Sets, parts_of};
use super::site::{Run, Site};
use super::weigh::{Weighed, best_at};
use super::{Prefilter, factors};
use crate::dfa::MinDfa;
use crate::plan::search::cost_model::{CostModel, Costed, cheapest};
use crate::plan::tables::bytes::{ByteSet, Path, shortest};
use crate::plan::{Planning, costs};

/// The most parts of a pattern before which a site is made.
const MAX_PARTS: usize = 48;
/// The most bytes of a look-behind at whose start a site is made.
const LONGEST_LOOK_BEHIND: usize = 64;
/// The cycles for a byte that all other prefilters must exceed for factors to be looked for.
const COST_WORTH_FACTORS: f64 = 0.8;
/// The bytes at fixed offsets after a site for which no new site is made. It is half a path, so
/// that the paths of neighbouring sites overlap.
const SITE_SPACING: usize = MAX_PATH_LENGTH / 2;

/// Returns the cheapest prefilter for the pattern. Its cost is the one to compare with having no
/// prefilter: the cycles for a byte on prose or on mixed text, whichever is lower (see `weigh.rs`).
///
/// If every match begins a line, `line_ends` are the bytes that can be before one. `extended` takes
/// the place of the pattern, if there is one. `sets` turns parts of the pattern into bytes.
pub(in crate::plan::search) fn cheapest_prefilter(
    planning: &Planning,
    anchored: &MinDfa,
    extended: Option<&Extended>,
    sets: &mut Sets,
    model: CostModel,
    line_ends: Option<ByteSet>,
) -> Option<Costed<Prefilter>> {
    let blank = Site {
        paths: &[],
        are_factors: false,
        symbols: &[],
        run: None,
        anchored: None,
        lead_in: LeadIn::Nothing,
        cost_to_beat: f64::MAX,
        text: model.text,
        alphabet: planning.program.alphabet(),
        options: planning.options,
    };
    let mut survey = Survey { blank, model, best_of_sites: Vec::new() };
    if let Some(expr) = extended.map(|extended| &extended.after).or(planning.program.expr()) {
        let parts = parts_of(expr);
        if let Some(before) = extended.and_then(|extended| extended.before.as_ref()) {
            survey.visit_look_behind(before, &parts, sets);
        }
        if let Some(line_ends) = line_ends {
            survey.visit_line_end(line_ends, &parts, sets);
        }
        let can_be_empty = model.first_bytes.is_none();
        if !can_be_empty {
            survey.visit_parts(&parts, sets);
            survey.visit_factors(expr, sets);
        }
    }
    let best = cheapest(survey.best_of_sites);
    // A vector prefilter does better than its estimate, so it takes more to displace one.
    let cost_to_beat = match &best {
        Some(best) if best.value.prefilter.vector.is_some() => best.cost / costs::VECTOR_ADVANTAGE,
        Some(best) => best.cost,
        None => f64::MAX,
    };
    let dfa_site = Site { anchored: Some(anchored), cost_to_beat, ..blank };
    let of_dfa = best_at(&dfa_site, &[], model).filter(|of_dfa| of_dfa.cost < cost_to_beat);
    let Weighed { prefilter, best_case_cost } = of_dfa.or(best)?.value;
    Some(Costed { cost: best_case_cost, value: prefilter })
}

/// A pass over the sites of an expression.
struct Survey<'a> {
    /// A site at the start of a match of which nothing is known. The others are made from it.
    blank: Site<'a>,
    model: CostModel,
    /// The cheapest prefilter of each site so far.
    best_of_sites: Vec<Costed<Weighed>>,
}

impl Survey<'_> {
    /// Weighs a site that is described by its paths. An empty path would pass everywhere.
    fn visit_paths(&mut self, site: &Site, before: &[Stretch]) {
        if shortest(site.paths) > 0 {
            self.best_of_sites.extend(best_at(site, before, self.model));
        }
    }

    /// Weighs the site at the line end before a match, which is one of `line_ends`.
    fn visit_line_end(&mut self, line_ends: ByteSet, parts: &[&Expr], sets: &mut Sets) {
        let mut paths: Vec<Path> = sets.prefixes(parts);
        for path in &mut paths {
            path.insert(0, line_ends);
        }
        self.visit_paths(&Site { paths: &paths, lead_in: LeadIn::LineEnd, ..self.blank }, &[]);
    }

    /// Weighs the site at the start of the text that must be `before` a match of `parts`.
    fn visit_look_behind(&mut self, before: &Expr, parts: &[&Expr], sets: &mut Sets) {
        let Some(most @ ..=LONGEST_LOOK_BEHIND) = sets.stretch(before).max_length else { return };
        let lead_in = LeadIn::Behind { fewest: before.length_bounds().min, most };
        let paths = sets.prefixes(&[&[before], parts].concat());
        self.visit_paths(&Site { paths: &paths, lead_in, ..self.blank }, &[]);
    }

    /// Weighs the sites before each of `parts`.
    fn visit_parts(&mut self, parts: &[&Expr], sets: &mut Sets) {
        let mut before: Vec<Stretch> = Vec::new();
        // The bytes from here on that are at a fixed offset from the last site, and near it.
        let mut covered_bytes = 0;
        for (index, &part) in parts.iter().enumerate().take(MAX_PARTS) {
            if covered_bytes == 0 {
                self.visit_suffix(&parts[index..], &before, sets);
                // After `x+`, the last `x` is at a fixed offset too. The lead-in keeps all of `x+`,
                // which is safe, since a lead-in may allow more than a match has.
                if let Some(Expr::Repeat(repeat, repeated)) = parts[..index].last()
                    && repeat.min > 0
                {
                    self.visit_suffix(&[&[&**repeated], &parts[index..]].concat(), &before, sets);
                }
                covered_bytes = SITE_SPACING;
            }
            let stretch = sets.stretch(part);
            let LengthBounds { min: min_symbols, max: max_symbols } = part.length_bounds();
            // If something must follow a bounded part, a long run says little about a match.
            if max_symbols.is_none() || index + 1 == parts.len() {
                // As in `[a-z]{20,}`, where each repetition is one symbol.
                let is_one_class =
                    part.operands().iter().all(|operand| operand.length_bounds().max == Some(1));
                self.visit_run(Run { bytes: stretch.bytes, min_symbols, is_one_class }, &before);
            }
            before.push(stretch);
            // If the most bytes are the fewest symbols, the part always has just so many bytes.
            let has_fixed_length = stretch.max_length == Some(min_symbols);
            covered_bytes =
                if has_fixed_length { covered_bytes.saturating_sub(min_symbols) } else { 0 };
        }
    }

    /// Weighs the site at which `suffix`, the rest of the pattern, begins.
    fn visit_suffix(&mut self, suffix: &[&Expr], before: &[Stretch], sets: &mut Sets) {
        let symbols = sets.first_symbols(suffix);
        let paths = sets.prefixes(suffix);
        let lead_in = LeadIn::after(Stretch::of_all(before));
        self.visit_paths(&Site { paths: &paths, symbols: &symbols, lead_in, ..self.blank }, before);
    }

    fn visit_run(&mut self, run: Run, before: &[Stretch]) {
        let lead_in = LeadIn::after(Stretch::of_all(before));
        let site = Site { run: Some(run), lead_in, ..self.blank };
        self.best_of_sites.extend(best_at(&site, before, self.model));
    }

    /// Weighs the site before a factor of each alternative, unless another site is good enough.
    fn visit_factors(&mut self, expr: &Expr, sets: &mut Sets) {
        if self.best_of_sites.iter().all(|best| best.cost > COST_WORTH_FACTORS)
            && let Some(factors) = factors::of(expr, sets, self.model.text)
        {
            let lead_in = LeadIn::after(factors.before);
            let site = Site { paths: &factors.paths, are_factors: true, lead_in, ..self.blank };
            self.visit_paths(&site, &[factors.before]);
        }
    }
}
