import {
  type DataInput,
  type EditLayer,
  type NodeView,
  type Path,
  refuse,
  type Transaction,
} from 'footlight/plugin-api';
import { offerDragState } from '../../../plugin-api/kernel/index.ts';
import { createEditLayer } from '../../usd/data/edit-layer.ts';
import { checkPrimPath } from '../../usd/data/arguments.ts';
import { attributeOfType } from '../../usd/data/property-specs.ts';
import { toValue } from '../../usd/data/to-value.ts';
import type { Layer } from '../../usd/layer/layer.ts';
import { primDefinition } from '../../usd/schemas/schemas.ts';
import type { StagePrim, StageProperty } from '../../usd/stage/types.ts';
import { asNodeEdit, nodeMetadataOf } from '../stack/stage-metadata.ts';
import { isAnimated } from '../views/stage-view.ts';
import type { TransactionContext } from './context.ts';
import { withKey } from './keys.ts';
import { bypassRefusal, MAKE_INTERACTIVE, needsDragMark, propertyRefusal } from './refusals.ts';
import { createStackEditor } from './stack-editor.ts';

export function createTransaction(context: TransactionContext): Transaction {
  const { stack, view, record, ancestors } = context;
  const editLayers = new Map<string, EditLayer>();

  function layerOf(node = stack.active.id): EditLayer {
    context.assertOpen();
    context.leaveTable();
    return editLayerOf(node);
  }

  function editLayerOf(node: string): EditLayer {
    const { authored } = stack.layersOf(node);
    const made =
      editLayers.get(node) ??
      createEditLayer(authored, {
        apply: (edit) => record({ node, edit: asNodeEdit(authored, edit) }),
        layerMetadata: () => nodeMetadataOf(authored),
        declarationOf: (path, name) => declarationBeyond(authored, context.stage().prim(path), name),
      });
    editLayers.set(node, made);
    return made;
  }

  /** The active node's layer, if that is on the stage. Whether its opinions show is checked when the step ends. */
  function layerFor(path: Path): EditLayer {
    checkPrimPath(path, { orRoot: true });
    const refusal = bypassRefusal(stack, stack.active, path);
    return refusal ? refuse(refusal) : layerOf();
  }

  function refusal(path: Path, property: string): string | undefined {
    checkPrimPath(path, { orRoot: true });
    return propertyRefusal(stack, context.stage(), path, String(property));
  }

  function setValue(path: Path, name: string, data: DataInput, type?: string): void {
    context.assertOpen();
    if (data === undefined || data === null) context.leaveTable();
    const table = context.table();
    if (table?.setAgain(path, name, data)) return;
    const isAdmitted = table?.has(path, name);
    const reason = isAdmitted ? undefined : refusal(path, name);
    if (reason) refuse(reason);
    // The muting layer hides the keys that a new one is to join.
    const stage = stack.mutingLayer?.prim(path) ? stack.stageBeforeMuting() : context.stage();
    const prim = stage.prim(path) as StagePrim;
    const attribute = prim.attribute(name);
    const typeName = attribute?.typeName ?? type;
    if (typeName === undefined)
      refuse(`${path} has no attribute "${name}". To add it, setValue needs its type.`);
    if (table && (isAdmitted || table.admit(prim, name)))
      return table.set({ path, name, typeName, attribute, data, time: view.time });

    const needsMark = context.isDrag && needsDragMark(prim, name);
    const node = stack.active.id;
    const own = stack.layersOf(node).authored.prim(path)?.properties?.get(name);
    const key =
      attribute &&
      isAnimated(attribute) &&
      withKey(
        attributeOfType(own, typeName, attribute),
        attribute,
        view.time,
        toValue(data, typeName, attribute.path),
      );
    const edited = editLayerOf(node).overridePrim(path);
    if (key) record({ node, edit: { kind: 'property', path, name, spec: key } });
    else edited.setAttribute(name, typeName, data, name === 'xformOpOrder' ? ORDER_OPTIONS : {});
    if (needsMark) edited.setMetadata(MAKE_INTERACTIVE, true);
  }

  /** When a prim that the node made moves, the other nodes' edits of it go with it, and their targets. */
  function movePrim(from: Path, to: Path): void {
    const isLocal = from !== '/' && (viewOfActive().incoming.prim(from)?.specifier ?? 'over') === 'over';
    const place = stack.nodes.indexOf(stack.active);
    const [earlier, later] = [stack.nodes.slice(0, place), stack.nodes.slice(place + 1)];
    layerFor(to).movePrim(from, to);
    if (!isLocal) return;
    const editing = earlier.filter(({ id }) => (layerOf(id).prim(from)?.specifier ?? 'over') === 'over');
    for (const { id } of [...editing, ...later]) if (!layerOf(id).prim(to)) layerOf(id).movePrim(from, to);
  }

  function viewOfActive(): NodeView {
    context.leaveTable();
    return context.viewOf(stack.active);
  }

  const nodes = createStackEditor(context, () => transaction);
  const transaction: Transaction = {
    stage: view,
    get node() {
      return viewOfActive();
    },
    get nodes() {
      context.leaveTable();
      return nodes;
    },
    prim: (path) => layerOf().prim(path),
    definePrim(path, type, specifier = 'def') {
      const layer = layerFor(path);
      if (specifier === 'def') ancestors.imply(path);
      else ancestors.keep(path);
      return layer.definePrim(path, type, specifier);
    },
    overridePrim(path) {
      ancestors.keep(path);
      return layerFor(path).overridePrim(path);
    },
    removePrim: (path) => layerOf().removePrim(path),
    copyPrim: (path) => layerOf().copyPrim(path),
    pastePrim(copy, path) {
      const layer = layerFor(path);
      if (copy?.specifier === 'def') ancestors.imply(path);
      return layer.pastePrim(copy, path);
    },
    movePrim: (from, to) => context.outcome.moving(() => movePrim(from, to)),
    subLayers: () => layerOf().subLayers(),
    addSubLayer: (subLayer, index) => layerFor('/').addSubLayer(subLayer, index),
    removeSubLayer: (assetPath) => layerOf().removeSubLayer(assetPath),
    setValue,
    refusal,
  };
  offerDragState(transaction, () => (editLayers.size > 0 ? undefined : context.table()?.stateAt(view.time)));
  return Object.freeze(transaction);
}

/** A prim's property, unless nothing but one layer's spec at that path declares it. */
function declarationBeyond(
  layer: Layer,
  prim: StagePrim | undefined,
  name: string,
): StageProperty | undefined {
  const property = prim?.property(name);
  const own = prim && layer.prim(prim.path)?.properties?.get(name);
  if (!own || property?.propertyStack().some(({ spec }) => spec !== own)) return property;
  return primDefinition(prim.typeName, prim.appliedSchemas()).properties.has(name) ? property : undefined;
}

/** As `UsdGeomXformable` declares it, also on a prim that has no type yet. */
const ORDER_OPTIONS = { uniform: true, custom: false };
