import * as z from 'zod';

export const propertyIdentitySchema = z.object({
  /** Relative to the project's root, with forward slashes. */
  file: z.string().min(1).max(4096),
  /** The test's full name: its suites and its title, joined by " > ", without a seed. */
  name: z.string().max(16_384),
  /** Which `fc.assert` this is among those made under that name in that file, from 0. */
  position: z.int().nonnegative(),
});
export type PropertyIdentity = z.infer<typeof propertyIdentitySchema>;

export const propertyInfoSchema = propertyIdentitySchema.extend({
  id: z.string().regex(/^[0-9a-f]{16}$/),
  /** A digest of the arbitraries and the predicate, used only to follow a renamed or moved test. */
  fingerprint: z.string().max(128).optional(),
});
export type PropertyInfo = z.infer<typeof propertyInfoSchema>;
