import * as z from 'zod';
import { fileLinesSchema } from '../coverage.ts';
import { suiteSettingsSchema } from '../suite-settings.ts';
import {
  branchSchema,
  commitLabelSchema,
  countSchema,
  coverageTotalsSchema,
  idSchema,
  pageSchema,
  pathSchema,
  shaSchema,
  timeSchema,
} from './common.ts';
import { failureSchema } from './failures.ts';
import { propertyResultSchema } from './properties.ts';

/** A year. Anything longer is `null`: until it is replaced. */
export const MAX_CAMPAIGN_SECONDS = 366 * 24 * 3600;
export const MAX_ANCESTORS = 2000;
export const MAX_TEST_FILES = 5000;

const secondsSchema = z.number().positive().max(MAX_CAMPAIGN_SECONDS);

/** As `git rev-list --parents` gives it: the commit itself and as many ancestors as the clone has. */
export const ancestrySchema = z
  .array(z.object({ sha: shaSchema, parents: z.array(shaSchema).max(64) }))
  .max(MAX_ANCESTORS)
  .default([]);
export type Ancestry = z.infer<typeof ancestrySchema>;

export const startCampaignSchema = z.object({
  /** A request with the key of an earlier one gives that campaign back. By default, a digest of the request. */
  key: z.string().min(1).max(128).optional(),
  snapshot: z.string().min(1).max(128),
  commit: z.object({
    sha: shaSchema,
    /** Null for a detached head. */
    branch: branchSchema.nullable().default(null),
    dirty: z.boolean().default(false),
    /** The subject line. */
    message: z.string().max(1000).default(''),
    author: z.string().max(255).default(''),
    committedAt: timeSchema.optional(),
    /** Names a person's checkout, which the failures of uncommitted changes belong to. A CI job gives none. */
    checkout: idSchema.optional(),
    ancestry: ancestrySchema,
  }),
  /** What a pull request would be merged into. A failure is new if this commit does not have it. */
  base: z.object({ sha: shaSchema.optional(), branch: branchSchema.optional() }).optional(),
  /** The repository's default branch, if the client knows it. The project's own setting wins. */
  defaultBranch: branchSchema.optional(),
  /** Against the base, or else the first parent. */
  changedLines: fileLinesSchema.default([]),
  /** The test files to search, relative to the project's root. */
  files: z.array(pathSchema).min(1).max(MAX_TEST_FILES),
  settings: suiteSettingsSchema.prefault({}),
  /** Total search time, shared among the properties; null lasts until it is replaced. */
  seconds: secondsSchema.nullable(),
  /** The seeds of the slices follow from it. Random by default. */
  seed: z.int32().optional(),
  /** `equal` gives every property the same time, whatever it finds. */
  sharing: z.enum(['adaptive', 'equal']).default('adaptive'),
});
export type StartCampaign = z.infer<typeof startCampaignSchema>;

/** `finishing` waits for the last slices and for verdicts on the base. `failed` could search nothing. */
export const campaignStateSchema = z.enum([
  'listing',
  'searching',
  'paused',
  'finishing',
  'finished',
  'replaced',
  'cancelled',
  'failed',
]);
export type CampaignState = z.infer<typeof campaignStateSchema>;

export const campaignSchema = z.object({
  id: z.string(),
  url: z.string(),
  commit: commitLabelSchema,
  branch: z.string().nullable(),
  state: campaignStateSchema,
  /** Why it ended, where the state does not say all. */
  reason: z.string().nullable(),
  replacedBy: z.string().nullable(),
  budgetSeconds: z.number().nullable(),
  /** This and `runs` include the slices that are running. */
  searchedSeconds: z.number(),
  runs: countSchema,
  propertyCount: countSchema,
  failureCount: countSchema,
  slices: z.object({ waiting: countSchema, running: countSchema }),
  seed: z.number(),
  createdAt: timeSchema,
  /** Set once it has ended, in whichever way. */
  endedAt: timeSchema.nullable(),
});
export type Campaign = z.infer<typeof campaignSchema>;

export const campaignQuerySchema = pageSchema.extend({
  branch: branchSchema.optional(),
  state: z.enum(['active', 'ended', 'all']).default('all'),
});

export const campaignListSchema = z.object({ campaigns: z.array(campaignSchema), total: countSchema });

/** A file or a test that was not searched. */
export const problemSchema = z.object({
  kind: z.enum(['load-error', 'unsearchable', 'set-aside']),
  file: z.string(),
  /** The test's name, for `unsearchable`. */
  name: z.string().nullable(),
  message: z.string(),
  output: z.string(),
});
export type Problem = z.infer<typeof problemSchema>;

/** `old`: the base has it too. `regression`: it is new, and had been fixed before. */
export const blameSchema = z.enum(['new', 'regression', 'old', 'unknown']);
export type Blame = z.infer<typeof blameSchema>;

export const campaignFailureSchema = failureSchema.extend({
  /** False only if the blame is `old`. */
  isNew: z.boolean(),
  blame: blameSchema.optional(),
  /** Why the blame is unknown. */
  blameReason: z.string().nullable().default(null),
});
export type CampaignFailure = z.infer<typeof campaignFailureSchema>;

export const campaignReportSchema = z.object({
  campaign: campaignSchema,
  /** The uploaded commit that `isNew` compares with. */
  base: commitLabelSchema.nullable(),
  /** Their failures are those that fail on this commit, muted ones included, with whole texts. */
  properties: z.array(propertyResultSchema.extend({ failures: z.array(campaignFailureSchema) })),
  problems: z.array(problemSchema),
  coverage: coverageTotalsSchema,
});
export type CampaignReport = z.infer<typeof campaignReportSchema>;

export const campaignControlSchema = z.discriminatedUnion('action', [
  z.object({ action: z.enum(['pause', 'resume', 'cancel']) }),
  /** Adds time, to a finished campaign too. Null makes it last until it is replaced. */
  z.object({ action: z.literal('extend'), seconds: secondsSchema.nullable() }),
]);
export type CampaignControl = z.infer<typeof campaignControlSchema>;

export const sliceSummarySchema = z.object({
  id: idSchema,
  purpose: z.enum(['list', 'replay', 'search', 'probe']),
  file: z.string(),
  seed: z.number(),
  state: z.enum(['waiting', 'running', 'done', 'failed', 'cancelled']),
  attempts: countSchema,
  worker: z.string().nullable(),
  searchedSeconds: z.number(),
  error: z.string().nullable(),
  startedAt: timeSchema.nullable(),
  endedAt: timeSchema.nullable(),
});
export type SliceSummary = z.infer<typeof sliceSummarySchema>;

export const sliceListSchema = z.object({ slices: z.array(sliceSummarySchema), total: countSchema });
