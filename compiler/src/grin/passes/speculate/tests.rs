use crate::grin::tests::{after, function, outcome};

const SPECULATE: &str = "cheap-eagerness speculate";

/// `main` suspends `code` on `x`, which may be anything, and exits without evaluating the thunk.
fn suspending(x: &str, code: &str) -> String {
    format!(
        "data Int = I#(word)  data T = A | B(lazy) | C(lazy)  data $Absent = $Absent
         def main() {{
           let x = call opaque()
           let t = store [thunk f](x)
           call keep(t)
           %ccall rt_exit(word, state)(state) (7) unreachable }}
         def opaque() [noinline] {{ {x} }}
         def keep(t) [noinline] {{ return() }}
         def fail() [noinline] {{ trap \"evaluated\" }}
         def f(x) {{ let v:value = eval(x) {code} }}"
    )
}

const INCREMENT: &str =
    "let n:word = fetch I#(v) let m:word = %+# (n, 1) let r:value = store I#(m) return(r)";

#[test]
fn a_cheap_thunk_is_tried_before_it_is_stored() {
    let text = suspending("return(A)", INCREMENT);
    insta::assert_snapshot!(function(&after(SPECULATE, &text), "main"));
    assert!(!after("speculate", &text).contains("follow#"));
}

#[test]
fn a_thunk_that_is_never_needed_does_no_harm() {
    let boxed_zero = "let zero:value = store I#(0) return(zero)";
    let divide = INCREMENT.replace("%+# (n, 1)", "%quotInt# (1, n)");
    let open = "let y = fetch B(v) let r:value = store C(y) return(r)";
    for (x, code, is_tried) in [
        ("let t = store [thunk fail]() return(t)", INCREMENT, true),
        ("return($Absent)", INCREMENT, true),
        (boxed_zero, &divide, false),
        ("return(A)", open, true),
        ("return(A)", &format!("case v of {{ C {{ return(A) }} B {{ {open} }} }}"), true),
    ] {
        let text = after(SPECULATE, &suspending(x, code));
        assert_eq!(text.contains("follow#"), is_tried, "{text}");
        assert_eq!(outcome(&text), (Some(7), String::new()), "{text}");
    }
}

#[test]
fn a_stream_is_built_some_cells_ahead() {
    let text = "data List = Nil | Cons(word, lazy)
        def main() { let t = store [thunk from](0) return(t) }
        def from(n:word) {
          let m:word = %+# (n, 1)
          let rest = store [thunk from](m)
          let cell:value = store Cons(n, rest)
          return(cell) }";
    for lookahead in [0, 3] {
        let text = after(&format!("{SPECULATE} speculate.lookahead={lookahead}"), text);
        assert_eq!(function(&text, "from").matches("store Cons").count(), lookahead + 1);
        assert!(!function(&text, "main").contains("Cons"));
    }
}

#[test]
fn a_thunk_that_an_inlined_eval_expects_stays_one_even_if_its_fields_are_unused() {
    let text = "data B = No | Yes
        def main() { let t = store [thunk f](No) tail call force(t) }
        def force(t) { tail eval(t) }
        def f(unused) { return(Yes) }";
    let inlined = after(&format!("update-elim eval-inline grin-inline {SPECULATE}"), text);
    assert!(inlined.contains("spend(") && inlined.contains("store [unshared f]"), "{inlined}");
}
