import type {
  Disposable,
  DrawTable,
  Frame,
  Notice,
  RenderContext,
  RenderDelegate,
  RenderDelegateEntry,
  RenderView,
} from 'footlight/plugin-api';
import { attempt, isRefusal } from '../../../plugin-api/kernel/index.ts';
import type { Registered } from '../../../registry/index.ts';
import type { DrawReader } from '../../imaging/draws/draw-reader.ts';
import { checkFrame } from './check-frame.ts';

export type Renderer = Registered<RenderDelegateEntry>;

export function needsGpu({ entry }: Renderer): boolean {
  return entry.needs?.includes('gpu') ?? false;
}

/** Runs one render delegate for one viewport, behind its plugin's guard. */
export class DelegateDriver {
  /** The reason that the delegate has given for stopping. */
  refusal: string | undefined;
  readonly #delegate: RenderDelegate | undefined;
  readonly #subscriptions: Disposable[];
  #pending: (readonly Notice[])[] = [[{ type: 'added', path: '/' }]];
  #awaited: Promise<unknown> | undefined;

  constructor(
    readonly renderer: Renderer,
    reader: DrawReader,
    private readonly context: Omit<RenderContext, 'draws'>,
  ) {
    const draws: DrawTable = Object.freeze({
      sync() {
        const { removed, changed, lights } = reader.sync();
        return { removed, changed, lights: new Map(lights) };
      },
    });
    this.#subscriptions = [
      reader,
      context.settings.subscribe(context.requestRender),
      context.scene.subscribe((notices) => {
        if (notices !== this.#pending.at(-1)) this.#pending.push(notices);
        context.requestRender();
      }),
    ];
    this.#delegate = attempt(
      renderer.guard(() => checkDelegate(renderer.entry.create(Object.freeze({ ...context, draws })))),
    );
  }

  /**
   * The delegate's frame, good until the next call. Undefined when it has failed, which its plugin has been blamed
   * for, or has refused. With `holdsChanges`, it hears of the scene's changes only at a later call.
   */
  render(view: RenderView, deadline: number, holdsChanges = false): Frame | undefined {
    const delegate = this.#delegate;
    if (!delegate) return undefined;
    const notices = holdsChanges ? [] : this.#pending.flat();
    if (!holdsChanges) this.#pending = [];
    const draw = (): Frame | undefined => {
      try {
        if (notices.length > 0) delegate.sync(notices);
        return checkFrame(delegate.render(view, deadline), view, needsGpu(this.renderer));
      } catch (error) {
        // A context that is lost in mid-frame is not the delegate's fault.
        if (this.context.gl?.isContextLost()) return { converged: false };
        if (!isRefusal(error)) throw error;
        this.refusal = String(error.message);
        return undefined;
      }
    };
    const frame = attempt(this.renderer.guard(draw));
    if (frame?.pending) this.#renderAfter(frame.pending);
    return frame;
  }

  /** A rejection is the plugin's fault. The timer lets the event loop turn, even if the work had settled already. */
  #renderAfter(work: Promise<unknown>): void {
    if (work === this.#awaited) return;
    this.#awaited = work;
    const resume = (): void => {
      if (work !== this.#awaited) return;
      this.#awaited = undefined;
      this.context.requestRender();
    };
    const later = (): void => void setTimeout(resume);
    attempt(this.renderer.guard(() => work))?.then(later, later);
  }

  pause(): void {
    attempt(this.renderer.guard(() => this.#delegate?.pause?.()));
  }

  dispose(): void {
    this.#awaited = undefined;
    for (const subscription of this.#subscriptions) subscription.dispose();
    attempt(this.renderer.guard(() => this.#delegate?.dispose?.()));
  }
}

function checkDelegate(delegate: Partial<RenderDelegate> | undefined): RenderDelegate {
  if (typeof delegate?.sync === 'function' && typeof delegate.render === 'function')
    return delegate as RenderDelegate;
  throw new TypeError('create() must return an object with sync() and render()');
}
