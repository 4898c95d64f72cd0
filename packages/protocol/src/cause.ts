import { z } from 'zod';

/** The code that a failure's runs reach and passing runs do not. Only `@longcheck/judge/causes` looks inside. */
export const causeSchema = z.object({
  /** Digests of pieces of source text, so that they outlast edits elsewhere. */
  code: z.array(z.string().max(32)).max(256),
});
export type Cause = z.infer<typeof causeSchema>;

const idSchema = z.string().max(64);

/** What a search learnt by running a finding and the stored failures' examples on the same code. */
export const kinshipSchema = z.object({
  /** The stored failure that this is another example of. */
  same: idSchema.optional(),
  /** The stored failures that have another cause. */
  different: z.array(idSchema).max(256),
});
export type Kinship = z.infer<typeof kinshipSchema>;
