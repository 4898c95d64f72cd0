import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { startCampaignSchema, type Campaign, type StartCampaign } from '@longcheck/protocol/api/campaigns';
import { projectRoutes } from '@longcheck/protocol/api/routes';
import { relativePath } from '@longcheck/protocol/property-names';
import { count, plain } from '@longcheck/protocol/terminal-text';
import type { SettingFlags } from '../config/settings.ts';
import { CommandError, type ExitStatus } from '../errors.ts';
import { describeCheckout, type CheckoutFlags } from '../git/checkout.ts';
import { interruptibly } from '../interrupt.ts';
import { storeLastSearch } from '../local/last-search.ts';
import { openProject, selectFiles, type LocalProject } from '../project/project.ts';
import { publish, type OutputFlags } from '../report/publish.ts';
import { judgeCampaign, type FailOn } from '../report/verdict.ts';
import { Api } from '../server/api.ts';
import { awaitCampaign, fetchResult, startCampaign } from '../server/campaign.ts';
import { requireConnection } from '../server/connection.ts';
import { syncQuietly } from '../server/sync.ts';
import { buildSnapshot, type Snapshot } from '../snapshot/build.ts';
import { describeSnapshot, summarizeSnapshot } from '../snapshot/describe.ts';
import { sendSnapshot, type Transfer } from '../snapshot/send.ts';
import { inform, print, printJson, withProgress } from '../terminal/output.ts';
import { formatBytes, formatSeconds, plainJson } from '../terminal/text.ts';

const DEFAULT_SECONDS = 3600;

export interface UploadFlags extends SettingFlags, CheckoutFlags, OutputFlags {
  readonly seed?: number;
  readonly wait?: boolean;
  readonly failOn: FailOn;
  readonly dryRun?: boolean;
}

type CampaignPlan = Omit<StartCampaign, 'snapshot' | 'key'>;

async function planCampaign(
  project: LocalProject,
  patterns: readonly string[],
  flags: UploadFlags,
): Promise<CampaignPlan> {
  const { seconds = DEFAULT_SECONDS, suite } = project.settings;
  const plan = startCampaignSchema.omit({ snapshot: true, key: true }).safeParse({
    ...describeCheckout(project.root, flags, process.env),
    files: await selectFiles(project, patterns),
    settings: suite,
    seconds: seconds === Infinity ? null : seconds,
    seed: flags.seed,
  });
  if (!plan.success) {
    const [issue] = plan.error.issues;
    throw new CommandError(
      `A server would refuse this upload's "${issue?.path.join(' ')}".`,
      issue?.message ?? '',
    );
  }
  return plan.data;
}

/** The command's own reports are left out, or running it again would be another snapshot. */
function takeSnapshot(
  { root, config }: LocalProject,
  { sarif, junit, summary }: OutputFlags,
): Promise<Snapshot> {
  const reports = [sarif, junit, summary].flatMap((path) =>
    path === undefined ? [] : relativePath(root, resolve(path)),
  );
  const exclude = [
    ...(config.snapshot?.exclude ?? []),
    ...reports.map((path) => path.replace(/[^\w/.-]/g, '\\$&')),
  ];
  return withProgress(
    () => 'Reading the project',
    () => buildSnapshot(root, { ...config.snapshot, exclude }),
  );
}

/** The same for a repeat of the command, even from a clone with more or less history. */
function keyOf(snapshot: Snapshot, { commit, base, files, settings, seconds, seed }: CampaignPlan): string {
  const parts = [snapshot.id, commit.sha, commit.branch, base, files, settings, seconds, seed];
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
}

function describePlan({ commit, base, files, seconds }: CampaignPlan): string {
  const branch = commit.branch === null ? '' : ` on ${commit.branch}`;
  const against =
    base === undefined
      ? ''
      : `, against ${[base.branch, base.sha?.slice(0, 12)].filter(Boolean).join(' at ')}`;
  const time = seconds === null ? 'until it is replaced' : `for ${formatSeconds(seconds)}`;
  const changes = commit.dirty ? ' with changes' : '';
  return plain(
    `Commit ${commit.sha.slice(0, 12)}${changes}${branch}${against}: ${count(files.length, 'test file')} ${time}`,
  );
}

function showDryRun(snapshot: Snapshot, plan: CampaignPlan, json: boolean): void {
  if (json) {
    printJson({ ...plan, snapshot: { id: snapshot.id, ...snapshot.manifest, leftOut: snapshot.leftOut } });
  } else {
    print([describePlan(plan), ...describeSnapshot(snapshot), 'Nothing was sent.']);
  }
}

async function start(
  api: Api,
  snapshot: Snapshot,
  plan: CampaignPlan,
): Promise<{ campaign: Campaign; sentBytes: number }> {
  const transfer: Transfer = { needed: 0, done: 0, sentBytes: 0 };
  await withProgress(
    () => `Uploading: ${formatBytes(transfer.done)} of ${formatBytes(transfer.needed)}`,
    () => sendSnapshot(api, snapshot, transfer),
  );
  inform(`${summarizeSnapshot(snapshot)}; sent ${formatBytes(transfer.sentBytes)}`);
  const campaign = await startCampaign(api, { ...plan, snapshot: snapshot.id }, keyOf(snapshot, plan));
  if (campaign.endedAt !== null) {
    inform(
      'This upload repeats an earlier one, whose campaign has ended. To search again, give a new --seed.',
    );
  }
  return { campaign, sentBytes: transfer.sentBytes };
}

export async function upload(patterns: readonly string[], flags: UploadFlags): Promise<ExitStatus> {
  const project = openProject(flags);
  const api = flags.dryRun ? undefined : new Api(requireConnection());
  const plan = await planCampaign(project, patterns, flags);
  // A wrong address or token shows before the project is read.
  await api?.call(projectRoutes.getSettings);
  const snapshot = await takeSnapshot(project, flags);
  if (api === undefined) {
    showDryRun(snapshot, plan, flags.json ?? false);
    return 0;
  }
  inform(describePlan(plan));
  const { campaign, sentBytes } = await start(api, snapshot, plan);
  rememberCampaign(project.root, campaign);
  if (!flags.wait) {
    print([flags.json ? plainJson({ campaign, sentBytes }, 2) : plain(`Campaign: ${campaign.url}`)]);
    return 0;
  }
  inform(plain(`Campaign: ${campaign.url}`));
  await interruptibly((signal) => awaitCampaign(api, campaign, signal));
  const result = { ...(await fetchResult(api, campaign.id)), sentBytes };
  publish(project.root, result, flags);
  await syncQuietly(project.root, api.connection);
  return judgeCampaign(result, flags.failOn);
}

function rememberCampaign(root: string, { id }: Campaign): void {
  try {
    storeLastSearch(root, { campaignId: id });
  } catch {
    // Only `export` reads it, and that can find the campaign by its commit.
  }
}
