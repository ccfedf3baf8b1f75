//! Reads GRIN text.

use rustc_hash::FxHashMap;

use crate::core::text::{Parsed, Parser, Token, inline};
use crate::core::{Con, Inline, Literal, Origin, Rep, Var};
use crate::grin::*;
use crate::symbol::Symbol;

const MAX_NESTING: usize = 20_000;

/// Types come before the code that uses them. The entry defaults to the first function.
pub fn parse(text: &str) -> Result<Program, String> {
    Parser::run(text, |words| Reader { words, labels: FxHashMap::default() }.program())
}

struct Reader<'a> {
    words: &'a mut Parser,
    /// A label may be used before its join point, so each name is one label in a whole function.
    labels: FxHashMap<Symbol, Var>,
}

impl Reader<'_> {
    fn program(&mut self) -> Parsed<Program> {
        let (mut program, mut entry) = (Program::new("".into()), None);
        while self.words.peek() != Token::End {
            self.words.scope.clear();
            self.labels.clear();
            let is_new = if self.words.eat("data") {
                let data = self.words.data()?;
                Con::all(data).all(|con| self.words.constructors.insert(con.name(), con).is_none())
            } else if self.words.eat("entry") {
                entry.replace(self.words.name()?).is_none()
            } else if self.eat_word("static") {
                let name = self.words.name()?;
                if inline(&self.words.marks()?) == Inline::Never {
                    program.opaque.insert(name);
                }
                self.words.expect("=")?;
                program.statics.insert(name, self.node()?).is_none()
            } else {
                self.words.expect("def")?;
                program.functions.insert(self.words.name()?, self.function()?).is_none()
            };
            if !is_new {
                return Err("this is defined twice".to_owned());
            }
        }
        let first = program.functions.keys().next().copied();
        Ok(Program { entry: entry.or(first).ok_or("no function is defined")?, ..program })
    }

    fn eat_word(&mut self, word: &str) -> bool {
        matches!(self.words.peek(), Token::Name(name) if *name == *word)
            && self.words.name().is_ok()
    }

    fn function(&mut self) -> Parsed<Function> {
        let params = self.params()?;
        let marks = self.words.marks()?;
        let origin =
            if marks.contains(&"library".into()) { Origin::Library } else { Origin::Program };
        let role = match self.words.eat("as") {
            false => Role::Plain,
            true if self.eat_word("apply") => Role::Apply,
            true if self.eat_word("select") => Role::Select(self.con()?, self.count()?),
            true => return self.words.expected("`apply` or `select`"),
        };
        Ok(Function { params, body: self.braces()?, origin, inline: inline(&marks), role })
    }

    fn params(&mut self) -> Parsed<Vec<Var>> {
        let params = self.list(|words| words.binder(Rep::Lazy))?;
        self.words.scope.extend(&params);
        Ok(params)
    }

    fn list<T>(&mut self, item: fn(&mut Parser) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.words.expect("(")?;
        self.words.separated(",", ")", item)
    }

    fn atoms(&mut self) -> Parsed<Vec<Atom>> {
        self.list(Parser::atom)
    }

    fn exactly<const N: usize>(&mut self) -> Parsed<[Atom; N]> {
        self.atoms()?.try_into().map_err(|_| format!("expected {N} atoms"))
    }

    fn headed(&mut self) -> Parsed<(Atom, Vec<Atom>)> {
        let atoms = self.atoms()?;
        let (first, rest) = atoms.split_first().ok_or("expected an atom")?;
        Ok((*first, rest.to_vec()))
    }

    fn count(&mut self) -> Parsed<usize> {
        match self.words.atom()? {
            Atom::Lit(Literal::Word(count @ 0..=0xffff)) => Ok(count as usize),
            _ => Err("expected a small number".to_owned()),
        }
    }

    fn con(&mut self) -> Parsed<Con> {
        let name = self.words.name()?;
        self.words.constructors.get(&name).copied().ok_or(format!("{name} is no constructor"))
    }

    fn tag(&mut self) -> Parsed<Tag> {
        if !self.words.eat("[") {
            return self.con().map(Tag::Con);
        }
        let (kind, function) = (self.words.name()?, self.words.name()?);
        let thunk = |update: Update| Tag::Thunk(Thunk { function, update });
        let tag = match kind.as_str() {
            "thunk" => thunk(Update::Indirect),
            "unshared" => thunk(Update::Never),
            "in_place" => thunk(Update::InPlace(self.con()?)),
            "closure" => {
                let (arity, fields) = (self.count()?, self.list(Parser::rep)?);
                Tag::Closure(Closure { function, arity, fields: fields[..].into() })
            }
            _ => return Err(format!("{kind} is no kind of tag")),
        };
        self.words.expect("]").map(|()| tag)
    }

    fn node(&mut self) -> Parsed<Node> {
        Ok(Node::new(self.tag()?, self.atoms()?))
    }

    fn label(&mut self) -> Parsed<Var> {
        let name = self.words.name()?;
        Ok(*self.labels.entry(name).or_insert_with(|| Var::fresh(name, Rep::Lazy)))
    }

    fn braces(&mut self) -> Parsed<Block> {
        self.words.expect("{")?;
        let block = self.block()?;
        self.words.expect("}").map(|()| block)
    }

    fn block(&mut self) -> Parsed<Block> {
        if self.words.nesting == MAX_NESTING {
            return Err(format!("blocks nest more than {MAX_NESTING} deep"));
        }
        self.words.nesting += 1;
        let (outer, mut stmts) = (self.words.scope.len(), Vec::new());
        let exit = loop {
            match self.exit()? {
                Some(exit) => break exit,
                None => stmts.push(self.stmt()?),
            }
        };
        self.words.scope.truncate(outer);
        self.words.nesting -= 1;
        Ok(Block::new(stmts, exit))
    }

    fn stmt(&mut self) -> Parsed<Stmt> {
        let mut vars = Vec::new();
        if self.words.eat("let") {
            vars = self.words.separated(",", "=", |words| words.binder(Rep::Lazy))?;
        }
        if self.eat_word("store") {
            self.words.scope.extend(&vars);
            let mut nodes = vec![self.node()?];
            while self.words.eat(",") {
                nodes.push(self.node()?);
            }
            return Ok(Stmt::new(vars, Op::Store(nodes)));
        }
        let op = self.op()?;
        self.words.scope.extend(&vars);
        Ok(Stmt::new(vars, op))
    }

    fn op(&mut self) -> Parsed<Op> {
        Ok(if let Token::Prim(name) = self.words.peek() {
            self.words.at += 1;
            Op::Prim(self.words.prim(name)?, self.atoms()?)
        } else if self.eat_word("unit") {
            Op::Unit(self.exactly::<1>()?[0])
        } else if self.eat_word("fetch") {
            let (tag, [pointer]) = (self.tag()?, self.exactly()?);
            Op::Fetch(pointer, tag)
        } else if self.eat_word("enter") {
            let (Tag::Thunk(thunk), (pointer, args)) = (self.tag()?, self.headed()?) else {
                return Err("only a thunk is entered".to_owned());
            };
            Op::Enter(pointer, thunk, args)
        } else if self.eat_word("update") {
            let [pointer, value] = self.exactly()?;
            Op::Update(pointer, value)
        } else if self.eat_word("overwrite") {
            let (con, (pointer, fields)) = (self.con()?, self.headed()?);
            Op::Overwrite(pointer, con, fields)
        } else if self.eat_word("spend") {
            Op::Spend(self.exactly::<1>()?[0])
        } else {
            Op::Call(self.call()?)
        })
    }

    fn call(&mut self) -> Parsed<Call> {
        if self.eat_word("call") {
            Ok(Call::Direct(self.words.name()?, self.atoms()?))
        } else if self.eat_word("eval") {
            Ok(Call::Eval(self.exactly::<1>()?[0]))
        } else if self.eat_word("apply") {
            self.headed().map(|(function, args)| Call::Apply(function, args))
        } else {
            self.words.expected("an operation")
        }
    }

    fn exit(&mut self) -> Parsed<Option<Exit>> {
        Ok(Some(if self.eat_word("return") {
            Exit::Return(self.atoms()?)
        } else if self.eat_word("tail") {
            Exit::Tail(self.call()?)
        } else if self.words.eat("jump") {
            Exit::Jump(self.label()?, self.atoms()?)
        } else if self.words.eat("case") {
            self.case()?
        } else if self.words.eat("join") {
            let mut points = Vec::new();
            while !self.words.eat("in") {
                let outer = self.words.scope.len();
                let (label, params) = (self.label()?, self.params()?);
                points.push(JoinPoint { label, params, body: self.braces()? });
                self.words.scope.truncate(outer);
            }
            Exit::Join(points, Box::new(self.block()?))
        } else if self.eat_word("trap") {
            let Atom::Lit(Literal::Bytes(message)) = self.words.atom()? else {
                return Err("expected a message".to_owned());
            };
            Exit::Trap(Symbol::new(&String::from_utf8_lossy(&message)))
        } else if self.eat_word("unreachable") {
            Exit::Unreachable
        } else {
            return Ok(None);
        }))
    }

    fn case(&mut self) -> Parsed<Exit> {
        let scrutinee = self.words.atom()?;
        self.words.expect("of")?;
        self.words.expect("{")?;
        let mut arms = Vec::new();
        while !self.words.eat("}") {
            arms.push(Arm::new(self.pattern()?, self.braces()?));
        }
        Ok(Exit::Case(scrutinee, arms))
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        match self.words.peek() {
            Token::Mark("_") => self.words.expect("_").map(|()| Pattern::Default),
            Token::Mark("[") => self.tag().map(Pattern::Node),
            Token::Lit(Literal::Word(word)) => self.words.atom().map(|_| Pattern::Word(word)),
            Token::Mark("(") => match self.list(Parser::name)?[..] {
                [state] if *state == *"evaluated" => Ok(Pattern::Evaluated),
                [state] if *state == *"suspended" => Ok(Pattern::Suspended),
                _ => Err("expected `(evaluated)` or `(suspended)`".to_owned()),
            },
            _ => self.con().map(Pattern::Con),
        }
    }
}
