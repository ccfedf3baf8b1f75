use crate::core::testing::run;

const LIBRARY: &str = "
    def Base.build [library] = \\g -> let cons = \\x xs -> Cons x xs in g cons Nil
    def Base.listFoldr [library] = \\f z xs ->
      letrec { go = \\l -> case l of { Nil -> z; Cons y ys -> let r = go ys in f y r } } in go xs
    def twice = \\x -> let g = \\c n -> let r = c x n in c x r in Base.build g";

fn lists_removed(main: &str) -> u64 {
    run("fusion inline simplify", &format!("def main = {main} {LIBRARY}")).counter("lists")
}

#[test]
fn a_built_list_that_is_folded_once_goes() {
    assert_eq!(lists_removed("\\k z x -> let xs = twice x in Base.listFoldr k z xs"), 1);
}

#[test]
fn a_list_that_is_used_twice_stays() {
    assert_eq!(lists_removed("\\k x -> let xs = twice x in Base.listFoldr k xs xs"), 0);
}

#[test]
fn a_list_that_is_folded_under_a_lambda_stays() {
    let main = "\\k x -> let xs = twice x in let f = \\z -> Base.listFoldr k z xs in Just f";
    assert_eq!(lists_removed(main), 0);
}

#[test]
fn a_choice_of_short_lists_goes() {
    let main = "\\k z x -> let xs = case x of { True -> Cons x Nil; False -> Nil } in Base.listFoldr k z xs";
    assert_eq!(lists_removed(main), 1);
}
