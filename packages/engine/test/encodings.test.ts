import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { encodedRewrites } from '../src/solvers/encodings.ts';

it.each(['base64', 'hex'] as const)("rewrites a run of %s as Node's own encoder would", (name) => {
  const encoded = (bytes: string) => Buffer.from(bytes, 'latin1').toString(name);
  const bytes = fc.uint8Array({ minLength: 1 }).map((array) => Buffer.from(array).toString('latin1'));
  fc.assert(
    fc.property(bytes, bytes, bytes, (have, rest, want) => {
      const run = encoded(have + rest);
      const rewrite = { start: 2, removed: run.length, added: encoded(want + rest) };
      expect(encodedRewrites(`* ${run}!`, have, want)).toContainEqual(rewrite);
    }),
    { seed: 1 },
  );
});
