import * as z from 'zod';
import { sliceSummarySchema } from './campaigns.ts';
import { countSchema, timeSchema } from './common.ts';

export const workersSchema = z.object({
  workers: z.array(
    z.object({
      id: z.string(),
      name: z.string(),
      /** How many slices it runs at once. */
      capacity: countSchema,
      sandboxed: z.boolean(),
      /** Slices of any project. */
      running: countSchema,
      startedAt: timeSchema,
      seenAt: timeSchema,
    }),
  ),
  /** Slices of any project. */
  queue: z.object({ waiting: countSchema, running: countSchema }),
  /** This project's slices that wait or run. */
  slices: z.array(sliceSummarySchema.extend({ campaignId: z.string().nullable() })),
});
export type Workers = z.infer<typeof workersSchema>;
