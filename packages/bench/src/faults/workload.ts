import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { reportFailure } from '../hosting/findings.ts';
import { call, type Host, StatusError, upload } from '../hosting/host.ts';
import { writeBuggyTest, writeProject } from '../hosting/suite.ts';
import type { Cluster } from './cluster.ts';
import { waitFor } from './wait.ts';

/** Enough to keep both workers busy without a backlog that outlasts the faults. */
const MAX_ACTIVE_CAMPAIGNS = 4;
const TRIAGE_PAUSE_MILLISECONDS = 100;

export interface FailureDetail {
  readonly version: number;
  readonly status: string;
  readonly history: readonly { readonly kind: string; readonly text: string | null }[];
}

/** What users do while parts fail. Like the client, it sends a request again until one API acknowledges it. */
export class Workload {
  /** The campaign's id, by the name of the test that has its bug. */
  readonly uploads = new Map<string, string>();
  /** The failure's id, by the name of its test. Each also got one comment and was muted once. */
  readonly reports = new Map<string, string>();
  /** Answers that no fault explains. */
  readonly surprises: string[] = [];
  readonly #cluster: Cluster;
  readonly #searchTime: string;
  #turn = 0;

  constructor(cluster: Cluster, searchTime: string) {
    this.#cluster = cluster;
    this.#searchTime = searchTime;
  }

  async run(signal: AbortSignal): Promise<void> {
    await Promise.all([this.#keepUploading(signal), this.#keepTriaging(signal)]);
  }

  /** Goes to each API in turn. */
  persist<Answer>(
    what: string,
    request: (api: Pick<Host, 'url' | 'token'>) => Promise<Answer>,
  ): Promise<Answer> {
    const { urls, host } = this.#cluster;
    return waitFor(what, () =>
      request({ url: urls[this.#turn++ % urls.length] ?? '', token: host.token }).catch((error: unknown) => {
        if (error instanceof StatusError && error.status !== 503 && error.status !== 409) {
          this.surprises.push(error.message);
        }
        throw error;
      }),
    );
  }

  async countActiveCampaigns(): Promise<number> {
    return (await this.persist('campaigns', (api) => call<{ total: number }>(api, '/campaigns?state=active')))
      .total;
  }

  async #keepUploading(signal: AbortSignal): Promise<void> {
    const project = join(this.#cluster.host.folder, 'project');
    writeProject(project);
    for (let index = 1; !signal.aborted; index++) {
      const name = `uploaded-${index}`;
      const commit = ['--commit', String(index).padStart(40, 'a'), '--branch', name];
      const flags = [
        writeBuggyTest(project, name),
        ...commit,
        '--time',
        this.#searchTime,
        '--seed',
        String(index),
      ];
      const { campaign } = await this.persist(name, (api) => upload(api, project, flags));
      this.uploads.set(name, campaign.id);
      await waitFor(
        'room for a campaign',
        async () => signal.aborted || (await this.countActiveCampaigns()) < MAX_ACTIVE_CAMPAIGNS,
      );
    }
  }

  async #keepTriaging(signal: AbortSignal): Promise<void> {
    for (let index = 1; !signal.aborted; index++) {
      const name = `reported-${index}`;
      const id = await this.persist(name, (api) => reportFailure(api, name));
      await this.persist(name, (api) => call(api, `/failures/${id}/comments`, { text: name, key: name }));
      await this.persist(name, async (api) => {
        // The answer to an earlier try may have been lost after the change was made.
        const { version, status } = await call<FailureDetail>(api, `/failures/${id}`);
        return (
          status === 'muted' ||
          call(api, '/triage', { failures: [{ id, version }], action: { type: 'mute', reason: name } })
        );
      });
      this.reports.set(name, id);
      await delay(TRIAGE_PAUSE_MILLISECONDS);
    }
  }
}
