import { dirname, relative } from 'node:path';
import { braces, around, isIdentifier, layOut, quoted } from './code.ts';
import type { Importable } from './shape.ts';

const KEYWORDS =
  'arguments await break case catch class const continue debugger default delete do else enum eval export extends false ' +
  'finally for function if implements import in instanceof interface let new null package private protected public ' +
  'return static super switch this throw true try typeof undefined var void while with yield';
/** What the test file declares or uses besides its imports and arbitraries. */
const FIXED =
  'fc test it t expect assert attempt attemptAsync refused missing ErrorClass tie recursion plain encoded once expected ' +
  'structuredClone Map Set Promise Symbol Object Error';

/** Hands out identifiers that clash with nothing. */
export class NameScope {
  readonly #taken: Set<string>;

  constructor(outer?: NameScope) {
    this.#taken = new Set(outer === undefined ? `${KEYWORDS} ${FIXED}`.split(' ') : outer.#taken);
  }

  claim(wanted: string): string {
    const stem = isIdentifier(wanted) ? wanted : 'value';
    let name = stem;
    for (let count = 2; this.#taken.has(name); count++) name = `${stem}${count}`;
    this.#taken.add(name);
    return name;
  }
}

/** `Tree<number>` becomes `treeNumber`, and `URLParts` becomes `urlParts`. */
export function camelCase(text: string): string {
  const words = text.match(/[\p{L}_$][\p{L}\d_$]*/gu)?.slice(0, 3) ?? ['value'];
  const joined = words.map(upperFirst).join('');
  return joined.replace(/^\p{Lu}+(?=\p{Lu}\p{Ll})|^\p{Lu}+/u, (capitals) => capitals.toLowerCase());
}

export function upperFirst(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** How the project writes the extension of a relative import. */
export type Extension = 'ts' | 'js' | 'none';

interface Import {
  readonly local: string;
  isValue: boolean;
}

/** The imports of the test file from the project's own files. */
export class Imports {
  readonly #byFile = new Map<string, Map<string, Import>>();
  readonly #scope: NameScope;

  constructor(scope: NameScope) {
    this.#scope = scope;
  }

  /** Returns the name that it has in the test file. */
  use({ file, name }: Importable, as: 'value' | 'type', wanted = name): string {
    const ofFile = this.#byFile.get(file) ?? new Map<string, Import>();
    const entry = ofFile.get(name) ?? { local: this.#scope.claim(wanted), isValue: false };
    entry.isValue ||= as === 'value';
    this.#byFile.set(file, ofFile.set(name, entry));
    return entry.local;
  }

  lines(output: string, extension: Extension): string[] {
    return [...this.#byFile].flatMap(([file, entries]) => {
      const path = relative(dirname(output), file)
        .replaceAll('\\', '/')
        .replace(/^(?!\.\.\/)/, './');
      const specifier = path.replace(
        /(\.d)?\.([mc]?)tsx?$/,
        (written, isDeclaration: string | undefined, kind: string) => {
          if (extension === 'ts' && isDeclaration === undefined) return written;
          return extension === 'none' && kind === '' ? '' : `.${kind}js`;
        },
      );
      return [true, false].flatMap((isValue) => {
        const names = [...entries]
          .filter(([, entry]) => entry.isValue === isValue)
          .map(([name, { local }]) =>
            name === local ? name : `${isIdentifier(name) ? name : quoted(name)} as ${local}`,
          )
          .sort();
        return names.length === 0
          ? []
          : [
              layOut(
                around(isValue ? 'import ' : 'import type ', braces(names), ` from ${quoted(specifier)};`),
              ),
            ];
      });
    });
  }
}
