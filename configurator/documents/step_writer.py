"""Solids to STEP through OpenCascade, which is imported only in the process that calls `write`."""

import re
import tempfile
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any

from configurator.model.solids import Bore, Prism, SideBore, Solid


def write(name: str, solids: Sequence[Solid], remarks: Sequence[str]) -> bytes:
    from OCP.Message import Message, Message_Gravity
    from OCP.STEPCAFControl import STEPCAFControl_Writer
    from OCP.TCollection import TCollection_ExtendedString
    from OCP.TDataStd import TDataStd_Name
    from OCP.TDocStd import TDocStd_Document
    from OCP.TopLoc import TopLoc_Location
    from OCP.XCAFDoc import XCAFDoc_DocumentTool

    for printer in Message.DefaultMessenger_s().Printers():
        printer.SetTraceLevel(Message_Gravity.Message_Fail)
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    assembly = shapes.NewShape()
    TDataStd_Name.Set_s(assembly, TCollection_ExtendedString(name))
    for solid in solids:
        part = shapes.AddShape(_shape(solid), False)
        for label in (part, shapes.AddComponent(assembly, part, TopLoc_Location())):
            TDataStd_Name.Set_s(label, TCollection_ExtendedString(solid.name))
    shapes.UpdateAssemblies()
    writer = STEPCAFControl_Writer()
    _leave_out_surface_curves()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "set.step"
        if not writer.Perform(document, str(path)):
            raise RuntimeError(f"OpenCascade could not write {name}.")
        return _described(path.read_text(encoding="utf-8"), remarks).encode()


def _leave_out_surface_curves() -> None:
    """Readers work them out again, and they double the file."""
    from OCP.Interface import Interface_Static

    Interface_Static.SetIVal_s("write.surfacecurve.mode", 0)


def _described(content: str, remarks: Sequence[str]) -> str:
    quoted = (remark.encode("ascii", "replace").decode().replace("'", "''") for remark in remarks)
    description = "FILE_DESCRIPTION(({}),'2;1');".format(",\n".join(f"'{text}'" for text in quoted))
    return re.sub(
        r"FILE_DESCRIPTION\(.*?'2;1'\);", lambda _old: description, content, count=1, flags=re.DOTALL
    )


def _shape(solid: Solid) -> Any:
    from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
    from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
    from OCP.TopAbs import TopAbs_SOLID
    from OCP.TopExp import TopExp_Explorer

    shape, *others = map(_prism, solid.prisms)
    if others:
        merged = ShapeUpgrade_UnifySameDomain(_combined(BRepAlgoAPI_Fuse(), shape, others))
        merged.Build()
        shape = merged.Shape()
    if solid.bores:
        holes = groupby(sorted(solid.bores), key=lambda bore: bore[:2])
        shape = _combined(BRepAlgoAPI_Cut(), shape, [_hole(list(bores)) for _place, bores in holes])
    if solid.side_bores:
        shape = _combined(BRepAlgoAPI_Cut(), shape, map(_side_hole, solid.side_bores))
    return TopExp_Explorer(shape, TopAbs_SOLID).Current()


def _combined(operation: Any, shape: Any, tools: Iterable[Any]) -> Any:
    from OCP.collections import List_TopoDS_Shape

    arguments, others = List_TopoDS_Shape(), List_TopoDS_Shape()
    arguments.Append(shape)
    for tool in tools:
        others.Append(tool)
    operation.SetArguments(arguments)
    operation.SetTools(others)
    operation.SetToFillHistory(False)
    operation.SetCheckInverted(False)
    operation.Build()
    return operation.Shape()


def _face(points: Iterable[tuple[float, float, float]]) -> Any:
    from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakePolygon
    from OCP.gp import gp_Pnt

    polygon = BRepBuilderAPI_MakePolygon()
    for point in points:
        polygon.Add(gp_Pnt(*point))
    polygon.Close()
    return BRepBuilderAPI_MakeFace(polygon.Wire(), True).Face()


def _prism(prism: Prism) -> Any:
    from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
    from OCP.gp import gp_Vec

    face = _face((prism.start, y, z) for y, z in prism.outline)
    return BRepPrimAPI_MakePrism(face, gp_Vec(prism.end - prism.start, 0, 0)).Shape()


def _hole(bores: list[Bore]) -> Any:
    """The bores of one axis as one turned tool, which cuts much faster than cylinders that overlap."""
    from OCP.BRepPrimAPI import BRepPrimAPI_MakeRevol
    from OCP.gp import gp_Ax1, gp_Dir, gp_Pnt

    x, y = bores[0][:2]
    levels = sorted({round(z, 9) for bore in bores for z in (bore.bottom, bore.top)})
    contour = [(x, y, levels[0])]
    for low, high in pairwise(levels):
        radius = max(bore.diameter for bore in bores if bore.bottom < (low + high) / 2 < bore.top) / 2
        contour += [(x + radius, y, low), (x + radius, y, high)]
    face = _face(dict.fromkeys([*contour, (x, y, levels[-1])]))
    return BRepPrimAPI_MakeRevol(face, gp_Ax1(gp_Pnt(x, y, 0), gp_Dir(0, 0, 1))).Shape()


def _side_hole(bore: SideBore) -> Any:
    from OCP.BRepPrimAPI import BRepPrimAPI_MakeCylinder
    from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt

    axis = gp_Ax2(gp_Pnt(bore.x, bore.left, bore.z), gp_Dir(0, 1, 0))
    return BRepPrimAPI_MakeCylinder(axis, bore.diameter / 2, bore.right - bore.left).Shape()
