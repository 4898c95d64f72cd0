import type { Session, User } from '@longcheck/protocol/api/accounts';
import { createContext, use } from 'react';

export interface SignedIn extends Session {
  user: User;
}

export const SessionContext = createContext<SignedIn | null>(null);

export function useSession(): SignedIn {
  const session = use(SessionContext);
  if (session === null) {
    throw new Error('This page is outside the signed-in layout');
  }
  return session;
}
