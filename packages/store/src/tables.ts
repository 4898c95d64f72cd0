// Generated from the migrations, which explain the columns. Run `npm run types -w @longcheck/store`.
import type { News } from '@longcheck/judge/announcements';
import type { Role, Scope } from '@longcheck/protocol/api/access';
import type {
  Blame,
  CampaignState,
  Problem,
  SliceSummary,
  StartCampaign,
} from '@longcheck/protocol/api/campaigns';
import type { CoverageTotals } from '@longcheck/protocol/api/common';
import type { Episode, Failure, FailureStatus, HistoryKind, Outcome } from '@longcheck/protocol/api/failures';
import type { PropertyResult, Statistics } from '@longcheck/protocol/api/properties';
import type { Delivery, Webhook } from '@longcheck/protocol/api/webhooks';
import type { Cause } from '@longcheck/protocol/cause';
import type { Environment } from '@longcheck/protocol/environment';
import type { Example } from '@longcheck/protocol/example';
import type { FailureKind, Finding, Symptom } from '@longcheck/protocol/finding';
import type { SliceEvent } from '@longcheck/protocol/slice';
import type { SuiteSettings } from '@longcheck/protocol/suite-settings';
import type { Generated } from 'kysely';

export interface Tables {
  ancestors: {
    projectId: string;
    sha: string;
    parents: string[];
  };
  auditEntries: {
    id: Generated<number>;
    at: Generated<Date>;
    teamId: string | null;
    projectId: string | null;
    actorKind: 'user' | 'token' | 'server';
    actorId: string | null;
    actorName: string;
    action: string;
    subject: string;
    address: string | null;
  };
  blobChunks: {
    blobId: number;
    position: number;
    data: Buffer;
  };
  blobs: {
    id: Generated<number>;
    projectId: string;
    hash: string | null;
    size: number;
    storedSize: number;
    usedAt: Generated<Date>;
  };
  campaignFailures: {
    campaignId: string;
    failureId: string;
    propertyId: string;
    blame: Blame | null;
    blameReason: string | null;
    variants: Generated<number>;
  };
  campaignProblems: {
    campaignId: string;
    kind: Problem['kind'];
    file: string;
    name: string | null;
    message: string;
    output: string;
  };
  campaignProperties: {
    campaignId: string;
    projectId: string;
    id: string;
    state: Generated<PropertyResult['state']>;
    isNew: Generated<boolean>;
    reachesChange: Generated<boolean>;
    turns: Generated<number>;
    missedTurns: Generated<number>;
    weightedSeconds: Generated<number>;
    runs: Generated<number>;
    seconds: Generated<number>;
    recentDiscoveries: Generated<number>;
    recentBranches: Generated<number>;
    coveredLines: Generated<number>;
    baselineLines: Generated<number>;
    coveredBranches: Generated<number>;
    baselineBranches: Generated<number>;
    warnings: Generated<PropertyResult['warnings']>;
    statistics: Statistics | null;
    resembles: string[] | null;
  };
  campaigns: {
    id: Generated<string>;
    projectId: string;
    requestKey: string;
    commitKey: number;
    snapshotId: string;
    branch: string | null;
    base: NonNullable<StartCampaign['base']> | null;
    baseKey: number | null;
    files: string[];
    settings: SuiteSettings;
    seed: number;
    sharing: StartCampaign['sharing'];
    state: Generated<Exclude<CampaignState, 'paused'>>;
    paused: Generated<boolean>;
    reason: string | null;
    replacedBy: string | null;
    budgetSeconds: number | null;
    grantedSeconds: Generated<number>;
    searchedSeconds: Generated<number>;
    runs: Generated<number>;
    sliceCount: Generated<number>;
    propertyCount: number | null;
    createdAt: Generated<Date>;
    finishingAt: Date | null;
    endedAt: Date | null;
  };
  changedLines: {
    commitKey: number;
    path: string;
    lines: number[];
  };
  commits: {
    key: Generated<number>;
    projectId: string;
    id: string;
    sha: string;
    dirty: boolean;
    branches: string[];
    message: Generated<string>;
    author: Generated<string>;
    committedAt: Generated<Date>;
    uploadedAt: Date | null;
    snapshotId: string | null;
    settings: SuiteSettings | null;
    baseSha: string | null;
    previousId: string | null;
    coverage: CoverageTotals | null;
    detailDropped: Generated<boolean>;
    checkouts: Generated<string[]>;
  };
  corpus: {
    projectId: string;
    lineage: string;
    id: string;
    size: number;
    branch: string | null;
    example: Example;
  };
  coverageDigests: {
    commitKey: number;
    subject: string;
    digest: string;
  };
  deliveries: {
    id: Generated<string>;
    webhookId: string;
    event: Delivery['event'];
    failure: Failure | null;
    state: Generated<Delivery['state']>;
    attempts: Generated<Delivery['attempts']>;
    createdAt: Generated<Date>;
    nextAttemptAt: Generated<Date | null>;
  };
  failureExamples: {
    id: Generated<string>;
    projectId: string;
    failureId: string;
    treeId: string;
    example: Example;
    symptom: Symptom;
    explanation: Omit<Finding, keyof Symptom | 'example' | 'reproducible'>;
    shrunk: boolean;
    reproducible: boolean;
    presumed: Generated<boolean>;
    current: Generated<boolean>;
    rank: Generated<number>;
    commitKey: number | null;
    seed: number | null;
    createdAt: Generated<Date>;
  };
  failureHistory: {
    id: Generated<number>;
    projectId: string;
    failureId: string;
    kind: HistoryKind;
    actor: string | null;
    text: string | null;
    commitId: string | null;
    otherFailure: string | null;
    requestKey: string | null;
    at: Generated<Date>;
  };
  failureSignatures: {
    projectId: string;
    id: string;
    failureId: string;
  };
  failureTallies: {
    projectId: string;
    branch: string;
    status: string;
    kind: string;
    assigneeId: string;
    count: number;
  };
  failures: {
    projectId: string;
    id: string;
    rootId: string;
    lineage: string;
    propertyId: string;
    generation: Generated<number>;
    version: Generated<number>;
    state: Generated<'open' | 'fixed'>;
    muteReason: string | null;
    mutedUntil: Date | null;
    status: Generated<FailureStatus>;
    assigneeId: string | null;
    shrinkingIn: string | null;
    needsReview: Generated<boolean>;
    overruledFrom: number | null;
    overruledTo: number | null;
    firstSeenAt: Generated<Date>;
    lastSeenAt: Generated<Date>;
    openedAt: Generated<Date>;
    bestExampleId: string | null;
    kind: FailureKind;
    reproducible: Generated<boolean>;
    counterexample: Generated<string>;
    message: Generated<string>;
    truncated: Generated<boolean>;
    propertyLabel: Generated<string>;
    searchText: Generated<string>;
    episodes: Generated<Episode[]>;
    fixedIn: string | null;
    onDefaultBranch: Generated<boolean>;
    branches: Generated<string[]>;
    fixedOnBranches: Generated<Failure['fixedOnBranches']>;
    isRoot: Generated<boolean>;
    cause: Cause | null;
    setApart: Generated<boolean>;
    groupId: string | null;
    authors: string[] | null;
    removedIn: string | null;
    mutedByService: Generated<boolean>;
    doubt: Failure['doubt'] | null;
    told: News | null;
  };
  fileCoverage: {
    commitKey: number;
    path: string;
    lines: Generated<number[]>;
    branchLines: Generated<number[]>;
    coveredLines: Generated<number[]>;
    coveredBranches: Generated<number[]>;
    baselineLines: Generated<number[]>;
    baselineBranches: Generated<number[]>;
  };
  invitations: {
    id: Generated<string>;
    teamId: string;
    invitedBy: string;
    email: string;
    role: Role;
    secretHash: string;
    createdAt: Generated<Date>;
    expiresAt: Date;
  };
  lineExamples: {
    commitKey: number;
    propertyId: string;
    path: string;
    firstLine: number;
    lines: number[];
    printed: string;
  };
  memberships: {
    teamId: string;
    userId: string;
    role: Role;
  };
  migrations: {
    name: string;
    appliedAt: Generated<Date>;
  };
  projectStates: {
    projectId: string;
    defaultBranch: string | null;
    defaultBranchChosen: Generated<boolean>;
    maxCampaignSeconds: number | null;
    maxWorkers: number | null;
    snapshotDays: Generated<number>;
    detailDays: Generated<number>;
    historyVersion: Generated<number>;
    linkedVersion: Generated<number>;
    examplesVersion: Generated<number>;
  };
  projectStorage: {
    projectId: string;
    bytes: number;
  };
  projects: {
    id: Generated<string>;
    teamId: string;
    name: string;
    createdAt: Generated<Date>;
  };
  properties: {
    projectId: string;
    id: string;
    lineage: string;
    file: string;
    name: string;
    position: number;
    fingerprint: string | null;
  };
  propertyCoverage: {
    commitKey: number;
    propertyId: string;
    path: string;
    coveredLines: number[];
    coveredBranches: number[];
    baselineLines: number[];
    baselineBranches: number[];
  };
  sessions: {
    secretHash: string;
    userId: string;
    method: 'password' | 'link' | 'invitation' | 'oidc';
    createdAt: Generated<Date>;
    expiresAt: Date;
  };
  signInAttempts: {
    key: string;
    count: number;
    expiresAt: Date;
  };
  signInLinks: {
    secretHash: string;
    userId: string;
    expiresAt: Date;
  };
  sliceAssignments: {
    sliceId: string;
    propertyId: string;
    position: number;
    seconds: number;
    first: boolean;
    progressRuns: Generated<number>;
    progressSeconds: Generated<number>;
  };
  sliceTargets: {
    sliceId: string;
    failureId: string;
    propertyId: string;
    generation: Generated<number>;
    treeIds: string[] | null;
    awaited: Generated<boolean>;
  };
  sliceVerdicts: {
    sliceId: string;
    propertyId: string;
    treeId: string;
    result: Extract<SliceEvent, { type: 'verdict' }>;
  };
  slices: {
    id: Generated<string>;
    projectId: string;
    campaignId: string | null;
    commitKey: number;
    snapshotId: string;
    purpose: SliceSummary['purpose'];
    file: string;
    seed: Generated<number>;
    state: Generated<SliceSummary['state']>;
    attempts: Generated<number>;
    strikes: Generated<number>;
    workerId: string | null;
    workerName: string | null;
    grantedSeconds: Generated<number>;
    searchedSeconds: Generated<number>;
    met: Generated<string[]>;
    loadError: string | null;
    error: string | null;
    createdAt: Generated<Date>;
    offeredAt: Date | null;
    startedAt: Date | null;
    leaseEndsAt: Date | null;
    endedAt: Date | null;
  };
  snapshots: {
    projectId: string;
    id: string;
    files: number;
    bytes: number;
    blobIds: string[];
    createdAt: Generated<Date>;
  };
  teams: {
    id: Generated<string>;
    name: string;
    createdAt: Generated<Date>;
  };
  tokens: {
    id: Generated<string>;
    projectId: string;
    name: string;
    scope: Scope;
    secretHash: string;
    ending: string;
    createdAt: Generated<Date>;
    expiresAt: Date | null;
    revokedAt: Date | null;
    lastUsedAt: Date | null;
  };
  users: {
    id: Generated<string>;
    email: string | null;
    name: string;
    passwordHash: string | null;
    operator: Generated<boolean>;
    oidcIssuer: string | null;
    oidcSubject: string | null;
    createdAt: Generated<Date>;
  };
  verdicts: {
    projectId: string;
    failureId: string;
    commitKey: number;
    rootId: string;
    outcome: Outcome;
    attempts: number;
    failedAttempts: number;
    generation: number;
    replayed: boolean;
    turn: 'broke' | 'fixed' | 'fixed-on-branch' | null;
    runs: Generated<Record<string, Outcome>>;
    environments: Generated<Environment[]>;
    replayedAt: Date | null;
    replayOutcome: Outcome | null;
  };
  waitingExamples: {
    id: Generated<number>;
    projectId: string;
    failureId: string;
    treeId: string;
    propertyId: string;
    finding: Finding;
    stage: 'seen' | 'final' | 'variant';
    commitKey: number | null;
    campaignId: string | null;
    sliceId: string | null;
    seed: number | null;
    runs: Generated<Record<number, Outcome>>;
  };
  webhooks: {
    id: Generated<string>;
    projectId: string;
    url: string;
    format: Webhook['format'];
    events: Webhook['events'];
    secret: string;
    createdAt: Generated<Date>;
  };
  workers: {
    id: string;
    name: string;
    capacity: number;
    sandboxed: boolean;
    startedAt: Generated<Date>;
    seenAt: Generated<Date>;
  };
}
