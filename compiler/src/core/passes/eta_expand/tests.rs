use crate::core::testing::run;

/// Its result is unknown, and costs something.
const WORK: &str = "def work [noinline] = \\x -> x";

fn arity(text: &str, function: &str) -> usize {
    let outcome = run("eta-expand", &format!("{text} {WORK}"));
    outcome.program.defs[&crate::symbol::Symbol::new(function)]
        .lambda()
        .map_or(0, |l| l.params.len())
}

#[test]
fn a_cheap_choice_of_functions_takes_their_argument() {
    let text = "def main = Just f
                def f = \\c g -> case c of { True -> \\x -> Just x; False -> g }";
    assert_eq!(arity(text, "f"), 3);
}

#[test]
fn work_before_a_lambda_stays_shared_if_the_function_escapes() {
    let f = "def f = \\x -> let y = work x in \\z -> Pair y z";
    assert_eq!(arity(&format!("def main = Just f {f}"), "f"), 1);
    let shared = "def main = \\x -> let g = f x in let a = g x in let b = g a in Pair a b";
    assert_eq!(arity(&format!("{shared} {f}"), "f"), 1);
}

#[test]
fn work_before_a_lambda_is_no_obstacle_if_every_call_goes_on() {
    let text = "def main = \\x -> f x x
                def f = \\x -> let y = work x in let next = f y in \\z -> next z";
    assert_eq!(arity(text, "f"), 2);
}

#[test]
fn an_action_is_taken_to_run_once() {
    let text = "def main = Just f  def f = \\x -> let y = work x in \\s:state -> (# s, y #)";
    assert_eq!(arity(text, "f"), 2);
}

#[test]
fn a_constant_that_does_work_stays_a_constant() {
    let text = "def main = Just c  def c = let y = work Nil in \\s:state -> (# s, y #)";
    assert_eq!(arity(text, "c"), 0);
}

#[test]
fn a_partial_application_becomes_a_function() {
    assert_eq!(arity("def main = Just p  def p = f Nil  def f = \\a b -> Pair a b", "p"), 1);
}

#[test]
fn calls_must_agree_on_what_the_further_argument_is() {
    let text = "def main = \\x s:state -> let a = f x x in f a s  def f = \\x -> work x";
    assert_eq!(arity(text, "f"), 1);
}
