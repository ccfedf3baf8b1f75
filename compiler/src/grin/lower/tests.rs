use crate::{core, grin};

const TYPES: &str = "
    data Int = I#(word)
    data List = Nil | Cons(lazy, lazy)
    data Pair = Pair(lazy, lazy)
";

/// Lowers, and checks that the result verifies and survives printing and parsing.
fn lowered(definitions: &str) -> String {
    let source = core::parse(&format!("{TYPES}{definitions}")).unwrap();
    core::verify(&source).unwrap();
    let program = grin::lower(&source);
    grin::verify(&program).unwrap_or_else(|fault| panic!("{fault}\n{program}"));
    let text = program.to_string();
    assert_eq!(grin::parse(&text).unwrap().to_string(), text);
    text.lines().filter(|line| !line.starts_with("data ")).collect::<Vec<_>>().join("\n")
}

#[test]
fn thunks_share_code_and_hold_values_once_evaluated() {
    insta::assert_snapshot!(lowered(
        r"def main = \f p s:state ->
            let known = pair f p in
            let unknown = f known in
            let first = (case p of Pair a b -> a) in
            case f of _ ->
            let own = (case unknown of I# n -> f first) in
            (# s, own #)
          def pair = \a b -> Pair a b"
    ));
}

#[test]
fn local_functions_get_the_cheapest_representation() {
    insta::assert_snapshot!(lowered(
        r"def main = \x y s:state ->
            let closed = \a -> Cons a Nil in
            letrec { lifted = \b -> case b of { Nil -> Pair x y; Cons h t -> lifted t } } in
            letrec { record = \c -> let more = record x in Pair more y } in
            let escaping = \d:value n:word -> Pair d x in
            case closed x as v of _ -> case lifted v as w of _ -> case record w as z of _ ->
            let partial = escaping z in
            y partial 3 s"
    ));
}

#[test]
fn constants_are_static() {
    insta::assert_snapshot!(lowered(
        r#"def main = \s:state -> let list = (let one = I# 1 in Cons one same) in (# s, list #)
           def same = table
           def table = let text = unpack "a" in letrec { cycle = Cons text cycle } in Cons cycle Nil
           def unpack = \bytes:word -> Nil"#
    ));
}
