import * as z from 'zod';
import { MAX_CAMPAIGN_SECONDS } from './campaigns.ts';
import { branchSchema } from './common.ts';

const daysSchema = z.int().min(1).max(36_500);

export const projectSettingsSchema = z.object({
  /** Only a commit of this branch can fix a failure. Null until it is set, or learnt from an upload. */
  defaultBranch: branchSchema.nullable(),
  /** No campaign searches for longer. */
  maxCampaignSeconds: z.int().min(1).max(MAX_CAMPAIGN_SECONDS).nullable(),
  /** The most slices that run at once. */
  maxWorkers: z.int().min(1).max(10_000).nullable(),
  /** How long a commit can be run again. */
  snapshotDays: daysSchema,
  /** How long a commit keeps its line coverage, statistics and slices. */
  detailDays: daysSchema,
});
export type ProjectSettings = z.infer<typeof projectSettingsSchema>;

export const settingsChangeSchema = projectSettingsSchema.extend({ defaultBranch: branchSchema }).partial();
export type SettingsChange = z.infer<typeof settingsChangeSchema>;
