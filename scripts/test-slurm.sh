#!/bin/sh
# Runs a campaign as a job array on a one-node Slurm of its own, on loopback, and with GNU
# parallel, and compares both with a plain run. It needs root, as Slurm's daemons do.
set -eu
cd "$(dirname "$0")/.."
milp=$PWD/bin/milp
[ "$(id -u)" -eq 0 ] || { echo "Slurm's daemons need root: run 'sudo make test-slurm'." >&2 && exit 1; }
export PATH="$PATH:/usr/sbin"
CI=true scripts/setup.sh slurm-wlm parallel

work=$(mktemp -d)
daemons=
trap 'kill $daemons 2>/dev/null; wait; rm -rf "$work"' EXIT
cd "$work"
mkdir state spool
export SLURM_CONF="$work/slurm.conf"
cat >slurm.conf <<CONF
ClusterName=milp
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$work/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=localhost Default=YES State=UP
CONF

mungekey --create --keyfile munge.key
munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
	--pid-file "$work/munge.pid" --seed-file "$work/munge.seed" >munged.log 2>&1 &
daemons=$!
sleep 1
slurmctld -D >slurmctld.log 2>&1 &
daemons="$daemons $!"
slurmd -D -N localhost >slurmd.log 2>&1 &
daemons="$daemons $!"

echo '{"generate": [{"problem": "multiroute", "jobs": [8, 10, 12]}], "methods": ["woa", "pso"], "seeds": [1, 2], "iterations": 30}' >plan.json
"$milp" bench plan.json -o slurm --slurm --shards 3 >array.sh
timeout 180 sbatch --wait array.sh || { tail ./*.log && exit 1; }
parallel --will-cite "$milp" bench plan.json -q -o parallel --parallel 1 --shard {}/3 ::: 1 2 3
"$milp" bench plan.json -q -o plain >/dev/null

without_times() { sed 's/,[^,]*$//' "$1/results.csv" "$1/summary.csv" && cat "$1/tests.csv"; }
without_times plain >plain.tables
for way in slurm parallel; do
	"$milp" bench plan.json -q -o $way --merge >/dev/null
	without_times $way | diff plain.tables -
	echo "ok   three shards through $way give the tables of a plain run"
done
