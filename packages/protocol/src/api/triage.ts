import * as z from 'zod';
import { countSchema, idSchema, timeSchema } from './common.ts';

/** A failure as the caller last saw it. If it has changed since, the answer is 409 and nothing is done. */
const seenSchema = z.object({ id: idSchema, version: countSchema });
export type SeenFailure = z.infer<typeof seenSchema>;

export const triageActionSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('assign'), userId: idSchema.nullable() }),
  z.object({
    type: z.literal('mute'),
    reason: z.string().trim().min(1).max(2000),
    until: timeSchema.nullable().default(null),
  }),
  /** Ends a mute, or overrules a fix. */
  z.object({ type: z.literal('reopen') }),
]);
export type TriageAction = z.infer<typeof triageActionSchema>;

export const triageSchema = z.object({
  failures: z.array(seenSchema).min(1).max(200),
  action: triageActionSchema,
});

export const commentSchema = z.object({
  text: z.string().min(1).max(20_000),
  /** Sending a comment again with the same key adds nothing. */
  key: idSchema.optional(),
});

export const mergeSchema = z.object({
  version: countSchema,
  duplicates: z.array(seenSchema).min(1).max(200),
});

/** Naming exactly the examples that a merged failure brought gives that failure back. */
export const splitSchema = z.object({ version: countSchema, examples: z.array(idSchema).min(1).max(200) });
