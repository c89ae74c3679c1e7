import { type Locator, type Path, type SceneReader } from 'footlight/plugin-api';
import {
  ALL,
  bothDirty,
  type DrawFinder,
  type FoundDraw,
  isOfTransform,
  MOVED,
} from '../../../plugin-api/kernel/index.ts';
import { type Copy, InstancePage } from './instance-page.ts';
import { type Part, readParts } from './prototype.ts';

export type DrawSink = Pick<DrawFinder<FoundDraw>, 'put' | 'drop'>;

/** A page holds up to this many copies of gprims, but no fewer than so many instances: always a power of two. */
const PAGE_COPIES = 4096;
const LEAST_PAGE_INSTANCES = 64;

/** The instances that have one `prototype`. Only the source is read, and the others are drawn as copies of its parts. */
export class InstanceGroup {
  source: Path | undefined;
  readonly #pages: InstancePage[] = [];
  /** Null where the source cannot stand for others, and undefined until that is asked. */
  #parts: readonly Part[] | null | undefined;
  #pageSize = 0;
  /** No page before this one has room. */
  #firstOpen = 0;
  /** What was drawn last: the parts, and on which pages. */
  #drawnParts: readonly Part[] = [];
  readonly #drawnPages = new Set<InstancePage>();
  #dirtyParts: Map<Path, readonly Locator[]> | 'all' = 'all';
  readonly #dirtyPages = new Map<InstancePage, readonly Locator[]>();

  constructor(
    readonly key: string,
    private readonly scene: SceneReader,
  ) {}

  get copies(): Path[] {
    return this.#pages.flatMap(({ copies }) => Array.from(copies, ({ root }) => root));
  }

  /** One from the page that is least likely to be full. */
  get anyCopy(): Path | undefined {
    const [copy] = this.#pages.findLast(({ copies }) => copies.size > 0)?.copies ?? [];
    return copy?.root;
  }

  get canCopy(): boolean {
    if (this.#parts === undefined && this.source !== undefined) {
      this.#parts = readParts(this.scene, this.source) ?? null;
      const copies = this.#parts?.reduce((sum, { count }) => sum + count, 0) ?? 0;
      this.#pageSize = Math.max(PAGE_COPIES / 2 ** Math.ceil(Math.log2(copies || 1)), LEAST_PAGE_INSTANCES);
    }
    return Boolean(this.#parts);
  }

  setSource(path: Path | undefined): void {
    this.source = path;
    this.sourceChanged();
  }

  /** Without arguments, anything beneath it may have changed. */
  sourceChanged(path?: Path, locators: readonly Locator[] = ALL): void {
    this.#parts = undefined;
    if (path === undefined || locators.includes('prototype') || locators.includes(''))
      this.#dirtyParts = 'all';
    else if (this.#dirtyParts !== 'all' && !locators.every(isOfTransform))
      this.#dirtyParts.set(path, bothDirty(this.#dirtyParts.get(path), locators));
  }

  addCopy(copy: Copy): InstancePage {
    while (this.#pages[this.#firstOpen]?.copies.size >= this.#pageSize) this.#firstOpen++;
    if (this.#firstOpen === this.#pages.length) this.#pages.push(new InstancePage(this.scene));
    const page = this.#pages[this.#firstOpen];
    page.add(copy);
    this.pageChanged(page, ALL);
    return page;
  }

  removeCopy(copy: Copy, page: InstancePage): void {
    page.remove(copy);
    this.#firstOpen = 0;
    this.pageChanged(page, ALL);
  }

  pageChanged(page: InstancePage, locators: readonly Locator[]): void {
    this.#dirtyPages.set(page, bothDirty(this.#dirtyPages.get(page), locators));
  }

  /** Brings its draws up to date. */
  draw(sink: DrawSink): void {
    const parts = (this.anyCopy !== undefined && this.canCopy && this.#parts) || [];
    const before = this.#drawnParts;
    const dirtyParts = parts.map((part, i) => this.#dirtIn(part, before.at(i)));
    const isAnyPartDirty = parts.length < before.length || dirtyParts.some(Boolean);
    this.#pages.forEach((page, number) => {
      const dirtyPage = this.#dirtyPages.get(page);
      if (!dirtyPage && !isAnyPartDirty) return;
      const nameOf = (part: number): string => `${this.key}#${number}#${part}`;
      const count = page.copies.size > 0 ? parts.length : 0;
      if (this.#drawnPages.has(page)) for (let i = count; i < before.length; i++) sink.drop(nameOf(i));
      for (let i = 0; i < count; i++) {
        const locators = dirtyPage ? bothDirty(dirtyParts[i], dirtyPage) : dirtyParts[i];
        if (locators) sink.put(nameOf(i), page.drawOf(parts[i], this.source as Path), locators);
      }
      if (count > 0) this.#drawnPages.add(page);
      else this.#drawnPages.delete(page);
    });
    this.#drawnParts = parts;
    this.#dirtyParts = parts.length > 0 ? new Map() : 'all';
    this.#dirtyPages.clear();
  }

  #dirtIn(part: Part, before: Part | undefined): readonly Locator[] | undefined {
    if (part === before) return undefined;
    if (this.#dirtyParts === 'all' || part.path !== before?.path || part.count !== before.count) return ALL;
    const dirty = this.#dirtyParts.get(part.path);
    for (let i = 0; i < part.xforms.length; i++)
      if (part.xforms.at(i) !== before.xforms.at(i)) return bothDirty(dirty, MOVED);
    return dirty;
  }
}
