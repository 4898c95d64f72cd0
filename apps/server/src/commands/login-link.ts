import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { signInLink } from '@longcheck/protocol/links';
import { recordAudit, SERVER_ACTOR } from '@longcheck/store/access/audit';
import { ensureOperator } from '@longcheck/store/access/first-run';
import { createSignInLink } from '@longcheck/store/access/sessions';
import { findUserByEmail } from '@longcheck/store/access/users';
import type { Database } from '@longcheck/store/database';
import { describeUrl } from '../address.ts';
import { DEFAULT_ADDRESS } from '../defaults.ts';
import { OperatorError } from '../errors.ts';
import { type CommandContext, openForCommand } from '../storage.ts';

/** In the data folder: where the last server on it could be reached. */
export const LAST_URL_FILE = 'url';

export async function loginLink(
  context: CommandContext,
  { data, email }: { data: string; email?: string },
): Promise<void> {
  const database = await openForCommand(context, data);
  const url =
    context.settings.LONGCHECK_PUBLIC_URL ??
    (await readFile(join(data, LAST_URL_FILE), 'utf8').catch(() => describeUrl(DEFAULT_ADDRESS)));
  console.log(await createLoginLink(database, url, email));
}

/** For the server's administrator, unless given another person's address. */
export async function createLoginLink(
  database: Database,
  publicUrl: string,
  email?: string,
): Promise<string> {
  const userId =
    email === undefined
      ? (await ensureOperator(database)).userId
      : (await findUserByEmail(database, email))?.id;
  if (userId === undefined) {
    throw new OperatorError(`No account has the address ${email}. A team's administrator can invite it.`);
  }
  await recordAudit(database, {
    actor: SERVER_ACTOR,
    action: 'link.create',
    subject: email ?? 'the administrator',
  });
  return `${publicUrl}${signInLink(await createSignInLink(database, userId))}`;
}
