//! The flags of `thunkc`, and the manual's page that it writes.

use std::path::Path;
use std::process::Command;

const PROGRAM: &str = "main :: IO ()\nmain = print (sum (map (* 2) [1 .. 10 :: Int]))\n";

/// Runs in a folder that holds `Main.hs`; gives the exit code, standard output and standard error.
fn thunkc(args: &str) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("Main.hs"), PROGRAM).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_thunkc"));
    let output = command.args(args.split(' ')).current_dir(folder.path()).output().unwrap();
    assert_eq!(std::fs::read_to_string(folder.path().join("Main.hs")).unwrap(), PROGRAM);
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    (output.status.code().unwrap(), stdout, stderr)
}

fn emitted(args: &str) -> String {
    let (code, stdout, stderr) = thunkc(&format!("Main.hs {args}"));
    assert_eq!(code, 0, "{stderr}");
    stdout
}

#[test]
fn bad_usage_names_its_cause() {
    for (args, cause) in [
        ("-fno-crp", "the nearest is `cpr`"),
        ("-fno-LICM", "the nearest is `licm`"),
        ("-fcpr.max-field=2", "the nearest is `cpr.max-fields`"),
        ("-fcpr.max-fields=many", "must be a whole number"),
        ("-O7", "use O0, O1 or O2"),
        ("-O0 --dump cpr", "which is off"),
        ("-O0 --emit c -o Main.hs", "would overwrite the source"),
        ("-O0 --emit c -o missing/out.c", "cannot write missing/out.c"),
    ] {
        let (code, _, stderr) = thunkc(&format!("Main.hs {args}"));
        assert!(code == 2 && stderr.contains(cause), "{args}: {code} {stderr}");
    }
}

#[test]
fn the_same_source_gives_the_same_c() {
    assert!(emitted("--emit c") == emitted("--emit c"));
}

#[test]
fn without_fuel_no_pass_changes_the_code() {
    assert!(emitted("--emit c --fuel 0 -fno-colour") == emitted("--emit c -O0"));
}

#[test]
fn later_flags_win() {
    assert!(emitted("--emit core -O0 -finline -fno-inline") == emitted("--emit core -O0"));
    assert!(emitted("--emit core -O0 -fno-inline -finline") != emitted("--emit core -O0"));
}

#[test]
fn the_manual_lists_todays_passes() {
    let page = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/passes.md");
    let is_current = std::fs::read_to_string(page).unwrap() == thunkc("--list-passes --markdown").1;
    assert!(is_current, "run: cargo run -p thunkc -- --list-passes --markdown > docs/passes.md");
}
