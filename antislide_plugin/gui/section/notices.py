"""The line that gives the section view's verdict, and says what it stands for."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...core.checks import FAILS, OK, UNCHECKED
from ...design.live.judged import Judged
from ...design.verdict.remarks import shortfall
from ...i18n import Text, joined, tr
from .loader import Loader
from .trial import Trial


@dataclass(frozen=True)
class Notice:
    """The line of text that gives a verdict.

    `state` gives its colour. Only the piles on the map, in the ground as it is, can be `OK`.
    """

    text: Text
    state: str = UNCHECKED


def notice(loader: Loader, trial: Trial) -> Notice:
    study, judged = loader.study, trial.judged
    if study is None:
        return Notice(loader.status, FAILS if loader.is_failure else UNCHECKED)
    if judged is None:
        return Notice(trial.problem, FAILS) if trial.problem else Notice(tr("Checking every pile and strip…"))
    state = FAILS if judged.verdict.status == FAILS else UNCHECKED if trial.changes or study.strays else OK
    if trial.changes.axes.keys() - study.lines.keys():
        return Notice(tr("This place has no piles yet. Press “Design here”."))
    strays = [tr("Piles that make no wall, and hold nothing: {count}.", count=len(study.strays))] if study.strays else []
    if trial.changes.axes:
        lead, advice = [tr("Trial: the same piles, moved.")], [tr("“Design here” sizes piles for this place.")]
    else:
        lead, advice = [tr("Trial: the ground is changed here only.")] if trial.changes else [], []
    return Notice(joined([*lead, _verdict(judged), *strays, *advice], " "), state)


def _verdict(judged: Judged) -> Text:
    check = judged.verdict.governs
    if check is None or judged.verdict.status != FAILS:
        return tr("The piles pass every check on this slide.") if judged.piles else tr("No wall is needed.")
    if not judged.piles:
        return tr("The slide has no wall, and needs one.")
    return tr("The wall fails. {reason}", reason=shortfall(replace(check, remedy=None)))
