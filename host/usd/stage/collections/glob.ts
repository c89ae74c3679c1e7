import type { Test } from './logic.ts';

/** `*`, `?` and classes such as `[a-z]` or `[!0-9]`. It never backtracks further than the last star. */
export function globTest(glob: string): Test<string> {
  const atoms = glob.match(/\[[^\]]*\]|./gu) ?? [];
  return (text) => {
    const letters = [...text];
    let [atom, letter, star, resume] = [0, 0, -1, 0];
    while (letter < letters.length) {
      if (atoms[atom] === '*') [star, resume] = [atom++, letter];
      else if (atom < atoms.length && fitsAtom(atoms[atom], letters[letter]))
        [atom, letter] = [atom + 1, letter + 1];
      else if (star < 0) return false;
      else [atom, letter] = [star + 1, ++resume];
    }
    return atoms.slice(atom).every((rest) => rest === '*');
  };
}

function fitsAtom(atom: string, letter: string): boolean {
  if (atom.length < 3 || !atom.startsWith('[')) return atom === '?' || atom === letter;
  const negated = atom[1] === '!';
  const ranges = [...atom.slice(negated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gu)];
  return negated !== ranges.some(([, first, last = first]) => letter >= first && letter <= last);
}
