use insta::assert_snapshot;

use crate::core::testing::run;

/// `class Size a where size :: a -> Int; with :: Size b => a -> b -> Int`
const CLASS: &str = "
    def size = \\d::dict -> case d of Size a b -> a
    def with = \\d::dict -> case d of Size a b -> b
    def Size@Bool::dict [instance] = Size boolSize boolWith
    def boolSize = \\b -> I# 1
    def boolWith = defaultWith Size@Bool
    def defaultWith = \\d::dict e::dict x y -> size e y
    def Size@List::[dict] [instance] = \\d::dict -> let a = listSize d in let b = listWith d in Size a b
    def listSize = \\d::dict l -> case l of Cons x xs -> size d x
    def listWith = \\d::dict -> let self::dict = Size@List d in defaultWith self";

fn specialised(main: &str) -> crate::core::testing::Outcome {
    run("specialise", &format!("data Size = Size(lazy, lazy) def main = {main} {CLASS}"))
}

#[test]
fn a_method_gets_its_own_dictionaries_after_those_of_its_instance() {
    let main = "\\x -> let d::dict = Size@List Size@Bool in with Size@Bool d x x";
    assert_snapshot!(specialised(main).text(), @r"
    def main = \x -> boolWith@List@Bool x x

    def boolWith@List@Bool = defaultWith@Bool@List@Bool

    def defaultWith@Bool@List@Bool = \x y -> listSize@Bool y

    def listSize@Bool = \l ->
      case l of Cons x xs ->
      boolSize x

    def boolSize = \b -> I# 1
    ");
}

#[test]
fn a_local_function_is_copied_for_each_dictionary() {
    let main = "\\x -> let f = \\d::dict y -> size d y in let l::dict = Size@List Size@Bool in
                let a = f Size@Bool x in let b = f l x in Pair a b";
    assert_snapshot!(specialised(main).text(), @r"
    def main = \x ->
      letrec {
        f = \y -> boolSize y;
        f1 = \y1 -> listSize@Bool y1 } in
      let a = f x in
      let b = f1 x in
      Pair a b

    def boolSize = \b -> I# 1

    def listSize@Bool = \l ->
      case l of Cons x xs ->
      boolSize x
    ");
}

#[test]
fn polymorphic_recursion_ends_by_passing_dictionaries() {
    let main = "\\x -> grow Size@Bool x
                def grow = \\d::dict x -> let e::dict = Size@List d in grow e x";
    assert!(specialised(main).program.defs.keys().any(|name| name.as_str() == "grow"));
}
