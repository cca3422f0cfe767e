"""`mpsp study`."""

from argparse import ArgumentParser, Namespace

from mpsp_gui.cli import output, questions
from mpsp_gui.roster.model import Roster
from mpsp_gui.studies import supply
from mpsp_gui.studies.heavy import heavy_writeup, study_heavy
from mpsp_gui.studies.ladder import capacity_writeup, study_capacity
from mpsp_gui.studies.tradeoff import study_tradeoff, tradeoff_writeup
from mpsp_gui.studies.trials import Trials
from mpsp_gui.studies.writeup import Writeup

_Answer = tuple[Writeup, dict[str, object]]


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "study",
        type=str.lower,
        choices=list(_STUDIES),
        help="less and less capacity; more and more heavy duties; or unscheduled against non-ideal duties",
    )
    questions.add_arguments(parser)


def run(args: Namespace) -> int:
    with questions.asking(args) as (roster, trials):
        answer = _STUDIES[args.study](roster, trials)
    return questions.answer(args, *answer)


def _capacity(roster: Roster, trials: Trials) -> _Answer:
    study = study_capacity(roster, trials)
    rows = [
        {
            "step": rung.name,
            "capacity": rung.levels,
            "gap_percent": round(rung.gap_percent, 2),
            "totals": output.totals_json(rung.trial.totals),
            "proven": rung.trial.proven,
        }
        for rung in study.rungs
    ]
    return capacity_writeup(study), {
        "rows": rows,
        "required": supply.required(roster),
        "first_loss": study.first_loss,
        "least_capacity": study.least.levels if study.least else None,
        "complete": study.least is not None,
    }


def _heavy(roster: Roster, trials: Trials) -> _Answer:
    study = study_heavy(roster, trials)
    rows = [
        {
            "heavy_percent": row.heavy_percent,
            "required_units": row.required,
            "least_units": row.least_units,
            "least_capacity": row.least.levels,
            "unscheduled": row.lost_today.unscheduled,
            "unscheduled_at_any_capacity": row.least.unavoidable.unscheduled,
            "proven": row.proven,
        }
        for row in study.rows
    ]
    return heavy_writeup(study), {"rows": rows, "complete": study.complete}


def _tradeoff(roster: Roster, trials: Trials) -> _Answer:
    frontier = study_tradeoff(roster, trials)
    rows = [
        {
            "totals": output.totals_json(point.totals),
            "schedule": questions.schedule_json(point.roster),
            "proven": point.proven,
        }
        for point in frontier.points
    ]
    return tradeoff_writeup(frontier), {"rows": rows, "complete": frontier.complete}


_STUDIES = {"capacity": _capacity, "heavy": _heavy, "tradeoff": _tradeoff}
