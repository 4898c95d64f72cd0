import pMap from 'p-map';
import type { Campaign } from '@longcheck/protocol/api/campaigns';
import type { FileCoverage } from '@longcheck/protocol/api/coverage';
import { projectRoutes } from '@longcheck/protocol/api/routes';
import { CommandError, type ExitStatus } from '../errors.ts';
import { toJunit } from '../formats/junit.ts';
import { toLcov } from '../formats/lcov.ts';
import { toObservations } from '../formats/observations.ts';
import { toSarif } from '../formats/sarif.ts';
import { repositoryPrefix, resolveCommit } from '../git/git.ts';
import { readLastSearch, type SearchRecord } from '../local/last-search.ts';
import { findRoot } from '../project/root.ts';
import { writeOutput } from '../report/publish.ts';
import type { SourceCoverage } from '../search/coverage.ts';
import { Api } from '../server/api.ts';
import { fetchProperty, fetchResult, PARALLEL_READS } from '../server/campaign.ts';
import { findConnection, requireConnection } from '../server/connection.ts';

export interface ExportFlags {
  readonly format: 'observations' | 'lcov' | 'sarif' | 'junit';
  readonly output?: string;
  readonly commit?: string;
}

function toSourceCoverage({ path, lineCoverage = [] }: FileCoverage): SourceCoverage {
  return {
    path,
    lines: lineCoverage.map(({ line, state }) => ({ line, covered: state !== 'missed' })),
    branches: lineCoverage.flatMap(({ line, branches, coveredBranches }) =>
      Array.from({ length: branches }, (_, index) => ({ line, covered: index < coveredBranches })),
    ),
  };
}

async function fetchCoverage(api: Api, { commit }: Campaign): Promise<SourceCoverage[]> {
  const { files } = await api.call(projectRoutes.getCoverage, {
    params: { commit: commit.id },
    query: { lines: 'true' },
  });
  return files.map(toSourceCoverage);
}

/** Fetches only the parts that the format uses. */
async function fetchRecord(
  api: Api,
  campaignId: string,
  format: ExportFlags['format'],
): Promise<SearchRecord> {
  const report = await fetchResult(api, campaignId);
  const { campaign } = report;
  const sampled = format === 'observations' ? report.properties : [];
  const details = await pMap(sampled, ({ id }) => fetchProperty(api, campaign, id), PARALLEL_READS);
  const samples = sampled.map(({ id }, at) => [id, details[at]?.samples ?? []]);
  const coverage = format === 'lcov' ? await fetchCoverage(api, campaign) : [];
  return { startedAt: campaign.createdAt, report, coverage, samples: Object.fromEntries(samples) };
}

async function findCampaign(api: Api, root: string, name: string): Promise<string> {
  const commit = resolveCommit(root, name) ?? name;
  const [latest] = (await api.call(projectRoutes.getCommit, { params: { commit } })).campaigns;
  if (latest === undefined) {
    throw new CommandError(`Commit ${commit} has no campaign.`, 'Start one with `longcheck upload`.');
  }
  return latest.id;
}

async function findRecord(root: string, { commit, format }: ExportFlags): Promise<SearchRecord> {
  const last = commit === undefined ? readLastSearch(root) : undefined;
  if (last !== undefined && 'report' in last) {
    return last;
  }
  if (last === undefined && commit === undefined && findConnection(process.env) === undefined) {
    throw new CommandError(
      'There is no search to export.',
      'Run `longcheck fuzz` or `longcheck upload` here first.',
    );
  }
  const api = new Api(requireConnection());
  return fetchRecord(api, last?.campaignId ?? (await findCampaign(api, root, commit ?? 'HEAD')), format);
}

function render(root: string, record: SearchRecord, format: ExportFlags['format']): string {
  switch (format) {
    case 'observations':
      return toObservations(record);
    case 'lcov':
      return toLcov(record.coverage);
    case 'sarif':
      return toSarif(record.report, repositoryPrefix(root));
    case 'junit':
      return toJunit(record.report);
  }
}

export async function exportSearch(flags: ExportFlags): Promise<ExitStatus> {
  const root = findRoot(process.cwd());
  const text = render(root, await findRecord(root, flags), flags.format);
  if (flags.output === undefined) {
    process.stdout.write(text);
  } else {
    writeOutput(flags.output, text);
  }
  return 0;
}
