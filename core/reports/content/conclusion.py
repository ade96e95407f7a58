"""The verdict on a structure in sentences. To add one, add a function to `_TOPICS`."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from core.assessment.outcome import StructureOutcome, verdict
from core.assessment.results import Side
from core.i18n import N_, _, number
from core.reports import wording
from core.reports.cell_text import figure
from core.reports.content import cells
from core.reports.content.years import year_sentences
from core.reports.document import Paragraph

Sentences = Iterator[str | Paragraph]  # a `Paragraph` where the sentence must stand out

_NO_RISK = {
    "not_run": N_("The probability of failure has not been estimated."),
    "stale": N_("The inputs have changed since the probability of failure was estimated. Run it again."),
    "cancelled": N_("The run was cancelled, so the probability of failure has no verdict."),
}


def conclusion(outcome: StructureOutcome) -> list[Paragraph]:
    told = (sentence for topic in _TOPICS for sentence in topic(outcome))
    return [Paragraph(each, "sentence") if isinstance(each, str) else each for each in told]


def passes(outcome: StructureOutcome) -> bool:
    return outcome.k_ok and outcome.status == "pass"


def fails(outcome: StructureOutcome) -> bool:
    return not outcome.k_ok or outcome.status == "fail"


def _verdict(outcome: StructureOutcome) -> Sentences:
    if passes(outcome):
        text = _("The structure meets both criteria: the safety factor and the allowable risk.")
    elif not outcome.k_ok and outcome.status == "fail":
        text = _(
            "The structure meets neither criterion: its safety factor is too low, and its risk too high."
        )
    elif not outcome.k_ok:
        text = _("The structure does not meet the code: its safety factor is too low.")
    elif outcome.status == "fail":
        text = _("The structure does not meet the code: its risk is too high.")
    elif doubts := len(outcome.open_doubts):
        text = _(
            "The structure has no full verdict while doubts about its inputs are open: {count}.", count=doubts
        )
    else:
        text = _("The structure has no full verdict: its safety factor holds, but its risk is not settled.")
    yield Paragraph(text, "strong")


def _safety_factor(outcome: StructureOutcome) -> Sentences:
    if (worst := outcome.governing()) is None:
        return
    k, k_n = wording.factors(worst)
    case = _(
        "“{mode}” in the combination “{name}”", mode=wording.mode_name(worst), name=worst.combination.name
    )
    if worst.ok and worst.k is None:
        yield (_("No combination puts a load on any mode, so k has no value."))
    elif worst.ok:
        reserve = cells.reserve(worst)
        yield (
            _(
                "Every check of k holds. The least reserve is for {case}: k = {k} against k_n = {k_n}, so k/k_n = {reserve}.",
                case=case,
                k=k,
                k_n=k_n,
                reserve=figure(worst.reserve, str(reserve.spec)),
            )
        )
    elif worst.k is None:
        yield (_("The check of k fails for {case}, where k has no value.", case=case))
    else:
        yield (
            _(
                "The check of k fails for {case}: k = {k} against k_n = {k_n}, which is {short:.3g} % short.",
                case=case,
                k=k,
                k_n=k_n,
                short=100 * (1 - worst.reserve),
            )
        )
    failed = [check for check in outcome.checks if not check.ok]
    if len(failed) > 1:
        modes = _quoted(dict.fromkeys(str(check.mode.label) for check in failed))
        yield (
            _(
                "Checks that fail: {count} of {total}. Their modes: {modes}.",
                count=len(failed),
                total=len(outcome.checks),
                modes=modes,
            )
        )


def _risk(outcome: StructureOutcome) -> Sentences:
    if (risk := outcome.current_risk) is None:
        yield (_(_NO_RISK[outcome.status]))
        return
    annual = risk.annual
    told = {"p": wording.chance(annual), "allowable": wording.probability(outcome.allowable)}
    found = verdict(annual, outcome.allowable)
    if found == "fail":
        text = _(
            "The annual probability of failure is {p}, which is {times} times the allowable {allowable}.",
            times=figure(annual.p / outcome.allowable, ".3g"),
            **told,
        )
    elif found == "pass" and outcome.status == "pass":
        text = _("The annual probability of failure is {p}, within the allowable {allowable}.", **told)
    elif found == "pass":
        text = _(
            "The annual probability of failure is {p}, within the allowable {allowable}, but its pass is withheld until the doubts are mended or accepted.",
            **told,
        )
    elif annual.high is None:
        text = _(
            "The annual probability of failure is about {p}, against the allowable {allowable}. The method gives no interval, and so no verdict.",
            **told,
        )
    else:
        text = _(
            "The annual probability of failure is {p}. Its 95 % interval, {interval}, includes the allowable {allowable}, so a longer run is needed to decide.",
            interval=wording.interval(annual),
            **told,
        )
    yield (text)


def _seismic_reduction(outcome: StructureOutcome) -> Sentences:
    if outcome.current_risk is None or (in_trials := outcome.trial_reduction) is None:
        return
    in_checks = float(outcome.combinations[-1].values["seismic_reduction"])
    if in_trials == in_checks:
        yield _(
            "The risk takes the seismic reduction factor K = {value}, as the check of k does.",
            value=in_trials,
        )
    else:
        yield _(
            "The risk takes the seismic reduction factor K = {value}, while the check of k takes {other}.",
            value=in_trials,
            other=in_checks,
        )


def _what_governs(outcome: StructureOutcome) -> Sentences:
    risk, structure = outcome.current_risk, outcome.structure
    if risk is None or wording.is_bound(risk.annual):
        return
    labels = {mode.id: mode.label for mode in structure.equations.modes}
    if len(risk.modes) > 1:
        likeliest = max(risk.modes, key=lambda mode: mode.annual.p)
        yield (_("The likeliest mode of failure is “{mode}”.", mode=labels[likeliest.id]))
    if leading := next((each for each in risk.influences if each.share), None):
        yield (
            _(
                "The input that drives the risk most is “{name}”, with a share of {share}.",
                name=structure.variables[leading.name].label,
                share=wording.percent(leading.share),
            )
        )


def _what_would_mend(outcome: StructureOutcome) -> Sentences:
    for sizing, state in outcome.sizings:
        if state != "current":
            continue
        variable = outcome.structure.variables[sizing.input]
        yield (
            _(
                "Sizing of “{name}”, now {now}: k meets k_n {for_k}, and the risk meets the allowable value {for_risk}.",
                name=variable.label,
                now=f"{number(sizing.current, '.5g')} {variable.unit}".rstrip(),
                for_k=_limit(sizing.for_k, sizing.k_holds, variable.unit),
                for_risk=_limit(sizing.for_risk, sizing.risk_holds, variable.unit),
            )
        )
        if sizing.answer is not None:
            yield _(
                "Both criteria hold at {value}.", value=f"{figure(sizing.answer)} {variable.unit}".rstrip()
            )
        if sizing.volumes and sizing.volumes.answer is not None:
            yield _(
                "That takes {volume} {unit} of concrete, against {now} now.",
                volume=figure(sizing.volumes.answer),
                unit=_(sizing.volumes.unit),
                now=figure(sizing.volumes.current),
            )


def _what_to_find_out(outcome: StructureOutcome) -> Sentences:
    if names := {outcome.structure.variables[each.name].label: None for each in outcome.assumptions[:3]}:
        yield _("Of the assumed inputs, the risk depends most on these: {names}.", names=_quoted(names))


def _limit(value: float | None, side: Side | None, unit: str) -> str:
    if value is None:
        return _("at no limit that was found")
    amount = f"{figure(value)} {unit}".rstrip()
    if side is None:
        return _("at {value}", value=amount)
    return _("at {value} or more", value=amount) if side == "above" else _("at {value} or less", value=amount)


def _not_checked(outcome: StructureOutcome) -> Sentences:
    if outcome.not_checked:
        yield (_("Not checked: {names}.", names="; ".join(map(str, outcome.not_checked))))


def _doubts(outcome: StructureOutcome) -> Sentences:
    for doubt in outcome.doubts:
        if doubt.reason is None:
            yield Paragraph(_("Open doubt: {text}", text=doubt.message), "alert")
        else:
            yield (
                _(
                    "Accepted doubt: {text} The engineer’s reason: “{reason}”.",
                    text=doubt.message,
                    reason=doubt.reason,
                )
            )


def _quoted(names: dict[str, None]) -> str:
    return ", ".join(_("“{name}”", name=name) for name in names)


_TOPICS: tuple[Callable[[StructureOutcome], Sentences], ...] = (
    _verdict,
    _safety_factor,
    _risk,
    year_sentences,
    _seismic_reduction,
    _what_governs,
    _what_would_mend,
    _what_to_find_out,
    _not_checked,
    _doubts,
)
