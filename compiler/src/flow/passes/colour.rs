//! Colours the graph of registers that clash. Roots that do not clash share a slot of the frame,
//! and a call that cannot collect has no roots at all. With `registers = k` the registers of each
//! class also share k C variables, and those left over are spilt to the frame.
//!
//! ```text
//! r1 = call f();  r2 = call g();  r3 = call h(r1, r2);  r4 = call f();  return(r3, r4)
//!   ==>  homes(r1 slot 0, r3 slot 0)
//! ```
//!
//! Mycroft and Norman, §4.

mod clashes;
mod quiet;
mod select;

use fixedbitset::FixedBitSet;

use crate::flow::frames::reserved_slots;
use crate::flow::liveness::Liveness;
use crate::flow::loops::loops;
use crate::flow::{Function, Home, Instr, Kind, Operand, Program, Reg, Variable};
use crate::pass::{Context, OptionKind, Pass, PassOption, Run};
use clashes::Clashes;
use select::Problem;

pub static PASS: Pass = Pass {
    name: "colour",
    summary: "Assigns frame slots, and optionally C variables, by colouring the clash graph",
    paper: "Mycroft and Norman §4",
    needs: &[],
    options: &[PassOption {
        name: "registers",
        summary: "How many C variables of each class a function has; 0 leaves it to the C compiler",
        kind: OptionKind::Number { default: 0, min: 0, max: 1024 },
    }],
    counters: &[
        ("roots", "Registers that are live across a possible collection"),
        ("slots", "Frame slots that roots and spilt registers share"),
        ("spilt", "Registers left without a C variable"),
        ("quiet-calls", "Calls that save no roots"),
    ],
    run: Run::Flow(colour_program),
};

/// How much more a use counts for each loop around it.
const LOOP_WEIGHT: u64 = 8;

/// One rewrite, since a quiet call relies on how its callee is coloured.
fn colour_program(program: &mut Program, context: &mut Context<'_>) {
    if !context.spend() {
        return;
    }
    let variables = context.number("registers");
    quiet::mark_calls(program, |function| {
        let homes = homes(function, variables);
        let spills = homes.iter().any(|home| home.variable == Variable::Spilt);
        function.homes = Some(homes);
        spills
    });
    for function in program.functions.values() {
        let homes = || function.homes.iter().flatten();
        let spilt = homes().filter(|home| home.variable == Variable::Spilt).count();
        let is_quiet = |instr: &&Instr| matches!(instr, Instr::Call(_, call) if call.quiet);
        let counts = [
            ("roots", homes().filter(|home| home.slot.is_some()).count() - spilt),
            ("slots", homes().filter_map(|home| Some(home.slot? + 1)).max().unwrap_or(0)),
            ("spilt", spilt),
            ("quiet-calls", function.instrs().filter(is_quiet).count()),
        ];
        counts.iter().for_each(|&(name, count)| context.count(name, function.origin, count as u64));
    }
}

fn homes(function: &Function, variables: usize) -> Vec<Home> {
    let registers = function.kinds.len();
    let mut homes = vec![Home::default(); registers];
    let liveness = Liveness::of(function);
    let mut in_frame = liveness.roots();
    let copies = copy_graph(function);
    if variables > 0 {
        let weights = weights(function);
        for class in [Kind::Word, Kind::Double, Kind::Float] {
            let mut nodes = FixedBitSet::with_capacity(registers);
            nodes.extend((0..registers).filter(|&reg| function.kinds[reg].class() == class));
            let clashes = Clashes::among(&nodes, &liveness);
            let colours =
                Problem { nodes: &nodes, clashes, copies: &copies }.limited(variables, &weights);
            for reg in nodes.ones() {
                homes[reg].variable = colours[reg].map_or(Variable::Spilt, Variable::Shared);
                in_frame.extend(colours[reg].is_none().then_some(reg));
            }
        }
    }
    if let Some(thunk) = function.pending {
        in_frame.remove(thunk);
        homes[thunk].slot = Some(0);
    }
    if !in_frame.is_clear() {
        let clashes = Clashes::among(&in_frame, &liveness);
        let slots = Problem { nodes: &in_frame, clashes, copies: &copies }.unlimited();
        let first = reserved_slots(function);
        in_frame.ones().for_each(|reg| homes[reg].slot = slots[reg].map(|slot| first + slot));
    }
    homes
}

/// §4.3: for each register, those that it is copied to or from.
fn copy_graph(function: &Function) -> Vec<Vec<Reg>> {
    let mut copies = vec![Vec::new(); function.kinds.len()];
    for instr in function.instrs() {
        if let Instr::Move(to, Operand::Reg(from)) = *instr {
            copies[to].push(from);
            copies[from].push(to);
        }
    }
    copies
}

/// §4.2: what spilling each register would cost.
fn weights(function: &Function) -> Vec<u64> {
    let mut frequencies = vec![1u64; function.blocks.len()];
    for label in loops(function).into_iter().flat_map(|each| each.blocks) {
        frequencies[label] = (frequencies[label] * LOOP_WEIGHT).min(1 << 30);
    }
    let mut weights = vec![0; function.kinds.len()];
    for (block, frequency) in function.blocks.iter().zip(frequencies) {
        let mut mention = |reg: Reg| weights[reg] += frequency;
        for instr in &block.instrs {
            instr.each_use(&mut mention);
            instr.each_def(&mut mention);
        }
        block.exit.each_use(mention);
    }
    weights
}
