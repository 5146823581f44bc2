"""The result of `check`."""

from dataclasses import dataclass, field
from typing import Literal

from grd_asp.model import prose
from grd_asp.model.results import OPTIONAL, Result
from grd_asp.workbench.cases import Case


@dataclass(frozen=True, kw_only=True)
class Check(Result):
    """`test` is "validity" if the reference cannot tell which design is the best."""

    test: Literal["optimum", "validity"] = "optimum"
    same_as: str | None = field(default=None, metadata=OPTIONAL)
    passed: int = 0
    skipped: int = 0  # problems of a kind that the encoding says it does not support
    infeasible: int = 0  # of those that passed
    faults: tuple[str, ...] = ()
    command: str | None = field(default=None, metadata=OPTIONAL)  # that shows the fault again
    reference_command: str | None = field(default=None, metadata=OPTIONAL)  # for `same_as`
    _case: Case | None = None
    _designing: bool = False
    _subject: str = "The encoding"

    def _lines(self) -> list[str]:
        if self._case is None:
            problems = prose.count(self.passed, "problem")
            agreed = f"{self._subject} agrees with the reference on {problems}"
            skipped = f", and skips {self.skipped} that it does not support" if self.skipped else ""
            verdict = "" if self.status == "optimal" else f" ({self._verdict()})"
            return [f"{agreed}{skipped}{verdict}.", *self._tested()]
        actions, goals = len(self._case.actions), len(self._case.goals)
        size = f"{prose.count(actions, 'action')} and {prose.count(goals, 'goal')}"
        lines = [f"MISMATCH on a problem with {size}:", *(f"  {fault}" for fault in self.faults)]
        commands = [f"  {command}" for command in (self.command, self.reference_command) if command]
        return [*lines, *self._tested()[:1], *["To see it again:"] * bool(commands), *commands]

    def _tested(self) -> list[str]:
        if self.test == "optimum":
            of = f" of {self.same_as}" if self.same_as else ""
            return [f"Tested: that each answer is the optimum{of}."]
        return [
            "Tested: that each design is valid and has the wcd that it claims, but not that it is "
            "the best.",
            *[f"Of those problems, {self.infeasible} had no design to test."]
            * bool(self.infeasible),
        ]
