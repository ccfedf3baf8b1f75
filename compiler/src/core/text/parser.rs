//! Reads Core text.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::REPS;
use super::lexer::{Token, tokens};
use crate::core::*;
use crate::symbol::Symbol;

const MAX_NESTING: usize = 20_000;

/// Types come before the definitions that use them. The entry defaults to the first definition.
pub fn parse(text: &str) -> Result<Program, String> {
    Parser::run(text, Parser::program)
}

pub type Parsed<T> = Result<T, String>;

pub struct Parser {
    pub tokens: Vec<(Token, usize)>,
    pub at: usize,
    pub nesting: usize,
    pub constructors: FxHashMap<Symbol, Con>,
    pub scope: Vec<Var>,
}

impl Parser {
    /// Runs `read` on the tokens of `text`, and adds the line to its error.
    pub fn run<T>(text: &str, read: impl FnOnce(&mut Parser) -> Parsed<T>) -> Parsed<T> {
        let mut parser = Parser {
            tokens: tokens(text)?,
            at: 0,
            nesting: 0,
            constructors: FxHashMap::default(),
            scope: Vec::new(),
        };
        read(&mut parser).map_err(|fault| format!("line {}: {fault}", parser.tokens[parser.at].1))
    }

    pub fn peek(&self) -> Token {
        self.tokens[self.at].0
    }

    pub fn eat(&mut self, mark: &'static str) -> bool {
        let found = self.peek() == Token::Mark(mark);
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, mark: &'static str) -> Parsed<()> {
        if self.eat(mark) { Ok(()) } else { self.expected(&format!("`{mark}`")) }
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        Err(format!("expected {what}, found {:?}", self.peek()))
    }

    pub fn name(&mut self) -> Parsed<Symbol> {
        let Token::Name(name) = self.peek() else { return self.expected("a name") };
        self.at += 1;
        Ok(name)
    }

    pub fn separated<T>(
        &mut self,
        separator: &'static str,
        close: &'static str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() {
                self.expect(separator)?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn program(&mut self) -> Parsed<Program> {
        let (mut types, mut defs, mut entry) = (IndexMap::new(), IndexMap::new(), None);
        while self.peek() != Token::End {
            if self.eat("data") {
                let data = self.data()?;
                self.constructors.extend(Con::all(data).map(|con| (con.name(), con)));
                types.insert(data.name, data);
            } else if self.eat("entry") {
                entry = Some(self.name()?);
            } else {
                self.expect("def")?;
                let name = self.name()?;
                if defs.insert(name, self.def()?).is_some() {
                    return Err(format!("{name} is defined twice"));
                }
            }
        }
        let entry = entry.or(defs.keys().next().copied()).ok_or("nothing is defined")?;
        Ok(Program::new(types, defs, entry))
    }

    pub fn data(&mut self) -> Parsed<Data> {
        let name = self.name()?;
        let mut constructors = Vec::new();
        while self.eat(if constructors.is_empty() { "=" } else { "|" }) {
            let name = self.name()?;
            let field = |this: &mut Self| Ok(Field { rep: this.rep()?, ty: this.ty()? });
            let fields = if self.eat("(") { self.separated(",", ")", field)? } else { Vec::new() };
            constructors.push(Constructor { name, fields });
        }
        Ok(Data::new(DataType { name, constructors }))
    }

    fn def(&mut self) -> Parsed<Def> {
        let ty = self.ty()?;
        let marks = self.marks()?;
        let has = |wanted: &str| marks.iter().any(|mark| mark.as_str() == wanted);
        self.expect("=")?;
        Ok(Def {
            body: self.expr()?,
            ty,
            inline: inline(&marks),
            origin: if has("library") { Origin::Library } else { Origin::Program },
            role: if has("instance") { Role::Instance } else { Role::Plain },
        })
    }

    pub fn marks(&mut self) -> Parsed<Vec<Symbol>> {
        if self.eat("[") { self.separated(",", "]", Self::name) } else { Ok(Vec::new()) }
    }

    pub fn rep(&mut self) -> Parsed<Rep> {
        let name = self.name()?;
        let found = REPS.iter().find(|(text, _)| *text == name.as_str());
        found.map(|(_, rep)| *rep).ok_or_else(|| format!("unknown representation {name}"))
    }

    /// `::T`, or `::[T]` for a function; `T` is a data type, `dict`, or `_` if unknown.
    fn ty(&mut self) -> Parsed<Ty> {
        if !self.eat("::") {
            return Ok(Ty::UNKNOWN);
        }
        let function = self.eat("[");
        let head = match if self.eat("_") { None } else { Some(self.name()?) } {
            None => Head::Unknown,
            Some(name) if name.as_str() == "dict" => Head::Dictionary,
            Some(name) => Head::Data(name),
        };
        if function {
            self.expect("]")?;
        }
        Ok(Ty { head, function })
    }

    pub fn binder(&mut self, usual: Rep) -> Parsed<Var> {
        let name = self.name()?;
        let rep = if self.eat(":") { self.rep()? } else { usual };
        Ok(Var::fresh(name, rep).with_ty(self.ty()?).with_inline(inline(&self.marks()?)))
    }

    fn binders(&mut self, usual: &[Field]) -> Parsed<Vec<Var>> {
        let mut vars = Vec::new();
        while matches!(self.peek(), Token::Name(_)) {
            vars.push(self.binder(usual.get(vars.len()).map_or(Rep::Lazy, |field| field.rep))?);
        }
        Ok(vars)
    }

    fn expr_within(&mut self, vars: &[Var]) -> Parsed<Expr> {
        self.scope.extend(vars);
        let expr = self.expr()?;
        self.scope.truncate(self.scope.len() - vars.len());
        Ok(expr)
    }

    fn expr(&mut self) -> Parsed<Expr> {
        if self.nesting == MAX_NESTING {
            return Err(format!("expressions nest more than {MAX_NESTING} deep"));
        }
        self.nesting += 1;
        let expr = self.any_expr();
        self.nesting -= 1;
        expr
    }

    fn any_expr(&mut self) -> Parsed<Expr> {
        if self.eat("\\") {
            let params = self.binders(&[])?;
            self.expect("->")?;
            let body = self.expr_within(&params)?;
            Ok(Expr::Lam(Lambda::new(params, body)))
        } else if self.eat("let") {
            let (var, rhs) = self.binding()?;
            Ok(Expr::let_in(var, rhs, self.body(&[var])?))
        } else if self.eat("join") {
            let point = self.join_point()?;
            let body = self.body(&[point.label])?;
            Ok(Expr::Join(Box::new(point), Box::new(body)))
        } else if self.eat("letrec") {
            let (bindings, body) = self.group(Self::binding, |binding| &mut binding.0)?;
            Ok(Expr::LetRec(bindings, body))
        } else if self.eat("joinrec") {
            let (points, body) = self.group(Self::join_point, |point| &mut point.label)?;
            Ok(Expr::JoinRec(points, body))
        } else if self.eat("case") {
            self.case()
        } else if self.eat("(") {
            let expr = self.expr()?;
            self.expect(")").map(|()| expr)
        } else {
            self.simple()
        }
    }

    fn body(&mut self, vars: &[Var]) -> Parsed<Expr> {
        self.expect("in")?;
        self.expr_within(vars)
    }

    fn binding(&mut self) -> Parsed<(Var, Expr)> {
        let var = self.binder(Rep::Lazy)?;
        self.expect("=")?;
        Ok((var, self.expr()?))
    }

    fn join_point(&mut self) -> Parsed<JoinPoint> {
        let label = self.binder(Rep::Lazy)?;
        let params = self.binders(&[])?;
        self.expect("=")?;
        Ok(JoinPoint { label, body: self.expr_within(&params)?, params })
    }

    /// A recursive group. Its binders are read ahead, since each is in scope in the others.
    fn group<T>(
        &mut self,
        mut member: impl FnMut(&mut Self) -> Parsed<T>,
        binder_of: fn(&mut T) -> &mut Var,
    ) -> Parsed<(Vec<T>, Box<Expr>)> {
        self.expect("{")?;
        let (start, mut open, mut vars) = (self.at, 1, Vec::new());
        let mut at_member = true;
        while open > 0 && self.peek() != Token::End {
            if std::mem::take(&mut at_member) {
                vars.push(self.binder(Rep::Lazy)?);
                continue;
            }
            match self.peek() {
                Token::Mark("{") => open += 1,
                Token::Mark("}") => open -= 1,
                Token::Mark(";") => at_member = open == 1,
                _ => {}
            }
            self.at += 1;
        }
        self.at = start;
        self.scope.extend(&vars);
        let mut members = self.separated(";", "}", &mut member)?;
        self.scope.truncate(self.scope.len() - vars.len());
        members.iter_mut().zip(&vars).for_each(|(member, var)| *binder_of(member) = *var);
        Ok((members, Box::new(self.body(&vars)?)))
    }

    fn case(&mut self) -> Parsed<Expr> {
        let scrutinee = self.expr()?;
        let named = if self.eat("as") { Some(self.binder(Rep::Value)?) } else { None };
        self.expect("of")?;
        self.scope.extend(named);
        let alts =
            if self.eat("{") { self.separated(";", "}", Self::alt)? } else { vec![self.alt()?] };
        self.scope.truncate(self.scope.len() - usize::from(named.is_some()));
        let binder = named.unwrap_or_else(|| Var::fresh("scrutinee", implied_rep(&alts)));
        Ok(Expr::case(scrutinee, binder, alts))
    }

    fn alt(&mut self) -> Parsed<Alt> {
        let pattern = if self.eat("_") {
            Pattern::Default
        } else if self.eat("(#") {
            Pattern::Tuple(self.separated(",", "#)", |this| this.binder(Rep::Lazy))?)
        } else if let Token::Lit(Literal::Word(word)) = self.peek() {
            self.at += 1;
            Pattern::Word(word)
        } else {
            let name = self.name()?;
            let con = *self.constructors.get(&name).ok_or(format!("{name} is no constructor"))?;
            Pattern::Con(con, self.binders(con.fields())?)
        };
        self.expect("->")?;
        Ok(Alt { body: self.expr_within(pattern.vars())?, pattern })
    }

    fn simple(&mut self) -> Parsed<Expr> {
        if self.eat("(#") {
            Ok(Expr::Tuple(self.separated(",", "#)", Self::atom)?))
        } else if self.eat("jump") {
            let label = self.atom()?.as_var().ok_or("the label is not in scope")?;
            Ok(Expr::Jump(label, self.atoms()?))
        } else if let Token::Prim(name) = self.peek() {
            self.at += 1;
            Ok(Expr::Prim(self.prim(name)?, self.atoms()?))
        } else {
            Ok(match (self.atom()?, self.atoms()?) {
                (Atom::Con(con), fields) => Expr::con(con, fields),
                (function, args) => Expr::app(function, args),
            })
        }
    }

    /// `%ccall name(operands)(results)`, or a built-in primitive.
    pub fn prim(&mut self, name: Symbol) -> Parsed<Prim> {
        if name.as_str() != "ccall" {
            return Prim::by_name(&name).ok_or(format!("unknown primitive {name}"));
        }
        let name = self.name()?;
        let mut reps = || self.expect("(").and_then(|()| self.separated(",", ")", Self::rep));
        Ok(Prim::foreign(name, reps()?, reps()?))
    }

    fn atoms(&mut self) -> Parsed<Vec<Atom>> {
        let mut atoms = Vec::new();
        while matches!(self.peek(), Token::Name(_) | Token::Lit(_) | Token::Mark("@" | "void")) {
            atoms.push(self.atom()?);
        }
        Ok(atoms)
    }

    pub fn atom(&mut self) -> Parsed<Atom> {
        if self.eat("void") {
            return Ok(Atom::Lit(Literal::Void));
        } else if self.eat("@") {
            return self.name().map(Atom::Global);
        } else if let Token::Lit(literal) = self.peek() {
            self.at += 1;
            return Ok(Atom::Lit(literal));
        }
        let name = self.name()?;
        let local = self.scope.iter().rfind(|var| var.name == name).map(|var| Atom::Var(*var));
        let constructor = || self.constructors.get(&name).map(|con| Atom::Con(*con));
        Ok(local.or_else(constructor).unwrap_or(Atom::Global(name)))
    }
}

pub fn inline(marks: &[Symbol]) -> Inline {
    let pragma = |mark: &Symbol| match mark.as_str() {
        "inline" => Some(Inline::Always),
        "noinline" => Some(Inline::Never),
        _ => None,
    };
    marks.iter().find_map(pragma).unwrap_or_default()
}

/// The representation of a case binder that the text leaves out.
pub(super) fn implied_rep(alts: &[Alt]) -> Rep {
    match alts.first().map(|alt| &alt.pattern) {
        Some(Pattern::Word(_)) => Rep::Word,
        Some(Pattern::Tuple(_)) => Rep::Void,
        _ => Rep::Value,
    }
}
