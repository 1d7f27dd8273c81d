"""The fields `util`, `governs`, `status` and `note` of a result."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..core.checks import FAILS, Check, governing, status_of
from ..i18n import Text, joined


def verdict(checks: Sequence[Check], cautions: Sequence[Text] = ()) -> dict[str, Any]:
    worst = governing(checks)
    notes = [*([worst.remedy] if worst.remedy and not worst.passes else []), *cautions]
    return {"util": worst.util, "governs": worst.key, "status": status_of(checks), "note": joined(notes, " ") if notes else None}


def refused(reason: Text) -> dict[str, Any]:
    """The result fields of a failure.

    For a feature to which the method does not apply. `reason` may be the second half of a message.
    """
    return {"status": FAILS, "note": reason}
