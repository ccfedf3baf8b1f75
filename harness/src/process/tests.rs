use super::*;

pub fn shell(script: &str) -> Job {
    Job {
        program: "/bin/sh".into(),
        args: vec!["-c".into(), script.into()],
        dir: "/".into(),
        stdin: None,
        env: vec![("PATH".into(), "/usr/bin:/bin".into())],
        seconds: 60.0,
        memory: Bytes(1 << 30),
        output: Bytes(1 << 20),
        core: None,
    }
}

fn excess(job: Job) -> Option<Status> {
    job.run().unwrap().excess.map(|failure| failure.status)
}

#[test]
fn output_and_status_come_back() {
    let finished = shell("echo out; echo err >&2; exit 7").run().unwrap();
    assert_eq!(finished.stdout, b"out\n");
    assert_eq!(finished.failure(Status::Crash).detail, "exit status: 7\nerr");
    assert_eq!(finished.excess, None);
}

#[test]
fn arguments_reach_the_program_untouched() {
    let args = ["%s|", "$(id)", "a b", "*", "'"].map(OsString::from).to_vec();
    let job = Job { program: find("printf").unwrap(), args, ..shell("") };
    assert_eq!(job.run().unwrap().stdout, b"$(id)|a b|*|'|");
}

#[test]
fn each_limit_stops_a_program() {
    assert_eq!(excess(Job { seconds: 0.1, ..shell("sleep 60") }), Some(Status::Timeout));
    assert_eq!(excess(shell("exec yes")), Some(Status::OutputLimit));
    let hog = shell("x=grow; while :; do x=$x$x; done");
    assert_eq!(excess(Job { memory: Bytes(32 << 20), ..hog }), Some(Status::OutOfMemory));
}

#[test]
fn no_process_is_left_behind() {
    let finished = shell("sleep 60 & echo $!; setsid sleep 60 & echo $!; sleep 0.1").run().unwrap();
    let pids = String::from_utf8(finished.stdout).unwrap();
    assert_eq!(pids.lines().count(), 2);
    for pid in pids.lines() {
        assert!(!Path::new("/proc").join(pid).exists(), "{pid} lives");
    }
}

#[test]
fn peak_memory_is_not_inherited_from_the_harness() {
    let ballast = std::hint::black_box(vec![1u8; 64 << 20]);
    assert!(shell("exit").run().unwrap().peak_bytes < ballast.len() as u64 / 8);
}

#[test]
fn a_missing_program_is_an_error_and_not_a_crash() {
    let error = Job { program: "/no/such".into(), ..shell("") }.run().err().unwrap();
    assert!(error.to_string().starts_with("cannot run /no/such: No such file"), "{error}");
}

#[test]
fn nothing_carries_over_to_a_launchers_next_job() {
    let launchers = Launchers::default();
    let run = |job: &Job| launchers.run(job, |_| ()).map(|(finished, ())| finished);
    let probe = shell("echo $PPID $PWD $LEFT; ulimit -f; cat");
    let first = run(&probe).unwrap();

    let hog = "echo a long line of output; echo err >&2; x=grow; while :; do x=$x$x; done";
    let mut hog = Job { memory: Bytes(64 << 20), dir: "/usr".into(), ..shell(hog) };
    hog.env.push(("LEFT".into(), "over".into()));
    let hog = run(&hog).unwrap();
    assert_eq!(hog.excess.unwrap().status, Status::OutOfMemory);
    assert!(run(&Job { output: Bytes(512), ..shell("exec yes") }).unwrap().excess.is_some());
    assert!(run(&Job { seconds: 0.1, ..shell("sleep 60") }).unwrap().excess.is_some());

    let last = run(&probe).unwrap();
    assert_eq!((&last.stdout, &last.stderr, &last.excess), (&first.stdout, &vec![], &None));
    assert!(last.peak_bytes < hog.peak_bytes / 8 && last.faults < hog.faults / 8);

    assert!(run(&Job { dir: "/no/such".into(), ..shell("") }).is_err());
    assert!(run(&shell("kill -9 $PPID")).is_err());
    assert_eq!(run(&shell("echo fine")).unwrap().stdout, b"fine\n");
}

#[test]
fn a_launcher_ends_with_its_owner() {
    let launcher = String::from_utf8(shell("echo $PPID").run().unwrap().stdout).unwrap();
    assert!(!Path::new("/proc").join(launcher.trim()).exists());
}

#[test]
fn empty_and_long_arguments_arrive_and_a_zero_byte_is_refused() {
    let printf = |args: &[&str]| {
        let args = args.iter().map(OsString::from).collect();
        Job { program: find("printf").unwrap(), args, ..shell("") }.run()
    };
    let long = "x".repeat(100_000);
    let printed = printf(&["%s|", "", &long, &long, &long, ""]).unwrap().stdout;
    assert!(printed == format!("|{long}|{long}|{long}||").as_bytes());
    let error = format!("{:#}", printf(&["a\0b"]).err().unwrap());
    assert!(error.contains(r#""a\0b" contains a zero byte"#), "{error}");
}
