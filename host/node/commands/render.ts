import { type Command, InvalidArgumentError, Option } from 'commander';
import { AOVS } from '../../imaging/aovs.ts';
import { ENDINGS, formatOf } from '../../viewport/frames/file-formats.ts';
import type { Region } from '../../viewport/frames/final-frame.ts';
import { hasFrameMark, parseFrames } from '../render/frames.ts';
import type { RenderOptions } from '../render/render-options.ts';
import { variantOption, withOpenOptions } from './open-options.ts';
import { withBatchOptions } from './plugin-options.ts';
import { settingOption, timeOption } from './scene-options.ts';

const MOST_PIXELS_ACROSS = 8192;

export function parseSize(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_PIXELS_ACROSS) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${MOST_PIXELS_ACROSS}.`);
}

function parseOutput(text: string): string {
  if (formatOf(text)) return text;
  throw new InvalidArgumentError(`It must end in ${ENDINGS}.`);
}

function parseAovs(text: string, earlier: readonly string[] = []): string[] {
  const names = text.split(',').map((name) => name.trim());
  const unknown = names.find((name) => !AOVS.some((aov) => aov === name));
  if (unknown === undefined) return [...earlier, ...names];
  throw new InvalidArgumentError(`There is no AOV "${unknown}". There are: ${AOVS.join(', ')}.`);
}

function parseRegion(text: string): Region {
  const [x, y, width, height] = /^\d+(,\d+){3}$/.test(text) ? text.split(',').map(Number) : [];
  if (width > 0 && height > 0) return { x, y, width, height };
  throw new InvalidArgumentError(
    'It must be X,Y,WIDTH,HEIGHT in pixels from the top left, such as 100,50,320,240.',
  );
}

function parseBitDepth(text: string): number {
  if (['8', '16', '32'].includes(text)) return Number(text);
  throw new InvalidArgumentError('It must be 8, 16 or 32.');
}

export function addRenderCommand(program: Command): void {
  withRenderOptions(
    program.command('render').description('render a picture, or a sequence of frames'),
  ).action(async (file: string, options: RenderOptions, command: Command) => {
    checkRenderUsage(options, command);
    await (await import('../render/render.ts')).render(file, options);
  });
}

/** Adds the file, and the options of `RenderOptions`. */
export function withRenderOptions(command: Command): Command {
  return withBatchOptions(
    withOpenOptions(command)
      .argument('<file>', 'a USD file')
      .option(
        '-o, --output <file>',
        `the ${ENDINGS} file to write; #### or %04d stands for the frame, and \${NAME} for each value of --var NAME=A,B (default: the scene's RenderProducts)`,
        parseOutput,
      )
      .option(
        '--renderer <name>',
        'one that `footlight registry renderDelegates` lists (default: the first that can run)',
      )
      .option('--camera <path>', "a camera's path or name (default: the one that usdrecord takes)")
      .option(
        '--width <pixels>',
        "the picture's width (default: the render settings', or else 960)",
        parseSize,
      )
      .option(
        '--height <pixels>',
        "the picture's height (default: from the render settings' shape, or else the camera's)",
        parseSize,
      )
      .option(
        '--region <x,y,width,height>',
        'render only these pixels, counted from the top left',
        parseRegion,
      )
      .option('--aov <names>', `more channels for an EXR: ${AOVS.join(',')}`, parseAovs)
      .option(
        '--bit-depth <bits>',
        'of colour: 8 or 16 in a PNG, 16 or 32 in an EXR (default: the lower)',
        parseBitDepth,
      )
      .option('--display <name>', 'the display that a PNG or JPEG is for (default: the first)')
      .option('--view <name>', "one of that display's views, or a .cube file (default: the first)")
      .option('--look <name>', "one of that view's looks")
      .option(
        '--render-settings <path>',
        "a RenderSettings prim (default: the scene's renderSettingsPrimPath)",
      )
      .option('--product <path>', 'only this RenderProduct')
      .option('--pass <path>', 'a RenderPass, for what it hides and holds out')
      .addOption(variantOption())
      .addOption(timeOption())
      .addOption(
        new Option('--frames <frames>', 'such as 1-100x2,150').argParser(parseFrames).conflicts('time'),
      )
      .option('--skip-existing', 'leave out the frames whose files exist')
      .addOption(
        new Option(
          '--complexity <level>',
          'the subdivision level, from 0 at low to 3 (default: low)',
        ).choices(['low', 'medium', 'high', 'veryhigh']),
      )
      .option('--no-headlight', "use only the scene's own lights")
      .addOption(settingOption()),
  );
}

export function checkRenderUsage(
  { output, frames, display, view, look }: RenderOptions,
  command: Command,
): void {
  if (output && formatOf(output) === 'exr' && (display ?? view ?? look) !== undefined)
    command.error('error: an EXR is scene-linear, so --display, --view and --look are only for PNG and JPEG');
  if (output && frames && frames.length > 1 && !hasFrameMark(output)) {
    command.error('error: for several frames, the output needs #### in its name, such as out.####.png');
  }
}
