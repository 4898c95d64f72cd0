import { createHash } from 'node:crypto';
import { hostname } from 'node:os';

/** Names this copy of the project to the server, which keeps the failures of its uncommitted changes for it. */
export function checkoutId(root: string): string {
  return createHash('sha256').update(`${hostname()}\n${root}`).digest('hex').slice(0, 16);
}
