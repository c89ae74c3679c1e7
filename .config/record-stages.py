"""record-stages.py [FOLDER]: for each NAME.usda in FOLDER, writes what OpenUSD composes from it as NAME.json.

Run it from the project's root with a Python that has `pxr`, after changing a scene in tests/fixtures/composition.
tests/composition/facts.ts reads the same facts from our stage.
"""
import json
import sys
from pathlib import Path

from pxr import Gf, Sdf, Usd

TIMES = [-13.5, -2, 0, 1.25, 4, 5, 7.5, 10, 12, 17.75, 20, 31]


def plain(value):
    if value is None or isinstance(value, (bool, int, str)):
        return value
    if isinstance(value, (float, Sdf.TimeCode)):
        return float(f"{float(value):.7g}")
    if isinstance(value, (Gf.Quatf, Gf.Quatd, Gf.Quath)):
        return plain([value.real, *value.imaginary])
    if isinstance(value, Sdf.AssetPath):
        return value.path
    items = [plain(item) for item in value]
    return [part for item in items for part in (item if isinstance(item, list) else [item])]


def property_facts(prop):
    if isinstance(prop, Usd.Relationship):
        return {"targets": [str(path) for path in prop.GetTargets()]}
    values = [plain(prop.Get(time)) for time in TIMES]
    facts = {
        "default": plain(prop.Get()),
        "values": values[:1] if all(value == values[0] for value in values) else values,
        "samples": plain(prop.GetTimeSamples()),
        "connections": [str(path) for path in prop.GetConnections()],
    }
    return {key: fact for key, fact in facts.items() if fact not in (None, [])}


def stage_facts(stage):
    everything = Usd.TraverseInstanceProxies(Usd.PrimAllPrimsPredicate)
    prims = list(Usd.PrimRange(stage.GetPseudoRoot(), everything))[1:]
    for prim in prims:
        header = [prim.GetSpecifier().displayName.lower(), prim.GetTypeName(), "instance" * prim.IsInstance()]
        stack = [f"{Path(spec.layer.identifier).stem}:{spec.path}" for spec in prim.GetPrimStack()]
        yield str(prim.GetPath()), {"is": " ".join(filter(None, header)), "stack": stack}
        for prop in prim.GetAuthoredProperties():
            if not prop.GetName().startswith("collection:"):
                yield str(prop.GetPath()), property_facts(prop)
        for collection in Usd.CollectionAPI.GetAllCollections(prim):
            query = collection.ComputeMembershipQuery()
            members = [str(each.GetPath()) for each in prims if query.IsPathIncluded(each.GetPath())]
            yield str(collection.GetCollectionPath()), {"members": members}


for scene in sorted(Path(sys.argv[1] if len(sys.argv) > 1 else "tests/fixtures/composition").glob("*.usda")):
    lines = [f"  {json.dumps(key)}: {json.dumps(fact)}" for key, fact in stage_facts(Usd.Stage.Open(str(scene)))]
    scene.with_suffix(".json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
