//! The passes, as GRIN text in and GRIN text out.

use crate::grin::passes::*;
use crate::grin::{parse, verify};
use crate::pass::{Context, Counters, Run};

/// The paper's program as a whole program.
pub const UPTO: &str = include_str!("upto.grin");

/// The same, where "the list is used at other places".
pub fn upto_shared() -> String {
    UPTO.replace("-- more uses", "let again:value = call sum(t4, t3)")
}

/// Runs `steps`: pass names, `pass.option=value` settings, and `check` for the checking mode.
fn after(steps: &'static str, text: &str) -> String {
    let mut program = parse(text).unwrap();
    verify(&program).unwrap();
    program.checked = steps.contains("check");
    let words = steps.split(' ').filter(|word| *word != "check");
    let (options, names): (Vec<&str>, Vec<&str>) = words.partition(|word| word.contains('='));
    let all = [
        &deforest::PASS,
        &eval_inline::PASS,
        &grin_inline::PASS,
        &node_return::PASS,
        &unshared_tags::PASS,
        &update_elim::PASS,
        &update_in_place::PASS,
    ];
    let setting = |text: &'static str| {
        let (key, value) = text.split_once('=').unwrap();
        (key.split_once('.').unwrap(), value.to_owned())
    };
    let (options, enabled) = (&options.into_iter().map(setting).collect(), &Default::default());
    for pass in names.iter().map(|name| *all.iter().find(|pass| pass.name == *name).unwrap()) {
        let Run::Grin(run) = pass.run else { panic!("{} is no GRIN pass", pass.name) };
        let (counters, fuel) = (&mut Counters::new(), &mut None);
        run(&mut program, &mut Context { pass, enabled, options, counters, fuel });
        verify(&program).unwrap_or_else(|fault| panic!("{}: {fault}\n{program}", pass.name));
    }
    let text = program.to_string();
    assert_eq!(parse(&text).unwrap().to_string(), text);
    text
}

fn function(text: &str, name: &str) -> String {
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
