import type { Vec3 } from 'footlight/plugin-api';
import type { TranslatedOp } from '../../../plugin-api/kernel/index.ts';
import { toValue } from '../../usd/data/to-value.ts';
import type { AttributeSpec } from '../../usd/layer/specs.ts';
import { Deferred } from '../../usd/layer/values.ts';
import type { OverrideBlock, OverrideTable } from '../../usd/stage/overrides.ts';

/** These never reach a layer, so they can be changed in place. */
type Spec = { -readonly [Key in keyof AttributeSpec]: AttributeSpec[Key] };

/** The values of a drag that only translates its prims. A step works out only those that somebody reads. */
export class Translation {
  readonly block: OverrideBlock;

  /** Takes over what a step has written to the table, unless that lacks one of the ops, or has keys for it. */
  static of(table: OverrideTable, ops: readonly TranslatedOp[]): Translation | undefined {
    const specs = ops.map(({ path, attribute }) => table.get(path, attribute));
    const isPlain = (spec: (typeof specs)[number]): spec is AttributeSpec =>
      spec?.kind === 'attribute' && !spec.timeSamples && !spec.spline;
    return specs.every(isPlain) ? new Translation(table, ops, specs) : undefined;
  }

  private constructor(
    table: OverrideTable,
    readonly ops: readonly TranslatedOp[],
    private readonly specs: readonly Spec[],
  ) {
    this.block = table.take();
  }

  /** Changes the block's values. */
  moveTo(offset: Vec3): void {
    this.ops.forEach((op, i) => {
      const spec = this.specs[i];
      spec.default = new Deferred(() =>
        toValue(op.valueAt(offset), spec.typeName, `${op.path}.${op.attribute}`),
      );
    });
  }
}
