/// <reference types="ses" />

const NUMBER_ARRAYS = [
  Int8Array,
  Int16Array,
  Int32Array,
  Uint8Array,
  Uint8ClampedArray,
  Uint16Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
];

/** What V8 looks through when an element of a typed array is written. */
const ELEMENT_PROTOTYPES = new Set<object>([
  Object.prototype,
  Object.getPrototypeOf(Int8Array.prototype),
  ...NUMBER_ARRAYS.map(({ prototype }) => prototype),
]);

/** Libraries assign these to plain objects, and a prim may have any name. SES allows `toString` and `valueOf`. */
const ASSIGNABLE_NAMES = [
  'constructor',
  'hasOwnProperty',
  'isPrototypeOf',
  'propertyIsEnumerable',
  'toLocaleString',
];

let lockedDown: Promise<void> | undefined;

/**
 * Freezes the built-ins that the host shares with plugins, for good. Import the engine only afterwards, since
 * `reflect-metadata` works in no other order.
 */
export function lockDown(): Promise<void> {
  return (lockedDown ??= importSes().then(() => {
    // Enough to reach a plugin's own frame from inside a library.
    Error.stackTraceLimit = 30;
    repairIntrinsics({
      // Source maps need real stacks.
      errorTaming: 'unsafe',
      // Only the host keeps the native `Function`, with which regl compiles its draw calls.
      evalTaming: 'unsafe-eval',
      overrideTaming: 'moderate',
      errorTrapping: 'none',
      unhandledRejectionTrapping: 'none',
      reporting: 'none',
    });
    for (const name of ASSIGNABLE_NAMES) allowOverride(Object.prototype, name);
    keepFastPaths();
    hardenIntrinsics();
    harden(NUMBER_ARRAYS);
    [...ELEMENT_PROTOTYPES, Array.prototype, String.prototype, RegExp.prototype].forEach(makeFast);
    // The host gets a `Reflect` of its own for `reflect-metadata` to extend, out of the plugins' reach.
    globalThis.Reflect = Object.create(Object.prototype, Object.getOwnPropertyDescriptors(Reflect));
  }));
}

/**
 * SES would turn some properties of these into accessors, unless they are frozen already. V8 would then give up its
 * fast paths for the whole thread, and `map`, `slice`, spreading and `for...of` would be 10 to 20 times slower.
 */
function keepFastPaths(): void {
  allowOverride(Array.prototype, 'toString');
  Object.freeze(Array.prototype);
  Object.freeze(Promise.prototype);
  // Where there is an `Iterator`, TypeScript's generators inherit from it and assign `Symbol.iterator`.
  if (!('Iterator' in globalThis)) Object.freeze(Object.getPrototypeOf(Object.getPrototypeOf([].values())));
}

/**
 * Redefining properties leaves a prototype as a hash table, through which even `length` is 10 times slower. V8 makes
 * it fast again when it enumerates an object that inherits from it.
 */
function makeFast(prototype: object): void {
  for (const key in Object.create(prototype)) void key;
}

/** SES keeps the `Object.freeze` that it finds when it is imported, so that is when to lend it ours. */
async function importSes(): Promise<void> {
  const { freeze } = Object;
  Object.freeze = (value: object) =>
    freeze(ELEMENT_PROTOTYPES.has(value) ? freezeEachProperty(value) : value);
  try {
    await import('ses');
  } finally {
    Object.freeze = freeze;
  }
}

/**
 * Has the effect of `Object.freeze`. But on Node 20, that marks a prototype in a way which makes every later write
 * to a typed array up to 200 times slower, unless it finds the prototype frozen already.
 */
function freezeEachProperty(prototype: object): object {
  Object.preventExtensions(prototype);
  for (const key of Reflect.ownKeys(prototype)) {
    const isData = 'value' in (Object.getOwnPropertyDescriptor(prototype, key) ?? {});
    Object.defineProperty(prototype, key, { configurable: false, ...(isData && { writable: false }) });
  }
  return prototype;
}

/** Lets objects be assigned a property of their own although they inherit a frozen one of that name. */
function allowOverride(prototype: object, key: PropertyKey): void {
  const inherited: unknown = Reflect.get(prototype, key);
  Object.defineProperty(prototype, key, {
    get: () => inherited,
    set(this: object, value: unknown) {
      Object.defineProperty(this, key, { value, writable: true, enumerable: true, configurable: true });
    },
  });
}
