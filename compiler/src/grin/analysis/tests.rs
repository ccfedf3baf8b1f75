use super::Analysis;
use crate::grin::tests::{UPTO, upto_shared};
use crate::grin::{parse, verify};

fn store(text: &str) -> String {
    let program = parse(text).unwrap();
    verify(&program).unwrap();
    Analysis::of(&program).store_text()
}

/// The paper's `upto` returns a node, and ours a pointer. Its locations are made to come last.
fn with_papers_numbers(text: &str) -> String {
    let moved = text
        .replace("store Ccons(m, p)", "call cons(m, p)")
        .replace("return(Cnil)", "tail call nil()");
    moved
        + "def cons(x, xs) { let c:value = store Ccons(x, xs) return(c) } def nil() { return(Cnil) }"
}

fn papers_locations(text: &str) -> Vec<String> {
    let papers_tags = store(&with_papers_numbers(text)).replace("[thunk upto]", "Fupto");
    papers_tags.lines().take(7).map(str::to_owned).collect()
}

#[test]
fn the_abstract_store_of_section_2_2() {
    let lines = papers_locations(&upto_shared());
    assert_eq!(
        lines.iter().map(|line| line.trim_start_matches('*')).collect::<Vec<_>>(),
        [
            "1 := {Cint[{0}]}",
            "2 := {Cint[{0}]}",
            "3 := {Fupto[{1},{2}], Ccons[{1,5},{6}], Cnil[]}",
            "4 := {Cint[{0}]}",
            "5 := {Cint[{0}]}",
            "6 := {Fupto[{5},{2}], Ccons[{1,5},{6}], Cnil[]}",
            "7 := {Cint[{0}]}",
        ]
    );
}

#[test]
fn the_abstract_store_of_section_2_6() {
    assert_eq!(
        papers_locations(UPTO),
        [
            "*1 := {Cint[{0}]}",
            "*2 := {Cint[{0}]}",
            "3 := {Fupto[{1},{2}]}",
            "4 := {Cint[{0}]}",
            "*5 := {Cint[{0}]}",
            "6 := {Fupto[{5},{2}]}",
            "7 := {Cint[{0}]}",
        ]
    );
}

#[test]
fn the_dump_annotates_binders() {
    let dump = super::annotated(&parse(&with_papers_numbers(UPTO)).unwrap());
    assert!(dump.contains("def sum(a{4,7}, l{3,6})") && dump.contains("def upto(m{1,5}, n{2})"));
}

/// Whether the thunk `t` is shared, given what `main` goes on to do.
fn is_shared(rest: &str) -> bool {
    let text = format!(
        "data Box = Empty | Box(lazy)  data Only = Only(lazy)
         static caf = [thunk boxed]()
         def main() {{ let t = store [thunk leaf]() {rest} }}
         def leaf() {{ return(Empty) }}
         def force(x) {{ tail eval(x) }}
         def open(b) {{ let v:value = eval(b) let x = fetch Box(v) tail eval(x) }}
         def wrap(x) {{ let b:value = store Box(x) return(b) }}
         def boxed() {{ return(Empty) }}
         def code(self:value) {{ let x = fetch [closure code 2 (lazy)](self) tail eval(x) }}
         def first(p) as select Only 0 {{ let v:value = eval(p) let x = fetch Only(v) tail eval(x) }}"
    );
    store(&text).starts_with("*1 ")
}

#[test]
fn one_use_on_each_path_is_not_sharing() {
    for rest in [
        "case 0 of { 0 { tail eval(t) } _ { tail call force(t) } }",
        "let v:value = eval(t) call force(v) tail call force(v)",
        "let u = store [thunk force](t) eval(u) tail eval(u)",
        "let b:value = store Box(t) case b of { Empty { return() } Box { tail call open(b) } }",
        "let f:value = store [closure code 2 (lazy)](t) tail apply(f, void, void)",
    ] {
        assert!(!is_shared(rest), "{rest}");
    }
}

#[test]
fn every_way_of_reaching_a_thunk_twice_is_sharing() {
    for rest in [
        "eval(t) tail call force(t)",
        "join loop() { eval(t) jump loop() } in jump loop()",
        "let b:value = store Box(t) call open(b) tail call open(b)",
        "let u = store [thunk wrap](t) call open(u) tail call open(u)",
        "let f:value = store [closure code 2 (lazy)](t) apply(f, void, void) tail apply(f, void, void)",
        "let f:value = store [closure code 2 (lazy)](t) tail apply(f, void)",
        "let p:value = store Only(t) let s = store [thunk first](p) eval(s) tail eval(s)",
        "let r:value = %newMutVar# (t) return(r)",
        "%raise# (t) unreachable",
    ] {
        assert!(is_shared(rest), "{rest}");
    }
}

#[test]
fn a_full_set_lets_the_rest_escape_unshared() {
    let stores: String =
        (0..40).map(|n| format!("let t{n} = store [thunk leaf]() call force(t{n})\n")).collect();
    let text = format!(
        "data B = No def main() {{ {stores} return() }}
         def leaf() {{ return(No) }} def force(x) {{ tail eval(x) }}"
    );
    let program = parse(&text).unwrap();
    let analysis = Analysis::of(&program);
    let targets = analysis.targets(program.functions[2].params[0].into());
    assert!(targets.any_thunk && !targets.any_value && targets.locations.len() == 32);
    assert!(analysis.locations()[..40].iter().all(|location| !location.shared));
}
