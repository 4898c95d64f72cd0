import fc from 'fast-check';

/** Any JSON at all, kept small. */
export const junk = fc.jsonValue({ maxDepth: 2 });

/** Mostly the right kind of value, so that a search gets past the first check. */
export const mostly = (arbitrary) => fc.oneof({ arbitrary, weight: 12 }, { arbitrary: junk, weight: 1 });

export const text = fc.string({
  unit: fc.oneof(
    fc.constantFrom('a', 'b', '.', '/', '\\', '"', '\0', '\n', '\x1b', '\ud800', '\udc00'),
    fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
  ),
});

/** A value's JSON, often with some bytes replaced. */
export function encoded(values) {
  const edit = fc.record({ at: fc.nat(2000), remove: fc.nat(8), insert: fc.uint8Array({ maxLength: 8 }) });
  return fc.tuple(values, fc.oneof(fc.constant([]), fc.array(edit, { maxLength: 3 }))).map(([value, edits]) =>
    edits.reduce(
      (bytes, { at, remove, insert }) => {
        const start = at % (bytes.length + 1);
        return Buffer.concat([bytes.subarray(0, start), insert, bytes.subarray(start + remove)]);
      },
      Buffer.from(JSON.stringify(value)),
    ),
  );
}

/** The result, or undefined if the decoder refused in its own way. Any other error is a bug. */
export function unlessRefused(refusal, decode) {
  try {
    return decode();
  } catch (error) {
    if (error instanceof refusal) {
      return undefined;
    }
    throw error;
  }
}
