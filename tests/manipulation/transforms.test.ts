import fc from 'fast-check';
import {
  mat4,
  translatePivots,
  translatePrims,
  pivotFrame,
  placePrim,
  scalePrims,
  rotatePrims,
  vec3,
} from 'footlight/plugin-api';
import { describe, expect, test } from 'vitest';
import { expectClose, prim, startScene, tuple } from './scene.ts';

const scene = await startScene();
const { open, edit, world, op, order, authored, view } = scene;
const [X, Y, Z] = [0, 1, 2].map((index) => mat4.axis(mat4.identity, index));

const about = (point, matrix) =>
  mat4.multiply(mat4.translation(vec3.scale(point, -1)), matrix, mat4.translation(point));
const pivotOf = (path, component = undefined) => mat4.origin(pivotFrame(view(path), component));
const turn = (path, axis, degrees) =>
  edit((transaction) => rotatePrims(transaction, [path], { axis, degrees }));
const move = (path, by) => edit((transaction) => translatePrims(transaction, [path], by));
const scale = (path, scaling) => edit((transaction) => scalePrims(transaction, [path], scaling));
const beneath = (parentScale, child) =>
  prim(
    'P',
    {
      'double3 translate': '(1, 2, 3)',
      'float3 rotateXYZ': '(20, -50, 110)',
      'float3 scale': tuple(parentScale),
    },
    { body: child },
  );

describe('any stack of ops', () => {
  const between = (least, most) =>
    fc.integer({ min: least * 100, max: most * 100 }).map((each) => each / 100);
  const triple = (part) => fc.tuple(part, part, part);
  const [distance, angle] = [between(-5, 5), fc.oneof(between(-200, 200), fc.constantFrom(0, 90, -90, 180))];
  const size = fc.tuple(between(0.5, 2), fc.constantFrom(1, 1, -1)).map(([a, b]) => a * b);
  const direction = triple(distance).filter((each) => vec3.length(each) > 0.1);
  const matrix = fc
    .tuple(triple(size), direction, angle, triple(distance), between(-1, 1))
    .map(([s, axis, degrees, t, shear]) => {
      const m = mat4.multiply(
        mat4.fromAxes(X, [shear, 1, 0], Z),
        mat4.scaling(s),
        mat4.rotation(axis, degrees),
        mat4.translation(t),
      );
      return tuple([0, 4, 8, 12].map((row) => tuple(m.slice(row, row + 4))));
    });
  const kinds = (type, names, value) => fc.tuple(fc.constant(type), fc.constantFrom(...names), value);
  const anyOp = fc.oneof(
    kinds('double3', ['translate'], triple(distance).map(tuple)),
    kinds('double', ['translateX', 'translateY', 'translateZ'], distance),
    kinds(
      'double3',
      ['XYZ', 'XZY', 'YXZ', 'YZX', 'ZXY', 'ZYX'].map((each) => `rotate${each}`),
      triple(angle).map(tuple),
    ),
    kinds('double', ['rotateX', 'rotateY', 'rotateZ'], angle),
    kinds(
      'quatd',
      ['orient'],
      fc
        .tuple(direction, angle)
        .map(([axis, a]) => tuple([Math.cos(a), ...vec3.scale(vec3.normalize(axis), Math.sin(a))])),
    ),
    kinds('double3', ['scale'], triple(size).map(tuple)),
    kinds('double', ['scaleX', 'scaleZ'], size),
    kinds('matrix4d', ['transform'], matrix),
  );
  const anyPrim = fc
    .record({
      ops: fc.array(fc.tuple(anyOp, fc.constantFrom('', '', '', ':own', '!')), { maxLength: 5 }),
      pivot: fc.option(fc.tuple(triple(distance), fc.nat(5), fc.nat(5))),
      resets: fc.constantFrom(false, false, false, true),
      parent: fc.constantFrom([1, 1, 1], [2, 2, 2], [-1.5, 1.5, 1.5]),
    })
    .map(({ ops, pivot, resets, parent }) => {
      const [values, listed] = [{}, []];
      for (const [[type, kind, value], variant] of ops) {
        const name = kind + (variant === ':own' ? variant : '');
        if (Object.hasOwn(values, `${type} ${name}`)) continue;
        values[`${type} ${name}`] = value;
        listed.push(variant === '!' ? `!${name}` : name);
      }
      if (pivot) {
        values['double3 translate:pivot'] = tuple(pivot[0]);
        listed.splice(pivot[1] + pivot[2], 0, '!translate:pivot');
        listed.splice(Math.min(pivot[1], listed.length - 1), 0, 'translate:pivot');
      }
      return beneath(
        parent,
        prim('C', values, { order: resets ? ['!resetXformStack!', ...listed] : listed }),
      );
    });
  const holds = (arbitrary, check) =>
    fc.assert(
      fc.asyncProperty(anyPrim, arbitrary, async (text, given) => {
        await open(text);
        check(given, world('/P/C'), order('/P/C'));
      }),
      { seed: 6, numRuns: 150 },
    );

  test('a move lands exactly, and adds at most one op', () =>
    holds(direction, (by, before, ops) => {
      move('/P/C', by);
      expectClose(world('/P/C'), mat4.multiply(before, mat4.translation(by)), 1e-6);
      expect(order('/P/C').length).toBeLessThanOrEqual(ops.length + 1);
    }));

  test('a turn is exactly about the pivot', () =>
    holds(fc.tuple(fc.oneof(direction, fc.constantFrom(X, Y, Z)), angle), ([axis, degrees], before) => {
      const pivot = pivotOf('/P/C');
      turn('/P/C', axis, degrees);
      expectClose(world('/P/C'), mat4.multiply(before, about(pivot, mat4.rotation(axis, degrees))), 1e-3);
    }));

  test('an even scale is exactly about the pivot', () =>
    holds(between(0.2, 3), (factor, before) => {
      const [pivot, factors] = [pivotOf('/P/C', 'scale'), [factor, factor, factor]];
      scale('/P/C', { factors });
      expectClose(world('/P/C'), mat4.multiply(before, about(pivot, mat4.scaling(factors))), 1e-3);
    }));

  test('the pivot moves and the prim stays', () =>
    holds(direction, (by, before) => {
      const pivot = pivotOf('/P/C');
      edit((transaction) => translatePivots(transaction, ['/P/C'], by));
      expectClose(world('/P/C'), before, 1e-3);
      expectClose(pivotOf('/P/C'), vec3.add(pivot, by), 1e-3);
    }));

  test("the translate manipulator's place follows a move", () =>
    holds(direction, (by) => {
      const place = pivotOf('/P/C', 'translate');
      move('/P/C', by);
      expectClose(pivotOf('/P/C', 'translate'), vec3.add(place, by), 1e-6);
    }));
});

describe('own ops', () => {
  test.each(['XYZ', 'XZY', 'YXZ', 'YZX', 'ZXY', 'ZYX'])(
    'a turn changes only rotate%s, in its own order',
    async (axes) => {
      await open(
        beneath(
          [2, 2, 2],
          prim('C', {
            'double3 translate': '(4, 5, 6)',
            [`float3 rotate${axes}`]: '(10, 40, 70)',
            'float3 scale': '(1, 2, 3)',
          }),
        ),
      );
      const [before, pivot] = [world('/P/C'), pivotOf('/P/C')];
      turn('/P/C', [1, 2, 3], 50);
      expect(authored('/P/C')).toEqual([`xformOp:rotate${axes}`]);
      expectClose(world('/P/C'), mat4.multiply(before, about(pivot, mat4.rotation([1, 2, 3], 50))));
    },
  );

  test('a prim with one matrix op moves, turns and scales in it', async () => {
    await open(
      prim('A', { 'matrix4d transform': '((2, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (1, 0, 0, 1))' }),
    );
    move('/A', [0, 3, 0]);
    turn('/A', Z, 90);
    scale('/A', { factors: [2, 1, 1] });
    expect(authored('/A')).toEqual(['xformOp:transform']);
    expectClose(world('/A'), mat4.fromAxes([0, 4, 0], [-1, 0, 0], Z, [1, 3, 0]));
  });

  test('a bare prim gets its ops in the usual order, whichever comes first', async () => {
    await open(prim('A'));
    scale('/A', { factors: [2, 1, 1] });
    turn('/A', Y, 30);
    edit((transaction) => translatePivots(transaction, ['/A'], X));
    expect(order('/A')).toEqual(['translate', 'translate:pivot', 'rotateXYZ', 'scale', '!translate:pivot']);
  });

  test('single-axis ops serve where they can', async () => {
    await open(
      prim('A', { 'double translateY': 1, 'float rotateY': 10, 'float rotateX': 20, 'float scaleZ': 2 }),
    );
    move('/A', [0, 2, 0]);
    turn('/A', Y, 15);
    turn('/A', mat4.axis(world('/A'), 0), 5);
    scale('/A', { factors: [1, 1, 3] });
    expectClose(
      ['translateY', 'rotateY', 'rotateX', 'scaleZ'].map((name) => op('/A', name)),
      [3, 25, 25, 6],
    );
    expect(authored('/A')).not.toContain('xformOpOrder');
    turn('/A', [1, 1, 1], 15);
    expect(order('/A')).toEqual(['translateY', 'rotateXYZ', 'rotateY', 'rotateX', 'scaleZ']);
  });

  test("Maya's stack keeps its pivots and its rotate axis", async () => {
    const ops = {
      'double3 translate': '(1, 0, 0)',
      'float3 translate:rotatePivot': '(0, 1, 0)',
      'float3 rotateXYZ': '(0, 0, 0)',
      'float3 rotateXYZ:rotateAxis': '(0, 0, 0)',
      'float3 translate:scalePivot': '(0, 0, 2)',
      'float3 scale': '(1, 1, 1)',
    };
    const listed = [
      'translate',
      'translate:rotatePivot',
      'rotateXYZ',
      'rotateXYZ:rotateAxis',
      '!translate:rotatePivot',
      'translate:scalePivot',
      'scale',
      '!translate:scalePivot',
    ];
    await open(prim('A', ops, { order: listed }));
    expectClose([...pivotOf('/A', 'rotate'), ...pivotOf('/A', 'scale')], [1, 1, 0, 1, 0, 2]);
    turn('/A', [1, 1, 0], 30);
    scale('/A', { factors: [2, 2, 2] });
    expect(authored('/A')).toEqual(['xformOp:rotateXYZ', 'xformOp:scale']);

    const before = world('/A');
    edit((transaction) => translatePivots(transaction, ['/A'], X));
    expectClose(
      [...world('/A'), ...pivotOf('/A', 'rotate'), ...pivotOf('/A', 'scale')],
      [...before, 2, 1, 0, 2, 1, 0],
    );
  });

  test('an op keeps its precision', async () => {
    await open(prim('A', { 'half3 translate': '(1, 0, 0)', 'quath orient': '(1, 0, 0, 0)' }));
    move('/A', [0.5, 0, 0]);
    turn('/A', Y, 60);
    expect(['translate', 'orient'].map((name) => view('/A').attribute(`xformOp:${name}`).type)).toEqual([
      'half3',
      'quath',
    ]);
    expectClose([...op('/A', 'translate'), ...op('/A', 'orient')], [1.5, 0, 0, 0.866, 0, 0.5, 0], 1e-3);
  });

  test('an attribute that is not listed is left alone', async () => {
    await open(prim('A', { 'double3 translate.timeSamples': '{ 5: (9, 9, 9) }' }, { order: [] }));
    move('/A', X);
    expectClose(mat4.origin(world('/A', 5)), X);
    expect(op('/A', 'translate')).toEqual([9, 9, 9]);
  });

  test('an edit that changes nothing authors nothing', async () => {
    await open(prim('A'));
    move('/A', [0, 0, 0]);
    turn('/A', X, 0);
    scale('/A', { factors: [1, 1, 1] });
    expect(authored('/A')).toEqual([]);
  });
});

describe('angles', () => {
  test('do not flip between 80, 90 and 100 degrees', async () => {
    await open(prim('A', { 'float3 rotateXYZ': '(0, 70, 0)' }));
    for (const wanted of [80, 90, 100]) {
      turn('/A', Y, 10);
      expectClose(op('/A', 'rotateXYZ'), [0, wanted, 0]);
    }
  });

  test('stay the nearest ones, even far from zero', async () => {
    await open(prim('A', { 'float3 rotateZXY': '(120, 730, -400)' }));
    turn('/A', [1, 2, 3], 2);
    expectClose(op('/A', 'rotateZXY'), [120, 730, -400], 5);
  });

  test('go on past a full turn', async () => {
    await open(prim('A', { 'float3 rotateXYZ': '(10, 20, 30)' }));
    turn('/A', mat4.axis(world('/A'), 0), 400);
    expectClose(op('/A', 'rotateXYZ'), [410, 20, 30]);
  });

  test('a quaternion stays on its side', async () => {
    await open(prim('A', { 'quatf orient': '(-1, 0, 0, 0)' }));
    turn('/A', Z, 350);
    expect(op('/A', 'orient')[0]).toBeLessThan(-0.99);
  });
});

describe('parents', () => {
  const child = prim('C', {
    'double3 translate': '(1, 1, 1)',
    'float3 rotateXYZ': '(0, 0, 0)',
    'float3 scale': '(1, 2, 3)',
  });

  test('a mirrored parent does not reverse a turn', async () => {
    await open(prim('P', { 'float3 scale': '(-1, 1, 1)' }, { body: child }));
    turn('/P/C', Z, 90);
    expectClose(mat4.axis(world('/P/C'), 1), [-2, 0, 0]);
  });

  test('beneath a stretched parent, a turn changes only the rotation', async () => {
    await open(beneath([0.5, 3, 1], child));
    turn('/P/C', mat4.axis(pivotFrame(view('/P/C')), 1), 40);
    expect(authored('/P/C')).toEqual(['xformOp:rotateXYZ']);
    expectClose(op('/P/C', 'rotateXYZ'), [0, 40, 0]);
  });

  test('beneath a stretched parent, a matrix gains no shear', async () => {
    await open(
      beneath(
        [0.5, 3, 1],
        prim('C', { 'matrix4d transform': '((1, 0, 0, 0), (0, 2, 0, 0), (0, 0, 3, 0), (1, 1, 1, 1))' }),
      ),
    );
    turn('/P/C', [1, 2, 3], 40);
    const matrix = op('/P/C', 'transform');
    const [x, y, z] = [0, 1, 2].map((index) => mat4.axis(matrix, index));
    expectClose(
      [vec3.dot(x, y), vec3.dot(y, z), vec3.dot(x, z), ...[x, y, z].map(vec3.length), ...mat4.origin(matrix)],
      [0, 0, 0, 1, 2, 3, 1, 1, 1],
    );
  });

  test('a child that is listed with its parent moves once, unless it resets the stack', async () => {
    await open(prim('P', {}, { body: child + prim('Free', {}, { order: ['!resetXformStack!'] }) }));
    edit((transaction) => translatePrims(transaction, ['/P/C', '/P', '/P/Free'], X));
    expectClose([...mat4.origin(world('/P/C')), ...mat4.origin(world('/P/Free'))], [2, 1, 1, 1, 0, 0]);
    expect(authored('/P/C')).toEqual([]);
  });

  test('a parent with no size is refused by name', async () => {
    await open(beneath([0, 1, 1], child));
    expect(() => move('/P/C', X)).toThrow('Cannot move /P/C: it lies beneath a scale of zero.');
  });
});

test('a scale works about the pivot, even from outside it', async () => {
  const ops = { 'float3 translate:pivot': '(2, 0, 0)', 'float3 scale': '(1, 1, 1)' };
  await open(
    prim('Inside', ops, { order: ['translate:pivot', 'scale', '!translate:pivot'] }) +
      prim('Outside', ops, { order: ['translate:pivot', '!translate:pivot', 'scale'] }),
  );
  for (const path of ['/Inside', '/Outside']) {
    scale(path, { factors: [3, 1, 1] });
    expectClose(world(path), about([2, 0, 0], mat4.scaling([3, 1, 1])));
  }
});

test("a scale along the world's axes goes to the prim's own", async () => {
  await open(prim('A', { 'float3 rotateXYZ': '(0, 0, 90)' }));
  scale('/A', { factors: [2, 1, 1], axes: mat4.identity });
  expectClose(op('/A', 'scale'), [1, 2, 1]);
});

test('an animated op gets a key and keeps the others, and the other ops get none', async () => {
  await open(
    prim('A', {
      'double3 translate.timeSamples': '{ 0: (0, 0, 0), 10: (10, 0, 0) }',
      'float3 rotateXYZ.timeSamples': '{ 0: (0, 0, 0), 10: (0, 90, 0) }',
    }),
  );
  scene.document.timeline.setTime(4);
  move('/A', Y);
  expect([0, 4, 10].map((time) => op('/A', 'translate', time))).toEqual([
    [0, 0, 0],
    [4, 1, 0],
    [10, 0, 0],
  ]);
  expect(authored('/A')).toEqual(['xformOp:translate']);
});

test.each([30, 180])(
  'a prim is placed at a frame that is turned by %d degrees, and keeps its scale',
  async (degrees) => {
    await open(beneath([1, 1, 1], prim('C', { 'float3 scale': '(2, 2, 2)' })));
    const frame = mat4.multiply(mat4.rotation([1, 2, 3], degrees), world('/P'), mat4.translation([5, 6, 7]));
    edit((transaction) => placePrim(transaction, '/P/C', frame));
    expectClose(world('/P/C'), mat4.multiply(mat4.scaling([2, 2, 2]), frame));
  },
);

test('a prim with no transform is refused by name', async () => {
  await open(prim('Looks', {}, { type: 'Scope' }));
  expect(() => move('/Looks', X)).toThrow('Cannot move /Looks: a Scope has no transform.');
  expect(() => move('/Gone', X)).toThrow('Cannot move /Gone: there is no such prim.');
});
