//! Different spellings of one program give the same Core.

use super::{compile, compile_main};

const PROGRAM: &str = "-- café\nmain = do\n        putStrLn \"é\\\n \\à\"\n        print 2\n";

fn utf16(bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{PROGRAM}").replace('\n', "\r\n").encode_utf16().flat_map(bytes).collect()
}

#[test]
fn encodings_line_ends_paths_and_literate_styles() {
    let expected = compile_main(PROGRAM).unwrap();
    let marked: String = PROGRAM.lines().map(|line| format!("> {line}\r\n")).collect();
    let variants: [(&str, Vec<u8>); 11] = [
        ("Main.hs", PROGRAM.replace('\n', "\r\n").into()),
        ("Main.hs", format!("\u{FEFF}{PROGRAM}").into()),
        ("Main.hs", utf16(u16::to_le_bytes)),
        ("Main.hs", utf16(u16::to_be_bytes)),
        ("Main.hs", [b"{- Andr\xE9 -} -- \xA9\n", PROGRAM.as_bytes()].concat()),
        ("Main.hs", PROGRAM.trim_end().into()),
        ("Main.hs", PROGRAM.replacen("        ", "  \t", 1).into()),
        ("Main.hs", format!("#!/usr/bin/env runghc\n{PROGRAM}").into()),
        ("mes données/le début.hs", PROGRAM.into()),
        ("Main.lhs", format!("Prose\r\n\r\n{marked}").into()),
        ("Main.lhs", format!("Prose\n\\begin{{code}}\n{PROGRAM}\\end{{code}}").into()),
    ];
    for (index, (name, bytes)) in variants.iter().enumerate() {
        assert!(compile(&[(name, bytes)]).unwrap() == expected, "variant {index} differs");
    }
}

#[test]
fn latin1_in_a_string_is_refused_and_not_misread() {
    let message = compile(&[("Main.hs", b"main = putStrLn \"caf\xE9\"")]).unwrap_err();
    assert!(message.contains("not valid UTF-8") && message.contains("Main.hs:1:21"), "{message}");
}

#[test]
fn haskell_2010_allows_any_spacing_around_at_bang_and_tilde() {
    let program = |spelling: [&str; 6]| {
        let [field, whole, lazy, define, index, section] = spelling;
        format!(
            "data T = T {field}\nf {whole} {lazy} = T (length w + a)\n{define} = xs !! i\n\
             main = case f \"\" (1, 2) of T n -> print (let v = [n] in {index}, {section} [1])"
        )
    };
    let expected = compile_main(&program(["!Int", "w@_", "~(a, _)", "xs ! i", "v ! 0", "(! 0)"]));
    for spelling in [
        ["! Int", "w @ _", "~ (a, _)", "xs!i", "v !0", "(!0)"],
        ["!Int", "w@ _", "~(a, _)", "xs !i", "v! 0", "(! 0)"],
    ] {
        assert!(compile_main(&program(spelling)).unwrap() == *expected.as_ref().unwrap());
    }
}
