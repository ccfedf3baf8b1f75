//! Runs the rounds on each definition, callees first, and chooses where inlining must stop.

use rustc_hash::FxHashMap;

use super::Round;
use super::continuation::Continuation;
use super::facts::{Facts, Globals, Known};
use super::occurrences::Occurrences;
use super::rules::{Rule, Rules, Settings};
use crate::core::{Atom, Def, Expr, Inline, Program, Role};
use crate::graph::components;
use crate::pass::Context;
use crate::symbol::Symbol;

/// A definition up to this size may be inlined at several places, so nothing is moved into it.
const SMALL: usize = 40;

/// The C compiler takes more than linear time on a function much larger than this.
const LARGE: usize = 600;

pub fn simplify_program(program: &mut Program, context: &mut Context<'_>, settings: &Settings) {
    let mut uses = vec![0; program.defs.len()];
    for def in program.defs.values() {
        def.body.for_each_global(&mut |name| {
            program.defs.get_index_of(&name).into_iter().for_each(|index| uses[index] += 1);
        });
    }
    let references = program.references();
    let mut run = Run {
        program,
        rules: Rules::new(context, settings),
        globals: Globals::default(),
        settings,
        uses,
        movable: Vec::new(),
    };
    run.movable.resize(references.len(), false);
    (0..references.len()).for_each(|index| run.describe(index, false));
    let mut order = Vec::new();
    run.order((0..references.len()).collect(), &references, &mut order);
    for (index, breaks_loop) in order {
        run.definition(index, &references[index]);
        run.describe(index, !breaks_loop);
    }
    program.prune();
}

struct Run<'a, 'b> {
    program: &'a mut Program,
    rules: Rules<'a, 'b>,
    globals: Globals,
    settings: &'a Settings,
    /// How often each definition was mentioned when the run began.
    uses: Vec<usize>,
    /// Finished functions that could be moved to their only use.
    movable: Vec<bool>,
}

impl Run<'_, '_> {
    /// Appends `members` callees first, with enough of them marked to break every cycle.
    fn order(
        &self,
        members: Vec<usize>,
        references: &[Vec<usize>],
        order: &mut Vec<(usize, bool)>,
    ) {
        let within = |member: &usize| {
            references[*member].iter().filter_map(|to| members.binary_search(to).ok()).collect()
        };
        for part in components(&members.iter().map(within).collect::<Vec<_>>()) {
            let part_members = part.members.iter().map(|position| members[*position]);
            if !part.recursive {
                order.extend(part_members.map(|index| (index, false)));
                continue;
            }
            let ranked: Vec<(usize, usize)> =
                part_members.map(|index| (self.worth_inlining(index), index)).collect();
            let least = ranked.iter().min().copied().unwrap_or_default();
            // Breaking a large cycle one member at a time would take quadratic time.
            let wholesale = ranked.len() > 12;
            let breaks =
                |ranked: &(usize, usize)| *ranked == least || wholesale && ranked.0 == least.0;
            self.order(
                ranked.iter().filter(|r| !breaks(r)).map(|r| r.1).collect(),
                references,
                order,
            );
            order.extend(ranked.iter().filter(|r| breaks(r)).map(|r| (r.1, true)));
        }
    }

    fn worth_inlining(&self, index: usize) -> usize {
        let def = &self.program.defs[index];
        match &def.body {
            _ if def.inline == Inline::Never => 0,
            Expr::Atom(_) => 5,
            Expr::Lam(_) if def.inline == Inline::Always => 4,
            Expr::Lam(_) if def.body.size_within(SMALL / 4).is_some() => 3,
            Expr::Lam(_) if self.uses[index] == 1 => 2,
            Expr::Lam(_) if def.body.size_within(SMALL).is_some() => 1,
            _ => 0,
        }
    }

    fn describe(&mut self, index: usize, unfold: bool) {
        let (&name, def) = self.program.defs.get_index(index).expect("the index is a definition's");
        let unfold = unfold && def.inline != Inline::Never && !self.settings.held.contains(&name);
        let inline = if unfold && self.wraps_wanted(def) { Inline::Always } else { def.inline };
        let facts = Facts::new(&mut self.globals);
        let known = match def.body {
            Expr::Atom(atom) if unfold && self.rules.allows(Rule::Alias) => Some(Known::Same(atom)),
            // A cycle of partial applications would be completed for ever.
            Expr::App(..) if !unfold => None,
            _ => facts.describe(&def.body, inline, unfold && self.rules.allows(Rule::Inline)),
        };
        if let Some(movable) = self.movable.get_mut(index) {
            let returns = matches!(&known, Some(Known::Function(function)) if !function.diverges);
            *movable = unfold && returns && self.uses[index] == 1;
        }
        match known {
            Some(known) => self.globals.known.insert(name, known),
            None => self.globals.known.remove(&name),
        };
    }

    /// Whether a definition is a small wrapper that hides a wanted call.
    fn wraps_wanted(&self, def: &Def) -> bool {
        let mut mentions = false;
        if !self.settings.wanted.is_empty() && def.body.size_within(SMALL / 2).is_some() {
            def.body.for_each_global(&mut |name| mentions |= self.settings.wanted.contains(&name));
        }
        mentions
    }

    fn definition(&mut self, index: usize, references: &[usize]) {
        let (name, def) = self.program.defs.get_index_mut(index).expect("it is a definition's");
        if def.role == Role::Instance
            || self.settings.only.as_ref().is_some_and(|only| !only.contains(name))
        {
            return;
        }
        let (mut body, origin) = (def.body.take(), def.origin);
        let mut size = body.size();
        let mut room = 400 + 8 * size;
        let copied = def.inline == Inline::Always || size <= SMALL && self.uses[index] > 1;
        if !(copied && matches!(body, Expr::Lam(_))) && self.rules.allows(Rule::InlineOnce) {
            for &callee in references.iter().filter(|callee| self.movable[**callee]) {
                let (&name, def) = self.program.defs.get_index(callee).expect("it was referred to");
                if let Some(more) = def.body.size_within(LARGE.saturating_sub(size)) {
                    size += more;
                    room += 4 * more;
                    self.globals.called_once.insert(name, def.body.clone());
                }
            }
        }
        for round in 0..=self.rules.rounds {
            let mut occurrences = Occurrences::default();
            occurrences.analyse(&mut body, &mut self.rules);
            if round == self.rules.rounds {
                break;
            }
            let mut state = Round {
                rules: &mut self.rules,
                facts: Facts::new(&mut self.globals),
                occurrences,
                replaced: FxHashMap::default(),
                moving: FxHashMap::default(),
                labels: FxHashMap::default(),
                depth: 0,
                room,
            };
            body = state.simplify(body, Continuation::Stop);
            room = state.room;
            if !self.rules.report(origin) {
                break;
            }
        }
        self.globals.called_once.clear();
        self.program.defs[index].body = self.float_to_top(index, body);
        self.rules.report(origin);
    }

    /// `c = let x = e in Just x` becomes two definitions, so that `c` is a value.
    fn float_to_top(&mut self, index: usize, body: Expr) -> Expr {
        let facts = Facts::new(&mut self.globals);
        let finished = match body.under_lets() {
            Expr::Atom(atom) => facts.is_evaluated(*atom),
            inner => facts.is_finished(inner),
        };
        let (&host, def) = self.program.defs.get_index(index).expect("the index is a definition's");
        let floats =
            matches!(body, Expr::Let(..) | Expr::LetRec(..)) && def.inline != Inline::Never;
        if !(floats && finished && self.rules.fire(Rule::FloatLet)) {
            return body;
        }
        let origin = def.origin;
        let (bindings, mut rest) = body.peel_lets();
        let members: Vec<_> =
            bindings.into_iter().flat_map(|binding| binding.into_members()).collect();
        let first = self.program.defs.len();
        let mut names = FxHashMap::default();
        for (number, (var, rhs)) in members.into_iter().enumerate() {
            let name: Symbol =
                self.program.unused_name(&format!("{host}${}{}", var.name, number + 1));
            names.insert(var, Atom::Global(name));
            self.program
                .defs
                .insert(name, Def { ty: var.ty, inline: var.inline, ..Def::new(rhs, origin) });
        }
        for new in first..self.program.defs.len() {
            let def = &mut self.program.defs[new];
            def.body.substitute(&names);
            // The group may have been recursive, which only the next run finds out.
            let unfold = !matches!(def.body, Expr::Lam(_) | Expr::Atom(_));
            self.describe(new, unfold);
        }
        rest.substitute(&names);
        rest
    }
}
