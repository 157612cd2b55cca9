"""Reads and measures STEP files."""

from OCP.Bnd import Bnd_Box
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.collections import Sequence_TDF_Label
from OCP.GeomAbs import GeomAbs_Cylinder
from OCP.GProp import GProp_GProps
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_FACE, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool


def read(content, folder):
    (path := folder / "set.step").write_bytes(content)
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    assert STEPCAFControl_Reader().Perform(str(path), document)
    roots, components, found = Sequence_TDF_Label(), Sequence_TDF_Label(), {}
    XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(roots)
    assert roots.Length() == 1
    XCAFDoc_ShapeTool.GetComponents_s(roots.Value(1), components)
    for index in range(1, components.Length() + 1):
        label, name = components.Value(index), TDataStd_Name()
        assert label.FindAttribute(TDataStd_Name.GetID_s(), name)
        found[name.Get().ToExtString()] = XCAFDoc_ShapeTool.GetShape_s(label)
    return found


def _within(shape, kind):
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def is_one_valid_solid(shape):
    return (
        len(list(_within(shape, TopAbs_SOLID))) == 1
        and BRepCheck_Analyzer(shape).IsValid()
        and volume(shape) > 0
    )


def volume(shape):
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(shape, properties)
    return properties.Mass()


def _box(shape):
    box = Bnd_Box()
    BRepBndLib.AddOptimal_s(shape, box, False, False)
    return box


def bounds(shape):
    box = _box(shape)
    return tuple(round(value, 4) for corner in (box.CornerMin(), box.CornerMax()) for value in corner.Coord())


def overlap(one, other):
    return 0 if _box(one).IsOut(_box(other)) else volume(BRepAlgoAPI_Common(one, other).Shape())


def holes(shape):
    """Their x and y, by diameter."""
    found = {}
    for surface in (BRepAdaptor_Surface(TopoDS.Face(face)) for face in _within(shape, TopAbs_FACE)):
        if surface.GetType() == GeomAbs_Cylinder:
            cylinder = surface.Cylinder()
            x, y, _z = cylinder.Location().Coord()
            found.setdefault(round(2 * cylinder.Radius(), 4), set()).add((round(x, 4), round(y, 4)))
    return found
