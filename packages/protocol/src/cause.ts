import * as z from 'zod';
import { MAX_PIECES_OF_CAUSE } from './limits.ts';

const digestSchema = z.int().nonnegative();

/** One branch of the code. The digests of its text leave out layout and the names of variables. */
const codePieceSchema = z.object({
  /** The module's path. */
  file: digestSchema,
  /** The module's path and code. While that is unchanged, `index` says exactly which branch this is. */
  version: digestSchema,
  index: z.int().nonnegative(),
  /** The name of its function. */
  within: digestSchema,
  /** What leads into the branch, and its first statement. Each is 0 where there is none. */
  condition: digestSchema,
  statement: digestSchema,
  /** The literals of a condition that picks out single values. Empty for any other, such as a range. */
  constants: z.array(digestSchema).max(4),
  /** It throws or catches, so it may only be where some other fault shows. */
  isAlarm: z.boolean(),
});
export type CodePiece = z.infer<typeof codePieceSchema>;

/** The code that a failure's runs reach and passing runs do not. Only `@longcheck/judge/causes` looks inside. */
export const causeSchema = z.object({
  /** In the order in which the example reaches it, up to the first alarm. */
  code: z.array(codePieceSchema).max(MAX_PIECES_OF_CAUSE),
  /** A Bloom filter of all the branches and files that the example reaches. */
  reached: z.string().max(2048),
  /** Most plain inputs fail, so code that no passing run reaches need have nothing to do with this failure. */
  isCommon: z.boolean(),
  /** A digest of the part of the example that makes it fail in some way, whatever the rest is. */
  trigger: digestSchema.optional(),
});
export type Cause = z.infer<typeof causeSchema>;

const idSchema = z.string().max(64);

/** What a search learnt by running a finding and the stored failures' examples on the same code. */
export const kinshipSchema = z.object({
  /** The stored failure that this is another example of. */
  same: idSchema.optional(),
  /** The stored failures that have another cause. */
  different: z.array(idSchema).max(256),
  /** Within one slice, names a failure that is not stored yet and is not the first with its signature. */
  suspect: idSchema.optional(),
});
export type Kinship = z.infer<typeof kinshipSchema>;
