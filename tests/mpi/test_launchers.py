"""Under any launcher the tasks share the work or refuse. Slurm appears as the variables that it
sets."""

import json
import os
import pty
import subprocess

import pytest

from checks import refused, text_file
from harness import BUILD, COMMAND, mpirun, run
from lists import rows_of, write_rows

MPICH = ["mpiexec.mpich", "-launcher", "fork", "-hosts", "127.0.0.1", "-genv", "UCX_TLS", "self,sm",
         "-n", "2"]
STEP = {"SLURM_JOB_ID": "7", "SLURM_NTASKS": "4", "SLURM_STEP_ID": "0", "SLURM_PROCID": "0"}


def launched(*words):
    return subprocess.run(list(map(str, words)), capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize("variables", [STEP, {"SLURM_NTASKS": "4", "SLURM_PROCID": "3"},
                                       {**STEP, "SLURM_STEP_NUM_TASKS": "2"}])
def test_tasks_of_srun_that_cannot_reach_each_other_refuse(variables):
    refused("embed", text_file("a b\n"), "--out", "x.csv", env={**os.environ, **variables},
            says=["srun --mpi=pmix", "PREDSUB_MPI=off"], status=2)
    assert not os.path.exists("x.csv")


@pytest.mark.parametrize("variables", [
    {"SLURM_JOB_ID": "7", "SLURM_NTASKS": "4", "SLURM_PROCID": "0"},
    {**STEP, "SLURM_STEP_ID": "4294967290"}, {**STEP, "SLURM_STEP_NUM_TASKS": "1"},
    {**STEP, "PREDSUB_MPI": "off"}, {"PMI_SIZE": "1", "PMI_RANK": "0"},
    {"OMPI_COMM_WORLD_RANK": "1", "PMIX_RANK": "1"},
], ids=["a batch script", "salloc", "one task", "asked", "one rank", "asked the older way"])
def test_a_process_that_is_alone_runs(variables):
    assert run("embed", text_file("a b\n"), env={**os.environ, **variables})["vertices"] == 2


def in_terminal(script, **variables):
    """Runs a script as task 0 of `srun -n4 --pty`, which has a controlling terminal."""
    master, terminal = pty.openpty()
    try:
        return subprocess.run(
            ["setsid", "--ctty", "--wait", "bash", "-c", f"export SLURM_TASK_PID=$$; {script}"],
            stdin=terminal, capture_output=True, text=True, timeout=120,
            env={**os.environ, **STEP, "SLURM_STEP_NUM_TASKS": "4", "SLURM_PTY_PORT": "40001",
                 **variables})
    finally:
        os.close(master)
        os.close(terminal)


each_plugin_of_slurm = pytest.mark.parametrize("variables", [
    {}, {"PMI_RANK": "0", "PMI_SIZE": "4"}, {"PMIX_RANK": "0", "PMIX_NAMESPACE": "slurm.pmix.7.0"},
], ids=["none", "pmi2", "pmix"])


@each_plugin_of_slurm
def test_a_command_in_the_shell_of_srun_is_alone(variables):
    text_file("a b\n")
    done = in_terminal(f"nohup {COMMAND} embed graph.txt --json </dev/null | cat", **variables)
    assert json.loads(done.stdout)["vertices"] == 2, done.stderr


@pytest.mark.parametrize("start", ["SLURM_STEP_ID=1 setsid --wait", "SLURM_PROCID=2", "exec"],
                         ids=["task 0 of a further srun", "another task", "srun --pty predsub"])
def test_the_tasks_of_srun_are_not_taken_for_its_shell(start):
    text_file("a b\n")
    done = in_terminal(f"{start} {COMMAND} embed graph.txt --out x.csv; exit $?")
    assert done.returncode == 2 and "srun --mpi=pmix" in done.stderr and not os.path.exists("x.csv")


@pytest.mark.parametrize("hide", ["", "env -u OMPI_COMM_WORLD_SIZE -u OMPI_COMM_WORLD_RANK"],
                         ids=["mpirun", "only PMIx"])
def test_a_launcher_in_the_shell_of_srun_shares_the_work(hide):
    write_rows("g.csv", rows_of("sorted"))
    done = in_terminal(f"{' '.join(mpirun(2))} --mca ras ^slurm {hide} {COMMAND} embed "
                       "--stream g.csv; exit $?")
    assert done.stdout.count("shared by 2 ranks") == 1, done.stderr


@pytest.mark.needs("mpich")
def test_mpich_in_the_shell_of_srun_shares_the_work():
    write_rows("g.csv", rows_of("sorted"))
    done = in_terminal(f"{' '.join(MPICH)} {BUILD}/plugin/mpi/predsub-mpich embed --stream g.csv")
    assert done.stdout.count("shared by 2 ranks") == 1, done.stderr


def test_a_launcher_that_speaks_only_pmix_shares_the_work():
    done = launched(*mpirun(2), "env", "-u", "OMPI_COMM_WORLD_SIZE", "-u", "OMPI_COMM_WORLD_RANK",
                    COMMAND, "embed", "--stream", write_rows("g.csv", rows_of("sorted")))
    assert done.stdout.count("shared by 2 ranks") == 1, done.stderr


@pytest.mark.needs("mpich")
def test_mpich_shares_with_a_build_for_it_and_is_refused_by_another():
    words = ["embed", "--stream", write_rows("g.csv", rows_of("sorted")), "--dim", 2]
    done = launched(*MPICH, COMMAND, *words, "--out", "x.csv")
    assert done.returncode != 0 and "-Dmpi_library" in done.stderr and not os.path.exists("x.csv")
    done = launched(*MPICH, BUILD / "plugin/mpi/predsub-mpich", *words, "--json")
    assert json.loads(done.stdout)["eigenvalues"] == pytest.approx(run(*words)["eigenvalues"], 1e-4)


def test_too_low_a_thread_level_is_refused():
    """A library before MPI's grants only the lowest level, as MPI's profiling interface allows."""
    source = text_file("""
        int PMPI_Init_thread(int *, char ***, int, int *);
        int MPI_Init_thread(int *count, char ***words, int asked, int *granted) {
          int status = PMPI_Init_thread(count, words, asked, granted);
          *granted = 0;
          return status;
        }""", "level.c")
    subprocess.run(["cc", "-shared", "-fPIC", source, "-o", "level.so"], check=True)
    done = launched(*mpirun(2), "-x", f"LD_PRELOAD={os.getcwd()}/level.so", COMMAND, "embed",
                    "--stream", text_file("a b\n"))
    assert done.returncode != 0 and "MPI_THREAD_SERIALIZED" in done.stderr
