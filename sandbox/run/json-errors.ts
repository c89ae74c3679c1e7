/** What `JSON.parse` threw, on one line, and where in the text. */
export function describeJsonError(error: unknown, text: string): { message: string; offset: number } {
  const { message } = error as SyntaxError;
  // V8 gives either a position, or an excerpt that reaches ten characters either side of the fault.
  const position = / at position (\d+)/.exec(message)?.[1];
  const [, cut, excerpt] = /, (\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message) ?? [];
  const near = excerpt === undefined ? text.trimEnd().length : text.indexOf(excerpt) + (cut ? 10 : 0);
  const cause = message.replace(/( in JSON)? at position .*|, (\.\.\.)?".*/s, '');
  return { message: `it is not valid JSON: ${cause}`, offset: position ? Number(position) : near };
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}
