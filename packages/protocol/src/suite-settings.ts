import * as z from 'zod';

export const runnerSchema = z.enum(['vitest', 'jest', 'node', 'mocha', 'ava']);
export type Runner = z.infer<typeof runnerSchema>;

/** How to run a project's tests. What is left out is detected from the project's files. */
export const suiteSettingsSchema = z.object({
  runner: runnerSchema.optional(),
  /** The runner's command line, without test files. */
  command: z.array(z.string().max(4096)).min(1).max(256).optional(),
  /** Globs to instrument, beside the project's own files. */
  include: z.array(z.string().max(4096)).max(256).default([]),
  /** Whether lists and strings may outgrow fast-check's default size. */
  grow: z.boolean().default(true),
  /** A run that takes longer is a hang. */
  hangSeconds: z.number().positive().default(5),
  /** A run that needs a larger heap is out of memory. */
  memoryMegabytes: z.int().positive().default(1024),
  /** How many new failures end a property's search in one slice, where its assignment does not say. */
  maxFailures: z.int().positive().optional(),
});
export type SuiteSettings = z.infer<typeof suiteSettingsSchema>;
