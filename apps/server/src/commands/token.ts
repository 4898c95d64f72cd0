import { recordAudit, SERVER_ACTOR } from '@longcheck/store/access/audit';
import { ensureProject } from '@longcheck/store/access/first-run';
import { createToken } from '@longcheck/store/access/tokens';
import { inTransaction } from '@longcheck/store/database';
import { type CommandContext, openForCommand } from '../storage.ts';

const TOKEN_NAME = 'command line';

export async function token(
  context: CommandContext,
  { data, project }: { data: string; project: string },
): Promise<void> {
  const { secret } = await inTransaction(await openForCommand(context, data), async (transaction) => {
    const projectId = await ensureProject(transaction, project);
    const subject = `${TOKEN_NAME} (upload)`;
    await recordAudit(transaction, { actor: SERVER_ACTOR, action: 'token.create', subject, projectId });
    return createToken(transaction, { projectId, name: TOKEN_NAME, scope: 'upload' });
  });
  console.log(secret);
}
