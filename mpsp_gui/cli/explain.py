"""`mpsp explain`."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from mpsp_gui.cli import output, places, questions
from mpsp_gui.roster.model import Roster
from mpsp_gui.studies.explain import Explanation, explain, explanation_writeup
from mpsp_gui.studies.trials import Trials
from mpsp_gui.studies.what_if import Proposal, cost_of_leave, cost_of_wish, proposal_writeup


def configure(parser: ArgumentParser) -> None:
    questions.add_arguments(parser)
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument(
        "--wish",
        nargs=2,
        metavar=("NAME", "WHEN"),
        help='instead, say what it would cost to grant the duty wished in a shift, such as "Tue AM"',
    )
    instead.add_argument(
        "--leave",
        nargs=2,
        action="append",
        metavar=("NAME", "WHEN"),
        help='instead, say what leave would cost: "Tue AM", Tue, or 2027-03-01..2027-03-05; may repeat',
    )


def run(args: Namespace) -> int:
    with questions.asking(args) as (roster, trials):
        if args.wish or args.leave:
            proposal = _proposal(args, roster, trials)
            answer = proposal_writeup(proposal), _proposal_json(proposal)
        else:
            explanation = explain(roster, trials)
            answer = explanation_writeup(explanation), _explanation_json(explanation)
    return questions.answer(args, *answer)


def _proposal(args: Namespace, roster: Roster, trials: Trials) -> Proposal:
    if args.wish:
        name, when = args.wish
        cell = places.find_physician(roster, name), places.find_slot(roster.timetable, when)
        return cost_of_wish(roster, cell, trials)
    cells = {
        (places.find_physician(roster, name), slot)
        for name, when in args.leave
        for slot in places.find_slots(roster.timetable, when)
    }
    return cost_of_leave(roster, sorted(cells), trials)


def _proposal_json(proposal: Proposal) -> dict[str, object]:
    return {
        "before": output.totals_json(proposal.before.totals),
        "after": output.totals_json(proposal.after.totals),
        "changes": proposal.changes,
        "schedule": questions.schedule_json(proposal.after.roster),
        "proven": proposal.proven,
    }


def _explanation_json(explanation: Explanation) -> dict[str, object]:
    single, together = [], []
    for remedy in explanation.remedies:
        additions = [asdict(each) for each in remedy.additions]
        outcome = asdict(remedy.after) | {"proven": remedy.proven}
        if len(additions) == 1:
            single.append(additions[0] | outcome)
        else:
            together.append({"additions": additions} | outcome)
    return {
        "unscheduled": explanation.today.unscheduled,
        "remedies": single,
        "together": together,
        "other_causes": [asdict(each) for each in explanation.other_causes],
        "unmet": [asdict(each) for each in explanation.unmet],
        "proven": explanation.proven,
        "complete": explanation.complete,
    }
