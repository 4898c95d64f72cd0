import type { Role } from '@longcheck/protocol/api/access';

export const ROLES: Record<Role, string> = {
  viewer: 'Viewer',
  member: 'Member',
  administrator: 'Administrator',
};

export const ROLES_EXPLAINED =
  'Viewers read. Members also triage and control campaigns. Administrators also manage people, tokens and settings.';
