"""A strength drawn once per life against annual loads, with each year's exact risk by quadrature."""

from dataclasses import dataclass

import numpy as np
from scipy import stats

from tests.support.projects import formula, normal, project_data, valid

_QUAKE = stats.weibull_min(0.5, scale=0.08)


@dataclass(frozen=True)
class Case:
    """`count` structures, each with its own R ~ N(strength, 1.5), under one annual S ~ N(5, spread)."""

    strength: float = 10
    spread: float = 1
    change: float = 0
    age: int = 0
    borne: float | None = None
    quake: bool = False  # a second load with a long tail, which breaks even a strong structure
    count: int = 1

    def project(self):
        inputs = {"R": normal(self.strength, 1.5, change_per_year=self.change), "S": 5}
        if self.spread:
            inputs["S"] = normal(5, self.spread, basis="annual_max", driver="flood")
        if self.quake:
            inputs["Q"] = {"law": "weibull", "shape": 0.5, "scale": 0.08, "basis": "annual_max", "design": 0}
        survived = [{"name": "Flood", "values": {"S": self.borne}}] if self.borne else []
        load, history = "max(S; Q)" if self.quake else "S", {"age": self.age, "survived": survived}
        return valid(
            project_data(*(formula("R", load, inputs, f"s{n}", history=history) for n in range(self.count)))
        )

    def exact(self):
        """The annual and the cumulative probability of each remaining year of a life of 100."""
        factors = 1 + self.change * np.arange(100)[:, None]
        law = stats.norm(self.strength, 1.5)
        if not self.spread:
            return self._curves(-np.diff(law.sf(5 / factors[:, 0]), prepend=1), 1)
        edges = np.linspace(self.borne or -5, self.strength + 12, 20_001)
        weakest = -np.diff(law.sf(edges) ** self.count)
        strength = factors * (edges[:-1] + edges[1:]) / 2
        log_stands = stats.norm.logcdf(strength, 5, self.spread)
        if self.quake:
            log_stands = np.maximum(log_stands + _QUAKE.logcdf(np.maximum(strength, 1e-9)), -700)
        entering = np.exp(np.cumsum(log_stands, axis=0) - log_stands)
        return self._curves((entering * -np.expm1(log_stands)) @ weakest, weakest.sum())

    def _curves(self, failing, start):
        entering = (start - (np.cumsum(failing) - failing))[self.age :]
        return failing[self.age :] / entering, np.cumsum(failing[self.age :]) / entering[0]
