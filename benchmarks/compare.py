"""Five methods side by side at equal time, each plan judged by the rule checker.

Each run has its own process and core. Results are appended to a file, so the same command
resumes, and methods can be run one after another. Needs the `benchmark` extra and Linux or macOS;
only Linux can hold a run to one core.
"""

import argparse
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed
from itertools import product
from pathlib import Path
from queue import SimpleQueue

from benchmarks.peers.tables import NAMES, Result, report

ROOT = Path(__file__).parents[1]
FORMAT = 1
KEY = ("day", "objective", "method", "time_limit", "seed")
OBJECTIVES = ("duration", "trucks")
_GRACE_SECONDS = 180  # for compiling, and for solvers that overrun on large days
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")


def day_file(name: str) -> Path:
    for path in (ROOT / "data" / "days" / f"{name}.xlsx", Path(name)):
        if path.is_file():
            return path.resolve()
    raise argparse.ArgumentTypeError(f"{name} is neither a day in data/days nor a file")


def parse(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.compare", description=__doc__)
    add = parser.add_argument
    usual = sorted((ROOT / "data" / "days").glob("day??.xlsx"))
    add("--days", nargs="+", type=day_file, default=usual, help="names or files (day01 to day30)")
    add("--methods", nargs="+", choices=NAMES, default=list(NAMES))
    add("--objectives", nargs="+", choices=OBJECTIVES, default=OBJECTIVES)
    add("--time-limit", type=float, default=10, help="seconds for each run (10)")
    add("--seed", type=int, default=0)
    add("--parallel", type=int, choices=(1, 2), default=2, help="runs at a time (2)")
    add("--results", type=Path, default=ROOT / "benchmarks" / "compare.jsonl")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--again", action="store_true", help="repeat runs that the file has")
    mode.add_argument("--tables", action="store_true", help="run nothing; print what the file has")
    return parser.parse_args(arguments)


def key_of(result: Result) -> tuple[object, ...]:
    return tuple(result[part] for part in KEY)


def read_results(path: Path) -> dict[tuple[object, ...], Result]:
    """The latest result of each run. A line that an interruption cut short is left out."""
    results = {}
    for line in path.read_text(encoding="utf-8").splitlines() if path.exists() else ():
        try:
            result = json.loads(line)
        except json.JSONDecodeError:
            continue
        if result["format"] == FORMAT:
            results[key_of(result)] = result
    return results


def run_apart(job: Result, cores: "SimpleQueue[int | None]") -> Result:
    core, result = cores.get(), {"format": FORMAT} | {part: job[part] for part in KEY}
    try:
        done = subprocess.run(
            [sys.executable, "-m", "benchmarks.peers.run"],
            input=json.dumps(job | {"core": core}),
            capture_output=True,
            text=True,
            check=True,
            cwd=ROOT,
            env=os.environ | _ONE_THREAD,
            timeout=2 * job["time_limit"] + _GRACE_SECONDS,
        )
        return {**result, **json.loads(done.stdout.splitlines()[-1])}
    except subprocess.SubprocessError as error:
        cause = f"{error}\n{getattr(error, 'stderr', None) or ''}"
        print(cause, file=sys.stderr)
        return result | {"status": "failed", "cause": cause}
    finally:
        cores.put(core)


def run_all(jobs: list[Result], parallel: int, path: Path) -> None:
    available = sorted(os.sched_getaffinity(0)) if sys.platform == "linux" else [None] * parallel
    cores: SimpleQueue[int | None] = SimpleQueue()
    for core in available[:parallel]:
        cores.put(core)
    pool = ThreadPoolExecutor(parallel)
    try:
        running = [pool.submit(run_apart, job, cores) for job in jobs]
        for number, future in enumerate(as_completed(running), start=1):
            result = future.result()
            cut_short = path.exists() and path.read_bytes()[-1:] not in (b"", b"\n")
            with path.open("a", encoding="utf-8") as file:
                print("\n" * cut_short + json.dumps(result), file=file)
            outcome = (result["status"], result.get("value", ""))
            print(f"{number}/{len(jobs)}", *key_of(result)[:3], *outcome, file=sys.stderr)
    finally:
        pool.shutdown(cancel_futures=True)


def main(arguments: list[str] | None = None) -> int:
    args = parse(arguments)
    jobs = [
        dict(zip(KEY, (path.stem, objective, method, args.time_limit, args.seed), strict=True))
        | {"path": str(path)}
        for path, method, objective in product(args.days, args.methods, args.objectives)
    ]
    if not args.tables:
        stored = {} if args.again else read_results(args.results)
        done = {key for key, result in stored.items() if result["status"] != "failed"}
        run_all([job for job in jobs if key_of(job) not in done], args.parallel, args.results)
    stored = read_results(args.results)
    results = [stored[key_of(job)] for job in jobs if key_of(job) in stored]
    if not results:
        print(f"{args.results} has no such runs at {args.time_limit:g} s.", file=sys.stderr)
        return 2
    print(f"Time limit {args.time_limit:g} s, seed {args.seed}, one core a run.\n")
    print(report(results))
    return int(any(result["status"] == "failed" for result in results))


if __name__ == "__main__":
    sys.exit(main())
