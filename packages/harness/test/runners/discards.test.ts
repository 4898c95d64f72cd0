import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { discardWithoutStacks } from '../../src/hook/job/discards.ts';

function discard() {
  try {
    fc.pre(false);
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

it('takes the stack trace from what fc.pre throws, and from nothing else', () => {
  const restore = discardWithoutStacks({ module: fc, realm: globalThis });
  const [discarded, other] = [discard(), new Error()];
  restore();
  expect(fc.PreconditionFailure.isFailure(discarded) && discarded instanceof Error).toBe(true);
  expect([discarded, other, discard()].map(({ stack }) => stack.includes(' at '))).toEqual([
    false,
    true,
    true,
  ]);
});
