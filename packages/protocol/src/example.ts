import * as z from 'zod';
import { MAX_EXAMPLE_CHARACTERS } from './limits.ts';

/** One input of a property. Only `tree.ts` looks inside `tree`; it is plain ASCII. */
export const exampleSchema = z.object({
  version: z.literal(1),
  tree: z.string().max(MAX_EXAMPLE_CHARACTERS),
  /** `fc.stringify` of the argument list, as it was before the predicate could change it. */
  printed: z.string().max(MAX_EXAMPLE_CHARACTERS),
  /** What `printed` does not show of the value, as `judge/values.ts` reads it. Older examples have none. */
  structure: z.string().max(MAX_EXAMPLE_CHARACTERS).optional(),
});
export type Example = z.infer<typeof exampleSchema>;

export const verdictSchema = z.enum(['fails', 'passes', 'flaky', 'stale']);
export type Verdict = z.infer<typeof verdictSchema>;
