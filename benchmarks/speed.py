"""Time the whole command against the floor: python benchmarks/speed.py FOLDER [--repeats N] [-- RUN OPTIONS]

Write FOLDER with fleet.py. Floor and command alternate, and the fastest of each counts.
"""

import argparse
import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import duckdb
import fleet

import caltrack_duck


@dataclass(frozen=True)
class Measured:
    seconds: float
    cpu_seconds: float
    peak_gb: float


def measure(*command: str | Path) -> Measured:
    """Run a program from start to exit."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{command} exited with {process.returncode}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Measured(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak_bytes / 1e9)


def measure_run(folder: Path, database: Path, *options: str) -> Measured:
    database.unlink(missing_ok=True)
    # pip compiles what it installs, as it has the libraries, but not a checkout.
    compileall.compile_dir(Path(caltrack_duck.__file__).parent, quiet=1)
    return measure(sys.executable, "-m", "caltrack_duck", "run", folder, "--db", database, *options)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("options", nargs="*")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory() as scratch:
        database = Path(scratch) / "speed.duckdb"
        floors, runs = [], []
        for _ in range(arguments.repeats):
            floors.append(fleet.floor(arguments.folder))
            runs.append(measure_run(arguments.folder, database, *arguments.options))
        with duckdb.connect(database, read_only=True) as connection:
            timings = json.loads(connection.sql("select timings from runs").fetchall()[0][0])
    best = min(runs, key=lambda run: run.seconds)
    print(f"floor {min(floors):.1f} s; run {best.seconds:.1f} s; ratio {best.seconds / min(floors):.2f}")
    print(f"{best.cpu_seconds:.1f} CPU-seconds; peak {best.peak_gb:.2f} GB")
    slowest = sorted(timings.items(), key=lambda step: -step[1])[:12]
    print("slowest steps: " + ", ".join(f"{name} {seconds:.1f} s" for name, seconds in slowest))


if __name__ == "__main__":
    main()
