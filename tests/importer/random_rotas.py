"""Random rosters, written out in a random mix of layouts and quirks."""

import datetime as dt
import random
from itertools import groupby, zip_longest

from babel.dates import format_date

from tests.importer.typed import sheet_of

NAMES = [
    ["Abara", "Brühl", "Castaño", "D'Silva", "Eng Li Wei", "Farrow", "Gill-Moss", "Ward", "May", "Ng", "Day"],
    [
        f"Dr {name}"
        for name in ("Ash", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Larch", "Oak", "Pine", "Yew")
    ],
    [
        "Ana Ruiz",
        "Bo Lind",
        "Cy Young",
        "Di Patel",
        "Ed Kowal",
        "Flo Adey",
        "Gus van Dam",
        "Jan Novak",
        "Sam Li",
    ],
    ["ASH, Joy", "BIRCH, Tom", "CEDAR, Ivy", "ELM, Max", "FIR, Una", "OAK, Leo", "PINE, Eva", "YEW, Kit"],
    [f"Physician {number:02}" for number in range(1, 13)],
]
DUTIES = [
    ["OT", "CLINIC", "SCOPE", "ITU", "ADMIN"],
    ["Theatre", "Clinic", "Endoscopy", "Ward round", "Teaching", "MDT"],
    ["OP", "Ambulanz", "Station 3", "Sono", "Dienst"],
    ["C", "FMIT", "DO", "GME", "NF", "PR"],
]
LEAVE = ["OFF", "off", "AL", "A/L", "LV", "Annual Leave", "Vacation", "Study leave", "Holiday", "Urlaub"]
HALVES = [("AM", "PM"), ("am", "pm"), ("Morning", "Afternoon"), ("a.m.", "p.m."), ("Vormittag", "Nachmittag")]
DATED = [
    "date",
    "yyyy-MM-dd",
    "EEE d MMM yyyy",
    "EEEE, MMMM d, yyyy",
    "dd-MMM-yy",
    "dd.MM.yyyy",
    "EEE dd/MM/yyyy",
]
TITLED = ["EEE d", "EEEEEE dd", "d EEE", "EEE d MMM", "MMM d", "d"]


class Rota:
    """`days`, `shifts`, `ideal` and `on_call` are what `sheets()` must read back as."""

    def __init__(self, seed):
        draw = self.draw = random.Random(seed)
        names = draw.choice(NAMES)
        self.names, self.duties = draw.sample(names, draw.randint(5, len(names))), draw.choice(DUTIES)
        self.shifts, self.halves = draw.choice([1, 2, 2]), draw.choice(HALVES)
        self.form = draw.choice([*DATED, *TITLED, "EEE", "EEEE"])
        self.language = draw.choice(["en", "en", "en", "de", "fr", "es", "it", "nl", "sv", "pl", "pt"])
        monday = dt.date(2026, 1, 5) + dt.timedelta(7 * draw.randrange(150))
        while self.form in TITLED and monday.day > 8:
            monday += dt.timedelta(7)
        length = draw.choice([5, 7])
        self.weeks = [
            [monday + dt.timedelta(7 * w + d) for d in range(length)] for w in range(draw.randint(1, 3))
        ]
        dates = [date for week in self.weeks for date in week]
        self.dated = self.form not in ("EEE", "EEEE")
        self.days = [date.isoformat() if self.dated else format_date(date, "EEE", "en") for date in dates]
        options = [*self.duties * 3, "OFF", "OFF", None]
        self.cells = {
            (n, d, s): draw.choice(options) for n in self.names for d in dates for s in range(self.shifts)
        }
        self.ideal = {
            n: tuple(self.cells[n, d, s] for d in dates for s in range(self.shifts)) for n in self.names
        }
        self.layout = draw.choice(["people", "people", "duties", "duties", "list"])
        self.turned = draw.random() < 0.4
        self.halves_in = draw.choice(["header", "header text", "side", *["code"] * (self.layout == "people")])
        self.unlabelled = (
            self.layout == "people" and self.halves_in in ("header", "side") and self.chance(0.3)
        )
        self.joiner = draw.choice(["¶", " / ", "; ", " & ", *[", "] * ("," not in names[0])])
        self.quirks = {quirk for quirk in QUIRKS if self.chance(0.25)}
        self.on_call = {}
        if self.layout == "people" and "on call" in self.quirks:
            self.on_call = {date: draw.choice(self.names) for date in dates}
        if "pairs" in self.quirks and self.layout == "duties" and self.shifts == 1:
            self.layout, self.turned = "pairs", False

    def chance(self, share):
        return self.draw.random() < share

    def sheets(self):
        pages = {"Export": self._titled(self._list())} if self.layout == "list" else self._grid_pages()
        if "other sheets" in self.quirks:
            totals = [["Name", *self.duties], *([name, *(3 for _ in self.duties)] for name in self.names)]
            pages = {"Read me": [["Send changes by Thursday."]], **pages, "Totals": totals}
        margin = [""] * ("margin" in self.quirks)
        return [sheet_of(name, [[*margin, *row] for row in rows]) for name, rows in pages.items()]

    def _titled(self, rows):
        title = [["General Surgery"], []] if "title" in self.quirks else []
        if self.form in TITLED:
            title.append([f"Rota {format_date(self.weeks[0][0], 'LLLL yyyy', self.language)}"])
        return [*title, *self._with_side_tables(rows)]

    def _day(self, date):
        text = date if self.form == "date" else format_date(date, self.form, self.language)
        if "wrong year" in self.quirks and "E" in self.form and "y" in self.form and self.layout != "list":
            return text.replace(str(date.year), str(date.year - 1))
        return text

    def _code(self, name, date, shift):
        code = self.cells[name, date, shift]
        return self.draw.choice(LEAVE) if code == "OFF" else code or self.draw.choice(["", "\xa0", "-"])

    def _spelt(self, name):
        untidy = "untidy names" in self.quirks and self.chance(0.08)
        return self.draw.choice([name.lower(), f"{name}\xa0", name.replace(" ", "  ")]) if untidy else name

    def _list(self):
        rows = [
            [
                self._spelt(name),
                self._day(date),
                self.halves[shift],
                self._code(name, date, shift),
                f"Week {week}",
            ]
            for week, dates in enumerate(self.weeks, 1)
            for (name, date, shift), code in self.cells.items()
            if code and date in dates
        ]
        if "shuffled" in self.quirks:
            self.draw.shuffle(rows)
        order = [0, 1, 3, *[2] * (self.shifts == 2), *[4] * (not self.dated)]
        self.draw.shuffle(order)
        heading = [self.draw.choice(["Name", "Doctor", "staff_name"]), "Date", "Session", "Activity", "Week"]
        return [[row[at] for at in order] for row in [heading, *rows]]

    def _grid_pages(self):
        arrangement = self.draw.choice(["one", "stacked", "side by side", "sheets"])
        if arrangement == "one":
            return {"Plan": self._titled(self._block([date for week in self.weeks for date in week]))}
        blocks = [self._block(week) for week in self.weeks]
        if arrangement == "sheets":
            return {f"Week {number}": self._titled(block) for number, block in enumerate(blocks, 1)}
        if arrangement == "stacked":
            return {"Plan": self._titled([row for block in blocks for row in [*block, []]])}
        rows = [[cell for block in blocks for cell in [*block[at], ""]] for at in range(len(blocks[0]))]
        return {"Plan": self._titled(rows)}

    def _pairs(self, dates):
        lists = [
            [(n, self._code(n, date, 0)) for n in self.names if self.cells[n, date, 0]] for date in dates
        ]
        rows = [[cell for pair in row for cell in pair] for row in zip_longest(*lists, fillvalue=("", ""))]
        rows += [[""] * 2 * len(dates)] * (len(self.names) - len(rows))
        return [[cell for date in dates for cell in (self._day(date), "<")], *rows]

    def _with_details(self, rows, top):
        """Columns before and after a table of people, whose header has `top` rows."""
        named = [row[0] in self.names for row in rows]
        for quirk, heading, make in (
            ("grade column", "Grade", lambda at: ("ST3", "FY1", "Cons")[at % 3]),
            ("serial numbers", "No", lambda at: at),
        ):
            if quirk in self.quirks:
                cells = (make(at) if name else heading * (at == top - 1) for at, name in enumerate(named))
                rows = [[cell, *row] for cell, row in zip(cells, rows, strict=True)]
        if "tally column" in self.quirks:
            cells = (self.draw.randrange(9) if name else "Total" * (at == 0) for at, name in enumerate(named))
            rows = [[*row, cell] for cell, row in zip(cells, rows, strict=True)]
        return rows

    def _with_side_tables(self, rows):
        legend = [["Key"], *([duty, f"what {duty} stands for"] for duty in self.duties)]
        phones = [["Name", "Bleep"], *([name, 4400 + at] for at, name in enumerate(self.names))]
        for quirk, table in (("legend", legend), ("phone list", phones)):
            if quirk in self.quirks and self.chance(0.5):
                rows = [*rows, [], *table]
            elif quirk in self.quirks:
                width = max(map(len, rows)) + 1
                beside = zip_longest(rows, table, fillvalue=[])
                rows = [[*row, *[""] * (width - len(row)), *more] for row, more in beside]
        return rows

    def _block(self, dates):
        if self.layout == "pairs":
            return self._pairs(dates)
        across = self.shifts if self.halves_in.startswith("header") else 1
        down = self.shifts if self.halves_in == "side" else 1
        slots = [(date, shift) for date in dates for shift in range(across)]
        side = 2 if down == 2 and not self.unlabelled else 1
        corner = ("Name" if self.layout == "people" else "Duty") * ("corner" in self.quirks)
        header = [
            [corner * (at == 0), *[""] * (side - 1), *row] for at, row in enumerate(self._header(slots))
        ]
        labels = self.names if self.layout == "people" else [*self.duties, "Leave"]
        rows = list(header)
        for index, label in enumerate(labels):
            rows += self._interruption(index, header, side, slots)
            for shift in range(down):
                again = "^" if "merged" in self.quirks else label * ("label again" in self.quirks)
                cells = [self._cell(label, date, shift + part) for date, part in slots]
                if "merged" in self.quirks and self.layout == "people":
                    cells = [
                        c if at == 0 or c not in LEAVE else "<"
                        for _, run in groupby(cells, LEAVE.__contains__)
                        for at, c in enumerate(run)
                    ]
                rows.append([again if shift else label, *[self.halves[shift]] * (side - 1), *cells])
        if "totals" in self.quirks:
            rows.append(["Total", *[""] * (side - 1), *(self.draw.randrange(4) for _ in slots)])
        if "footer" in self.quirks and self.dated and not self.turned:
            rows += header
        if self.layout == "people":
            rows = self._with_details(rows, len(header))
        flip = {"<": "^", "^": "<"}
        return (
            [[flip.get(cell, cell) for cell in row] for row in zip(*rows, strict=True)]
            if self.turned
            else rows
        )

    def _header(self, slots):
        if self.halves_in == "header text" and self.shifts == 2:
            return [[f"{self._day(date)} {('AM', 'PM')[shift]}" for date, shift in slots]]
        filler = "<" if "merged" in self.quirks or self.unlabelled else ""
        rows = [[filler if shift else self._day(date) for date, shift in slots]]
        if "E" not in self.form and "weekdays too" in self.quirks:
            rows.append(
                [filler if shift else format_date(date, "EEE", self.language) for date, shift in slots]
            )
            rows.reverse() if "title" in self.quirks else None
        if slots[1][1] and not self.unlabelled:
            rows.append([self.halves[shift] for _, shift in slots])
        return rows

    def _interruption(self, index, header, side, slots):
        people, blank, width = self.layout == "people", [""] * (side - 1), len(slots)
        if index == 5 and people and "vacancy" in self.quirks:
            return [["Vacant", *blank, *(self.draw.choice(self.duties) for _ in slots)]]
        if index in (0, 3) and people and "grades" in self.quirks:
            return [["Registrars" if index else "CONSULTANTS", *blank, *[""] * width]]
        if index == 2 and people and "on call" in self.quirks:
            return [["On call", *blank, *(self.on_call[date] for date, _ in slots)]]
        if index == 4 and "header again" in self.quirks and not self.turned:
            return header
        return [[""] * (side + width)] * (index == 1 and "spare row" in self.quirks)

    def _cell(self, label, date, shift):
        if self.layout == "duties":
            code = "OFF" if label == "Leave" else label
            return self.joiner.join(self._spelt(n) for n in self.names if self.cells[n, date, shift] == code)
        if self.halves_in != "code" or self.shifts == 1:
            return self._code(label, date, shift)
        if self.cells[label, date, 0] == self.cells[label, date, 1]:
            return self._code(label, date, 0)
        halves = [(self._code(label, date, s), ("AM", "PM")[s]) for s in (0, 1) if self.cells[label, date, s]]
        return self.draw.choice(["¶", " / ", ", "]).join(map(" ".join, halves))


QUIRKS = [
    *(
        "title",
        "margin",
        "corner",
        "merged",
        "label again",
        "weekdays too",
        "totals",
        "footer",
        "header again",
    ),
    *("grades", "on call", "spare row", "untidy names", "shuffled", "other sheets"),
    *(
        "pairs",
        "wrong year",
        "vacancy",
        "grade column",
        "serial numbers",
        "tally column",
        "legend",
        "phone list",
    ),
]
