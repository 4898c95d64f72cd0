import * as z from 'zod';
import { coverableFileSchema, coverageSchema } from './coverage.ts';
import { environmentSchema } from './environment.ts';
import { exampleSchema, verdictSchema } from './example.ts';
import { findingSchema, symptomSchema } from './finding.ts';
import { propertyInfoSchema } from './property.ts';
import { corpusEntrySchema, searchProgressSchema, searchReportSchema } from './search-report.ts';
import { suiteSettingsSchema } from './suite-settings.ts';

const idSchema = z.string().max(64);

/** What to do with one property in a search. */
export const assignmentSchema = z.object({
  propertyId: idSchema,
  seconds: z.number().positive(),
  /** Ends the search earlier, and at the same point on every machine. */
  maxRuns: z.int().positive().optional(),
  maxFailures: z.int().positive().optional(),
  /** The property's first turn on this snapshot: run all of the corpus, and say which lines each example reaches. */
  first: z.boolean().optional(),
  /** The runs of its earlier turns on this snapshot. */
  earlierRuns: z.int().nonnegative().optional(),
  corpus: z.array(exampleSchema),
  /** Failures already stored. They are reported again only with a smaller example. */
  known: z.array(
    findingSchema
      .pick({ kind: true, signature: true, example: true, cause: true })
      .extend({ id: idSchema.optional() }),
  ),
});
export type Assignment = z.infer<typeof assignmentSchema>;

const jobSchema = z.object({ file: z.string(), settings: suiteSettingsSchema });

/** One piece of work in one test file, as the supervisor takes it. */
export const sliceJobSchema = z.discriminatedUnion('mode', [
  jobSchema.extend({ mode: z.literal('list') }),
  jobSchema.extend({ mode: z.literal('search'), seed: z.int(), assignments: z.array(assignmentSchema) }),
  jobSchema.extend({
    mode: z.literal('replay'),
    /** How often to run each example. Runs that disagree give the verdict `flaky`. */
    attempts: z.int().positive(),
    /** With `screen`, an example that fails once in a process shared with others is taken to fail. */
    examples: z.array(
      z.object({ propertyId: idSchema, example: exampleSchema, screen: z.boolean().optional() }),
    ),
  }),
]);
export type SliceJob = z.infer<typeof sliceJobSchema>;

const aboutProperty = z.object({ propertyId: idSchema });

/** All that the supervisor says about a job, in order. It comes from a suite, so it is untrusted. */
export const sliceEventSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('property'), property: propertyInfoSchema }),
  z.object({ type: z.literal('unsearchable'), name: z.string().max(16_384), reason: z.string().max(4096) }),
  z.object({ type: z.literal('load-error'), message: z.string().max(4096), output: z.string().max(65_536) }),
  z.object({
    type: z.literal('sources'),
    files: z.array(coverableFileSchema).max(100_000),
    /** What ran outside any property, as modules loaded. */
    loaded: coverageSchema,
  }),
  aboutProperty.extend({ type: z.literal('progress'), progress: searchProgressSchema }),
  aboutProperty.extend({ type: z.literal('corpus'), entries: z.array(corpusEntrySchema).max(10_000) }),
  aboutProperty.extend({
    type: z.literal('failure'),
    /** A failure is `seen` at once, so that nothing can lose it; `final` follows shrinking and confirmation. */
    stage: z.enum(['seen', 'final']),
    finding: findingSchema,
  }),
  /**
   * More failing inputs of a failure, neither shrunk nor confirmed. No code tells them from it, but one that passes
   * on the base shows a second bug.
   */
  aboutProperty.extend({ type: z.literal('variants'), findings: z.array(findingSchema).max(64) }),
  aboutProperty.extend({ type: z.literal('report'), report: searchReportSchema }),
  /** An example whose property did not run gets no verdict. */
  aboutProperty.extend({
    type: z.literal('verdict'),
    exampleId: idSchema,
    verdict: verdictSchema,
    attempts: z.int().nonnegative(),
    failedAttempts: z.int().nonnegative(),
    symptom: symptomSchema.optional(),
    /** The value that failed. */
    value: exampleSchema.pick({ printed: true, structure: true }).optional(),
    environment: environmentSchema.optional(),
  }),
]);
export type SliceEvent = z.infer<typeof sliceEventSchema>;
