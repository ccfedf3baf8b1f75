//! `explain`, with the real compiler.

use crate::project::Project;

#[test]
fn explain_names_the_pass_the_function_and_the_code() {
    let project = Project::new();
    project.write(
        "x.toml",
        "corpus = { suites = ['papers'], size = 'test' }\n\
         variants.without = { preset = 'O1', disable = ['cpr'] }\n\
         variants.with = { preset = 'O1' }",
    );
    let text = project.run("explain x.toml fib-double").expect(0).stdout;
    assert!(text.contains("Only “with” has: cpr\n"), "{text}");
    assert!(text.contains("cpr.top-cpr-functions (program)"), "{text}");
    let first_function = text.lines().skip_while(|line| !line.starts_with("Function")).nth(2);
    assert!(
        first_function.is_some_and(|row| row.contains("fib") && row.contains(" 0 B ")),
        "{text}"
    );
    assert!(text.contains("first differ after the core passes"), "{text}");

    project.run("explain x.toml fib-double wiht").refuses("the nearest is `with`");
}
