import * as z from 'zod';

const pathSchema = z.string().min(1).max(4096);
const numbersSchema = z.array(z.int32().nonnegative()).max(1_000_000);

/** What can be covered in one original source file. Lines count from 1. */
export const coverableFileSchema = z.object({
  path: pathSchema,
  lines: numbersSchema,
  /** The line of each branch, in an order that is fixed for one snapshot. */
  branchLines: numbersSchema,
});
export type CoverableFile = z.infer<typeof coverableFileSchema>;

/** What ran in one original source file. */
export const coveredFileSchema = z.object({
  path: pathSchema,
  lines: numbersSchema,
  /** Indexes into the file's `branchLines`. */
  branches: numbersSchema,
});
export type CoveredFile = z.infer<typeof coveredFileSchema>;

export const coverageSchema = z.array(coveredFileSchema).max(100_000);

export const fileLinesSchema = z.array(coveredFileSchema.omit({ branches: true })).max(100_000);
export type FileLines = z.infer<typeof fileLinesSchema>;
