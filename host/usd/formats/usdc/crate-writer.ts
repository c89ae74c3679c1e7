import { ByteWriter } from '../byte-writer.ts';
import { encodeUtf8 } from '../text-encoding.ts';
import { writeCompressed, writeIntegers } from './compression.ts';
import { CRATE_MARK, END_OF_FIELD_SET, type Rep, repHighWord, SINCE } from './crate-format.ts';
import { PathTable } from './path-table.ts';

const HEADER_SIZE = 88;

/** A usdc file that is being written: values go straight into it, and the tables follow at the end. */
export class CrateWriter extends ByteWriter {
  readonly paths = new PathTable((text) => this.token(text));
  /** The oldest version that can hold what is written, so that older programs read it too. */
  #version: number = SINCE.payloadOffsets;
  /** Token 0 cannot be negated to mark a property, so it is one that names nothing. */
  readonly #tokens = new Map([['', 0]]);
  readonly #strings = new Map<string, number>();
  readonly #fieldsByName = new Map<string, Map<Rep, number>>();
  readonly #fieldNames: number[] = [];
  readonly #fieldReps: Rep[] = [];
  readonly #fieldSetsByHash = new Map<number, number>();
  readonly #fieldSets: number[] = [];
  readonly #specs = { paths: [] as number[], fieldSets: [] as number[], types: [] as number[] };

  constructor() {
    super();
    this.bytes(encodeUtf8(CRATE_MARK));
    this.skip(HEADER_SIZE - CRATE_MARK.length);
  }

  requireVersion(version: number): void {
    this.#version = Math.max(this.#version, version);
  }

  token(text: string): number {
    return intern(this.#tokens, text);
  }

  string(text: string): number {
    return intern(this.#strings, text);
  }

  rep(rep: Rep): void {
    this.uint32(rep);
    this.uint32(repHighWord(rep));
  }

  field(name: string, rep: Rep): number {
    let fields = this.#fieldsByName.get(name);
    if (!fields) this.#fieldsByName.set(name, (fields = new Map()));
    let field = fields.get(rep);
    if (field === undefined) {
      fields.set(rep, (field = this.#fieldReps.length));
      this.#fieldNames.push(this.token(name));
      this.#fieldReps.push(rep);
    }
    return field;
  }

  fieldSet(fields: readonly number[]): number {
    const sets = this.#fieldSets;
    const hash = fields.reduce((sum, field) => (Math.imul(sum, 0x01000193) + field + 1) >> 1, 0);
    const known = this.#fieldSetsByHash.get(hash);
    const isSame = (start: number): boolean =>
      sets[start + fields.length] === END_OF_FIELD_SET &&
      fields.every((field, i) => sets[start + i] === field);
    if (known !== undefined && isSame(known)) return known;
    const start = sets.length;
    this.#fieldSetsByHash.set(hash, start);
    for (const field of fields) sets.push(field);
    sets.push(END_OF_FIELD_SET);
    return start;
  }

  spec(path: number, type: number, fieldSet: number): void {
    this.#specs.paths.push(path);
    this.#specs.fieldSets.push(fieldSet);
    this.#specs.types.push(type);
  }

  finish(): Uint8Array {
    const stringTokens = Array.from(this.#strings.keys(), (text) => this.token(text));
    const sections = Object.entries({
      TOKENS: () => this.#writeTokens(),
      STRINGS: () => this.list(stringTokens, (token) => this.uint32(token)),
      FIELDS: () => this.#writeFields(),
      FIELDSETS: () => this.#writeColumns(this.#fieldSets),
      PATHS: () => this.paths.write(this),
      SPECS: () => this.#writeColumns(this.#specs.paths, this.#specs.fieldSets, this.#specs.types),
    }).map(([name, write]) => {
      const start = this.length;
      write();
      return { name, start, size: this.length - start };
    });

    this.setUint64(CRATE_MARK.length, this.#version << 8);
    this.setUint64(CRATE_MARK.length + 8, this.length);
    this.list(sections, ({ name, start, size }) => {
      this.bytes(encodeUtf8(name.padEnd(16, '\0')));
      this.uint64(start);
      this.uint64(size);
    });
    return this.written;
  }

  /** A zero byte ends a token, here as in OpenUSD. */
  #writeTokens(): void {
    const tokens = Array.from(this.#tokens.keys(), (text) =>
      text.includes('\0') ? text.split('\0')[0] : text,
    );
    const bytes = encodeUtf8(`${tokens.join('\0')}\0`);
    this.uint64(tokens.length);
    this.uint64(bytes.length);
    writeCompressed(this, bytes);
  }

  #writeFields(): void {
    this.#writeColumns(this.#fieldNames);
    const words = new Uint32Array(this.#fieldReps.length * 2);
    this.#fieldReps.forEach((rep, i) => {
      words[2 * i] = rep;
      words[2 * i + 1] = repHighWord(rep);
    });
    writeCompressed(this, new Uint8Array(words.buffer));
  }

  #writeColumns(...columns: number[][]): void {
    this.uint64(columns[0].length);
    for (const column of columns) writeIntegers(this, new Int32Array(column));
  }
}

function intern(table: Map<string, number>, text: string): number {
  let index = table.get(text);
  if (index === undefined) table.set(text, (index = table.size));
  return index;
}
