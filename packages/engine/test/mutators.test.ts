import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Entry } from '../src/feedback/entry.ts';
import { Dictionary } from '../src/mutators/dictionary.ts';
import { MUTATORS } from '../src/mutators/table.ts';
import { Rng } from '../src/random.ts';
import { hashOf } from '../src/tree/hash.ts';
import { isSequence, itemsOf } from '../src/tree/node.ts';
import { replaceAll } from '../src/tree/places.ts';
import { domainOf, EVERY_KIND } from './inputs.ts';

const entriesOf = (domain, count) =>
  Array.from({ length: count }, () => new Entry({ root: domain.generate().root, seed: 0 }, 1, 1));
const domain = domainOf(...EVERY_KIND);
const entries = entriesOf(domain, 60);

/** One try on each entry. */
function mutate(mutator, parents = entries, mayGrow = true) {
  const rng = new Rng(1);
  const dictionary = new Dictionary(rng);
  dictionary.everywhere = { numbers: [60, 256], bigints: [99n], strings: ['id'], patterns: [/a\d/] };
  return parents.map(({ input, places }) => {
    const comparisons = [{ site: 0, kind: 'equal', left: places.numbers[0]?.node.value ?? '', right: 77 }];
    const edits = mutator.mutate({ rng, places, donors: parents, dictionary, comparisons, mayGrow });
    return { root: input.root, places, edits, draft: edits && replaceAll(input.root, edits) };
  });
}

it('has a name of its own for each mutator', () => {
  expect(new Set(MUTATORS.map(({ name }) => name)).size).toBe(MUTATORS.length);
});

describe.each(MUTATORS)('$name', (mutator) => {
  it('makes other inputs, which the arbitraries accept', () => {
    const mutants = mutate(mutator).filter(({ draft }) => draft !== undefined);
    const changed = mutants.filter(({ root, draft }) => hashOf(domain.generate(draft).root) !== hashOf(root));
    expect(changed.length).toBeGreaterThanOrEqual(3);
  });

  it('edits only places of its parent, and keeps numbers in range', () => {
    for (const { places, edits = [] } of mutate(mutator)) {
      for (const [place, replacement] of edits) {
        expect(places.all.includes(place)).toBe(true);
        const { min, max } = place.node.shape;
        if ('value' in replacement) expect(replacement.value < min || replacement.value > max).toBe(false);
      }
    }
  });

  it('leaves its parent as it was, and depends on the seed alone', () => {
    const before = entries.map(({ input }) => hashOf(input.root));
    const hashes = () => mutate(mutator).map(({ draft }) => draft && hashOf(draft));
    expect(hashes()).toEqual(hashes());
    expect(entries.map(({ input }) => hashOf(input.root))).toEqual(before);
  });

  it('takes no list past its usual length where inputs may not grow', () => {
    const edits = mutate(mutator, entriesOf(domainOf(fc.array(fc.nat(3))), 60), false).flatMap(
      (mutant) => mutant.edits ?? [],
    );
    const lengths = edits.map(([{ node }, draft]) =>
      isSequence(node) && draft.kind === 'list' ? itemsOf(draft).length : 0,
    );
    expect(Math.max(0, ...lengths)).toBeLessThanOrEqual(10);
  });
});
