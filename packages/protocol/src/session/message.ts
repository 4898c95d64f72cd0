import * as z from 'zod';
import { environmentSchema } from '../environment.ts';
import { exampleSchema } from '../example.ts';
import { symptomSchema } from '../finding.ts';
import { sliceEventSchema } from '../slice.ts';
import { LACK_KINDS } from './lacks.ts';
import { OVERRUNS } from './overruns.ts';

const aboutProperty = z.object({ propertyId: z.string() });
/** Counts the runs of a search or a shrink, and the inputs of a replay, from 0. */
const aboutRun = aboutProperty.extend({ index: z.int().nonnegative() });
const treeSchema = exampleSchema.shape.tree;

const lackSchema = z.object({
  kind: z.enum(LACK_KINDS),
  name: z.string(),
  quote: z.string(),
  mayBeStaged: z.boolean(),
});
const needsSchema = z.object({
  lack: lackSchema.optional(),
  unreached: z.array(z.string()),
  reached: z.array(z.string()),
});
export type RunNeeds = z.infer<typeof needsSchema>;

const watchedRun = {
  verdict: z.enum(['fails', 'passes', 'stale']),
  wasSlowOnce: z.boolean(),
  needs: needsSchema,
};

/** All that a test process tells its supervisor. The test process imports only the type, to load no zod. */
export const messageSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('event'), event: sliceEventSchema }),
  z.object({ type: z.literal('test-started') }),
  aboutProperty.extend({ type: z.literal('doubt') }),
  aboutProperty.extend({ type: z.literal('withdrawn') }),
  aboutProperty.extend({
    type: z.literal('began'),
    pid: z.int().positive(),
    environment: environmentSchema,
    /** The names of its environment variables. */
    variables: z.array(z.string()),
  }),
  aboutProperty.extend({ type: z.literal('ended'), error: z.string().optional() }),
  /** `printed` is there where the input came without it. */
  aboutRun.extend({
    type: z.literal('replaying'),
    printed: exampleSchema.shape.printed.optional(),
    structure: exampleSchema.shape.structure,
    notes: z.array(z.string()).optional(),
  }),
  aboutRun.extend({
    type: z.literal('replayed'),
    ...watchedRun,
    /** There for a failure only. */
    failure: z
      .object({
        symptom: symptomSchema,
        printed: exampleSchema.shape.printed,
        structure: exampleSchema.shape.structure,
      })
      .optional(),
  }),
  aboutProperty.extend({ type: z.literal('control'), ...watchedRun, printed: z.string() }),
  /** The process takes up no more tasks, since this failure, or pollution, may have damaged it. */
  aboutProperty.extend({
    type: z.literal('spent'),
    failure: z.object({ signature: symptomSchema.shape.signature, tree: treeSchema }).optional(),
  }),
  /** A run that failed with this signature asked for something that was not there. */
  aboutProperty.extend({ type: z.literal('lacking'), signature: z.string(), lack: lackSchema.optional() }),
  aboutRun.extend({ type: z.literal('candidate'), tree: treeSchema }),
  aboutRun.extend({ type: z.literal('candidate-failed') }),
  /** A run threw or rejected, with nothing to catch it, after it had been counted as passed. */
  aboutRun.extend({
    type: z.literal('late'),
    tree: treeSchema,
    symptom: symptomSchema,
    lack: lackSchema.optional(),
  }),
  /** Where a run was when the watchdog gave up on it, and its input in a search. */
  z.object({ type: z.literal('last-words'), symptom: symptomSchema, tree: treeSchema.optional() }),
  /** From the watchdog, just before it kills the process. */
  z.object({ type: z.literal('stuck'), overrun: z.enum(OVERRUNS) }),
]);
export type Message = z.infer<typeof messageSchema>;
