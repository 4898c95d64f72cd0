import { call, type Host } from '../hosting/host.ts';
import type { FailureDetail, Workload } from './workload.ts';

const PAGE_SIZE = 100;

interface Campaign {
  readonly id: string;
  readonly branch: string;
  readonly state: string;
}

interface Failure {
  readonly id: string;
  readonly property: { readonly name: string };
}

/** Compares what the service holds with what it acknowledged. Returns each difference. */
export async function audit(host: Host, { uploads, reports }: Workload): Promise<string[]> {
  const problems: string[] = [];
  function expect(what: string, actual: unknown, expected: unknown): void {
    if (JSON.stringify(actual) !== JSON.stringify(expected)) {
      problems.push(`${what}: ${JSON.stringify(actual)}, and not ${JSON.stringify(expected)}`);
    }
  }
  const campaigns = await listAll<Campaign>(host, 'campaigns', 'state=all');
  const failures = await listAll<Failure>(host, 'failures', 'status=all');
  const failuresOf = (name: string): Failure[] => failures.filter(({ property }) => property.name === name);
  expect('campaigns', campaigns.length, uploads.size);
  expect('failures', failures.length, uploads.size + reports.size);

  for (const [name, id] of uploads) {
    const own = campaigns.filter(({ branch }) => branch === name);
    expect(
      `campaigns of ${name}`,
      own.map((campaign) => [campaign.id, campaign.state]),
      [[id, 'finished']],
    );
    expect(`failures of ${name}`, failuresOf(name).length, 1);
    expect(
      `problems of ${name}`,
      (await call<{ problems: unknown[] }>(host, `/campaigns/${id}/report`)).problems,
      [],
    );
  }
  for (const [name, id] of reports) {
    expect(
      `failures of ${name}`,
      failuresOf(name).map((failure) => failure.id),
      [id],
    );
    const { history } = await call<FailureDetail>(host, `/failures/${id}`);
    expect(
      `history of ${name}`,
      history.filter(({ text }) => text === name).map(({ kind }) => kind),
      ['commented', 'muted'],
    );
  }
  return problems;
}

async function listAll<Item>(host: Host, name: string, query: string): Promise<Item[]> {
  const items: Item[] = [];
  for (let page; page === undefined || page.length === PAGE_SIZE; items.push(...page)) {
    const path = `/${name}?${query}&limit=${PAGE_SIZE}&offset=${items.length}`;
    page = (await call<Record<string, Item[]>>(host, path))[name] ?? [];
  }
  return items;
}
