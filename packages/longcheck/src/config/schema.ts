import { runnerSchema } from '@longcheck/protocol/suite-settings';
import * as z from 'zod';
import { DURATION_ADVICE, DURATION_PATTERN, parseDuration } from './duration.ts';
import { MAX_JOBS } from './max-jobs.ts';

const wordsSchema = z.array(z.string().min(1).max(4096)).max(256);

export const profileSchema = z
  .strictObject({
    time: z
      .string(DURATION_ADVICE)
      .regex(DURATION_PATTERN, { error: DURATION_ADVICE, abort: true })
      .refine((text) => parseDuration(text) !== undefined, DURATION_ADVICE)
      .describe('Total search time, shared among the properties: "30s", "1h30m" or "forever".'),
    jobs: z.int().min(1).max(MAX_JOBS).describe('How many test runners `list` and `fuzz` run at once.'),
    maxFailures: z.int().min(1).describe('Ends the search of a property after this many distinct failures.'),
    include: wordsSchema.describe("Globs to instrument beside the project's own files."),
    grow: z.boolean().describe("Whether lists and strings may outgrow fast-check's default size."),
    hangSeconds: z.number().positive().describe('A run that takes longer is a hang.'),
    memoryMegabytes: z.int().min(64).describe('A run that needs a larger heap is out of memory.'),
  })
  .partial();
export type Profile = z.infer<typeof profileSchema>;

export const snapshotRulesSchema = z
  .strictObject({
    include: wordsSchema.describe('Globs of files to upload although git ignores them.'),
    exclude: wordsSchema.describe('Globs of files and installed packages to leave out.'),
  })
  .partial();
export type SnapshotRules = z.infer<typeof snapshotRulesSchema>;

export const configSchema = z
  .strictObject({
    $schema: z.string(),
    files: wordsSchema.describe('Test files, folders or globs to use when the command line names none.'),
    runner: runnerSchema.describe('The test runner, where it is not detected.'),
    command: z
      .array(z.string().max(4096), 'Give one string for each word, such as ["vitest", "run"].')
      .min(1)
      .max(256)
      .describe("The runner's command line, one string for each word, without test files."),
    ...profileSchema.shape,
    snapshot: snapshotRulesSchema.describe('Changes to what `upload` sends.'),
    profiles: z.record(z.string(), profileSchema).describe('Named sets of settings, chosen with --profile.'),
  })
  .partial()
  .meta({ title: 'longcheck.config.json' });
export type Config = z.infer<typeof configSchema>;

export function configJsonSchema(): object {
  const schema = z.toJSONSchema(configSchema, { target: 'draft-7' });
  return { ...schema, allowComments: true, allowTrailingCommas: true };
}
