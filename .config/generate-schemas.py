"""Writes host/usd/schemas/schema-table.json from OpenUSD's schema registry.

Run it from the project's root with a Python that has `pxr`, then `npm run format`. The table holds the names,
types, fallbacks and allowed tokens of OpenUSD's schemas, which are Pixar's work, and none of their documentation.
"""
import json
import re

from pxr import Plug, Sdf, Tf, Usd

registry = Usd.SchemaRegistry()
METADATA = ("allowedTokens", "displayGroup", "displayName", "interpolation")


def as_usda(spec):
    layer = Sdf.Layer.CreateAnonymous(".usda")
    Sdf.AttributeSpec(Sdf.CreatePrimInLayer(layer, "/Prim"), "value", spec.typeName).default = spec.default
    return re.search(r" value = (.*)", layer.ExportToString())[1]


def describe(spec):
    if isinstance(spec, Sdf.RelationshipSpec):
        facts = {"type": "rel"}
    else:
        facts = {"type": str(spec.typeName)}
        if spec.variability == Sdf.VariabilityUniform:
            facts["uniform"] = True
        if spec.HasDefaultValue():
            facts["fallback"] = as_usda(spec)
    for key in filter(spec.HasInfo, METADATA):
        value = spec.GetInfo(key)
        facts[key] = value if isinstance(value, str) else list(value)
    return facts


def definition(schema):
    """What the schema's class in its plugin's generatedSchema.usda holds, with what it inherits."""
    resources = Plug.Registry().GetPluginForType(schema).resourcePath
    layer = Sdf.Layer.FindOrOpen(f"{resources}/generatedSchema.usda")
    prim = layer.GetPrimAtPath(f"/{registry.GetSchemaTypeName(schema)}")
    included = list(prim.GetInfo("apiSchemas").GetAppliedItems()) if prim.HasInfo("apiSchemas") else []
    return included, {spec.name: describe(spec) for spec in prim.properties}


def entry(schema):
    included, properties = definition(schema)
    facts = {}
    if registry.IsTyped(schema):
        base = schema.baseTypes[0]
        if registry.IsTyped(base):
            facts["base"] = registry.GetSchemaTypeName(base)
            inherited = definition(base)[1]
            properties = {name: own for name, own in properties.items() if own != inherited.get(name)}
        facts["kind"] = "concrete" if registry.IsConcrete(schema) else "abstract"
    else:
        facts["kind"] = "multipleApply" if registry.IsMultipleApplyAPISchema(schema) else "singleApply"
    if included:
        facts["includes"] = included
    return {**facts, "properties": properties}


schemas = {
    registry.GetSchemaTypeName(schema): entry(schema)
    for schema in Tf.Type.FindByName("UsdSchemaBase").GetAllDerivedTypes()
    if registry.IsTyped(schema) or registry.IsAppliedAPISchema(schema)
}
source = "OpenUSD {1}.{2:02}, by .config/generate-schemas.py".format(*Usd.GetVersion())
with open("host/usd/schemas/schema-table.json", "w") as file:
    json.dump({"source": source, "schemas": dict(sorted(schemas.items()))}, file)
