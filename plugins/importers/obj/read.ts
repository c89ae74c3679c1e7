import type { ImportContext, ImportedModel, LocationInput, ModelFile } from 'footlight/plugin-api';
import { ObjGeometry } from './geometry.ts';
import { readMtl } from './mtl.ts';
import { ObjData } from './parse.ts';
import { type Statement, unquoted } from './statements.ts';

export async function readObj({ file, run }: ImportContext): Promise<ImportedModel> {
  const data = new ObjData(file);
  await run(data.parse());

  const materials = new Map<string, LocationInput>();
  for (const statement of new Map(data.libraries.map((each) => [each.rest, each])).values()) {
    for (const library of await openLibraries(file, statement)) {
      for (const [name, material] of await run(readMtl(library))) materials.set(name, material);
    }
  }
  for (const [name, line] of data.usedMaterials) {
    if (!materials.has(name)) file.warn(`no material library defines "${name}"`, line);
  }

  const children = await run(new ObjGeometry(file, data, new Set(materials.keys())).locations());
  if (materials.size > 0) children.push({ name: 'Materials', children: [...materials.values()] });
  return { children };
}

/** `mtllib` names one file, which may have spaces in its name, or several. */
async function openLibraries(file: ModelFile, { rest, line }: Statement): Promise<ModelFile[]> {
  const names = (rest.match(/"[^"]+"|\S.*?\.mtl(?=\s|$)|\S.*/gi) ?? []).map(unquoted);
  const libraries: ModelFile[] = [];
  for (const name of names) {
    const named = await file.open(name);
    // A model and its library are often renamed together.
    const library = named ?? (await file.open(file.name.replace(/\.[^.]*$/, '.mtl')));
    if (!named)
      file.warn(`there is no material library ${name}${library ? `, so ${library.name} is used` : ''}`, line);
    if (library) libraries.push(library);
  }
  return libraries;
}
