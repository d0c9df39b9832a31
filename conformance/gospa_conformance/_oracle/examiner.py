"""A candidate together with the metric that it is held to."""

from dataclasses import replace

from .._candidates.targets import Candidate
from .._metrics import metric_of
from .._metrics.interface import AnyCase, Observation


class Examiner:
    def __init__(self, candidate: Candidate) -> None:
        self.candidate = candidate
        self.metric = metric_of(candidate.scope)
        self._probes: dict[AnyCase, Observation] = {}

    def observe(self, kind: str, case: AnyCase) -> Observation:
        observation = self.metric.observe(kind, case, self.candidate.ask(case))
        history = self.candidate.connection.history
        return replace(observation, process_history=history, position=len(history) - 1)

    def probe(self, case: AnyCase) -> Observation:
        """For measuring a step, which may ask the same case many times."""
        if case not in self._probes:
            self._probes[case] = self.observe("probe", case)
        return self._probes[case]

    def observe_afresh(self, history: list[AnyCase], case: AnyCase) -> Observation:
        """In a new process, which is first asked the cases of `history`."""
        self.candidate.connection.close()
        for earlier in history:
            self.candidate.ask(earlier)
        return self.observe("shrunk", case)
