use super::*;

fn run_at(path: &Path, text: &str) -> Result<(Sources, FileId), String> {
    let mut sources = Sources::default();
    let options = Options { defines: &["GIVEN=7".to_owned()], include: &[] };
    match preprocess(path, text, &options, &mut sources, &mut Vec::new()) {
        Ok(file) => Ok((sources, file)),
        Err(error) => Err(error.render(&sources, false)),
    }
}

fn run(text: &str) -> Result<String, String> {
    run_at(Path::new("A.hs"), text).map(|(sources, file)| sources.text(file).to_owned())
}

#[test]
fn macros_expand_outside_strings_and_lines_keep_their_numbers() {
    let text = "#define N 3\n#define ADD(a, b) (a + \\\n b)\nx = ADD(N,\nADD(f (1,2),')')) \"N\"\n\
                y = __LINE__ GIVEN ADD /* gone */\n#undef N\nN";
    assert_eq!(
        run(text).unwrap(),
        "\n\n\nx = (3 +   (f (1,2) +  ')')) \"N\"\n\ny = 6 7 ADD \n\nN\n"
    );
}

#[test]
fn an_empty_comment_joins_words_and_a_macro_does_not_expand_itself() {
    let text = "#define JOIN(a,b) a/**/b\n#define x (x + 1)\nJOIN(foo,bar) x";
    assert_eq!(run(text).unwrap().trim(), "foobar (x + 1)");
}

#[test]
fn conditions_choose_one_branch() {
    let text = "#if defined(NO) && 1 / NO\na\n#if 1\nb\n#else\nc\n#endif\n\
                #elif __GLASGOW_HASKELL__ >= 2 + 3 * 0x10 && !defined NO\nd\n\
                #elif 1\ne\n#else\nf\n#endif\n#if MIN_VERSION_base(4,16,0) ? 0 : 1\ng\n#endif";
    assert_eq!(run(text).unwrap().split_whitespace().collect::<String>(), "dg");
}

#[test]
fn positions_follow_an_include() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a b.h"), "\ninner").unwrap();
    let (sources, file) = run_at(&folder.path().join("A.hs"), "#include \"a b.h\"\nouter").unwrap();
    let position = |word| {
        let start = sources.text(file).find(word).unwrap();
        sources.position(Span::new(file, start..start))
    };
    assert!(position("inner").ends_with("a b.h:2:1"));
    assert!(position("outer").ends_with("A.hs:2:1"));
}

#[test]
fn runaway_expansion_is_refused() {
    let doubling: String =
        (0..30).map(|n| format!("#define M{n} M{0} {1:09999} M{0}\n", n + 1, n)).collect();
    assert!(run(&format!("{doubling}M0")).unwrap_err().contains("limit of 16 MiB"));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("A.hs");
    std::fs::write(&path, "#include \"A.hs\"").unwrap();
    assert!(run_at(&path, "#include \"A.hs\"").unwrap_err().contains("nested more than 200"));
}
