//! One function's statements and exits.

use rustc_hash::FxHashMap;

use super::Lowering;
use super::layout::Layout;
use crate::core::{Atom, Con, Literal, Origin, Prim, Var};
use crate::flow::{Call, Callee, Exit, Function, Header, Instr, Kind, Label, Memory, Operand, Reg};
use crate::grin::{self, Node, Op, Stmt, Tag, Thunk, Update};
use crate::symbol::Symbol;

/// A block, and the registers that a jump to it assigns.
#[derive(Clone)]
struct Target {
    label: Label,
    params: Vec<Reg>,
}

pub struct Builder<'a, 'p> {
    pub(super) lowering: &'a mut Lowering<'p>,
    pub(super) function: Function,
    pub(super) current: Label,
    regs: FxHashMap<Var, Reg>,
    joins: FxHashMap<Var, Target>,
    /// Where a tail call of the function itself goes.
    restart: Option<(Symbol, Target)>,
    /// Where the results go, if not to the caller.
    finish: Option<Target>,
}

impl<'a, 'p> Builder<'a, 'p> {
    pub(super) fn new(lowering: &'a mut Lowering<'p>, origin: Origin) -> Builder<'a, 'p> {
        let mut function = Function::new(origin);
        let current = function.new_block();
        let (regs, joins) = Default::default();
        Builder { lowering, function, current, regs, joins, restart: None, finish: None }
    }

    pub fn function(mut self, name: Symbol) -> Function {
        let source = &self.lowering.source.functions[&name];
        let start = self.target(&source.params);
        self.function.params = start.params.clone();
        self.exit(Exit::Jump(start.label));
        self.current = start.label;
        self.restart = Some((name, start));
        self.block(&source.body);
        self.without_unused_loads()
    }

    /// The code in a thunk's header. An absorbed function's body stands in place of its call.
    pub fn entry(mut self, thunk: Thunk, absorbed: bool) -> Function {
        let source = &self.lowering.source.functions[&thunk.function];
        let own = self.function.new_reg(Kind::Pointer);
        self.function.params = vec![own];
        let pointer = Operand::Reg(own);
        self.fetch(&source.params, pointer, Tag::Thunk(thunk));
        let mut body = self.current;
        if thunk.update == Update::Never {
            self.push(Instr::Store(pointer, 0, Operand::Header(Header::Spent)));
        } else {
            self.black_hole(pointer, thunk);
            self.function.pending = Some(own);
            body = self.current;
            self.finish = Some(self.updating_block(pointer, thunk.update));
        }
        self.current = body;
        if absorbed {
            self.block(&source.body);
        } else {
            let args = source.params.iter().copied().map(Atom::Var).collect();
            self.tail(&grin::Call::Direct(thunk.function, args));
        }
        self.without_unused_loads()
    }

    fn updating_block(&mut self, pointer: Operand, update: Update) -> Target {
        self.current = self.function.new_block();
        let params = match update {
            Update::InPlace(con) => con.fields().iter().map(|field| Kind::of(field.rep)).collect(),
            Update::Indirect | Update::Never => vec![Kind::Pointer],
        };
        let params: Vec<Reg> = params.into_iter().map(|kind| self.function.new_reg(kind)).collect();
        let mut value = params[0];
        if let Update::InPlace(con) = update {
            value = self.function.new_reg(Kind::Pointer);
            let fields: Vec<Operand> = params.iter().copied().map(Operand::Reg).collect();
            self.build_inside(value, pointer, con, &fields);
        }
        self.push(Instr::Update(pointer, Operand::Reg(value)));
        self.exit(Exit::Return(vec![Operand::Reg(value)]));
        Target { label: self.current, params }
    }

    fn without_unused_loads(mut self) -> Function {
        let uses = self.function.use_counts();
        for block in &mut self.function.blocks {
            block.instrs.retain(|instr| !matches!(instr, Instr::Load(reg, ..) if uses[*reg] == 0));
        }
        self.function
    }

    pub(super) fn push(&mut self, instr: Instr) {
        self.function.blocks[self.current].instrs.push(instr);
    }

    pub(super) fn exit(&mut self, exit: Exit) {
        self.function.blocks[self.current].exit = exit;
    }

    fn bind(&mut self, vars: &[Var]) -> Vec<Reg> {
        let bind = |&var: &Var| {
            let reg = self.function.new_reg(Kind::of(var.rep));
            self.regs.insert(var, reg);
            reg
        };
        vars.iter().map(bind).collect()
    }

    fn target(&mut self, params: &[Var]) -> Target {
        Target { label: self.function.new_block(), params: self.bind(params) }
    }

    pub(super) fn operand(&self, atom: Atom) -> Operand {
        match atom {
            Atom::Var(var) => Operand::Reg(self.regs[&var]),
            _ => self.lowering.constant(atom),
        }
    }

    fn operands(&self, atoms: &[Atom]) -> Vec<Operand> {
        atoms.iter().map(|&atom| self.operand(atom)).collect()
    }

    pub(super) fn block(&mut self, block: &grin::Block) {
        block.stmts.iter().for_each(|stmt| self.stmt(stmt));
        match &block.exit {
            grin::Exit::Return(atoms) => match self.finish.clone() {
                Some(finish) => self.jump(&finish, atoms),
                None => self.exit(Exit::Return(self.operands(atoms))),
            },
            grin::Exit::Tail(call) => self.tail(call),
            grin::Exit::Case(atom, arms) => self.case(self.operand(*atom), arms),
            grin::Exit::Join(points, body) => {
                for point in points {
                    let target = self.target(&point.params);
                    self.joins.insert(point.label, target);
                }
                self.block(body);
                for point in points {
                    self.current = self.joins[&point.label].label;
                    self.block(&point.body);
                }
            }
            grin::Exit::Jump(label, args) => self.jump(&self.joins[label].clone(), args),
            grin::Exit::Trap(message) => self.exit(Exit::Trap(*message)),
            grin::Exit::Unreachable => self.exit(Exit::Unreachable),
        }
    }

    fn tail(&mut self, call: &grin::Call) {
        match (call, self.restart.clone(), self.finish.clone()) {
            (grin::Call::Direct(callee, args), Some((own, start)), _) if *callee == own => {
                self.jump(&start, args);
            }
            (_, _, Some(finish)) => {
                self.call(finish.params, call);
                self.exit(Exit::Jump(finish.label));
            }
            _ => self.exit(Exit::Tail(self.call_of(call))),
        }
    }

    /// Assigns all the parameters at once, saving any that a later assignment reads.
    fn jump(&mut self, target: &Target, args: &[Atom]) {
        let mut moves: Vec<(Reg, Operand)> = Vec::new();
        for (at, (&param, &arg)) in target.params.iter().zip(args).enumerate() {
            let mut value = self.operand_for(param, arg);
            if value.as_reg().is_some_and(|reg| target.params[..at].contains(&reg)) {
                let saved = self.function.new_reg(self.function.kinds[param]);
                self.push(Instr::Move(saved, value));
                value = Operand::Reg(saved);
            }
            moves.extend((value != Operand::Reg(param)).then_some((param, value)));
        }
        // A thunk's function may leave out results that are not read on this path.
        for &param in target.params.iter().skip(args.len()) {
            moves.push((param, self.operand_for(param, Atom::Lit(Literal::Void))));
        }
        moves.into_iter().for_each(|(param, value)| self.push(Instr::Move(param, value)));
        self.exit(Exit::Jump(target.label));
    }

    fn operand_for(&self, reg: Reg, atom: Atom) -> Operand {
        match (atom, self.function.kinds[reg]) {
            (Atom::Lit(Literal::Void), Kind::Double) => Operand::Lit(Literal::double(0.0)),
            (Atom::Lit(Literal::Void), Kind::Float) => Operand::Lit(Literal::float(0.0)),
            _ => self.operand(atom),
        }
    }

    fn call_of(&self, call: &grin::Call) -> Call {
        match call {
            grin::Call::Direct(name, args) => Call::new(Callee::Direct(*name), self.operands(args)),
            grin::Call::Eval(atom) => Call::new(Callee::Eval, vec![self.operand(*atom)]),
            grin::Call::Apply(function, args) => {
                Call::new(Callee::Apply, self.operands(&[&[*function], &args[..]].concat()))
            }
        }
    }

    fn call(&mut self, results: Vec<Reg>, call: &grin::Call) {
        let instr = match call {
            grin::Call::Eval(atom) => {
                let value = match results.first() {
                    Some(&reg) if self.function.is_pointer(reg) => reg,
                    _ => self.function.new_reg(Kind::Pointer),
                };
                // Only an expression that never returns is evaluated for other results.
                for &reg in results.iter().filter(|&&reg| reg != value) {
                    self.push(Instr::Move(reg, self.operand_for(reg, Atom::Lit(Literal::Void))));
                }
                Instr::Eval(value, self.operand(*atom))
            }
            _ => Instr::Call(results, self.call_of(call)),
        };
        self.push(instr);
    }

    fn stmt(&mut self, Stmt { vars, op }: &Stmt) {
        if let Op::Fetch(pointer, tag) = op {
            return self.fetch(vars, self.operand(*pointer), *tag);
        }
        let results = self.bind(vars);
        match op {
            Op::Fetch(..) => {}
            Op::Unit(atom) => {
                self.push(Instr::Move(results[0], self.operand_for(results[0], *atom)))
            }
            Op::Store(nodes) => self.store(vars, nodes),
            Op::Call(call) => self.call(results, call),
            Op::Enter(pointer, thunk, args) => {
                let pointer = self.operand(*pointer);
                self.black_hole(pointer, *thunk);
                let call = Call::new(Callee::Direct(thunk.function), self.operands(args));
                self.push(Instr::Call(results, Call { pending: Some(pointer), ..call }));
            }
            Op::Update(thunk, value) => {
                self.push(Instr::Update(self.operand(*thunk), self.operand(*value)));
            }
            Op::Overwrite(thunk, con, fields) => {
                let thunk = self.operand(*thunk);
                self.build_inside(results[0], thunk, *con, &self.operands(fields));
                self.push(Instr::Update(thunk, Operand::Reg(results[0])));
            }
            Op::Spend(thunk) => {
                self.push(Instr::Store(self.operand(*thunk), 0, Operand::Header(Header::Spent)));
            }
            Op::Prim(Prim::Catch, args) => {
                self.push(Instr::Call(results, Call::new(Callee::Catch, self.operands(args))));
            }
            Op::Prim(Prim::NewWorld, _) => {}
            Op::Prim(prim, args) => {
                self.push(Instr::Prim(results.first().copied(), *prim, self.operands(args)));
            }
        }
    }

    fn fetch(&mut self, vars: &[Var], pointer: Operand, tag: Tag) {
        let layout = self.lowering.layout(tag);
        let memory = if matches!(tag, Tag::Thunk(_)) { Memory::Volatile } else { Memory::Constant };
        for (field, reg) in self.bind(vars).into_iter().enumerate() {
            self.push(Instr::Load(reg, pointer, layout.offset(field), memory));
        }
    }

    fn store(&mut self, vars: &[Var], nodes: &[Node]) {
        let siblings: FxHashMap<Var, usize> = vars.iter().copied().zip(0..).collect();
        let regs = &self.regs;
        let field = |lowering: &Lowering<'_>, atom: Atom| match atom {
            Atom::Var(var) => {
                siblings.get(&var).map_or(Operand::Reg(regs[&var]), |&at| Operand::Sibling(at))
            }
            _ => lowering.constant(atom),
        };
        let objects = (vars.iter().zip(nodes))
            .map(|(var, node)| (regs[var], self.lowering.object(node, field)))
            .collect();
        self.push(Instr::Check);
        self.push(Instr::Alloc(objects));
    }

    /// A collection may shrink a black hole to what its update needs.
    fn black_hole(&mut self, pointer: Operand, thunk: Thunk) {
        let inside = if let Update::InPlace(con) = thunk.update { con.fields().len() } else { 0 };
        self.push(Instr::Store(pointer, 0, Operand::Header(Header::BlackHole(2 + inside))));
    }

    /// Builds a constructor in the words after a thunk's header.
    fn build_inside(&mut self, value: Reg, thunk: Operand, con: Con, fields: &[Operand]) {
        let layout = Layout::of_con(con);
        self.push(Instr::Store(thunk, 8, Operand::Header(layout.header)));
        for (&field, position) in fields.iter().zip(&layout.positions) {
            self.push(Instr::Store(thunk, 8 + 8 * *position as i64, field));
        }
        let offset = Operand::word(8 + i64::from(layout.tag));
        self.push(Instr::Prim(Some(value), Prim::IntAdd, vec![thunk, offset]));
    }
}
