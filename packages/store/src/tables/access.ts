import type { Role, Scope } from '@longcheck/protocol/api/access';
import type { Generated } from 'kysely';

interface Identified {
  id: Generated<string>;
  createdAt: Generated<Date>;
}

/** Secrets are stored only as their SHA-256. */
interface Expiring {
  secretHash: string;
  expiresAt: Date;
}

export type SignInMethod = 'password' | 'link' | 'invitation' | 'oidc';

export interface AccessTables {
  teams: Identified & { name: string };
  users: Identified & {
    email: string | null;
    name: string;
    passwordHash: string | null;
    operator: Generated<boolean>;
    oidcIssuer: string | null;
    oidcSubject: string | null;
  };
  memberships: { teamId: string; userId: string; role: Role };
  sessions: Expiring & { userId: string; method: SignInMethod; createdAt: Generated<Date> };
  signInLinks: Expiring & { userId: string };
  signInAttempts: { key: string; count: number; expiresAt: Date };
  invitations: Identified & Expiring & { teamId: string; invitedBy: string; email: string; role: Role };
  projects: Identified & { teamId: string; name: string };
  tokens: Identified & {
    projectId: string;
    name: string;
    scope: Scope;
    secretHash: string;
    ending: string;
    expiresAt: Date | null;
    revokedAt: Date | null;
    lastUsedAt: Date | null;
  };
  auditEntries: {
    id: Generated<number>;
    at: Generated<Date>;
    teamId: string | null;
    projectId: string | null;
    actorKind: 'user' | 'token' | 'server';
    actorId: string | null;
    actorName: string;
    action: string;
    subject: string;
    address: string | null;
  };
}
