import * as z from 'zod';
import { exampleSchema } from '../example.ts';
import { failureKindSchema, findingSchema, stackFrameSchema } from '../finding.ts';
import { propertyIdentitySchema } from '../property.ts';
import {
  branchSchema,
  commitIdSchema,
  commitLabelSchema,
  countSchema,
  flagSchema,
  idSchema,
  pageSchema,
  personSchema,
  timeSchema,
} from './common.ts';

export const failureStatusSchema = z.enum(['open', 'fixed', 'muted']);
export type FailureStatus = z.infer<typeof failureStatusSchema>;

/**
 * What a failure's examples did on one commit. Beside the four verdicts: `masked` (they fail there in another
 * way), `absent` (the commit has no such property) and `untried` (its test did not load or did not run).
 */
export const outcomeSchema = z.enum(['fails', 'flaky', 'masked', 'passes', 'stale', 'absent', 'untried']);
export type Outcome = z.infer<typeof outcomeSchema>;

/** One stretch from broken to fixed. Each one after the first is a regression. */
export const episodeSchema = z.object({
  /** The earliest commit known to fail. */
  firstBadCommit: commitIdSchema,
  /** The nearest ancestor known not to. */
  lastGoodCommit: commitIdSchema.nullable(),
  /**
   * `exact`: its parent passes. `range`: the cause is after `lastGoodCommit`, among commits that cannot be tried.
   * `property-added`: it has failed since the property was added. `first-upload`: no earlier commit can be tried.
   * `bisecting`: earlier commits are being tried.
   */
  origin: z.enum(['exact', 'range', 'property-added', 'first-upload', 'bisecting']),
  fixedInCommit: commitIdSchema.nullable(),
});
export type Episode = z.infer<typeof episodeSchema>;

/** How much of a counterexample and a message a list shows, unless it is asked for all. */
export const PREVIEW_CHARACTERS = 300;

/** The fields that are optional or have a default are those that the first release's server does not give. */
export const failureSchema = z.object({
  id: z.string(),
  url: z.string(),
  property: propertyIdentitySchema.extend({ id: z.string() }),
  kind: failureKindSchema,
  counterexample: z.string(),
  message: z.string(),
  /** Whether `counterexample` or `message` was cut. */
  truncated: z.boolean(),
  reproducible: z.boolean(),
  /** True from when it is first seen until its example is shrunk and confirmed. */
  shrinking: z.boolean(),
  status: failureStatusSchema,
  firstBadCommit: commitIdSchema.nullable(),
  firstBadMessage: z.string().nullable(),
  /** Null again once it has regressed. */
  fixedInCommit: commitIdSchema.nullable(),
  /** The first bad commit of its latest regression. */
  regressedInCommit: commitIdSchema.nullable(),
  /** The branches that it has failed on. */
  branches: z.array(z.string()),
  fixedOnBranches: z.array(z.object({ branch: z.string(), commit: commitIdSchema })),
  onDefaultBranch: z.boolean().optional(),
  /** Only somebody's uncommitted changes have shown it, so it is not in the team's lists. */
  uncommitted: z.boolean().default(false),
  /** The commit that deleted or skipped its test. The service then mutes it, until the test is back. */
  removedInCommit: commitIdSchema.nullable().default(null),
  /** Why it is open although its examples pass on that commit. */
  doubt: z.object({ commit: commitIdSchema, reason: z.string() }).nullable().default(null),
  /** The same for the failures of one cause: the id of the first of them. */
  group: z.string().optional(),
  /** The other failures of its group, oldest first. */
  symptoms: z
    .array(
      z.object({
        id: z.string(),
        counterexample: z.string(),
        message: z.string(),
        status: failureStatusSchema,
        version: countSchema,
      }),
    )
    .default([]),
  assignee: personSchema.nullable(),
  mute: z.object({ reason: z.string(), until: timeSchema.nullable() }).nullable(),
  firstSeenAt: timeSchema,
  lastSeenAt: timeSchema,
  /** Goes up with each change of status, assignee or grouping. Triage must name the version that it saw. */
  version: countSchema,
});
export type Failure = z.infer<typeof failureSchema>;

export const failureQuerySchema = pageSchema.extend({
  /** An id, or text in the test's name or file, or in the start of the message or counterexample. */
  q: z.string().max(200).optional(),
  status: z.enum([...failureStatusSchema.options, 'all']).default('open'),
  kind: failureKindSchema.optional(),
  /** A user's id, `me` or `none`. */
  assignee: idSchema.optional(),
  branch: branchSchema.optional(),
  property: idSchema.optional(),
  sort: z.enum(['newest', 'oldest', 'last-seen', 'property']).default('newest'),
  /** Leave out a failure if the first of its group is listed, which has it among its `symptoms`. */
  grouped: flagSchema,
  /** A checkout's id adds the failures of its uncommitted changes. `only` lists everybody's, and none of the team's. */
  uncommitted: idSchema.optional(),
  /** Give counterexamples and messages whole. */
  full: flagSchema,
});
export type FailureQuery = z.infer<typeof failureQuerySchema>;

export const failureListSchema = z.object({
  failures: z.array(failureSchema),
  total: countSchema,
  /** Set where a text search stopped counting, 10,000 matches past `offset`: there are more than `total`. */
  more: z.literal(true).optional(),
});
export type FailureList = z.infer<typeof failureListSchema>;

export const failureExampleSchema = findingSchema
  .omit({ example: true, frames: true, cause: true, kinship: true })
  .extend({
    id: z.string(),
    property: propertyIdentitySchema.extend({ id: z.string() }),
    example: exampleSchema,
    frames: z.array(
      stackFrameSchema.extend({
        /** The lines round it, for the first few frames, while the snapshot is kept and the caller may read source. */
        source: z.object({ firstLine: countSchema, lines: z.array(z.string()) }).nullable(),
      }),
    ),
    commit: commitIdSchema.nullable(),
    /** The seed of the slice that found it; null for an ordinary test run. */
    seed: z.number().nullable(),
    /** The failure that was merged into this one and brought the example with it. */
    mergedFrom: z.string().nullable(),
  });
export type FailureExample = z.infer<typeof failureExampleSchema>;

export const historyKindSchema = z.enum([
  'found',
  'fixed',
  'regressed',
  'assigned',
  'unassigned',
  'muted',
  'mute-expired',
  'reopened',
  'commented',
  'merged',
  'split',
]);
export type HistoryKind = z.infer<typeof historyKindSchema>;

export const historyEntrySchema = z.object({
  id: z.string(),
  at: timeSchema,
  kind: historyKindSchema,
  /** The name of a person or token; null for what the service did. */
  actor: z.string().nullable(),
  /** A comment, the reason for muting, or the assignee's name. */
  text: z.string().nullable(),
  commit: commitIdSchema.nullable(),
  /** The other side of a merge or split. */
  otherFailure: z.string().nullable(),
});
export type HistoryEntry = z.infer<typeof historyEntrySchema>;

export const failureDetailSchema = failureSchema.extend({
  /** The smallest first. */
  examples: z.array(failureExampleSchema),
  episodes: z.array(episodeSchema),
  /** Oldest first: the latest commits tried, and those that the episodes name. */
  verdicts: z.array(
    z.object({
      commit: commitLabelSchema,
      verdict: outcomeSchema,
      attempts: countSchema,
      failedAttempts: countSchema,
    }),
  ),
  /** Replays on the commits where it failed at least once. */
  reproduction: z.object({ attempts: countSchema, failedAttempts: countSchema }),
  merged: z.array(z.string()),
  /** Oldest first. */
  history: z.array(historyEntrySchema),
});
export type FailureDetail = z.infer<typeof failureDetailSchema>;
