"""Has OpenUSD confirm the files that tests/editing/lighting.test.ts saved.

Usage: python confirm-lighting.py DIR, where DIR was the tests' FOOTLIGHT_TEST_OUTPUT.
"""

import json
import sys
from pathlib import Path

from pxr import Gf, Usd, UsdGeom, UsdLux, UsdShade

if len(sys.argv) != 2:
    sys.exit(__doc__)
folder = Path(sys.argv[1]) / "lighting"
saved = folder / "shot.lighting.usda"
if not saved.exists():
    sys.exit(f"{saved} is missing: run the tests with FOOTLIGHT_TEST_OUTPUT={sys.argv[1]}")

stage = Usd.Stage.Open(str(saved))
shown = json.loads((folder / "shown.json").read_text())
rig = stage.GetPrimAtPath("/lights/rig1")
key, rim, fill = (UsdLux.LightAPI(light) for light in rig.GetChildren())
ball, table, chair = (stage.GetPrimAtPath(f"/World/Set/{name}") for name in ("Ball", "Table", "ChairLeft"))


def world(prim, time=1):
    return UsdGeom.Xformable(prim).ComputeLocalToWorldTransform(time)


def rounded(vector):
    return [round(each, 3) for each in vector]


def aims_at_ball(time):
    light = world(key.GetPrim(), time)
    wanted = world(ball, time).ExtractTranslation() - light.ExtractTranslation()
    return Gf.IsClose(light.TransformDir(Gf.Vec3d(0, 0, -1)), wanted.GetNormalized(), 1e-5)


links = fill.GetLightLinkCollectionAPI().ComputeMembershipQuery()
material, _ = UsdShade.MaterialBindingAPI(ball).ComputeBoundMaterial()
surface = material.ComputeSurfaceSource()[0]

checks = [
    ("composition errors", stage.GetCompositionErrors(), []),
    ("default prim", stage.GetDefaultPrim().GetName(), "World"),
    ("frame range", (stage.GetStartTimeCode(), stage.GetEndTimeCode()), (1, 48)),
    ("metres per unit", UsdGeom.GetStageMetersPerUnit(stage), 1),
    ("rig", (rig.GetTypeName(), rig.IsDefined()), ("Xform", True)),
    ("lights", [each.GetTypeName() for each in rig.GetChildren()], ["RectLight", "SphereLight", "DiskLight"]),
    ("key's intensity", key.GetIntensityAttr().Get(), 12),
    ("key's place", rounded(world(key.GetPrim()).ExtractTranslation()), [0, 4, 0]),
    ("frames at which the key misses the ball", [time for time in range(1, 49) if not aims_at_ball(time)], []),
    ("rim's exposure", rim.GetExposureAttr().Get(), 1.5),
    ("rim's cone", UsdLux.ShapingAPI(rim.GetPrim()).GetShapingConeAngleAttr().Get(), 30),
    ("rim's visibility", UsdGeom.Imageable(rim.GetPrim()).ComputeVisibility(), "invisible"),
    ("fill's colour", rounded(fill.GetColorAttr().Get()), [0, 1, 0]),
    ("fill's direction", rounded(world(fill.GetPrim()).TransformDir(Gf.Vec3d(0, 0, -1))), [0, -1, 0]),
    ("fill's links", [links.IsPathIncluded(each.GetPath()) for each in (table, chair, ball)], [True, False, False]),
    ("chair's place", rounded(world(chair).ExtractTranslation()), [shown["chairX"], 0, 0.1]),
    ("chair's paint", chair.GetVariantSet("paint").GetVariantSelection(), "cream"),
    ("ball's material", str(material.GetPath()), "/materials/material1"),
    ("ball's shader", (surface.GetShaderId(), surface.GetInput("roughness").Get()), ("UsdPreviewSurface", 0.25)),
]
faults = [f"{name}: OpenUSD reads {found}, not {wanted}" for name, found, wanted in checks if found != wanted]
if faults:
    sys.exit("\n".join(faults))
print(f"lighting: OpenUSD confirms all {len(checks)} values")
