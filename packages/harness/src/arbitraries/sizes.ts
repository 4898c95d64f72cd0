// fast-check turns `size` into a longest length and then forgets it, so `size: 'small'` looks like no size at all.
// A job therefore patches the functions that take one, to leave it on what they return.

import type { SequenceShape } from '@longcheck/engine/tree/node';
import type { FastCheckModule } from '../driver/subject.ts';
import type { Arbitrary } from './insides.ts';

/** The kit sets this too, to `'='`, on lists of its own that may grow. */
const SIZE_FIELD = 'longcheckSize';
/** The base size, which is what an arbitrary has when it is given none. */
const DEFAULT_SIZE = '=';
const DEFAULTS_FIELD = 'longcheckHasDefaultSizes';

/** Every other list and string is made by one of these. */
const MAKE_LISTS = ['array', 'uniqueArray', 'commands'];
/** These choose sizes for the lists inside them, even where the user gave none. */
const CHOOSE_SIZES = ['domain', 'webPath', 'webUrl', 'lorem'];

const NAMES = [...MAKE_LISTS, ...CHOOSE_SIZES].join('|');
const FILES = new RegExp(
  String.raw`[\\/]lib[\\/](?:\w+[\\/])?(?:fast-check|arbitrary[\\/](?:${NAMES}))\.js$`,
);
const HEAD = new RegExp(
  String.raw`^(export )?function (${NAMES})\(((?:\w+, )?constraints(?: = \{\})?)\) \{`,
  'gm',
);

export function takesSizes(path: string): boolean {
  return path.includes('fast-check') && FILES.test(path);
}

/** Lines keep their numbers. */
export function keepSizes(code: string): string {
  if (code.includes(SIZE_FIELD)) {
    return code;
  }
  return code.replace(HEAD, (_head, exported: string | undefined, name: string, parameters: string) => {
    const original = `${name}Unsized`;
    // A unique array with a least length is filtered.
    const keep = MAKE_LISTS.includes(name)
      ? `(made.refinement ? made.arb : made).${SIZE_FIELD} = constraints.size ?? '${DEFAULT_SIZE}'`
      : `made.${DEFAULTS_FIELD} = constraints?.size === undefined`;
    const body = `const made = ${original}(...arguments); ${keep}; return made;`;
    return `${exported ?? ''}function ${name}(${parameters}) { ${body} } function ${original}(${parameters}) {`;
  });
}

/** Knows which lists and strings were given a size. */
export class Sizes {
  readonly #fastCheck: FastCheckModule;
  readonly #chosenByFastCheck = new WeakSet<object>();

  constructor(fastCheck: FastCheckModule) {
    this.#fastCheck = fastCheck;
  }

  /** Call it for an arbitrary before asking about those inside it. */
  enter(arbitrary: Arbitrary): void {
    if (Reflect.get(arbitrary, DEFAULTS_FIELD) === true) {
      this.#markInside(arbitrary);
    }
  }

  isExplicit(arbitrary: Arbitrary, { minLength, usualLength }: SequenceShape): boolean {
    if (this.#fastCheck.readConfigureGlobal()?.baseSize !== undefined) {
      return true;
    }
    const size: unknown = Reflect.get(arbitrary, SIZE_FIELD);
    // Without the patch, any length but that of `'small'` must have been asked for.
    const wasGiven = size === undefined ? usualLength !== 2 * minLength + 10 : size !== DEFAULT_SIZE;
    return wasGiven && !this.#chosenByFastCheck.has(arbitrary);
  }

  #markInside(part: unknown): void {
    if (typeof part === 'object' && part !== null && !this.#chosenByFastCheck.has(part)) {
      this.#chosenByFastCheck.add(part);
      Object.values(part).forEach((inner) => this.#markInside(inner));
    }
  }
}
