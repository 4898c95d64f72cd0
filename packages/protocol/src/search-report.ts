import * as z from 'zod';
import { coverageSchema, fileLinesSchema } from './coverage.ts';
import { exampleSchema } from './example.ts';

/** Far above what a slice can do, and low enough that the sum of a campaign's reports stays exact. */
const countSchema = z.int().nonnegative().max(1e11);
const labelSchema = z.string().max(1024);

export const corpusEntrySchema = z.object({
  example: exampleSchema,
  /** Lines that no earlier example of the slice had reached. */
  newLines: fileLinesSchema,
});
export type CorpusEntry = z.infer<typeof corpusEntrySchema>;

export const healthWarningSchema = z.object({
  kind: z.enum([
    'impossible-filter',
    'generator-throws',
    'slow-generation',
    'mostly-discarded',
    'unstable-coverage',
    'unconfirmed-limit',
    'process-died',
  ]),
  /** What was seen and what to do about it. */
  message: z.string().max(4096),
});
export type HealthWarning = z.infer<typeof healthWarningSchema>;

export const sampleSchema = z.object({
  printed: z.string().max(4096),
  status: z.enum(['passed', 'discarded', 'failed']),
  strategy: z.string().max(64),
  events: z.array(labelSchema).max(64),
  targets: z.array(z.object({ label: labelSchema, score: z.number() })).max(64),
});
export type Sample = z.infer<typeof sampleSchema>;

export const searchProgressSchema = z.object({
  runs: countSchema,
  seconds: z.number().nonnegative(),
  /** Distinct branches reached so far, the corpus that the slice started from included. */
  branches: countSchema,
  /** Runs that showed behaviour which that corpus did not have. */
  discoveries: countSchema,
});
export type SearchProgress = z.infer<typeof searchProgressSchema>;

/** What one slice learnt about one property. Counts are of this slice alone. */
export const searchReportSchema = searchProgressSchema.extend({
  passed: countSchema,
  discarded: countSchema,
  failed: countSchema,
  runsSinceDiscovery: countSchema,
  stoppedBy: z.enum(['time', 'runs', 'max-failures', 'exhausted', 'health', 'process-died']),
  coverage: coverageSchema,
  /** What 100 runs of plain fast-check generation reached. */
  baseline: coverageSchema,
  /** Progress at each point where it changed much, for charts. */
  timeline: z.array(searchProgressSchema).max(256),
  /** The size of `baseline` as the timeline counts: every block of code that has a probe, test files included. */
  timelineBaseline: countSchema.optional(),
  /** Ids of the examples that the slice started from and that add nothing to smaller ones. */
  redundant: z.array(z.string().max(64)).max(100_000),
  targets: z
    .array(z.object({ label: labelSchema, score: z.number(), printed: z.string().max(4096) }))
    .max(64),
  events: z.array(z.object({ label: labelSchema, runs: countSchema })).max(1024),
  /** Runs by input size: entry `i` counts inputs of at least `2 ** i - 1` choices and fewer than `2 ** (i + 1) - 1`. */
  sizes: z.array(countSchema).max(64),
  strategies: z.array(z.object({ name: z.string().max(64), runs: countSchema, finds: countSchema })).max(128),
  samples: z.array(sampleSchema).max(256),
  warnings: z.array(healthWarningSchema).max(16),
});
export type SearchReport = z.infer<typeof searchReportSchema>;
