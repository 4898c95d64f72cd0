import * as z from 'zod';

/** The id of a team, user, project, token or invitation. */
export const rowIdSchema = z.string().regex(/^[0-9a-f]{16}$/, 'must be 16 hexadecimal digits');

/** What people call a team, project, token or themselves. It is printed in terminals and stored as text. */
export const nameSchema = z
  .string()
  .min(1)
  .max(100)
  .regex(/^(?=.*\S)[^\p{Cc}\p{Cs}]+$/u, 'must be one line of visible text');

export const emailSchema = z.email().max(254);

/** The upper bound only keeps hashing cheap. */
export const passwordSchema = z.string().min(12, 'must have at least 12 characters').max(1024);

export const secretSchema = z.string().min(1).max(256);

export const instantSchema = z.iso.datetime({ offset: true });
