use crate::core::testing::run;

/// `f1` and `g1` of §3, with `f2` and `g2` as printed there.
const JOINT: &str = "
    def main = \\x y -> let a = g1 x y in let b = g2 x y in Pair a b
    def negate = \\n -> case n of I# i -> case %negateInt# i as j:word of _ -> I# j
    def f1 = \\x y z -> case x of { True -> y; False -> z }
    def f2 = \\x y z -> case x of { True -> y; False -> negate y }
    def g1 = \\x y -> let z = negate y in f1 x y z
    def g2 = \\x y -> let z = negate y in f2 x y z";

fn signature(domain: &str, text: &str, function: &str) -> String {
    run(&format!("strictness strictness.domain={domain}"), text).signature(function)
}

#[test]
fn only_joint_strictness_sees_through_a_choice_between_arguments() {
    assert_eq!(signature("elementary", JOINT, "f1"), "S L L -> ?");
    assert_eq!(signature("elementary", JOINT, "g1"), "S L -> ?");
    assert_eq!(signature("joint", JOINT, "f1"), "S L L -> ?");
    assert_eq!(signature("joint", JOINT, "g1"), "S S(L) -> ?");
    assert_eq!(signature("projections", JOINT, "g1"), "S S(L) -> ?");
}

#[test]
fn an_unused_argument_is_absent_only_under_projections() {
    assert_eq!(signature("joint", JOINT, "f2"), "S S(L) L -> ?");
    assert_eq!(signature("projections", JOINT, "f2"), "S S(L) A -> ?");
}

#[test]
fn the_least_fixpoint_makes_an_accumulator_strict() {
    let plus = "def plus = \\x y -> case x of I# i -> case i of {
        0 -> y;
        _ -> case %-# i 1 as j:word of _ -> let a = I# j in
             let b = case y of I# k -> case %+# k 1 as l:word of _ -> I# l in plus a b }";
    let outcome = run("strictness", plus);
    assert_eq!(outcome.signature("plus"), "S(L) S(L) -> ?");
    assert_eq!(outcome.counter("strict-lets"), 1);
}

#[test]
fn an_argument_that_may_be_ignored_stays_lazy() {
    let text = "def g = \\x -> let n = never x in f x n
                def f = \\x y -> case x of { True -> x; False -> Just y }
                def never = \\x -> never x";
    let outcome = run("strictness", text);
    assert_eq!(outcome.counter("strict-lets"), 0);
    assert_eq!(outcome.counter("divergent-functions"), 1);
}

#[test]
fn an_error_is_bottom() {
    let text =
        "def f = \\c x -> case c of { True -> x; False -> fail c }  def fail = \\e -> %raise# e";
    assert_eq!(signature("projections", text, "f"), "S S -> ?");
}

#[test]
fn demands_reach_into_products() {
    let text =
        "def f = \\p -> case p of Pair a b -> case a of Pair c d -> case c of I# n -> Just d";
    assert_eq!(signature("projections", text, "f"), "S(S(S(A),L),A) -> ?");
    assert_eq!(signature("joint", text, "f"), "S(L,L) -> ?");
}

#[test]
fn a_record_that_is_also_stored_keeps_its_box() {
    let text =
        "def f = \\p -> case p of Pair a b -> case a of { True -> Just p; False -> Nothing }";
    assert_eq!(signature("projections", text, "f"), "S -> ?");
}

#[test]
fn nothing_is_evaluated_ahead_of_input_or_output() {
    let after = |effect: &str| {
        let text = format!(
            "def f = \\x r s:state -> case {effect} as t:state of _ -> case x as v of _ -> (# t, v, r #)"
        );
        signature("projections", &text, "f")
    };
    assert_eq!(after("%ccall put(state)(state) s"), "L L L -> ?");
    assert_eq!(after("r s"), "L S L -> ?");
    assert_eq!(after("%writeMutVar# r r s"), "S S L -> ?");
}

#[test]
fn an_exception_thrown_in_order_is_not_bottom() {
    let text = "def f = \\c x s:state -> case c of { True -> %raiseIO# c s; False -> x s }";
    assert_eq!(signature("projections", text, "f"), "S L L -> ?");
}

#[test]
fn a_local_loop_is_strict_in_its_free_variables() {
    let text = "def f = \\n xs -> let t = f n n in
        letrec { go = \\l -> case l of { Nil -> t; Cons y ys -> go ys } } in go xs";
    assert_eq!(run("strictness", text).counter("strict-lets"), 1);
}

#[test]
fn noinline_hides_strictness() {
    let text = "def f = \\x -> g x  def g [noinline] = \\x -> x";
    assert_eq!(signature("projections", text, "f"), "L -> ?");
}

#[test]
fn thirty_arguments_that_rotate_reach_a_fixpoint() {
    let names: Vec<String> = (0..30).map(|n| format!("x{n}")).collect();
    let (all, rotated) = (names.join(" "), format!("{} x0", names[1..].join(" ")));
    let text = format!("def f = \\c {all} -> case c of {{ True -> x0; False -> f c {rotated} }}");
    assert_eq!(signature("projections", &text, "f"), format!("S {}-> ?", "L ".repeat(30)));
    let forcing: String = names.iter().map(|name| format!("case {name} of _ -> ")).collect();
    let text =
        format!("def f = \\c {all} -> case c of {{ True -> {forcing} c; False -> f c {rotated} }}");
    assert_eq!(signature("projections", &text, "f"), format!("{}-> ?", "S ".repeat(31)));
}
