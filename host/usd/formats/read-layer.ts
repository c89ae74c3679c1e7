import { InputError } from '../diagnostic.ts';
import { Layer } from '../layer/layer.ts';
import { startsWith, withoutByteOrderMark } from './text-encoding.ts';
import { readUsda } from './usda/read-usda.ts';

/** Parses a layer, whose format is told by its content. Throws an `InputError` when it is malformed. */
export function readLayer(identifier: string, bytes: Uint8Array): Layer {
  const text = withoutByteOrderMark(bytes);
  if (startsWith(text, '#usda')) return new Layer(identifier, readUsda(identifier, text));
  throw new InputError({ file: identifier, line: 1, message: whyNotUsd(text) });
}

function whyNotUsd(bytes: Uint8Array): string {
  if (bytes.length === 0) return 'the file is empty';
  if (startsWith(bytes, 'version https://git-lfs')) {
    return "this is a Git LFS pointer, not the file itself: run 'git lfs pull' to fetch it";
  }
  return "this is not a USD file: it starts with neither '#usda 1.0' nor the mark of usdc or usdz";
}
