"""The error that is the user's to mend, as opposed to a fault in the program."""


class UserError(Exception):
    """One or more problems, each a sentence fit to show that names its cause and place."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)
