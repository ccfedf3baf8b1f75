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
