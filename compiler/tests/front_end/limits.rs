//! Anything real compiles, and what is past a limit is refused by naming it.

use super::compile_main;

#[test]
fn long_and_deep_programs_compile() {
    for program in [
        format!("main = print (sum [{}0 :: Int])", "1, ".repeat(10_000)),
        format!("main = print ({}[])", "'a' : ".repeat(10_000)),
        format!("main = do\n{}  return ()", "  x <- getLine\n  putStrLn x\n".repeat(1_000)),
        format!("main = print ({}0)", "if False then 1 else ".repeat(2_000)),
        format!("main = print {}True{}", "(not ".repeat(1_000), ")".repeat(1_000)),
    ] {
        assert_eq!(compile_main(&program).err(), None);
    }
}

#[test]
fn each_limit_is_named() {
    let million = |text: &str| text.repeat(1_000_000);
    for (program, limit) in [
        (format!("main = {}", million("(")), "limit of 4000"),
        (format!("main = {}", million("do ")), "limit of 4000"),
        (format!("f {}x = 1", million("~ ")), "limit of 4000"),
        (format!("f :: {}", million("a -> ")), "limit of 4000"),
        (format!("main = [{}1]", million("1,")), "limit of 50000"),
        (format!("main = {}1", million("1+")), "limit of 50000"),
        (format!("main = f{}", million(" x")), "limit of 50000"),
        (format!("main = ({}1)", "1,".repeat(62)), "at most 62"),
        (format!("main = {}", million("9")), "limit of 100000 digits"),
        ("main = print 1e999999999999999999999".to_owned(), "limit of 10000"),
        (million("-- a long comment\n"), "limit of 16 MiB"),
    ] {
        let message = compile_main(&program).unwrap_err();
        assert!(message.contains(limit) && message.len() < 2_000, "{limit}: {message:.500}");
    }
}
