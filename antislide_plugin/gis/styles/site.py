"""The look and the forms of a site's input layers."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import (
    Qgis,
    QgsAttributeEditorContainer,
    QgsAttributeEditorField,
    QgsEditFormConfig,
    QgsEditorWidgetSetup,
    QgsFieldConstraints,
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)

from ...core.fields import Field
from ...i18n import Text, tr
from ...report import colours
from .symbols import label, label_settings, name_fields

KEY_PROPERTY, TITLE_PROPERTY = "antislide/input", "antislide/title"
LISTED_IN = {"soil": "SOILS", "borehole": "BOREHOLES", "section": "SECTIONS"}
_LISTED_LAYERS = 20
_LETTER, _MARGIN = 8, 24  # pixels of a column's width: for each letter of its header, and besides
_STEP_BY_STEP = tr("Only for a typed pressure")
_PAGES = {  # the fields on the first page of a form, and the title of the page that has the others
    "LANDSLIDES": (("name", "max_depth"), _STEP_BY_STEP),
    "SECTIONS": (("name",), _STEP_BY_STEP),
    "SOILS": (("name", "gamma", "c", "phi", "m"), tr("Optional")),
}
_OVER_SOILS = ("base_m", "plastic", "il")  # a design reads these of an outline or a section too


def _area(colour: str, fill: str = "solid", edge: str = "") -> tuple[type, dict[str, str]]:
    tint = f"#60{colour[1:]}" if fill == "solid" else colour
    return QgsFillSymbol, {"color": tint, "style": fill, "outline_color": edge or colour, "outline_width": "0.4"}


def _line(colour: str, width: float, dashes: str = "solid") -> tuple[type, dict[str, str]]:
    return QgsLineSymbol, {"color": colour, "width": str(width), "line_style": dashes}


_SYMBOLS = {
    "LANDSLIDES": _area(colours.SLIDE, edge=colours.SLIP),
    "KEEP_OUT": _area(colours.KEEP_OUT, "b_diagonal"),
    "LOADS": _area(colours.PRESSURE),
    "FOOTPRINTS": _area(colours.INK),
    "SECTIONS": _line(colours.INK, 0.25, "dash dot"),
    "AXIS": _line(colours.PILE, 0.6, "dash"),
    "WALLS": _line(colours.PILE, 0.8),
    "CONTOURS": _line(f"#70{colours.SLIP[1:]}", 0.12),
    "BOREHOLES": (QgsMarkerSymbol, {"color": "white", "outline_color": colours.INK, "outline_width": "0.4", "size": "2.2"}),
    "SUPPORTS": (QgsMarkerSymbol, {"name": "triangle", "color": colours.PILE, "size": "3.2"}),
}


def dress_input(layer: QgsVectorLayer, key: str, title: Text, fields: Sequence[Field]) -> None:
    """Give an input layer its symbol, labels and form, and mark it with its parameter's key."""
    layer.setCustomProperty(KEY_PROPERTY, key)
    layer.setCustomProperty(TITLE_PROPERTY, str(title))
    if key in _SYMBOLS:
        kind, properties = _SYMBOLS[key]
        layer.setRenderer(QgsSingleSymbolRenderer(kind.createSimple(properties)))
        _label(layer, key)
    name_fields(layer, fields)
    layer.setEditorWidgetSetup(layer.fields().lookupField("fid"), QgsEditorWidgetSetup("Hidden", {}))
    for spec in fields:
        _edit_field(layer, spec)
    if key in _PAGES:
        _divide_form(layer, *_PAGES[key], _OVER_SOILS if key != "SOILS" else ())
    _arrange_columns(layer, _PAGES[key][0] if key in _PAGES else ())


def stored_as(spec: Field) -> Field:
    """A field that takes a word for a number, such as a class of soil, is a column of text."""
    return spec.but(kind=str) if spec.presets else spec


def _divide_form(layer: QgsVectorLayer, first: Sequence[str], others: Text, overriding: Sequence[str]) -> None:
    form, names = layer.editFormConfig(), layer.fields().names()
    rest = [name for name in names if name not in ("fid", *first, *overriding)]
    form.setLayout(QgsEditFormConfig.EditorLayout.TabLayout)
    form.clearTabs()
    for title, own in ((tr("Main"), first), (tr("In place of the soils' values"), overriding), (others, rest)):
        if own:
            page = QgsAttributeEditorContainer(str(title), form.invisibleRootContainer())
            kinds = getattr(Qgis, "AttributeEditorContainerType", None)  # from QGIS 3.32
            page.setType(kinds.Tab) if kinds else page.setIsGroupBox(False)
            for name in own:
                page.addChildElement(QgsAttributeEditorField(name, names.index(name), page))
            form.addTab(page)
    layer.setEditFormConfig(form)


def _arrange_columns(layer: QgsVectorLayer, first: Sequence[str]) -> None:
    """Each column of the attribute table is as wide as its header."""
    table, fields = layer.attributeTableConfig(), layer.fields()
    columns = sorted(table.columns(), key=lambda column: column.name not in first)
    for column in (column for column in columns if column.name):
        column.width = _LETTER * max(len(fields.field(column.name).displayName()), 12) + _MARGIN
        column.hidden = column.name == "fid"
    table.setColumns(columns)
    layer.setAttributeTableConfig(table)


def _label(layer: QgsVectorLayer, key: str) -> None:
    if key == "CONTOURS":
        settings = label_settings('if("elevation" % 5 = 0, "elevation", NULL)', 6, colours.SLIP)
    else:
        settings = label_settings('"name"', 7)
    if _SYMBOLS[key][0] is QgsLineSymbol:
        settings.placement = QgsPalLayerSettings.Placement.Line
        settings.lineSettings().setLineAnchorPercent(0.03)
    settings.dist = 1
    label(layer, settings)


def _edit_field(layer: QgsVectorLayer, spec: Field) -> None:
    """A number out of range is refused. A spin box would change it without a word."""
    index, widget = layer.fields().lookupField(spec.name), _widget(spec)
    if widget:
        layer.setEditorWidgetSetup(index, widget)
    if spec.required:
        layer.setFieldConstraint(index, QgsFieldConstraints.Constraint.ConstraintNotNull)
    if spec.limits:
        cell = f"""try(to_real(replace("{spec.name}", ',', '.')))""" if spec.presets else f'"{spec.name}"'
        bounds = [f"{cell} {sign} {limit!r}" for sign, limit in ((">=", spec.low), ("<=", spec.high)) if limit is not None]
        presets = [f"{preset.label}: {preset.value:.10g}" for preset in spec.presets]
        hint = "\n".join(str(text) for text in (*presets, spec.help, None if presets else spec.limits) if text)
        layer.setConstraintExpression(index, f"{cell} IS NULL OR ({' AND '.join(bounds)})", hint)
    if spec.presets:
        layer.setFieldAlias(index, str(tr("{title}, or a class of soil", title=spec.title)))
        form = layer.editFormConfig()
        form.setLabelOnTop(index, True)
        layer.setEditFormConfig(form)


def _widget(spec: Field) -> QgsEditorWidgetSetup | None:
    if spec.name in LISTED_IN:
        source = {"LayerName": LISTED_IN[spec.name].lower(), "Key": "name", "Value": "name", "AllowNull": True}
        return QgsEditorWidgetSetup("ValueRelation", source)
    if spec.name == "line":
        lines = [(tr("Ground level"), "ground"), (tr("Water table"), "water"), (tr("Slip surface"), "slip"), (tr("Load"), "load")]
        lines += [(tr("Bottom of layer {number}", number=n), str(n)) for n in range(1, _LISTED_LAYERS + 1)]
        return QgsEditorWidgetSetup("ValueMap", {"map": [{str(text): value} for text, value in lines]})
    if spec.kind is bool:
        blank = "{2839923C-8B7D-419E-B84B-CA2FE9B80EC7}"  # QGIS's mark for NULL in a list
        return QgsEditorWidgetSetup("ValueMap", {"map": [{"—": blank}, {str(tr("no")): "0"}, {str(tr("yes")): "1"}]})
    return QgsEditorWidgetSetup("TextEdit", {}) if spec.kind in (int, float) else None
