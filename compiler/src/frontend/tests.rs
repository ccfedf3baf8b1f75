use std::fs;

use super::{Extent, Request, compile};
use crate::core::{self, Expr, Head, Program, Rep, Ty};
use crate::embedded::LIBRARY;
use crate::symbol::Symbol;

const STACK_BYTES: usize = 1 << 30;

fn on_large_stack<T: Send + 'static>(run: impl FnOnce() -> T + Send + 'static) -> T {
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(run).unwrap().join().unwrap()
}

/// Verified Core, or the rendered errors.
fn front_end(source: &str, extent: Extent) -> Result<Program, String> {
    let folder = tempfile::tempdir().unwrap();
    let request = Request { main: folder.path().join("Main.hs"), ..Request::default() };
    fs::write(&request.main, source).unwrap();
    let run = move || {
        let program =
            compile(&request, extent).map_err(|rejection| rejection.render(false))?.program;
        core::verify(&program).unwrap();
        Ok(program)
    };
    on_large_stack(run)
}

fn accepted(source: &str, extent: Extent) -> Program {
    front_end(source, extent).unwrap_or_else(|errors| panic!("{errors}"))
}

/// The program in which `main` mentions `f`, which `source` defines.
fn program_with(source: &str) -> Program {
    accepted(&format!("{source}\nmain = (f `seq` return ()) :: IO ()"), Extent::Reachable)
}

fn body<'p>(program: &'p Program, name: &str) -> &'p Expr {
    &program.defs[&Symbol::new(name)].body
}

fn count(expr: &Expr, is_wanted: impl Fn(&Expr) -> bool) -> usize {
    let mut found = 0;
    expr.walk(&mut |inner| found += usize::from(is_wanted(inner)));
    found
}

fn globals(expr: &Expr) -> Vec<&'static str> {
    let mut names = Vec::new();
    expr.for_each_global(&mut |name| names.push(name.as_str()));
    names
}

#[test]
fn the_whole_library_is_well_typed() {
    let is_public = |path: &&str| !path.starts_with("Base/") && !path.starts_with("Internal/");
    let modules = LIBRARY.iter().filter_map(|file| file.path.strip_suffix(".hs")).filter(is_public);
    let imports: String =
        modules.map(|path| format!("import qualified {}\n", path.replace('/', "."))).collect();
    let program = accepted(&(imports + "main = Prelude.return ()"), Extent::Everything);
    assert!(program.defs.contains_key(&Symbol::new("Base.words")));
}

#[test]
fn independent_errors_are_all_reported_but_not_their_consequences() {
    let source = "a = not 'x'\nb = a + length a\nc = 'c' && True\nmain = print b";
    let errors = front_end(source, Extent::Reachable).err().unwrap();
    assert_eq!(errors.matches("error:").count(), 2, "{errors}");
    assert!(errors.contains("expected `Bool`, found `Char`"), "{errors}");
}

#[test]
fn the_library_does_not_see_the_programs_instances() {
    accepted(
        "{-# LANGUAGE FlexibleInstances #-}\ninstance Eq a\nmain = return ()",
        Extent::Everything,
    );
}

#[test]
fn only_reachable_definitions_are_emitted() {
    let program = program_with("f = 'f'\nunused = words \"a b\"");
    for (name, emitted) in [("Main.f", true), ("Main.unused", false), ("Base.words", false)] {
        assert_eq!(program.defs.contains_key(&Symbol::new(name)), emitted, "{name}");
    }
}

#[test]
fn a_clause_reached_by_several_failures_is_a_join_point() {
    let program = program_with("f (Just True) [] = \"a\"\nf _ _ = g\ng = \"b\"");
    let f = body(&program, "Main.f");
    assert_eq!(count(f, |expr| matches!(expr, Expr::Join(..))), 1);
    assert_eq!(globals(f), ["Main.g", "Base.unpackString"]);
}

#[test]
fn literals_at_int_need_no_methods() {
    let program = program_with("f :: Int -> Double\nf 0 = -1\nf (-7) = 2.5\nf _ = 3");
    assert_eq!(globals(body(&program, "Main.f")), [""; 0]);
}

#[test]
fn an_inferred_function_takes_its_dictionary_first_and_passes_it_on() {
    let program = program_with("g [] = 0\ng (x:xs) = x + g xs\nf = g [1 :: Int]");
    let Expr::Lam(lambda) = body(&program, "Main.g") else { panic!("not a lambda") };
    let types: Vec<Ty> = lambda.params.iter().map(|param| param.ty).collect();
    assert_eq!(types, [Ty::DICTIONARY, Ty::data("Base.[]".into())]);
    let is_recursive_call = |expr: &Expr| {
        matches!(expr, Expr::App(core::Atom::Global(name), args)
            if name.as_str() == "Main.g" && args[0] == lambda.params[0].into())
    };
    assert_eq!(count(&lambda.body, is_recursive_call), 1);
}

#[test]
fn a_pattern_binding_has_selector_thunks() {
    let program = program_with("f xs = let (a, b) = break (== 'x') xs in b ++ a");
    let is_selector = |expr: &Expr| {
        matches!(expr, Expr::Let(_, rhs, _) if matches!(&**rhs, Expr::Case(record, _, alts)
            if matches!((&**record, &alts[0].body), (Expr::Atom(_), Expr::Atom(_)))))
    };
    assert_eq!(count(body(&program, "Main.f"), is_selector), 2);
}

#[test]
fn newtypes_are_erased_and_strict_fields_are_values() {
    let program = program_with("newtype N = N P\ndata P = P !Int Int\nf (N (P a b)) = N (P b a)");
    let p = Symbol::new("Main.P");
    assert!(!program.types.contains_key(&Symbol::new("Main.N")));
    let reps: Vec<Rep> = program.types[&p].constructors[0].fields.iter().map(|it| it.rep).collect();
    assert_eq!(reps, [Rep::Value, Rep::Lazy]);
    assert_eq!(program.defs[&Symbol::new("Main.f")].ty, Ty { head: Head::Data(p), function: true });
}

#[test]
fn an_empty_case_on_a_value_fails() {
    let program = program_with("{-# LANGUAGE EmptyCase #-}\nf = case True of {}");
    assert_eq!(globals(body(&program, "Main.f")), ["Base.patternFail"]);
}

#[test]
fn a_long_list_literal_is_a_chain_of_constructors() {
    let elements: Vec<String> = (0..10_000).map(|number| number.to_string()).collect();
    let constructors = on_large_stack(move || {
        let program = program_with(&format!("f :: [Int]\nf = [{}]", elements.join(",")));
        count(body(&program, "Main.f"), |expr| matches!(expr, Expr::Con(..)))
    });
    assert_eq!(constructors, 20_000);
}
