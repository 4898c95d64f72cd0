/** A global object: the main one, or that of a context which Jest or Vitest made for a test file. */
export type Realm = typeof globalThis & Record<string | symbol, unknown>;

export const mainRealm = globalThis as Realm;
