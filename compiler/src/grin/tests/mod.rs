//! The passes, as GRIN text in and GRIN text out.

use crate::grin::{parse, verify};
use crate::pass::{Counters, Run};
use crate::pipeline::Pipeline;
use crate::{c, flow, toolchain};

/// The paper's program as a whole program.
pub const UPTO: &str = include_str!("upto.grin");

/// The same, where "the list is used at other places".
pub fn upto_shared() -> String {
    UPTO.replace("-- more uses", "let again:value = call sum(t4, t3)")
}

/// Runs `steps`: pass names, `pass.option=value` settings, and `check` for the checking mode.
pub fn after(steps: &str, text: &str) -> String {
    let mut program = parse(text).unwrap();
    verify(&program).unwrap();
    program.checked = steps.contains("check");
    let words = steps.split(' ').filter(|word| *word != "check");
    let (options, names): (Vec<&str>, Vec<&str>) = words.partition(|word| word.contains('='));
    let mut pipeline = Pipeline::from_names(&names).unwrap();
    for (key, value) in options.iter().filter_map(|option| option.split_once('=')) {
        pipeline.set_option(key, value).unwrap();
    }
    for pass in pipeline.steps() {
        let Run::Grin(run) = pass.run else { continue };
        pipeline.with_context(pass, &mut Counters::new(), &mut None, |c| run(&mut program, c));
        verify(&program).unwrap_or_else(|fault| panic!("{}: {fault}\n{program}", pass.name));
    }
    let text = program.to_string();
    assert_eq!(parse(&text).unwrap().to_string(), text);
    text
}

pub fn function(text: &str, name: &str) -> String {
    let start = format!("def {name}(");
    text.split("\n\n").find(|part| part.starts_with(&start)).unwrap().trim().to_owned()
}

#[test]
fn section_2_3_inlines_evals_as_fetches_and_a_case() {
    let text = after("eval-inline eval-inline.updates=true", &upto_shared());
    insta::assert_snapshot!(function(&text, "sum"));
}

#[test]
fn section_2_5_merges_upto_into_sum() {
    let steps = "eval-inline grin-inline eval-inline.updates=true grin-inline.threshold=30";
    insta::assert_snapshot!(function(&after(steps, &upto_shared()), "sum"));
}

#[test]
fn section_2_7_needs_no_case_and_no_update_in_either_order() {
    let sum = function(&after("update-elim eval-inline", UPTO), "sum");
    let (updating, late) = (after("eval-inline", UPTO), after("eval-inline update-elim", UPTO));
    assert!(
        updating.contains("update(l") && !late.contains("update(") && late.contains("spend(l)")
    );
    insta::assert_snapshot!(sum);
}

#[test]
fn section_3_leaves_a_loop_without_a_list() {
    insta::assert_snapshot!(after("deforest", UPTO));
}

#[test]
fn a_list_used_twice_keeps_its_thunks_and_updates() {
    let shared = upto_shared();
    assert_eq!(
        after("deforest update-elim unshared-tags", &shared),
        parse(&shared).unwrap().to_string()
    );
}

#[test]
fn noinline_stops_deforestation_and_the_analysis() {
    let opaque = UPTO.replace("def sum(a, l)", "def sum(a, l) [noinline]");
    let text = after("deforest update-elim eval-inline grin-inline", &opaque);
    assert!(
        function(&text, "sum").contains("eval(l)") && function(&text, "sum").contains("eval(a)")
    );
    assert!(function(&text, "main").contains("store [thunk upto]"));
}

#[test]
fn section_4_gives_unshared_thunks_their_own_tag() {
    let text = "data B = No | Yes
        def main() {
          let twice = store [thunk f]()
          let once = store [thunk f]()
          call force(twice) call force(twice)
          tail call force(once) }
        def f() { return(Yes) }
        def force(x) { tail eval(x) }";
    insta::assert_snapshot!(after("unshared-tags eval-inline eval-inline.updates=true", text));
}

#[test]
fn the_checking_mode_traps_what_was_ruled_out() {
    let text = after("check update-elim eval-inline", UPTO);
    let sum = function(&text, "sum").split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(sum.starts_with("def sum(a, l) { case l of { (evaluated) { trap"), "{sum}");
    assert_eq!(sum.matches("(suspended) { trap").count(), 4);
    assert!(!after("update-elim eval-inline", UPTO).contains("trap"));
}

/// The exit code and the message of a program.
pub fn outcome(text: &str) -> (Option<i32>, String) {
    let units = c::emit(&flow::lower(&parse(text).unwrap()), &c::Options::default());
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("program");
    toolchain::build(&units, &program, &toolchain::Options::default()).unwrap();
    let output = std::process::Command::new(program).output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_program_that_breaks_the_claims_of_the_analysis_stops() {
    let exiting = UPTO.replace("return(r')", "%ccall rt_exit(word, state)(state) (r') unreachable");
    let checked = after("check update-elim eval-inline", &exiting);
    assert_eq!(outcome(&checked), (Some(55), String::new()));
    let twice = |text: &str| text.replacen("let r:value =", "call sum(t4, t3) let r:value =", 1);
    for (text, message) in [
        (checked.replace("call sum(t4, t3)", "call sum(t3, t3)"), "ruled out"),
        (twice(&checked), "ruled out"),
        (twice(&after("update-elim", &exiting)), "entered twice"),
    ] {
        let (code, printed) = outcome(&text);
        assert!(code == Some(1) && printed.contains(message), "{code:?} {printed}");
    }
}

const FIND: &str = "data Maybe = Nothing | Just(lazy)  data Int = I#(word)
    def main() {
      let found:value = call find(9)
      case found of {
        Nothing { return(found) }
        Just { let x = fetch Just(found) tail eval(x) } } }
    def find(n:word) {
      case n of {
        0 { return(Nothing) }
        3 { let t = store [thunk twice](n) let just:value = store Just(t) return(just) }
        _ { let m:word = %-# (n, 1) tail call find(m) } } }
    def twice(n:word) { let m:word = %+# (n, n) let r:value = store I#(m) return(r) }";

#[test]
fn nodes_are_returned_only_to_callers_that_take_them_apart() {
    assert!(!after("node-return", FIND).contains("$fields"));
    insta::assert_snapshot!(after(
        "node-return",
        &FIND.replace("return(found)", "return(Nothing)")
    ));
}

#[test]
fn a_known_result_is_built_in_its_thunk() {
    insta::assert_snapshot!(after("update-in-place eval-inline", FIND));
}

#[test]
fn a_result_that_may_be_of_another_type_is_left_as_a_pointer() {
    let text = "data Int = I#(word)  data Pair = Pair(lazy, lazy)
        def main(){
          let t = store [thunk cast](1, void)
          let p = call cast(0, t)
          let pair:value = eval(p)
          let a, b = fetch Pair(pair)
          return(a) }
        def cast(is_int:word, x) {
          case is_int of { 0 { tail eval(x) } _ { let n:value = store I#(1) return(n) } } }";
    assert!(!after("node-return update-in-place", text).contains("$fields"));
}

#[test]
fn a_worker_unpacks_a_tail_call_that_tidying_has_exposed() {
    let text = "data Maybe = Nothing | Just(lazy)
        def main() { let m:value = call outer() let x = fetch Just(m) return(x) }
        def outer() {
          let m:value = call inner()
          case m of {
            Nothing { let same:value = call opaque() return(same) }
            Just { let j:value = store Just(Nothing) return(j) } } }
        def inner() { let j:value = store Just(Nothing) return(j) }
        def opaque() [noinline] { return(Nothing) }";
    let worker = function(&after("node-return", text), "outer$fields");
    assert!(worker.contains("= call opaque()") && !worker.contains("tail"), "{worker}");
}

#[test]
fn unknown_calls_become_direct() {
    let text = "data B = No | Yes
        static id = [closure id 1 ()]()
        def main() {
          let k:value = store [closure constant 1 (lazy)](No)
          call use(k)
          tail call use(@id) }
        def use(f) { tail apply(f, Yes) }
        def id(self:value, x) { tail eval(x) }
        def constant(self:value) { let x = fetch [closure constant 1 (lazy)](self) tail eval(x) }";
    insta::assert_snapshot!(function(&after("eval-inline", text), "use"));
}

#[test]
fn the_verifier_names_each_fault() {
    for (body, fault) in [
        ("tail call f()", "0 atoms are given"),
        ("tail call g(x)", "no function is named g"),
        ("let n:word = %+# (x, 1) return(n)", "x is Lazy where Word is expected"),
        ("let n:word = fetch I#(x) return(n)", "x is Lazy where Value is expected"),
        ("let n = store I#(1) return(n)", "variables [Lazy] are bound to results [Value]"),
        ("jump nowhere()", "the label nowhere is not in scope"),
        ("case x of { _ { return() } 1 { return() } }", "out of place"),
        ("return(y)", "no static node is named y"),
    ] {
        let text = format!("data Int = I#(word) def main() {{ return() }} def f(x) {{ {body} }}");
        let found = verify(&parse(&text).unwrap()).unwrap_err();
        assert!(found.contains(fault), "{body}: {found}");
    }
}

#[test]
fn damaged_text_is_rejected_or_verified_without_a_panic() {
    let words: Vec<&str> = FIND.split_whitespace().collect();
    let damaged = |gone: usize| [&words[..gone], &words[gone + 1..]].concat().join(" ");
    let is_valid = |text: String| parse(&text).and_then(|program| verify(&program)).is_ok();
    assert_eq!((0..words.len()).filter(|gone| is_valid(damaged(*gone))).count(), 0);
}
