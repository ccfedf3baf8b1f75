#!/bin/sh
# A one-machine Slurm on loopback, for the tests. It needs root, and keeps everything in DIR.
#
#   ci/slurm.sh start DIR && export THUNKLAB_TEST_SLURM_CONF=DIR/slurm.conf
#   ci/slurm.sh stop DIR
set -eu

usage() {
    echo "usage: $0 start|stop DIR" >&2
    exit 2
}

install_packages() {
    if ! { command -v slurmctld && command -v slurmd && command -v sbatch; } >/dev/null; then
        apt-get update -q
        DEBIAN_FRONTEND=noninteractive apt-get install -q -y --no-install-recommends \
            slurmctld slurmd slurm-client munge
    fi
}

# The ports are not Slurm's own, so that this never meets a real cluster's daemons.
configure() {
    node=$(hostname -s)
    cat >"$SLURM_CONF" <<CONF
ClusterName=thunklab-test
SlurmctldHost=$node(127.0.0.1)
SlurmctldPort=26817
SlurmdPort=26818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$dir/munge.socket
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
SlurmctldLogFile=$dir/slurmctld.log
SlurmdLogFile=$dir/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
ReturnToService=2
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=$node NodeAddr=127.0.0.1 CPUs=$(nproc)
PartitionName=test Nodes=ALL Default=YES State=UP
CONF
}

start() {
    install_packages
    mkdir -p "$dir/state" "$dir/spool"
    configure
    mungekey --create --force --keyfile="$dir/munge.key"
    munged --force --key-file="$dir/munge.key" --socket="$dir/munge.socket" \
        --pid-file="$dir/munged.pid" --log-file="$dir/munged.log" --seed-file="$dir/munged.seed"
    slurmctld -c
    slurmd -c
    for _ in $(seq 60); do
        [ "$(sinfo --noheader --format=%T)" = idle ] && return
        sleep 0.5
    done
    echo "Slurm did not start:" >&2
    tail -n 20 "$dir"/slurm*.log >&2
    exit 1
}

stop() {
    for daemon in slurmd slurmctld munged; do
        if [ -f "$dir/$daemon.pid" ]; then
            kill "$(cat "$dir/$daemon.pid")" || true
            rm -f "$dir/$daemon.pid"
        fi
    done
}

[ $# -eq 2 ] || usage
dir=$(realpath -m "$2")
export SLURM_CONF="$dir/slurm.conf"
case $1 in
start) start ;;
stop) stop ;;
*) usage ;;
esac
