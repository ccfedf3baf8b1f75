//! Builds a random expression of a given type by filling in forms.

use fastrand::Rng;

use crate::forms::{FORMS, Form, Hole, Role};
use crate::program::{Expr, Piece, Program};
use crate::types::{Bindings, Type};

/// About how many forms a program has.
const SIZE: std::ops::Range<usize> = 6..28;

/// A program whose entry takes four inputs and prints what it makes of them.
pub fn program(seed: u64) -> Program {
    generate(seed, |generator, size| {
        generator.form(Role::Leaf, &Type::parse("Program"), size, &[], None).unwrap()
    })
}

/// A program whose entry is a function of three parameters, of which the second is a pair.
pub fn function(seed: u64) -> Program {
    generate(seed, |generator, size| {
        let pattern = Type::parse("a -> (b, c) -> d -> v");
        let ty = pattern.instantiate(&mut |letter| Type::random(letter, &mut generator.rng));
        generator.form(Role::Function, &ty, size / 2, &[], None).unwrap()
    })
}

fn generate(seed: u64, entry: impl FnOnce(&mut Generator, usize) -> Expr) -> Program {
    let mut rng = Rng::with_seed(seed);
    let fields: Bindings =
        ['p', 'q', 'r'].map(|field| (field, Type::random(field, &mut rng))).into();
    let size = rng.usize(SIZE);
    let mut generator = Generator { rng, fields: fields.clone(), forms_used: 0 };
    let data_types = generator.leaf(&Type::parse("Data"), &[]).declarations_text();
    Program { seed, fields, data_types, entry: entry(&mut generator, size) }
}

/// A small closed expression without bottoms.
pub fn constant(program: &Program, ty: &Type, seed: u64) -> Expr {
    Generator { rng: Rng::with_seed(seed), fields: program.fields.clone(), forms_used: 0 }
        .leaf(ty, &[])
}

/// Something in scope: a variable, a recursive call on less fuel, or an expression to repeat.
#[derive(Clone)]
struct Entry {
    text: String,
    ty: Type,
    global: bool,
}

struct Generator {
    rng: Rng,
    fields: Bindings,
    forms_used: usize,
}

/// One use of a form, while its holes are filled.
struct Filling<'a> {
    bindings: Bindings,
    /// Makes its names unique.
    number: usize,
    /// The sizes of the holes that are left.
    sizes: Vec<usize>,
    /// The functions that it declares at the top level.
    globals: Vec<&'a str>,
    /// What it should take apart.
    subject: Option<&'a Entry>,
}

impl Generator {
    fn expr(&mut self, ty: &Type, size: usize, scope: &[Entry]) -> Expr {
        let visible = |entry: &&Entry| ty.is_st() || !entry.ty.is_st();
        let scope: &[Entry] = &scope.iter().filter(visible).cloned().collect::<Vec<_>>();
        let gives_type = |entry: &Entry| entry.ty.results().any(|result| result == ty);
        let found = match (size, self.rng.u8(..10)) {
            (0, 0..9) => {
                self.recent(scope, |entry| entry.ty == *ty).map(|e| self.call(e, ty, 0, scope))
            }
            (0, _) => None,
            (_, 0..4) => self
                .recent(scope, |entry| gives_type(entry) && (size < 3 || entry.ty != *ty))
                .map(|entry| self.call(entry, ty, size, scope)),
            (_, 4..7) => self
                .recent(scope, |_| true)
                .and_then(|entry| self.form(Role::Branch, ty, size, scope, Some(entry))),
            _ => None,
        };
        found
            .or_else(|| self.form(Role::Branch, ty, size, scope, None))
            .unwrap_or_else(|| self.leaf(ty, scope))
    }

    fn leaf(&mut self, ty: &Type, scope: &[Entry]) -> Expr {
        self.form(Role::Leaf, ty, 0, scope, None)
            .unwrap_or_else(|| panic!("no leaf has the type {ty}"))
    }

    /// Prefers the innermost entries, so that few bindings are dead.
    fn recent<'a>(
        &mut self,
        scope: &'a [Entry],
        wanted: impl Fn(&Entry) -> bool,
    ) -> Option<&'a Entry> {
        let suitable: Vec<&Entry> = scope.iter().rev().filter(|entry| wanted(entry)).collect();
        suitable
            .iter()
            .copied()
            .find(|_| self.rng.u8(..3) == 0)
            .or_else(|| self.rng.choice(suitable))
    }

    fn call(&mut self, entry: &Entry, ty: &Type, size: usize, scope: &[Entry]) -> Expr {
        let functions: Vec<&Type> = entry.ty.results().take_while(|result| *result != ty).collect();
        let mut pieces = vec![Piece::Text(entry.text.clone())];
        for (function, size) in functions.iter().zip(self.share(size, functions.len())) {
            pieces.push(Piece::Text(" ".to_owned()));
            pieces.push(Piece::Expr(self.lazy_expr(&function.args[0], size, scope)));
        }
        Expr { ty: ty.clone(), pieces, declarations: Vec::new() }
    }

    fn lazy_expr(&mut self, ty: &Type, size: usize, scope: &[Entry]) -> Expr {
        let bottom =
            (self.rng.u8(..7) == 0).then(|| self.form(Role::Bottom, ty, size, scope, None));
        bottom.flatten().unwrap_or_else(|| self.expr(ty, size, scope))
    }

    /// Divides what is left of `size` at random.
    fn share(&mut self, size: usize, parts: usize) -> Vec<usize> {
        let left = size.saturating_sub(1 + parts / 3);
        let mut cuts: Vec<usize> =
            (1..parts).map(|_| self.rng.usize(..=left)).chain([0, left]).collect();
        cuts.sort_unstable();
        cuts.windows(2).map(|pair| pair[1] - pair[0]).collect()
    }

    fn form(
        &mut self,
        role: Role,
        ty: &Type,
        size: usize,
        scope: &[Entry],
        subject: Option<&Entry>,
    ) -> Option<Expr> {
        let fits = |form: &&Form| {
            form.role == role
                && (role != Role::Branch || size > 0 && form.holes <= 2 * size)
                && !(form.needs_top_level() && ty.is_rigid())
        };
        let bind = |form: &'static Form| {
            let mut bindings = self.fields.clone();
            let takes_apart = |entry: &Entry, bindings: &mut Bindings| {
                let result = entry.ty.results().last().unwrap();
                !(form.needs_top_level() && result.is_rigid())
                    && form
                        .subject
                        .as_ref()
                        .is_some_and(|pattern| pattern.matches(result, bindings))
            };
            (form.ty.matches(ty, &mut bindings)
                && subject.is_none_or(|e| takes_apart(e, &mut bindings)))
            .then_some((form, bindings))
        };
        let candidates: Vec<(&Form, Bindings)> =
            FORMS.iter().filter(fits).filter_map(bind).collect();
        // Forms that suit every type are many, and would crowd out the rest.
        let weight = |form: &Form| {
            let is_specific = |pattern: &Type| !matches!(pattern.variable(), Some('a'..='d'));
            let is_apt = is_specific(&form.ty)
                || subject.and(form.subject.as_ref()).is_some_and(is_specific);
            form.weight as usize * if is_apt { 4 } else { 1 }
        };
        let tickets = candidates.iter().flat_map(|c| std::iter::repeat_n(c, weight(c.0)));
        let (form, bindings) = self.rng.choice(tickets.collect::<Vec<_>>())?.clone();
        Some(self.fill(form, bindings, ty, size, scope, subject))
    }

    fn fill(
        &mut self,
        form: &Form,
        bindings: Bindings,
        ty: &Type,
        size: usize,
        scope: &[Entry],
        subject: Option<&Entry>,
    ) -> Expr {
        let template = form.choose(&mut self.rng);
        let mut lines = template.lines();
        let body = lines.next().unwrap();
        let mut declarations: Vec<String> = lines.clone().map(str::to_owned).collect();
        let functions: Vec<&str> = lines
            .filter_map(|line| line.split_once(" :: ").map(|(name, _)| name))
            .filter(|name| name.starts_with('#') && !name.contains(' '))
            .collect();
        for function in &functions {
            let pragma = ["INLINE", "NOINLINE"].get(self.rng.usize(..8));
            declarations.extend(pragma.map(|pragma| format!("{{-# {pragma} {function} #-}}")));
        }
        let can_be_global = !ty.is_st() && !bindings.values().any(Type::is_rigid);
        let top_level = form.needs_top_level() || can_be_global && self.rng.bool();
        self.forms_used += 1;
        let mut filling = Filling {
            bindings,
            number: self.forms_used,
            sizes: self.share(size, template.matches('‹').count()),
            globals: if top_level { functions } else { Vec::new() },
            subject,
        };
        let (body, declarations) = match form.has_declarations() && !top_level {
            true => (format!("let {{ {} }} in {body}", declarations.join("; ")), String::new()),
            false => {
                (body.to_owned(), declarations.iter().map(|line| format!("{line}\n")).collect())
            }
        };
        let pieces = self.pieces(&body, &mut filling, scope.to_vec());
        filling.subject = None;
        let globals = scope.iter().filter(|entry| entry.global).cloned().collect();
        Expr {
            ty: ty.clone(),
            pieces,
            declarations: self.pieces(&declarations, &mut filling, globals),
        }
    }

    fn pieces(
        &mut self,
        template: &str,
        filling: &mut Filling<'_>,
        mut scope: Vec<Entry>,
    ) -> Vec<Piece> {
        let parts = template.split(['‹', '›']).enumerate();
        let piece = |(position, part)| match position % 2 {
            0 => Piece::Text(self.text(part, filling)),
            _ => Piece::Expr(self.hole(&Hole::parse(part), filling, &mut scope)),
        };
        parts.map(piece).collect()
    }

    fn hole(&mut self, hole: &Hole<'_>, filling: &mut Filling<'_>, scope: &mut Vec<Entry>) -> Expr {
        let ty = self.instantiate(&hole.ty, filling);
        let size = filling.sizes.pop().unwrap();
        let mut inner = scope.clone();
        for (text, pattern) in &hole.entries {
            let (function, arguments) = text.split_once(' ').unwrap_or((text, ""));
            let global = filling.globals.contains(&function) && !arguments.contains('#');
            inner.push(Entry {
                text: self.text(text, filling),
                ty: self.instantiate(pattern, filling),
                global,
            });
        }
        let expr = match filling.subject.take_if(|entry| entry.ty.results().last() == Some(&ty)) {
            Some(entry) => self.call(entry, &ty, size, &inner),
            None if hole.lazy && size > 0 => self.lazy_expr(&ty, size, &inner),
            None if size < 3 => self.using(&inner[scope.len()..], &ty, size, &inner),
            None => self.expr(&ty, size, &inner),
        };
        if hole.entries.is_empty() && (1..5).contains(&size) && self.rng.u8(..3) == 0 {
            scope.push(Entry { text: expr.text(), ty, global: false });
        }
        expr
    }

    /// A small expression would often leave its new bindings dead, which tests nothing.
    fn using(&mut self, new: &[Entry], ty: &Type, size: usize, scope: &[Entry]) -> Expr {
        let mut expr = self.expr(ty, size, scope);
        for _ in 0..2 {
            let text = expr.text();
            let Some(entry) = self.recent(new, |_| true) else { break };
            if new.iter().any(|entry| text.contains(&entry.text)) {
                break;
            } else if entry.ty.results().any(|result| result == ty) {
                expr = self.call(entry, ty, size, scope);
            } else if size > 0 || self.rng.u8(..4) == 0 {
                expr = self.form(Role::Branch, ty, 1, scope, Some(entry)).unwrap_or(expr);
            }
        }
        expr
    }

    fn instantiate(&mut self, pattern: &Type, filling: &mut Filling<'_>) -> Type {
        pattern.instantiate(&mut |letter| {
            // Values of one type can flow into one another.
            let known =
                filling.bindings.get(&self.rng.choice(['a', 'a', 's', 'v']).unwrap()).cloned();
            let known = known.filter(|ty| letter != 'M' && !ty.is_rigid() && ty.suits(letter));
            let pick = || known.unwrap_or_else(|| Type::random(letter, &mut self.rng));
            filling.bindings.entry(letter).or_insert_with(pick).clone()
        })
    }

    /// Expands `#name` and `%variable`.
    fn text(&mut self, template: &str, filling: &mut Filling<'_>) -> String {
        let mut text = String::new();
        let mut rest = template;
        while let Some(at) = rest.find(['#', '%']) {
            let (before, sign, after) = (&rest[..at], &rest[at..=at], &rest[at + 1..]);
            let (name, after) =
                after.split_at(after.bytes().take_while(u8::is_ascii_alphabetic).count());
            text += before;
            text += &match (sign, name) {
                (_, "") => sign.to_owned(),
                ("#", _) => format!("{name}{}^", filling.number),
                _ => self.instantiate(&Type::parse(name), filling).to_string(),
            };
            rest = after;
        }
        text + rest
    }
}
