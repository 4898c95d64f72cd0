import * as z from 'zod';

const wordSchema = z.string().max(64);

/** Where a run took place, as the test process saw it. */
export const environmentSchema = z.object({
  /** `process.versions.node`. */
  node: wordSchema,
  /** Such as `linux-x64`. */
  platform: wordSchema,
  timeZone: wordSchema,
  locale: wordSchema,
});
export type Environment = z.infer<typeof environmentSchema>;
