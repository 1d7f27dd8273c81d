"""An algorithm as the toolbox sees it: its name, parameters and help, made from what it declares."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, ClassVar

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingOutputNumber
from qgis.PyQt.QtGui import QIcon

from ...antislide_plugin.core.about import icon_path
from ...antislide_plugin.core.fields import Choice, Declared, Field
from ...antislide_plugin.i18n import Text, labels, tr
from ...antislide_plugin.report.title_block import TitleBlock
from . import topics
from .declarations import COLUMNS, REPORT, REPORT_LANGUAGE, REPORT_PDF, Crs, Input, Layer, Result
from .help import help_html
from .inputs import with_stand_ins
from .parameters import fallback_field, fallback_parameter, input_parameter, output_parameter, setting_fields, setting_parameter

_FEW = 6  # layers, settings or results, which a dialog shows without folding them


class Group(Choice):
    """The folders of the toolbox."""

    SITE = 0, tr("Site and drawings")
    WALL = 1, tr("Pile wall")
    OTHER = 2, tr("Other structures and checks")


class DescribedAlgorithm(QgsProcessingAlgorithm):
    """An algorithm whose parameters come from its declarations.

    Each field of `SETTINGS` becomes a parameter, and each of `NUMBERS` a number output, under its name in capitals.
    The settings named in `FIRST` lead the dialog, and the others are folded away by topic.
    The outputs in `SWITCHED_OFF` would hide the main result, so they are loaded but not drawn.
    Its dialog opens with the parameters of the algorithm that it `FOLLOWS`, where that ran later.
    One that is `TITLED` takes a language and a title block, as one with a report does.
    """

    NAME: ClassVar[str]
    TITLE: ClassVar[Text]
    SUMMARY: ClassVar[Text]
    GROUP: ClassVar[Group] = Group.WALL
    INPUTS: ClassVar[Sequence[Input]] = ()
    CRS: ClassVar[Crs | None] = None
    SETTINGS: ClassVar[type[Declared]] = Declared
    FIRST: ClassVar[Sequence[str]] = ()
    OUTPUTS: ClassVar[Sequence[Result]] = ()
    SWITCHED_OFF: ClassVar[Sequence[Result]] = ()
    FOLLOWS: ClassVar[str] = ""
    TITLED: ClassVar[bool] = False
    NUMBERS: ClassVar[Sequence[Field]] = ()

    @classmethod
    def inputs(cls) -> list[Input | Crs]:
        return [*cls.INPUTS, *filter(None, [cls.CRS])]

    @classmethod
    def settings(cls) -> list[Field]:
        ranks = {name: rank for rank, name in enumerate(cls.FIRST)}
        fields = sorted(setting_fields(cls.SETTINGS), key=lambda spec: ranks.get(spec.name, len(ranks)))
        of_report = [REPORT_LANGUAGE, *(spec.but(advanced=True) for spec in setting_fields(TitleBlock))]
        return [*fields, *([COLUMNS] if cls.INPUTS else []), *(of_report if REPORT in cls.OUTPUTS or cls.TITLED else [])]

    @classmethod
    def fallbacks(cls) -> list[Field]:
        return [fallback_field(spec) for layer in cls.INPUTS if isinstance(layer, Layer) for spec in layer.fallbacks]

    @classmethod
    def results(cls) -> list[Result]:
        return [*cls.OUTPUTS, *([REPORT_PDF] if REPORT in cls.OUTPUTS else [])]

    @classmethod
    def topics(cls, without: Sequence[str] = ()) -> dict[Text, list[Field]]:
        """The settings under their headings, but for those whose keys are `without`."""
        headings = {COLUMNS.name: topics.OTHER, **dict(topics.topics_of(cls.SETTINGS))}
        specs = [(headings.get(spec.name, topics.OF_REPORT), spec) for spec in cls.settings()]
        specs += [(topics.FALLBACKS, spec) for spec in cls.fallbacks()]
        found = {
            title: [spec for own, spec in specs if own is title and spec.name.upper() not in without] for title in topics.ORDER
        }
        return {title: own for title, own in found.items() if own}

    @classmethod
    def folded(cls) -> dict[Text, list[str]]:
        """The keys of the parameters that its dialog folds away, under their headings."""
        leading = cls.FIRST or [spec.name for spec in cls.settings() if not spec.advanced][:_FEW]
        found = {
            title: [s.name.upper() for s in specs] for title, specs in cls.topics([name.upper() for name in leading]).items()
        }
        if len(cls.INPUTS) > _FEW:
            found[topics.LAYERS] = [each.key for each in cls.INPUTS if getattr(each, "optional", True) and each.key != "DEM"]
        if len(cls.results()) > _FEW:
            found[topics.RESULTS] = [each.key for each in cls.results()]
        return {title: found[title] for title in topics.ORDER if found.get(title)}

    @classmethod
    def key_labels(cls) -> dict[str, Text]:
        return {spec.name.upper(): spec.label for spec in cls.settings()} | {each.key: each.label for each in cls.inputs()}

    def initAlgorithm(self, config: Any = None) -> None:
        layers = [declared for declared in self.INPUTS if isinstance(declared, Layer)]
        for parameter in (
            *map(input_parameter, self.inputs()),
            *map(setting_parameter, self.settings()),
            *(fallback_parameter(spec, layer) for layer in layers for spec in layer.fallbacks),
            *map(output_parameter, self.results()),
        ):
            if not self.addParameter(parameter):
                raise ValueError(f"{self.NAME} declares a parameter twice")
        for spec in self.NUMBERS:
            self.addOutput(QgsProcessingOutputNumber(spec.name.upper(), str(spec.title)))

    def checkParameterValues(self, parameters: dict[str, Any], context: QgsProcessingContext) -> Any:
        return super().checkParameterValues(with_stand_ins(self.INPUTS, parameters), context)

    def createInstance(self) -> DescribedAlgorithm:
        return type(self)()

    def name(self) -> str:
        return self.NAME

    def displayName(self) -> str:
        return str(self.TITLE)

    def group(self) -> str:
        return str(self.GROUP.label)

    def groupId(self) -> str:
        return self.GROUP.name.lower()

    def icon(self) -> QIcon:
        return QIcon(icon_path("antislide"))

    def shortDescription(self) -> str:
        return str(self.SUMMARY).split("\n")[0]

    def shortHelpString(self) -> str:
        with labels(self.key_labels()):
            return help_html(self.SUMMARY, self.inputs(), [*self.settings(), *self.fallbacks()], self.results())
