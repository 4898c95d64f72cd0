import * as z from 'zod';
import { propertyIdentitySchema } from '../property.ts';
import { healthWarningSchema, searchReportSchema } from '../search-report.ts';
import { commitIdSchema, commitLabelSchema, countSchema, pageSchema } from './common.ts';

export const estimateSchema = z.object({
  /** The chance that the next run shows behaviour that no earlier run did. */
  chanceOfNew: z.number(),
  /** Null when its domain is used up. */
  secondsToNext: z.number().nullable(),
  assumes: z.string(),
});
export type Estimate = z.infer<typeof estimateSchema>;

/** What one campaign has learnt about one property. */
export const propertyResultSchema = propertyIdentitySchema.extend({
  id: z.string(),
  runs: countSchema,
  seconds: z.number(),
  /** `exhausted`: every input was tried. `unhealthy`: see its warnings. `set-aside`: its slices keep dying. */
  state: z.enum(['active', 'exhausted', 'unhealthy', 'set-aside']),
  coveredLines: countSchema,
  baselineLines: countSchema,
  coveredBranches: countSchema,
  baselineBranches: countSchema,
  failureCount: countSchema,
  warnings: z.array(healthWarningSchema),
  /** Null before its first slice. */
  estimate: estimateSchema.nullable(),
});
export type PropertyResult = z.infer<typeof propertyResultSchema>;

export const propertyQuerySchema = z.object({
  /** By default, the latest upload of the default branch that has the property. */
  commit: commitIdSchema.optional(),
});

export const propertyListQuerySchema = pageSchema.extend({
  limit: z.coerce.number().int().min(1).max(5000).default(1000),
  commit: commitIdSchema.optional(),
  q: z.string().max(200).optional(),
});

export const propertyListSchema = z.object({
  commit: commitLabelSchema.nullable(),
  properties: z.array(propertyResultSchema),
  total: countSchema,
});

/** The sum of a property's reports in one campaign. */
export const statisticsSchema = searchReportSchema
  .pick({ passed: true, discarded: true, failed: true, targets: true, events: true })
  .extend(
    searchReportSchema.pick({ sizes: true, strategies: true, samples: true, timelineBaseline: true }).shape,
  )
  .extend({
    /** `runs` and `seconds` count from the start of the campaign. */
    timeline: z.array(z.object({ runs: countSchema, seconds: z.number(), branches: countSchema })),
  });
export type Statistics = z.infer<typeof statisticsSchema>;

export const propertyDetailSchema = propertyResultSchema.extend(statisticsSchema.shape).extend({
  /** Null for a property that only an ordinary test run has reported. */
  commit: commitLabelSchema.nullable(),
  campaignId: z.string().nullable(),
  corpusSize: countSchema,
  /** What the test was called at other times. */
  otherNames: z.array(propertyIdentitySchema),
});
export type PropertyDetail = z.infer<typeof propertyDetailSchema>;
