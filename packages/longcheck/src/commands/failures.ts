import { describeRemoval } from '@longcheck/judge/removal';
import { projectRoutes } from '@longcheck/protocol/api/routes';
import type { ExitStatus } from '../errors.ts';
import { readCache } from '../local/cache.ts';
import { bestOfEach, readLocalFailures, type LocalFailure } from '../local/failures.ts';
import { groupsOf } from '../local/filing.ts';
import { checkoutId } from '../project/checkout-id.ts';
import { findRoot } from '../project/root.ts';
import { finderIn } from '../replay/known-examples.ts';
import { countFailures, describeFailures } from '../report/failure-text.ts';
import type { FailureReport } from '../report/types.ts';
import { reportFailure } from '../search/tally.ts';
import { Api } from '../server/api.ts';
import { reportServerFailure } from '../server/campaign.ts';
import { findConnection } from '../server/connection.ts';
import { syncQuietly } from '../server/sync.ts';
import { print, printJson } from '../terminal/output.ts';
import { styleFor } from '../terminal/style.ts';

/** Whole texts can be megabytes each. */
const PAGE_SIZE = 50;

export interface FailuresFlags {
  readonly all?: boolean;
  readonly json?: boolean;
}

async function fetchFailures(api: Api, root: string, all: boolean): Promise<FailureReport[]> {
  const failures = new Map<string, FailureReport>();
  for (let offset = 0, total = 1; offset < total; offset += PAGE_SIZE) {
    const query = {
      status: all ? 'all' : 'open',
      sort: 'oldest',
      full: 'true',
      uncommitted: checkoutId(root),
      limit: PAGE_SIZE,
      offset,
    } as const;
    const page = await api.call(projectRoutes.listFailures, { query });
    page.failures.forEach((failure) => failures.set(failure.id, reportServerFailure(failure)));
    total = page.total;
  }
  return [...failures.values()];
}

function standingOf({ settled, removed, doubt }: LocalFailure): Partial<FailureReport> {
  if (settled) {
    return { status: 'fixed' };
  }
  return removed
    ? { status: 'muted', muteReason: describeRemoval('in this checkout') }
    : { status: 'open', ...(doubt !== undefined && { doubt: `It passes here, but ${doubt}` }) };
}

function reportLocal(examples: readonly LocalFailure[], all: boolean): FailureReport[] {
  const groups = groupsOf(examples);
  return bestOfEach(examples)
    .map((failure) => ({ ...reportFailure(failure, groups.get(failure.id)), ...standingOf(failure) }))
    .filter(({ status }) => all || status === 'open');
}

/** The server's failures, then those that only this checkout has. */
async function gatherFailures(root: string, all: boolean): Promise<FailureReport[]> {
  const local = readLocalFailures(root);
  const connection = findConnection(process.env);
  if (connection === undefined) {
    return reportLocal(local, all);
  }
  const api = new Api(connection);
  // A server that cannot be used is reported before anything is sent to it.
  await api.call(projectRoutes.listFailures, { query: { limit: 1 } });
  await syncQuietly(root, connection);
  const fetched = await fetchFailures(api, root, all);
  const findOwn = finderIn(readCache(root, connection)?.failures ?? []);
  const copies = new Set(
    [...fetched, ...local.filter((copy) => findOwn({ ...copy, ...copy.finding }))].map(({ id }) => id),
  );
  return [
    ...fetched,
    ...reportLocal(
      local.filter(({ id }) => !copies.has(id)),
      all,
    ),
  ];
}

export async function listFailures({ all = false, json }: FailuresFlags): Promise<ExitStatus> {
  const failures = await gatherFailures(findRoot(process.cwd()), all);
  if (json) {
    printJson({ failures });
  } else {
    const style = styleFor(process.stdout);
    const noun = all ? 'failure' : 'open failure';
    const total = failures.length === 0 ? `No ${noun}s.` : `${countFailures(failures, noun)}.`;
    print([...describeFailures(failures, style), style.bold(total)]);
  }
  return 0;
}
