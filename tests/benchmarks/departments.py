"""The solver on departments' months: python -m tests.benchmarks.departments [SECTION ...] [--seeds N]

docs/performance.md has the method and the figures. Times are by the clock, so leave the machine idle.
"""

import argparse
import multiprocessing
import os
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

from mpsp_gui.solve import backend
from mpsp_gui.solve.engine import solve
from mpsp_gui.solve.options import Goal, Options
from tests import cases
from tests.benchmarks.months import four_weeks, sick_call, surgery
from tests.benchmarks.plain import SOLVERS, plain
from tests.benchmarks.solver import peak_megabytes

CAP_SECONDS = 60
FIRST_GOALS = (Goal.UNCOVERED, Goal.SHOULD, Goal.UNSCHEDULED)


def values_of(solution, goals):
    values = {**vars(solution.totals), Goal.CHANGES: solution.changes}
    return [values[goal] for goal in goals]


def fastest_plain(roster, options):
    """Its time, its name and its optimum. Each solver is stopped once it can no longer be the fastest."""
    fastest = CAP_SECONDS, "none", None
    for solver in SOLVERS:
        seconds, best = plain(roster, options, solver, fastest[0])
        if best and seconds < fastest[0]:
            fastest = seconds, solver, best
    return fastest


def race(jobs):
    """Ours beside the fastest plain program. Where both finish, they must agree."""
    ours, ratios, proofs, early = [], [], 0, 0
    for name, roster, options in jobs:
        shown = []
        solution = solve(roster, replace(options, time_limit=CAP_SECONDS), shown.append)
        seconds, solver, best = fastest_plain(roster, options)
        if best and solution.proven:
            assert values_of(solution, options.goals) == [best[goal] for goal in options.goals]
        first = values_of(solution, FIRST_GOALS)
        reached = min(each.seconds for each in (*shown, solution) if values_of(each, FIRST_GOALS) == first)
        ours.append(solution.seconds)
        ratios.append(seconds / solution.seconds)
        proofs += solution.proven
        early += reached <= seconds / 10 and (not solution.gap or solution.gap.goal not in FIRST_GOALS)
        print(
            f"  {name}: ours {solution.seconds:.2f} s{'' if solution.proven else ' (stopped)'}, "
            f"first three goals at {reached:.2f} s; {solver} {seconds:.2f} s; {ratios[-1]:.1f}×"
        )
    mean = statistics.geometric_mean
    print(
        f"{proofs} of {len(ours)} proven, in {mean(ours):.2f} s, longest {max(ours):.1f} s; "
        f"{mean(ratios):.1f} times as fast, from {min(ratios):.1f} to {max(ratios):.1f}; "
        f"first three goals at their best within a tenth of the plain time in {early}"
    )


def months_14(seeds):
    race((seed, surgery(seed, 14), Options()) for seed in seeds)


def months_28(seeds):
    race((seed, surgery(seed, 28), Options()) for seed in seeds)


def fair(seeds):
    race((seed, four_weeks(seed), Options(fair=True)) for seed in seeds)


def fair_case(_):
    race([("four_weeks", cases.roster("four_weeks"), Options(fair=True))])


def mending(seeds):
    def job(seed):
        month = surgery(seed)
        roster, monday = sick_call(month, solve(month, Options(time_limit=CAP_SECONDS)).schedule)
        return seed, roster, Options(mend=True, start=monday)

    race(map(job, seeds))


def _large_roster(seed, physicians, weeks):
    shown, roster, began = [], surgery(seed, physicians, weeks), time.perf_counter()
    solution = solve(roster, Options(time_limit=CAP_SECONDS), shown.append)
    first = shown[0].seconds
    return (
        f"  {physicians} physicians, {weeks} weeks: first schedule at {first:.2f} s, which is "
        f"{1000 * first / physicians / weeks:.1f} ms a physician's week; "
        f"after {time.perf_counter() - began:.0f} s {solution.totals}, {solution.gap or 'proven'}; "
        f"{peak_megabytes():.0f} MB"
    )


def large(seeds):
    for size in ((14, 4), (140, 4), (60, 13)):
        # A process for each, so that the peak memory is its own.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), backend.load_solvers) as pool:
            print(pool.submit(_large_roster, seeds[0], *size).result())


def main():
    sections = {
        section.__name__: section for section in (months_14, months_28, fair, fair_case, mending, large)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"of {', '.join(sections)}")
    parser.add_argument("--seeds", type=int, default=10, help="how many rosters of each kind")
    parser.add_argument("--first-seed", type=int, default=100, help="the solver was tuned on those below 100")
    arguments = parser.parse_args()
    # CBC writes logs to standard output whatever it is told.
    sys.stdout = os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    backend.load_solvers()
    for name in arguments.sections or sections:
        print(f"\n== {name}")
        sections[name](range(arguments.first_seed, arguments.first_seed + arguments.seeds))


if __name__ == "__main__":
    main()
