import type { LogLine } from '../../../sandbox/run/endowments/console.ts';

/** Prints what a plugin logged on standard error, each line under the plugin's name. */
export function printLogLine({ plugin, level, text }: LogLine): void {
  const prefix = level === 'info' ? `[${plugin}] ` : `[${plugin}] ${level}: `;
  // Control characters would let a plugin write to the terminal under another name.
  const lines = text.split(/\r?\n/).map((line) => prefix + line.replace(/[^\P{Cc}\t]/gu, '\uFFFD'));
  process.stderr.write(`${lines.join('\n')}\n`);
}
