import type { RenderContext } from 'footlight/plugin-api';
import type { DrawCommand, Framebuffer2D, Regl } from 'regl';
import type { Look } from '../scene/materials.ts';
import { inputUniforms } from '../shaders/material-inputs.ts';
import { type Define, type Pass, type ProgramSource, type Variant, variantOf } from '../shaders/program.ts';
import type { Batch } from './batch.ts';
import type { Buffers } from './chunk.ts';
import { Programs } from './programs.ts';
import { MOST_TEXTURE_UNITS, prop } from './regl.ts';
import type { GpuTextures } from './textures.ts';

type Uniforms = Readonly<Record<string, unknown>>;

/** One pass over some of the scene. */
export interface Stroke {
  readonly pass: Pass;
  /** The canvas, where `null`. */
  readonly framebuffer: Framebuffer2D | null;
  readonly viewport: { x: number; y: number; width: number; height: number };
  /** Blended, and without writing depth. */
  readonly isBlended: boolean;
  readonly defines: readonly Define[];
  readonly uniforms: Uniforms;
}

/** How a batch is drawn in one kind of stroke. */
interface Brush {
  readonly look: Look;
  readonly command: DrawCommand;
}

const OVER = { src: 'one', dst: 'one minus src alpha' };
const TINT = { srcRGB: 'zero', dstRGB: 'src color', srcAlpha: 'one', dstAlpha: 'one minus src alpha' };
/** Those of the light table, the light maps, the shadows and the dome. */
const LIGHT_SAMPLERS = 4;

/** Draws chunks, with a regl command for each distinct program. */
export class Painter {
  /** Goes up whenever a stand-in has given way. */
  revision = 0;
  /** Whether anything has been drawn by a stand-in since `beginFrame`. */
  hasStoodIn = false;
  #mayStandIn = false;
  readonly #programs: Programs;
  readonly #mostImages: number;
  readonly #uniforms = new WeakMap<Look, { revision: number; uniforms: Uniforms }>();
  /** By kind of stroke, what each batch was last drawn with. */
  readonly #brushes = new WeakMap<Batch, Map<string, Brush>>();
  readonly #waiting = new WeakSet<Look>();

  constructor(
    private readonly regl: Regl,
    gl: WebGL2RenderingContext,
    private readonly textures: GpuTextures,
    /** Stands in for a material whose shaders are not ready, or that the GPU refuses. */
    private readonly fallback: Look,
    private readonly warn: RenderContext['warn'],
  ) {
    this.#programs = new Programs(regl, gl);
    this.#mostImages = Math.min(regl.limits.maxTextureUnits, MOST_TEXTURE_UNITS - 1) - LIGHT_SAMPLERS;
  }

  /** Unless it `mayStandIn`, drawing waits for each shader. */
  beginFrame({ mayStandIn }: { mayStandIn: boolean }): void {
    this.#mayStandIn = mayStandIn;
    this.hasStoodIn = false;
    this.#programs.beginFrame();
  }

  /** Works out a look's uniforms, which starts its textures loading. */
  uniformsOf(look: Look): Uniforms {
    const { revision } = this.textures;
    const known = this.#uniforms.get(look);
    if (known?.revision === revision) return known.uniforms;
    const uniforms = inputUniforms(look.program, this.textures);
    this.#uniforms.set(look, { revision, uniforms });
    return uniforms;
  }

  /** Has the driver start on the shaders that a stroke will need, and says whether all are ready. */
  compile({ pass, defines }: Stroke, batches: readonly Batch[]): boolean {
    return batches
      .map(({ style }) => this.#programs.isReady(variantOf(style, style.material.look, pass, defines)))
      .every(Boolean);
  }

  drawAll(stroke: Stroke, batch: Batch): void {
    this.draw(
      stroke,
      batch,
      [...batch.chunks].map((chunk) => chunk.surface()),
    );
  }

  draw(stroke: Stroke, batch: Batch, chunks: readonly Buffers[]): void {
    if (chunks.length === 0) return;
    const { look, command } = this.#brushFor(stroke, batch);
    const { style } = batch;
    const shared = {
      stroke,
      style,
      isMatte: style.role === 'matte',
      inputs: this.uniformsOf(look),
      writesDepth: !stroke.isBlended,
    };
    // Glass tints what lies behind it, and then adds its own light.
    const tints = look.transmits && stroke.isBlended && stroke.pass === 'SHADED';
    for (const buffers of chunks) {
      if (tints) command({ ...shared, buffers, isTinting: true, blending: TINT });
      command({ ...shared, buffers, isTinting: false, blending: OVER });
    }
  }

  #brushFor(stroke: Stroke, batch: Batch): Brush {
    const { style } = batch;
    const { look } = style.material;
    const brushes = this.#brushes.get(batch) ?? new Map<string, Brush>();
    this.#brushes.set(batch, brushes);
    const kind = stroke.pass + stroke.defines.join();
    const last = brushes.get(kind);
    if (last?.look === look) return last;

    const variant = variantOf(style, look, stroke.pass, stroke.defines);
    if (this.#mayStandIn && variant.look?.isFallback === false && !this.#programs.isReady(variant)) {
      this.hasStoodIn = true;
      this.#waiting.add(look);
      return last ?? this.#standIn(stroke, batch);
    }
    if (this.#waiting.has(look)) this.revision++;
    const count = variant.look?.program.images.length ?? 0;
    const { command, fault } =
      count > this.#mostImages
        ? { fault: `it has ${count} images, and this GPU allows ${this.#mostImages}` }
        : this.#programs.finish(variant, (source) => this.#commandOf(source, variant, stroke));
    if (command) {
      brushes.set(kind, { look, command });
      return { look, command };
    }
    if (variant.look?.isFallback !== false) throw new Error(`a shader does not compile: ${fault}`);
    this.warn(`GL shows ${style.material.path} in grey: ${fault}`, style.material.path);
    return this.#standIn(stroke, batch);
  }

  #standIn(stroke: Stroke, { style: { primitive, layout } }: Batch): Brush {
    const look = this.fallback;
    const plain = { primitive, layout: layout[0] + '-'.repeat(look.primvars.length), isTranslucent: false };
    const variant = variantOf(plain, look, stroke.pass, stroke.defines);
    const { command, fault } = this.#programs.finish(variant, (source) =>
      this.#commandOf(source, variant, stroke),
    );
    if (!command) throw new Error(`a shader does not compile: ${fault}`);
    return { look, command };
  }

  #commandOf({ vert, frag }: ProgramSource, { look }: Variant, stroke: Stroke): DrawCommand {
    const { regl } = this;
    const props = (from: string, names: readonly string[]): Record<string, never> =>
      Object.fromEntries(names.map((name) => [name, prop(regl, from + name)]));
    // regl would take the brackets in their names for part of a prop's path.
    const inputs = Object.keys(look ? this.uniformsOf(look) : {}).map(
      (name) => [name, (_: unknown, given: { inputs: Uniforms }): unknown => given.inputs[name]] as const,
    );
    return regl({
      vert,
      frag,
      attributes: props('buffers.attributes.', [
        'position',
        'run',
        'copy',
        ...new Set(vert.match(/vertexPrimvar\d+/g)),
      ]),
      uniforms: {
        ...Object.fromEntries(inputs),
        ...props('', ['isMatte', 'isTinting']),
        ...props('style.', ['isDoubleSided', 'litBy']),
        ...props('stroke.uniforms.', Object.keys(stroke.uniforms)),
      },
      ...props('buffers.', ['elements', 'instances']),
      ...props('stroke.', ['framebuffer', 'viewport']),
      depth: { func: 'lequal', mask: prop(regl, 'writesDepth') },
      blend: { enable: prop(regl, 'stroke.isBlended'), func: prop(regl, 'blending') },
    }) as DrawCommand;
  }
}
