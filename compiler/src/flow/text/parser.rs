//! Reads flowgraph text.

use indexmap::IndexMap;

use super::KINDS;
use crate::core::text::{Parsed, Parser, Token};
use crate::core::{Literal, Origin};
use crate::flow::*;

/// Tables are indexed by register, label and slot, so text may not ask for huge ones.
const LARGEST_NUMBER: usize = 1 << 20;

/// The entry defaults to the first function.
pub fn parse(text: &str) -> Result<Program, String> {
    Parser::run(text, program)
}

fn program(p: &mut Parser) -> Parsed<Program> {
    let (mut functions, mut statics, mut entry) = (IndexMap::new(), IndexMap::new(), None);
    while p.peek() != Token::End {
        if p.eat("entry") {
            entry = Some(p.name()?);
            continue;
        }
        let is_static = eat_word(p, "static");
        if !is_static {
            p.expect("def")?;
        }
        let name = p.name()?;
        let is_repeated = if is_static {
            p.expect("=")?;
            statics.insert(name, object(p)?).is_some()
        } else {
            functions.insert(name, function(p)?).is_some()
        };
        if is_repeated {
            return Err(format!("{name} is defined twice"));
        }
    }
    let entry = entry.or(functions.keys().next().copied()).ok_or("nothing is defined")?;
    Ok(Program { functions, statics, entry })
}

fn eat_word(p: &mut Parser, word: &str) -> bool {
    let found = matches!(p.peek(), Token::Name(name) if name.as_str() == word);
    p.at += usize::from(found);
    found
}

fn after_word<T>(
    p: &mut Parser,
    word: &str,
    read: fn(&mut Parser) -> Parsed<T>,
) -> Parsed<Option<T>> {
    eat_word(p, word).then(|| read(p)).transpose()
}

fn parenthesised<T>(p: &mut Parser, item: impl FnMut(&mut Parser) -> Parsed<T>) -> Parsed<Vec<T>> {
    p.expect("(")?;
    p.separated(",", ")", item)
}

fn offset(p: &mut Parser) -> Parsed<i64> {
    let Token::Lit(Literal::Word(word)) = p.peek() else { return p.expected("a number") };
    p.at += 1;
    Ok(word)
}

fn number(p: &mut Parser) -> Parsed<usize> {
    let number = usize::try_from(offset(p)?).ok().filter(|&number| number <= LARGEST_NUMBER);
    number.ok_or(format!("a number here is from 0 to {LARGEST_NUMBER}"))
}

fn tag(p: &mut Parser) -> Parsed<u8> {
    u8::try_from(number(p)?).map_err(|_| "a tag is too large".to_owned())
}

/// A name such as `r12`.
fn numbered(p: &mut Parser, prefix: char) -> Option<usize> {
    let Token::Name(name) = p.peek() else { return None };
    let number = name.strip_prefix(prefix)?.parse().ok().filter(|&n| n <= LARGEST_NUMBER)?;
    p.at += 1;
    Some(number)
}

fn reg(p: &mut Parser) -> Parsed<Reg> {
    numbered(p, 'r').map_or_else(|| p.expected("a register"), Ok)
}

fn label(p: &mut Parser) -> Parsed<Label> {
    numbered(p, 'b').map_or_else(|| p.expected("a label"), Ok)
}

fn declare(function: &mut Function, reg: Reg) {
    function.kinds.resize(function.kinds.len().max(reg + 1), Kind::Pointer);
}

/// Reads the kind, if any, of a register that is assigned.
fn binder(p: &mut Parser, function: &mut Function, reg: Reg) -> Parsed<Reg> {
    declare(function, reg);
    if p.eat(":") {
        let kind = KINDS.iter().find(|(word, _)| eat_word(p, word));
        function.kinds[reg] = kind.map_or_else(|| p.expected("a kind"), |&(_, kind)| Ok(kind))?;
    }
    Ok(reg)
}

fn function(p: &mut Parser) -> Parsed<Function> {
    let mut function = Function::new(Origin::Program);
    function.params = parenthesised(p, |p| reg(p).and_then(|reg| binder(p, &mut function, reg)))?;
    if eat_word(p, "library") {
        function.origin = Origin::Library;
    }
    function.pending = after_word(p, "pending", reg)?;
    let homes = after_word(p, "homes", |p| parenthesised(p, home))?;
    p.expect("{")?;
    while function.blocks.is_empty() || !p.eat("}") {
        if label(p)? != function.blocks.len() {
            return Err("blocks are numbered in order from b0".to_owned());
        }
        p.expect(":")?;
        let block = block(p, &mut function)?;
        function.blocks.push(block);
    }
    if let Some(given) = homes {
        given.iter().for_each(|&(reg, _)| declare(&mut function, reg));
        let mut homes = vec![Home::default(); function.kinds.len()];
        given.into_iter().for_each(|(reg, home)| homes[reg] = home);
        function.homes = Some(homes);
    }
    Ok(function)
}

fn home(p: &mut Parser) -> Parsed<(Reg, Home)> {
    let reg = reg(p)?;
    let variable = match after_word(p, "variable", number)? {
        Some(colour) => Variable::Shared(colour),
        None if eat_word(p, "spilt") => Variable::Spilt,
        None => Variable::Own,
    };
    Ok((reg, Home { variable, slot: after_word(p, "slot", number)? }))
}

fn block(p: &mut Parser, function: &mut Function) -> Parsed<Block> {
    let mut instrs = Vec::new();
    loop {
        if let Some(exit) = exit(p)? {
            return Ok(Block { instrs, exit });
        }
        let mut results = Vec::new();
        while let Some(reg) = numbered(p, 'r') {
            results.push(binder(p, function, reg)?);
            if !p.eat(",") {
                p.expect("=")?;
                break;
            }
        }
        let instr = instr(p, &results)?;
        let mut assigned = 0;
        instr.each_def(|_| assigned += 1);
        if assigned != results.len() {
            return Err(format!("`{instr}` assigns {assigned} registers"));
        }
        instrs.push(instr);
    }
}

fn instr(p: &mut Parser, results: &[Reg]) -> Parsed<Instr> {
    let first = results.first().copied();
    let result = || first.ok_or("the instruction needs a register to assign");
    Ok(if let Token::Prim(name) = p.peek() {
        p.at += 1;
        Instr::Prim(first, p.prim(name)?, parenthesised(p, operand)?)
    } else if eat_word(p, "load") {
        Instr::Load(result()?, operand(p)?, offset(p)?, Memory::Constant)
    } else if eat_word(p, "peek") {
        Instr::Load(result()?, operand(p)?, offset(p)?, Memory::Volatile)
    } else if eat_word(p, "store") {
        Instr::Store(operand(p)?, offset(p)?, operand(p)?)
    } else if eat_word(p, "update") {
        Instr::Update(operand(p)?, operand(p)?)
    } else if eat_word(p, "check") {
        Instr::Check
    } else if eat_word(p, "alloc") {
        let objects = parenthesised(p, object)?;
        if objects.len() > results.len() {
            return Err("each object needs a register".to_owned());
        }
        Instr::Alloc(results.iter().copied().zip(objects).collect())
    } else if eat_word(p, "eval") {
        Instr::Eval(result()?, operand(p)?)
    } else if let Some(call) = call(p)? {
        Instr::Call(results.to_vec(), call)
    } else {
        Instr::Move(result()?, operand(p)?)
    })
}

fn call(p: &mut Parser) -> Parsed<Option<Call>> {
    let others = [("apply", Callee::Apply), ("force", Callee::Eval), ("catch", Callee::Catch)];
    let callee = after_word(p, "call", Parser::name)?.map(Callee::Direct);
    let callee = callee.or_else(|| Some(others.iter().find(|(word, _)| eat_word(p, word))?.1));
    let Some(callee) = callee else { return Ok(None) };
    let args = parenthesised(p, operand)?;
    let pending = after_word(p, "pending", operand)?;
    Ok(Some(Call { callee, args, pending, quiet: eat_word(p, "quiet") }))
}

fn exit(p: &mut Parser) -> Parsed<Option<Exit>> {
    Ok(Some(if eat_word(p, "goto") {
        Exit::Jump(label(p)?)
    } else if eat_word(p, "switch") {
        switch(p)?
    } else if eat_word(p, "return") {
        Exit::Return(parenthesised(p, operand)?)
    } else if eat_word(p, "check_and_return") {
        Exit::CheckAndReturn(operand(p)?)
    } else if eat_word(p, "tail") {
        Exit::Tail(call(p)?.map_or_else(|| p.expected("a call"), Ok)?)
    } else if eat_word(p, "trap") {
        let Operand::Lit(Literal::Bytes(why)) = operand(p)? else { return p.expected("a string") };
        Exit::Trap(String::from_utf8_lossy(&why).as_ref().into())
    } else if eat_word(p, "unreachable") {
        Exit::Unreachable
    } else {
        return Ok(None);
    }))
}

fn switch(p: &mut Parser) -> Parsed<Exit> {
    let word = operand(p)?;
    let target = |p: &mut Parser, end| {
        let label = p.expect("->").and_then(|()| label(p))?;
        p.expect(end).map(|()| label)
    };
    let mut cases = Vec::new();
    p.expect("{")?;
    while !p.eat("_") {
        cases.push((operand(p)?, target(p, ",")?));
    }
    Ok(Exit::Switch(word, cases, target(p, "}")?))
}

fn operand(p: &mut Parser) -> Parsed<Operand> {
    Ok(match p.peek() {
        Token::Lit(literal) => {
            p.at += 1;
            Operand::Lit(literal)
        }
        Token::Mark("[") => Operand::Header(header(p)?),
        _ if p.eat("@") => Operand::Static(p.name()?, tag(p)?),
        _ if eat_word(p, "sibling") => Operand::Sibling(number(p)?),
        _ => Operand::Reg(reg(p)?),
    })
}

fn header(p: &mut Parser) -> Parsed<Header> {
    let shape = |p: &mut Parser| Parsed::Ok(Shape { words: number(p)?, pointers: number(p)? });
    p.expect("[")?;
    let header = match p.name()?.as_str() {
        "con" => {
            let shape = shape(p)?;
            Header::Con(shape, (p.peek() != Token::Mark("]")).then(|| number(p)).transpose()?)
        }
        "code" => Header::Code(shape(p)?, p.name()?),
        "selector" => Header::Selector(number(p)?, p.name()?),
        "hole" => Header::BlackHole(number(p)?),
        "spent" => Header::Spent,
        other => return Err(format!("`{other}` is not a kind of header")),
    };
    p.expect("]").map(|()| header)
}

fn object(p: &mut Parser) -> Parsed<Object> {
    Ok(Object { header: header(p)?, tag: tag(p)?, fields: parenthesised(p, operand)? })
}
