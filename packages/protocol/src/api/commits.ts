import * as z from 'zod';
import { propertyIdentitySchema } from '../property.ts';
import { campaignSchema, problemSchema } from './campaigns.ts';
import {
  branchSchema,
  commitIdSchema,
  commitLabelSchema,
  countSchema,
  coverageTotalsSchema,
  pageSchema,
  timeSchema,
} from './common.ts';
import { failureSchema } from './failures.ts';

export const commitSchema = commitLabelSchema.extend({
  url: z.string(),
  uploadedAt: timeSchema,
  /** The nearest ancestor that was uploaded. */
  previousCommit: commitIdSchema.nullable(),
  /** Null until a slice has reported. */
  coverage: coverageTotalsSchema.nullable(),
  /** `failing` includes `new`. `fixedOnBranch` is what it fixed on a branch other than the default one. */
  failures: z.object({
    failing: countSchema,
    new: countSchema,
    fixed: countSchema,
    fixedOnBranch: countSchema,
  }),
});
export type Commit = z.infer<typeof commitSchema>;

export const branchQuerySchema = z.object({ branch: branchSchema.optional() });
export const commitQuerySchema = pageSchema.extend(branchQuerySchema.shape).extend({
  /** The start of a hash, or text in the message, the author or a branch. */
  q: z.string().max(200).optional(),
});

/** Newest first. */
export const commitListSchema = z.object({ commits: z.array(commitSchema), total: countSchema });

/** The first hundred of a group, and how many it has. */
const failureGroupSchema = z.object({ failures: z.array(failureSchema), total: countSchema });

export const failureChangesSchema = z.object({
  new: failureGroupSchema,
  stillFailing: failureGroupSchema,
  fixed: failureGroupSchema,
});
export type FailureChanges = z.infer<typeof failureChangesSchema>;

/** Its properties and files are at `/properties?commit=` and `/commits/:commit/coverage`. */
export const commitDetailSchema = commitSchema.extend({
  previous: commitSchema.nullable(),
  changes: failureChangesSchema,
  /** What it fixed on a branch other than the default one. */
  fixedOnBranch: failureGroupSchema,
  /** The previous commit's properties that it has deleted or skipped: the first hundred, and how many. */
  removedProperties: z
    .object({ properties: z.array(propertyIdentitySchema.extend({ id: z.string() })), total: countSchema })
    .default({ properties: [], total: 0 }),
  changedLines: z.object({ lines: countSchema, coveredLines: countSchema }),
  /** Newest first. */
  campaigns: z.array(campaignSchema),
  problems: z.array(problemSchema),
});
export type CommitDetail = z.infer<typeof commitDetailSchema>;

export const comparisonQuerySchema = z.object({ base: commitIdSchema, head: commitIdSchema });

export const comparisonSchema = z.object({
  base: commitSchema,
  head: commitSchema,
  changes: failureChangesSchema,
  /** The files whose figures differ. */
  files: z.array(
    z.object({
      path: z.string(),
      base: coverageTotalsSchema.nullable(),
      head: coverageTotalsSchema.nullable(),
    }),
  ),
});
export type CommitComparison = z.infer<typeof comparisonSchema>;

export const overviewSchema = z.object({
  defaultBranch: z.string().nullable(),
  /** The most recently uploaded first. Empty before the first upload. */
  branches: z.array(z.string()),
  /** Of the branch that was asked for, or of the whole project. `new` was found or came back in the last day. */
  failures: z.object({ open: countSchema, new: countSchema, fixed: countSchema, muted: countSchema }),
  activeCampaigns: z.array(campaignSchema),
  /** The latest of the branch that was asked for, or of the default branch; oldest first, for charts. */
  commits: z.array(commitSchema),
});
export type Overview = z.infer<typeof overviewSchema>;
