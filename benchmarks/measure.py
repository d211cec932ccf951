"""What the benchmarks share."""

import compileall
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    """Peak resident memory of the process and its children together."""


def run(*command: object, ok: tuple[int, ...] = (0,)) -> Run:
    start, peak = time.perf_counter(), 0
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL)
    watched, looked = psutil.Process(process.pid), 0.0
    while True:
        pid, status, usage = os.wait4(process.pid, os.WNOHANG)
        if pid:
            break
        if time.perf_counter() - looked > 0.2:
            looked, peak = time.perf_counter(), max(peak, _resident(watched))
        time.sleep(0.01)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in ok:
        raise SystemExit(f"{command} exited with {process.returncode}")
    return Run(time.perf_counter() - start, max(peak, usage.ru_maxrss * 1024) / 1e6)


def _resident(process: psutil.Process) -> int:
    try:
        return sum(p.memory_info().rss for p in [process, *process.children(recursive=True)])
    except psutil.Error:
        return 0


def tariffbook(*arguments: object, ok: tuple[int, ...] = (0,)) -> Run:
    compileall.compile_dir(ROOT / "tariffbook", quiet=1)  # as an install does
    return run(sys.executable, "-m", "tariffbook", *arguments, ok=ok)


def report(
    what: str, value: float, *, at_most: float | None = None, at_least: float | None = None
) -> None:
    met = (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
    target = f"at most {at_most:g}" if at_most is not None else f"at least {at_least:g}"
    print(f"{what:<58}{value:>9.2f}  {target:<14}{'met' if met else 'MISSED'}")


def shared(path: str) -> Path:
    if not (SHARED / path).exists():
        raise SystemExit(f"This benchmark needs ../shared/{path}.")
    return SHARED / path
