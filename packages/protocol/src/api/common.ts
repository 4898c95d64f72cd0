import * as z from 'zod';

export const countSchema = z.int().nonnegative();
/** ISO 8601. */
export const timeSchema = z.iso.datetime({ offset: true });
export const idSchema = z.string().min(1).max(64);
export const pathSchema = z.string().min(1).max(4096);
export const branchSchema = z.string().min(1).max(255);

/** A git hash, or any such name where there is no repository. */
export const shaSchema = z
  .string()
  .regex(/^[\w.-]{1,64}$/, 'Use at most 64 letters, digits, ".", "_" or "-"');

/** The hash, followed by `+` and a few characters for a tree with uncommitted changes. */
export const commitIdSchema = z.string().min(1).max(80);

export const flagSchema = z.enum(['true', 'false']).optional();

export const pageSchema = z.object({
  limit: z.coerce.number().int().min(1).max(200).default(50),
  offset: z.coerce.number().int().min(0).max(10_000_000).default(0),
});

export const personSchema = z.object({ id: z.string(), name: z.string() });
export type Person = z.infer<typeof personSchema>;

export const commitLabelSchema = z.object({
  id: commitIdSchema,
  sha: z.string(),
  dirty: z.boolean(),
  /** Every branch that it was uploaded for. */
  branches: z.array(z.string()),
  message: z.string(),
  author: z.string(),
  committedAt: timeSchema,
});
export type CommitLabel = z.infer<typeof commitLabelSchema>;

export const coverageTotalsSchema = z.object({
  lines: countSchema,
  coveredLines: countSchema,
  /** Reached by the first 100 plain runs of each property. */
  baselineLines: countSchema,
  branches: countSchema,
  coveredBranches: countSchema,
  baselineBranches: countSchema,
});
export type CoverageTotals = z.infer<typeof coverageTotalsSchema>;

export const doneSchema = z.object({ done: z.literal(true) });
