import { HOLE } from '@longcheck/protocol/tree';
import * as fc from 'fast-check';
import { RandomEntropy } from '../../harness/src/arbitraries/entropy.ts';
import { Executor } from '../../harness/src/driver/executor.ts';
import { subjectOf } from '../../harness/test/driver/subjects.ts';
import { Rng } from '../src/random.ts';

/** Real arbitraries, which turn drafts into the trees that the engine's parts work on. */
export function domainOf(...arbitraries) {
  const executor = new Executor(subjectOf(fc, arbitraries, () => true));
  const entropy = new RandomEntropy(new Rng(1));
  const seen = (built) => ({ root: built.input.root, args: built.args });
  return {
    /** Holes are filled at random, as in a search. */
    generate: (draft = HOLE) => seen(executor.build(draft, 0, 'search', entropy, undefined)),
    /** Holes are filled with the simplest values, as in shrinking. */
    rebuild: (root) => seen(executor.rebuild({ root, seed: 0 })),
    /** The input with these arguments, which are numbers, texts and lists of them. */
    inputOf(...args) {
      return this.rebuild({ kind: 'group', keys: null, children: args.map(draftOf) });
    },
  };
}

function draftOf(value) {
  if (typeof value === 'string') return { kind: 'text', units: Array.from(value) };
  if (Array.isArray(value)) return { kind: 'list', children: value.map(draftOf) };
  return { kind: Number.isInteger(value) ? 'integer' : 'float', value };
}

const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof({ maxDepth: 3 }, fc.nat(9), fc.tuple(tie('tree'), tie('tree'))),
}));

/** Every kind of node, with bounds that a careless edit would cross. */
export const EVERY_KIND = [
  fc.array(fc.tuple(fc.constantFrom('set', 'get'), fc.integer({ min: -5, max: 300 })), {
    minLength: 1,
    maxLength: 6,
  }),
  fc.array(fc.string({ maxLength: 8 }), { maxLength: 3 }),
  fc.bigInt({ min: 10n, max: 2n ** 70n }),
  fc.double({ min: -1, max: 1e9, noNaN: true }),
  fc.date({ noInvalidDate: true }),
  tree,
];
