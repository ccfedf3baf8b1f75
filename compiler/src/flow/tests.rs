//! Flowgraph text in, flowgraph text out.

use super::{Frames, parse, verify};
use crate::pass::{Counters, Run};
use crate::pipeline::Pipeline;

const HELPERS: &str = "
def main() { b0: return() }
def noisy() { b0: tail force(@caf 0) }
def silent(r0:word) { b0: return(r0) }
def failing(r0:word) { b0: switch r0 {0 -> b1, _ -> b2} b1: r1 = eval @caf 0 unreachable b2: return(r0) }
static caf = [code 2 0 noisy] 0 ()
static box = [con 2 0] 1 (5)
";

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn run(passes: &[&str], registers: usize, function: &str) -> super::Function {
    let mut program = parse(&format!("{HELPERS} def f{function}")).unwrap();
    verify(&program).unwrap();
    let mut pipeline = Pipeline::from_names(passes).unwrap();
    pipeline.set_option("colour.registers", &registers.to_string()).unwrap();
    for &pass in pipeline.steps() {
        let Run::Flow(run) = pass.run else { panic!("{} is not a flow pass", pass.name) };
        pipeline.with_context(pass, &mut Counters::new(), &mut None, |c| run(&mut program, c));
        verify(&program).unwrap();
        let text = program.to_string();
        assert_eq!(parse(&text).unwrap().to_string(), text);
    }
    program.functions.pop().unwrap().1
}

#[track_caller]
fn rewrites(pass: &str, before: &str, after: &str) {
    assert_eq!(words(&run(&[pass], 0, before).to_string()), words(after));
}

#[track_caller]
fn leaves(pass: &str, function: &str) {
    rewrites(pass, function, function);
}

#[track_caller]
fn refuses(function: &str, fault: &str) {
    let found = parse(&format!("{HELPERS} def f{function}")).and_then(|program| verify(&program));
    assert!(found.as_ref().is_err_and(|found| found.contains(fault)), "{found:?}");
}

#[test]
fn cse_reuses_only_what_every_path_computed() {
    rewrites(
        "flow-cse",
        "(r0:word) { b0: r1:word = %*# (r0, r0) switch r0 {0 -> b1, _ -> b2}
         b1: r2:word = %+# (r1, 1) goto b2
         b2: r3:word = %*# (r0, r0) r4:word = %+# (r3, 1) return(r4) }",
        "(r0:word) { b0: r1:word = %*# (r0, r0) switch r0 {0 -> b1, _ -> b2}
         b1: r2:word = %+# (r1, 1) goto b2
         b2: r3:word = r1 r4:word = %+# (r1, 1) return(r4) }",
    );
}

#[test]
fn cse_forgets_an_expression_whose_operand_a_loop_assigns() {
    leaves(
        "flow-cse",
        "(r0:word) { b0: r1:word = %*# (r0, r0) goto b1
         b1: r2:word = %*# (r0, r0) r0:word = %+# (r2, r1) goto b1 }",
    );
}

#[test]
fn cse_kills_reads_at_writes_and_addresses_at_collections() {
    leaves(
        "flow-cse",
        "(r0, r1) { b0: r2 = %readMutVar# (r0) %writeMutVar# (r1, r0) r3 = %readMutVar# (r0)
         r4:word = %andI# (r2, 7) check r5:word = %andI# (r2, 7) return(r3, r4, r5) }",
    );
    rewrites(
        "flow-cse",
        "(r0) { b0: r1 = eval r0 r2 = load r1 7 %writeMutVar# (r2, r0) r3 = load r1 7
         call noisy() r4 = eval r0 return(r3, r4) }",
        "(r0) { b0: r1 = eval r0 r2 = load r1 7 %writeMutVar# (r2, r0) r3 = r2
         call noisy() r4 = r1 return(r2, r1) }",
    );
}

#[test]
fn cse_folds_tests_of_known_tags() {
    rewrites(
        "flow-cse",
        "() { b0: r0 = eval @box 1 r1:word = %andI# (r0, 7) switch r1 {1 -> b1, _ -> b2}
         b1: return(r0) b2: unreachable }",
        "() { b0: r0 = @box 1 r1:word = 1 goto b1 b1: return(@box 1) b2: unreachable }",
    );
}

#[test]
fn licm_hoists_what_is_safe_and_invariant() {
    rewrites(
        "licm",
        "(r0:word, r1:word) { b0: goto b1 b1: switch r1 {0 -> b3, _ -> b2}
         b2: r2:word = %*# (r0, r0) r3:word = %+# (r2, 1) r4:word = %quotInt# (7, r0)
         r5:word = %+# (r3, r4) r1:word = %-# (r1, r5) goto b1 b3: return(r1) }",
        "(r0:word, r1:word) { b0: goto b4 b1: switch r1 {0 -> b3, _ -> b2}
         b2: r4:word = %quotInt# (7, r0) r5:word = %+# (r3, r4) r1:word = %-# (r1, r5) goto b1
         b3: return(r1) b4: r2:word = %*# (r0, r0) r3:word = %+# (r2, 1) goto b1 }",
    );
}

#[test]
fn licm_leaves_a_read_in_a_loop_that_writes() {
    leaves(
        "licm",
        "(r0) { b0: goto b1 b1: r1:word = %readIntArray# (r0, 0) r2:word = %+# (r1, 1)
         %writeIntArray# (r0, 0, r2) goto b1 }",
    );
}

#[test]
fn dead_code_removes_a_counter_that_only_feeds_itself() {
    rewrites(
        "dead-code",
        "(r0) { b0: r1:word = 0 goto b1 b1: r1:word = %+# (r1, 1) r2 = eval r0 r3 = load r2 7
         switch r2 {1 -> b2, _ -> b1} b2: return() }",
        "(r0) { b0: goto b1 b1: r2 = eval r0 switch r2 {1 -> b2, _ -> b1} b2: return() }",
    );
}

#[test]
fn layout_threads_merges_and_puts_failure_last() {
    rewrites(
        "block-layout",
        "(r0) { b0: goto b5 b1: trap \"no\" b2: goto b3 b3: return(r0) b4: return()
         b5: r1 = eval r0 switch r1 {1 -> b1, _ -> b2} }",
        "(r0) { b0: r1 = eval r0 switch r1 {1 -> b2, _ -> b1} b1: return(r0) b2: trap \"no\" }",
    );
    leaves("block-layout", "() { b0: goto b1 b1: goto b1 }");
}

#[test]
fn peephole_checks_once_at_the_return() {
    rewrites(
        "peephole",
        "(r0) { b0: check r1 = alloc([con 2 1] 1 (r0)) check r2 = alloc([con 2 1] 1 (r1)) return(r2) }",
        "(r0) { b0: r1, r2 = alloc([con 2 1] 1 (r0), [con 2 1] 1 (sibling 0)) check_and_return r2 }",
    );
}

#[test]
fn peephole_keeps_a_check_in_each_turn_and_between_calls() {
    leaves(
        "peephole",
        "(r0) { b0: check r0 = alloc([con 2 1] 1 (r0)) call noisy() check r0 = alloc([con 2 1] 1 (r0))
         goto b1 b1: check r0 = alloc([con 2 1] 1 (r0)) goto b1 }",
    );
}

#[test]
fn colour_shares_slots_between_roots_that_do_not_clash() {
    let body = "{ b0: r0 = call noisy() r1 = call noisy() r2 = apply(r0, r1) r3 = call noisy()
                return(r2, r3) }";
    rewrites("colour", &format!("() {body}"), &format!("() homes(r0 slot 0, r2 slot 0) {body}"));
}

#[test]
fn colour_finds_the_calls_that_need_no_frame() {
    rewrites(
        "colour",
        "(r0) { b0: call silent(1) call failing(1) return(r0) }",
        "(r0) homes() { b0: call silent(1) quiet call failing(1) quiet return(r0) }",
    );
    rewrites(
        "colour",
        "(r0) pending r0 { b0: call silent(1) call failing(1) update r0 1 return(1) }",
        "(r0) pending r0 homes(r0 slot 0) { b0: call silent(1) quiet call failing(1) update r0 1 return(1) }",
    );
}

#[test]
fn colour_spills_what_the_loop_does_not_use_and_joins_copies() {
    let function = run(
        &["colour"],
        2,
        "(r0:word, r1:word, r2:word) { b0: r0:word = %*# (r0, r0) r0:word = %*# (r0, r0) goto b1
         b1: r3:word = %-# (r1, r2) r1:word = r3 switch r1 {0 -> b2, _ -> b1} b2: return(r0) }",
    );
    let homes = function.homes.unwrap();
    assert_eq!(homes.iter().map(|home| home.slot).collect::<Vec<_>>(), [Some(0), None, None, None]);
    assert_eq!(homes[1], homes[3]);
}

#[test]
fn colour_handles_thousands_of_registers() {
    let loads: String =
        (1..6000).map(|r| format!("r{r} = apply(r{}, r{}) ", r - 1, r / 2)).collect();
    let function = run(&["colour"], 16, &format!("(r0) {{ b0: {loads} return(r5999) }}"));
    let slots = function.homes.unwrap().iter().filter_map(|home| home.slot).max().unwrap() + 1;
    assert_eq!(slots, 1500, "as many as are live at once");
}

#[test]
fn a_root_is_stored_once_and_reloaded_when_needed() {
    let function =
        run(&[], 0, "(r0, r1) { b0: r2 = eval r0 call noisy() call noisy() return(r1) }");
    let frames = Frames::of(&function).frames.remove(0);
    let moves: Vec<_> = frames.into_iter().flatten().map(|f| (f.stores, f.reloads)).collect();
    assert_eq!(moves, [(vec![1], vec![1]), (vec![1], vec![]), (vec![], vec![1])]);
}

#[test]
fn the_verifier_names_each_fault() {
    refuses("() { b0: goto b0 }", "bad label");
    refuses("() { b0: return(r0) }", "there is no r0");
    refuses(
        "(r0:word) { b0: switch r0 {0 -> b1, _ -> b2} b1: r1 = 1 goto b2 b2: return(r1) }",
        "r1 may be read",
    );
    refuses("(r0:word) { b0: r1 = eval r0 return(r1) }", "not of the kind Pointer");
    refuses("(r0) { b0: check r1 = alloc([con 2 0] 1 (r0)) return(r1) }", "not traced");
    refuses(
        "(r0) { b0: check call noisy() r1 = alloc([con 2 1] 1 (r0)) return(r1) }",
        "no heap check",
    );
    refuses("(r0) { b0: check goto b1 b1: r0 = alloc([con 2 1] 1 (r0)) goto b1 }", "no heap check");
    refuses("(r0) homes() { b0: call noisy() return(r0) }", "r0 needs a slot");
    refuses("(r0, r1) homes(r0 slot 0, r1 slot 0) { b0: call noisy() return(r0, r1) }", "clash");
    refuses("(r0, r1) homes(r0 variable 1, r1 variable 1) { b0: return(r0, r1) }", "clash");
}

#[test]
fn damaged_text_never_panics() {
    let text = format!(
        "{HELPERS} def f(r0, r1:double) pending r0 homes(r0 variable 0 slot 0, r1 spilt slot 2) {{
         b0: check r2, r3 = alloc([selector 1 noisy] 0 (sibling 1), [con 3 1 9] 7 (r0, r1))
         store r2 0 [hole 2] r4 = call noisy() pending r2 update r0 r4 check_and_return r4 }}"
    );
    verify(&parse(&text).unwrap()).unwrap();
    let tokens: Vec<&str> = text.split_whitespace().collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let mut damaged = tokens.clone();
        damaged[random.usize(..tokens.len())] = tokens[random.usize(..tokens.len())];
        let _ = parse(&damaged.join(" ")).and_then(|program| verify(&program));
    }
}
