import * as z from 'zod';
import { causeSchema, kinshipSchema } from './cause.ts';
import { fileLinesSchema } from './coverage.ts';
import { environmentSchema } from './environment.ts';
import { exampleSchema } from './example.ts';
import { FAILURE_KINDS } from './failure-kinds.ts';
import { MAX_EXAMPLE_CHARACTERS } from './limits.ts';

export type FailureKind = keyof typeof FAILURE_KINDS;
export const failureKindSchema = z.enum(Object.keys(FAILURE_KINDS) as FailureKind[]);

export const stackFrameSchema = z.object({
  functionName: z.string().max(1024),
  /** Relative to the project's root, in the original source. */
  path: z.string().max(4096),
  line: z.int().nonnegative(),
  column: z.int().nonnegative(),
});
export type StackFrame = z.infer<typeof stackFrameSchema>;

/** What went wrong in one run. */
export const symptomSchema = z.object({
  kind: failureKindSchema,
  /** Equal for two runs that threw the same kind of error in the same place. */
  signature: z.string().max(1024),
  message: z.string().max(MAX_EXAMPLE_CHARACTERS),
  /** Innermost first, without the frames of Node, the runner, fast-check or Longcheck. */
  frames: z.array(stackFrameSchema).max(64),
});
export type Symptom = z.infer<typeof symptomSchema>;

/** One sighting of a failure, by a search or by an ordinary test run. */
export const findingSchema = symptomSchema.extend({
  example: exampleSchema,
  /** True only once it has failed again in a fresh process, without instrumentation. */
  reproducible: z.boolean(),
  notes: z.array(z.string().max(65_536)).max(256),
  /** The strategy that made the first failing input, such as `plain` or `replace-operand`. */
  strategy: z.string().max(64),
  /** How many runs of its slice it took to find. */
  runsToFind: z.int().nonnegative(),
  /** Positions of the arguments whose value does not matter. */
  freeArguments: z.array(z.int().nonnegative()).max(1024),
  /** Lines that failing runs reached and no passing run did. */
  suspectLines: fileLinesSchema,
  /** Absent in what the first release stored. */
  environment: environmentSchema.optional(),
  /** Absent where no search has measured it. */
  cause: causeSchema.optional(),
  kinship: kinshipSchema.optional(),
});
export type Finding = z.infer<typeof findingSchema>;
