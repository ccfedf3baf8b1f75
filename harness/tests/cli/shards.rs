//! One run on many machines.

use crate::project::{Project, finish, is_available};

fn project() -> Project {
    let programs = [("p", "echo 1"), ("q", "echo 2"), ("r", "exit 1"), ("s", "echo 4"), ("t", "")];
    let project = Project::mocked("measure.rounds = 2", &programs);
    project.run("run x.toml --out whole").expect(3);
    project
}

#[test]
fn three_merged_shards_equal_one_run() {
    let project = project();
    for (shard, code) in [(1, 0), (2, 0), (3, 3)] {
        project.run(&format!("run x.toml --shard {shard}/3 --out {shard}")).expect(code);
    }
    project.run("merge 3 1 2 --out merged").expect(3);
    assert_eq!(project.repeatable_rows("merged"), project.repeatable_rows("whole"));

    project.run("merge 2 --out merged").refuses("these shards are missing: 1/3, 3/3");
    project.run("merge 1 2 2 --out merged").refuses("are both shard 2/3");
    project.run("merge 1 whole --out merged").refuses("whole is a whole run");
    project.run("run x.toml --shard 2/3 --rounds 1 --out short").expect(0);
    project.run("merge 1 short 3 --out merged").refuses("their configs or command lines differ");
    project.program("p", "echo edited");
    project.run("run x.toml --shard 2/3 --out 2").expect(0);
    project.run("merge 1 2 3 --out merged").refuses("their programs or compiler binaries differ");
}

/// Only the cluster that `ci/slurm.sh` starts is used, never whichever one the machine belongs to.
#[test]
fn a_run_through_slurm_equals_a_local_one() {
    let cluster = std::env::var_os("THUNKLAB_TEST_SLURM_CONF");
    if !is_available("THUNKLAB_TEST_SLURM_CONF", cluster.is_some()) {
        return;
    }
    let project = project();
    let through_slurm = |args| {
        let mut command = project.command(args);
        command.env("SLURM_CONF", cluster.as_ref().unwrap());
        finish(command)
    };
    through_slurm("run x.toml --slurm --shards 3 --out slurm").expect(3);
    assert_eq!(project.repeatable_rows("slurm"), project.repeatable_rows("whole"));
    through_slurm("run x.toml --slurm --sbatch=--partition=none")
        .refuses("sbatch did not accept the job");
}
