import ts from 'typescript';

/** What a declaration file has that a reader need not see. */
const NOISE = [/^ *(#private;|private .*)\n/gm, /^ *\/\*\* @internal \*\/\n.*\n/gm, /^(export )?(declare )?/];

/** `plugin-api/scene/draw-list.d.ts` is about `scene`. */
function topicOf(declaration) {
  const [, folder = 'basics'] =
    /plugin-api\/([^/]+)\/[^/]+$/.exec(declaration.getSourceFile().fileName) ?? [];
  return folder[0].toUpperCase() + folder.slice(1);
}

function sectionOf(name, { declarations }, comment) {
  const code = declarations.map((each) => {
    const statement = ts.isVariableDeclaration(each) ? each.parent.parent : each;
    return NOISE.reduce((text, noise) => text.replace(noise, ''), statement.getText());
  });
  return [`### ${name}`, comment, ['```ts', ...code, '```'].join('\n').replaceAll('    ', '  ')].join('\n\n');
}

/** A Markdown page for each entry point. `fail` hears of every export that has no doc comment. */
export function referencePages(entryPoints, compilerOptions, fail) {
  const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, '.');
  const program = ts.createProgram(
    entryPoints.map(({ file }) => file),
    options,
  );
  const checker = program.getTypeChecker();

  return entryPoints.map(({ file, title }) => {
    const topics = new Map();
    for (const exported of checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(file)),
    )) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const comment = ts.displayPartsToString(symbol.getDocumentationComment(checker));
      if (!comment) fail(`${exported.name}, which ${title} exports, has no doc comment`);
      const topic = topicOf(symbol.declarations[0]);
      topics.set(topic, [...(topics.get(topic) ?? []), sectionOf(exported.name, symbol, comment)]);
    }
    const links = [...topics.keys()].map((topic) => `[${topic}](#${topic.toLowerCase()})`);
    const body = [...topics].flatMap(([topic, sections]) => [
      `## ${topics.size > 1 ? topic : 'Exports'}`,
      ...sections,
    ]);
    const top = [`# ${title}`, '`npm run api` writes this page from the doc comments.'];
    return `${[...top, ...(topics.size > 1 ? [links.join(' · ')] : []), ...body].join('\n\n')}\n`;
  });
}
