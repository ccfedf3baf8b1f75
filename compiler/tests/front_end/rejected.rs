//! Common mistakes, and the message that each gets.
//!
//! In `tests/rejected/TOPIC.cases`, a line `-- case: TITLE` starts a `Main.hs`, and a line
//! `-- file: NAME` starts another file of the same program.

use super::{compile, tests_folder};

fn messages(topic: &str) -> String {
    let path = tests_folder().join(format!("rejected/{topic}.cases"));
    let cases = std::fs::read_to_string(path).unwrap();
    let mut report = String::new();
    for case in cases.split("-- case: ").skip(1) {
        let mut files: Vec<(&str, &[u8])> = (case.split("-- file: "))
            .map(|file| file.split_once('\n').unwrap())
            .map(|(name, text)| (name, text.as_bytes()))
            .collect();
        let title = std::mem::replace(&mut files[0].0, "Main.hs");
        let Err(message) = compile(&files) else { panic!("`{title}` was accepted") };
        assert!(message.contains("--> "), "`{title}` has no position:\n{message}");
        report += &format!("=== {title}\n{message}");
    }
    report
}

macro_rules! topics {
    ($($topic:ident)*) => {$(
        #[test]
        fn $topic() {
            insta::with_settings!({ snapshot_path => "../rejected", prepend_module_to_snapshot => false }, {
                insta::assert_snapshot!(stringify!($topic), messages(stringify!($topic)), "messages");
            });
        }
    )*};
}

topics!(classes extensions inference layout modules preprocessor scope syntax types unsupported);
