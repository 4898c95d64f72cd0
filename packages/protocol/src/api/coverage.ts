import * as z from 'zod';
import { propertyIdentitySchema } from '../property.ts';
import { countSchema, coverageTotalsSchema, flagSchema, idSchema, pathSchema } from './common.ts';

export const lineCoverageSchema = z.object({
  line: countSchema,
  /** `partial`: it ran, but one of its branches did not. */
  state: z.enum(['covered', 'partial', 'missed']),
  /** It ran, but not in the plain baseline. */
  searchOnly: z.boolean(),
  branches: countSchema,
  coveredBranches: countSchema,
});
export type LineCoverage = z.infer<typeof lineCoverageSchema>;

export const fileCoverageSchema = coverageTotalsSchema.extend({
  path: z.string(),
  /** Changed lines that can be covered, and how many of them are. */
  changedLines: countSchema,
  coveredChangedLines: countSchema,
  /** Only with `lines=true`. */
  lineCoverage: z.array(lineCoverageSchema).optional(),
});
export type FileCoverage = z.infer<typeof fileCoverageSchema>;

export const coverageQuerySchema = z.object({
  /** Count only what this property reached. */
  property: idSchema.optional(),
  lines: flagSchema,
});

/** `files` is empty once the retention policy has dropped the commit's detail. */
export const commitCoverageSchema = z.object({
  totals: coverageTotalsSchema,
  files: z.array(fileCoverageSchema),
});
export type CommitCoverage = z.infer<typeof commitCoverageSchema>;

export const sourceQuerySchema = z.object({ path: pathSchema, property: idSchema.optional() });

export const sourceSchema = z.object({
  path: z.string(),
  /** Null when the snapshot is no longer kept, or the file is too large to show. */
  text: z.string().nullable(),
  /** Only the lines that can be covered. */
  lines: z.array(lineCoverageSchema),
  changedLines: z.array(countSchema),
});
export type Source = z.infer<typeof sourceSchema>;

export const lineQuerySchema = z.object({
  path: pathSchema,
  line: z.coerce
    .number()
    .int()
    .min(1)
    .max(2 ** 31 - 1),
});

export const lineReachSchema = z.object({
  properties: z.array(
    propertyIdentitySchema.extend({
      id: z.string(),
      inBaseline: z.boolean(),
      /** The printed arguments of an example that reaches the line, where one was kept. */
      example: z.string().nullable(),
    }),
  ),
});
export type LineReach = z.infer<typeof lineReachSchema>;
