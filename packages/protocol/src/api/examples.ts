import * as z from 'zod';
import { exampleSchema } from '../example.ts';
import { failureKindSchema, findingSchema } from '../finding.ts';
import { propertyInfoSchema } from '../property.ts';
import { ancestrySchema } from './campaigns.ts';
import { branchSchema, shaSchema } from './common.ts';
import { failureStatusSchema } from './failures.ts';

/** A failure's examples for one property. A failure that was merged, or whose test was renamed, has several. */
export const replayableSchema = z.object({
  failureId: z.string(),
  url: z.string(),
  /** Fixed examples keep replaying. Muted ones are listed so that a run knows not to fail for them. */
  status: failureStatusSchema,
  /** Open, and seen to fail on the default branch: `LONGCHECK_KNOWN=warn` applies to it. */
  openOnDefaultBranch: z.boolean(),
  property: propertyInfoSchema,
  kind: failureKindSchema,
  signature: z.string(),
  message: z.string(),
  /** Also true for what an ordinary test run met, until a replay has shown it to be flaky. */
  reproducible: z.boolean(),
  /** The smallest first. */
  examples: z.array(exampleSchema),
});
export type Replayable = z.infer<typeof replayableSchema>;

export const replayablesSchema = z.object({
  projectId: z.string(),
  failures: z.array(replayableSchema),
  /** Failures of uncommitted changes, for the checkouts that uploaded those. */
  uncommitted: z.array(replayableSchema.extend({ checkouts: z.array(z.string()) })).default([]),
});
export type Replayables = z.infer<typeof replayablesSchema>;

/** Failures that an ordinary test run met. */
export const findingsRequestSchema = z.object({
  /** Without it, a finding cannot reopen a fixed failure: the checkout may be older than the fix. */
  commit: z
    .object({
      sha: shaSchema,
      branch: branchSchema.nullable().default(null),
      dirty: z.boolean().default(false),
      ancestry: ancestrySchema,
    })
    .optional(),
  findings: z
    .array(z.object({ property: propertyInfoSchema, finding: findingSchema }))
    .min(1)
    .max(100),
});
export type FindingsRequest = z.infer<typeof findingsRequestSchema>;

/** In the order of the findings. */
export const findingsResponseSchema = z.object({
  failures: z.array(z.object({ id: z.string(), url: z.string(), status: failureStatusSchema })),
});
