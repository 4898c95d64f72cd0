import * as z from 'zod';

export const roleSchema = z.enum(['viewer', 'member', 'administrator']);
export type Role = z.infer<typeof roleSchema>;

/** Each scope includes those before it. */
export const scopeSchema = z.enum(['replay', 'report', 'upload']);
export type Scope = z.infer<typeof scopeSchema>;

/** Who may call a route whose path names a `:project`: the least token scope, if any, and the least role. */
export const PROJECT_ACCESS = {
  replay: { scope: 'replay', role: 'viewer' },
  read: { scope: 'upload', role: 'viewer' },
  report: { scope: 'report', role: 'member' },
  write: { scope: 'upload', role: 'member' },
  administer: { scope: null, role: 'administrator' },
} as const satisfies Record<string, { scope: Scope | null; role: Role }>;
export type ProjectAccess = keyof typeof PROJECT_ACCESS;

/** Who may call a route whose path names a `:team`. No token may. */
export const TEAM_ACCESS = {
  'team-read': 'viewer',
  'team-administer': 'administrator',
} as const satisfies Record<string, Role>;
export type TeamAccess = keyof typeof TEAM_ACCESS;

/** `person` is anyone who is signed in; `operator` is an administrator of the whole server. */
export type Access = ProjectAccess | TeamAccess | 'anyone' | 'person' | 'operator';

export function roleIncludes(held: Role, needed: Role): boolean {
  return roleSchema.options.indexOf(held) >= roleSchema.options.indexOf(needed);
}

export function scopeIncludes(held: Scope, needed: Scope): boolean {
  return scopeSchema.options.indexOf(held) >= scopeSchema.options.indexOf(needed);
}

/** The body of every answer with a status of 400 or more. */
export const errorSchema = z.object({ error: z.object({ code: z.string(), message: z.string() }) });
