import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeSource } from '../../src/hook/loading/decode-source.ts';

it('a source decodes in pieces as it does whole, valid or not', () => {
  const part = fc.oneof(
    fc.uint8Array(),
    fc.constantFrom('\n', '\ufeff', 'é😀'.repeat(1500), 'a'.repeat(8191)).map((text) => Buffer.from(text)),
  );
  fc.assert(
    fc.property(fc.array(part), (parts) => {
      expect(decodeSource(Buffer.concat(parts))).toBe(Buffer.concat(parts).toString());
    }),
    { seed: 1 },
  );
});
