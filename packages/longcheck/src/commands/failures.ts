import { describeRemoval } from '@longcheck/judge/checkout';
import { projectRoutes } from '@longcheck/protocol/api/routes';
import type { ExitStatus } from '../errors.ts';
import { readCache } from '../local/cache.ts';
import { bestOfEach, readLocalFailures } from '../local/failures.ts';
import type { LocalFailure } from '../local/failures.ts';
import { groupsOf } from '../local/filing.ts';
import { findRoot } from '../project/root.ts';
import { idsOf } from '../replay/known-examples.ts';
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

async function fetchFailures(api: Api, all: boolean): Promise<FailureReport[]> {
  const failures = new Map<string, FailureReport>();
  for (let offset = 0, total = 1; offset < total; offset += PAGE_SIZE) {
    const query = {
      status: all ? 'all' : 'open',
      sort: 'oldest',
      full: 'true',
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
  const local = reportLocal(readLocalFailures(root), all);
  const connection = findConnection(process.env);
  if (connection === undefined) {
    return local;
  }
  const api = new Api(connection);
  // A server that cannot be used is reported before anything is sent to it.
  await api.call(projectRoutes.listFailures, { query: { limit: 1 } });
  await syncQuietly(root, connection);
  const fetched = await fetchFailures(api, all);
  const known = new Set([
    ...fetched.map(({ id }) => id),
    ...(readCache(root, connection)?.failures.flatMap(idsOf) ?? []),
  ]);
  return [...fetched, ...local.filter(({ id }) => !known.has(id))];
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
