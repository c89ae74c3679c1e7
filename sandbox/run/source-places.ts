import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';

interface SourcePlace {
  readonly file?: string;
  readonly line?: number;
}

/** Undefined when the stack trace has no frame of the plugin's. */
export type Locate = (stack: string) => SourcePlace | undefined;

/** Finds the innermost frame that is in the plugin's own source, or failing that in one of its libraries. */
export function sourceLocator(script: string, maps: readonly string[]): Locate {
  const frames = new RegExp(`${script}:(\\d+):(\\d+)`, 'g');
  let parsed: TraceMap[] | undefined;

  function trace(line: number, column: number): SourcePlace {
    let file: string | undefined;
    for (const map of (parsed ??= maps.map((each) => new TraceMap(each)))) {
      const found = originalPositionFor(map, { line, column });
      if (found.line === null) return {};
      [file, line, column] = [found.source ?? undefined, found.line, found.column];
    }
    return { file, line };
  }

  return (stack) => {
    const places = [...stack.matchAll(frames)].map(([, line, column]) => trace(+line, +column - 1));
    return places.find(({ file }) => file && !file.includes('node_modules/')) ?? places[0];
  };
}
