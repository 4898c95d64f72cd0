import { setTimeout as sleep } from 'node:timers/promises';
import pMap from 'p-map';
import type { Campaign, StartCampaign } from '@longcheck/protocol/api/campaigns';
import type { Failure } from '@longcheck/protocol/api/failures';
import type { PropertyDetail } from '@longcheck/protocol/api/properties';
import { projectRoutes } from '@longcheck/protocol/api/routes';
import { stackFrameSchema } from '@longcheck/protocol/finding';
import { explain, type FailureReport, type Report } from '../report/types.ts';
import { warn, withProgress } from '../terminal/output.ts';
import { describeProgress } from '../terminal/progress.ts';
import type { Api } from './api.ts';
import { ServerError } from './refusal.ts';

/** The pause grows with the wait, so that a short campaign ends promptly and a long one costs few requests. */
const SHORTEST_POLL_MILLISECONDS = 400;
const LONGEST_POLL_MILLISECONDS = 3000;
const POLL_SHARE_OF_WAIT = 0.02;
/** A campaign survives an upgrade of the server, so the wait for it does too. */
const LONGEST_OUTAGE_MILLISECONDS = 10 * 60 * 1000;
/** Notes and stack frames take a request for each failure, and targets one for each property. */
const MAX_DETAIL_REQUESTS = 100;
/** An upload that has come to nothing this often needs a change, not another try. */
const MAX_RETRIES = 20;
export const PARALLEL_READS = { concurrency: 4 };

export interface CampaignResult extends Report {
  readonly campaign: Campaign;
}

function describeCampaign({
  state,
  slices,
  searchedSeconds,
  budgetSeconds,
  runs,
  failureCount,
}: Campaign): string {
  const idle = slices.running === 0 && slices.waiting > 0 ? ' (waiting for a worker)' : '';
  if (state === 'listing') {
    return `Finding properties${idle}`;
  }
  const progress = {
    seconds: searchedSeconds,
    budget: budgetSeconds ?? Infinity,
    runs,
    failures: failureCount,
  };
  return describeProgress(progress) + (state === 'searching' ? idle : ` (${state})`);
}

/**
 * Joins the campaign that has this key, or starts it. One that was cancelled or could not run is followed by a new
 * one, whose key derives from its id, so that this too can be repeated.
 */
export async function startCampaign(api: Api, request: StartCampaign, key: string): Promise<Campaign> {
  let campaign = await api.call(projectRoutes.startCampaign, { body: { ...request, key } });
  for (let retry = 0; retry < MAX_RETRIES && ['cancelled', 'failed'].includes(campaign.state); retry++) {
    campaign = await api.call(projectRoutes.startCampaign, {
      body: { ...request, key: `after ${campaign.id}` },
    });
  }
  return campaign;
}

/** Returns when the campaign has ended, or `signal` is aborted. */
export async function awaitCampaign(api: Api, started: Campaign, signal: AbortSignal): Promise<void> {
  const began = Date.now();
  let campaign = started;
  let heard = began;
  const poll = async (): Promise<void> => {
    while (campaign.endedAt === null && !signal.aborted) {
      const pause = Math.max(SHORTEST_POLL_MILLISECONDS, (Date.now() - began) * POLL_SHARE_OF_WAIT);
      try {
        await sleep(Math.min(pause, LONGEST_POLL_MILLISECONDS), undefined, { signal });
        campaign = await api.call(projectRoutes.getCampaign, { params: { campaign: started.id }, signal });
        heard = Date.now();
      } catch (error) {
        if (signal.aborted) {
          return;
        }
        if (
          !(error instanceof ServerError && error.passing) ||
          Date.now() - heard > LONGEST_OUTAGE_MILLISECONDS
        ) {
          throw error;
        }
        warn(`${error.message} Still waiting.`);
      }
    }
  };
  await withProgress(() => describeCampaign(campaign), poll);
}

/** The public fields of a failure, which are fewer than the API's. */
export function reportServerFailure(failure: Failure): FailureReport {
  return {
    id: failure.id,
    group: failure.group ?? failure.id,
    kind: failure.kind,
    counterexample: failure.counterexample,
    message: failure.message,
    reproducible: failure.reproducible,
    property: failure.property,
    status: failure.status,
    firstBadCommit: failure.firstBadCommit,
    regressedInCommit: failure.regressedInCommit,
    fixedInCommit: failure.fixedInCommit,
    uncommitted: failure.uncommitted,
    muteReason: failure.mute?.reason,
    doubt: failure.doubt?.reason,
    url: failure.url,
  };
}

async function fetchExplanation(
  api: Api,
  { id, counterexample }: Failure,
): Promise<[string, Partial<FailureReport>]> {
  const { examples } = await api.call(projectRoutes.getFailure, { params: { failure: id } });
  const shown = examples.find(({ example }) => example.printed === counterexample);
  const frames = shown?.frames.map((frame) => stackFrameSchema.parse(frame)) ?? [];
  return [id, shown === undefined ? {} : explain({ ...shown, frames })];
}

export function fetchProperty(api: Api, { commit }: Campaign, property: string): Promise<PropertyDetail> {
  return api.call(projectRoutes.getProperty, { params: { property }, query: { commit: commit.id } });
}

export async function fetchResult(api: Api, id: string): Promise<CampaignResult> {
  const { campaign, properties, problems } = await api.call(projectRoutes.getCampaignReport, {
    params: { campaign: id },
  });
  const explained = properties.flatMap(({ failures }) => failures).slice(0, MAX_DETAIL_REQUESTS);
  const explanations = new Map(
    await pMap(explained, (failure) => fetchExplanation(api, failure), PARALLEL_READS),
  );
  const details = await pMap(
    properties.slice(0, MAX_DETAIL_REQUESTS),
    ({ id: property }) => fetchProperty(api, campaign, property),
    PARALLEL_READS,
  );
  return {
    campaign,
    problems,
    properties: properties.map((property, index) => ({
      id: property.id,
      file: property.file,
      name: property.name,
      position: property.position,
      runs: property.runs,
      seconds: property.seconds,
      failures: property.failures.map((failure) => ({
        ...reportServerFailure(failure),
        isNew: failure.isNew,
        blame: failure.blame ?? (failure.isNew ? 'new' : 'old'),
        blameReason: failure.blameReason ?? undefined,
        ...explanations.get(failure.id),
      })),
      exhausted: property.state === 'exhausted',
      targets: details[index]?.targets ?? [],
      warnings: property.warnings,
    })),
  };
}
