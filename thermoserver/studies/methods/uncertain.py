"""How far the values scatter when some inputs are uncertain, and which inputs cause that."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Annotated, Any

import numpy as np
from pydantic import Field, StrictBool, StrictInt

from calculators import Column, InputError, Inputs, Warning
from calculators.messages import say
from thermoserver.studies import by_input, distributions, sampling
from thermoserver.studies.base import MOST_CASES, Wording
from thermoserver.studies.batch import real_warnings
from thermoserver.studies.gather import Gathered, StudyResult
from thermoserver.studies.spread_report import WITHOUT_SPREAD, SpreadReport, numbers
from thermoserver.studies.tabulation import Tabulation
from thermoserver.studies.variables import Variable

_LARGEST_ERROR = 0.02
"""Of a Sobol index, without a warning."""


class Uncertain(Inputs):
    inputs: dict[str, distributions.Distribution] = Field(min_length=1, description="By path.")
    samples: Annotated[StrictInt, Field(ge=2, le=MOST_CASES, description="Best a power of two.")] = 512
    seed: by_input.Seed = 0
    sensitivity: StrictBool = Field(False, description="Adds Sobol indices. That takes samples × (inputs + 2) cases.")


class Uncertainty(by_input.StudyByInput[Uncertain], Tabulation[Uncertain]):
    """The samples come first among its cases. Those that follow serve only the indices."""

    method = "uncertain"
    plan_type = Uncertain
    plan_help = "Samples the inputs from distributions, and gives percentiles and Sobol indices."

    def check_input(self, variable: Variable) -> None:
        self.plan.inputs[variable.path].quantile(variable)

    def prepare(self) -> None:
        super().prepare()
        for value in self.calculator.values:
            if value.name in self.plot and value.kind in WITHOUT_SPREAD:
                raise InputError(f"“{value.label}” is no amount, and so has no percentiles.", "plot")
        self._quantiles = {path: self.plan.inputs[path].quantile(each) for path, each in self.variables.items()}

    @property
    def _cases_per_sample(self) -> int:
        return len(self.plan.inputs) + 2 if self.plan.sensitivity else 1

    @property
    def case_count(self) -> int:
        return self.plan.samples * self._cases_per_sample

    def check_size(self) -> None:
        if self.case_count > MOST_CASES:
            message = say(
                "With the sensitivity this makes {n:,} cases, and a study may have {most:,}. Take {fit:,} samples.",
                n=self.case_count,
                most=MOST_CASES,
                fit=1 << (MOST_CASES // self._cases_per_sample).bit_length() - 1,
            )
            raise InputError(message, "uncertain.samples")

    @cached_property
    def _points(self) -> np.ndarray:
        return sampling.design(
            self.plan.samples, len(self.variables), self.plan.seed, for_indices=self.plan.sensitivity
        )

    def changes(self, case: int) -> dict[str, Any]:
        shares = zip(self._quantiles.items(), self._points[case].tolist(), strict=True)
        return {path: quantile(share) for (path, quantile), share in shares}

    def sum_up(self, result: StudyResult, cases: Gathered) -> None:
        report, variables = SpreadReport(cases.outputs, self.plan.samples), list(self.variables.values())
        if not report.outputs:
            result.warnings.append(Warning("incomplete_percentiles", "No sample has a value, so none has percentiles."))
            return
        leading = [name for name in cases.plotted if name in report.outputs]
        result.tables["percentiles"], result.summaries = report.percentiles(), ["percentiles"]
        result.ranges = list(map(report.answer, leading))
        result.warnings += report.gaps(leading)
        indices = self._indices(report.outputs) if self.plan.sensitivity else {}
        if indices:
            result.tables["sensitivity"] = report.sensitivity(indices, variables)
            result.summaries.append("sensitivity")
        if self.plan.sensitivity:
            result.warnings += self._doubts(indices, leading, report.outputs)
        flagged = np.array([bool(real_warnings(row)) for row in cases.rows[: self.plan.samples]])
        for name in leading:
            report.add_histogram(result, name, flagged)
            if name in indices:
                report.add_ranking(result, name, indices[name].indices, variables)

    def _indices(self, outputs: Mapping[str, Column]) -> dict[str, sampling.Shares]:
        indices = sampling.Indices(self._points)
        return {name: found for name, column in outputs.items() if (found := indices.of(numbers(column))) is not None}

    def _doubts(
        self, indices: Mapping[str, sampling.Shares], leading: Sequence[str], outputs: Mapping[str, Column]
    ) -> Iterator[Warning]:
        if not indices:
            yield Warning("no_sensitivity", "There are no Sobol indices: no value varies, or too few samples have one.")
            return
        if indices[name := max(indices, key=lambda name: indices[name].lost)].lost:
            message = say(
                "The Sobol indices of “{label}” leave out {lost} of {samples} samples, of which a case has no value.",
                label=outputs[name].label,
                lost=indices[name].lost,
                samples=self.plan.samples,
            )
            yield Warning("incomplete_sensitivity", message + " That can bias them: narrow the distributions.")
        drawn = [name for name in leading if name in indices] or list(indices)
        name = max(drawn, key=lambda name: indices[name].errors.max())
        if (error := float(indices[name].errors.max())) > _LARGEST_ERROR:
            message = say(
                "The Sobol indices of “{label}” have a sampling error of up to {error:.2g}. Take more samples.",
                label=outputs[name].label,
                error=error,
            )
            yield Warning("imprecise_sensitivity", message)

    def caption(self) -> str:
        return f"{super().caption()} uncertain"

    @classmethod
    def describe(cls, plan: Any, words: Wording) -> Iterator[tuple[str, str]]:
        for path, stored in plan["inputs"].items():
            yield words.label(path), distributions.in_words(path, stored, words)
        further = ". The further cases serve the Sobol indices" if plan["sensitivity"] else ""
        yield "Samples", f"{plan['samples']} of a scrambled Sobol sequence, with seed {plan['seed']}{further}"
