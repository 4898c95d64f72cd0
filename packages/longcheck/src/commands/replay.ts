import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { nextStanding } from '@longcheck/judge/checkout';
import { environmentSchema } from '@longcheck/protocol/environment';
import { abridge, plain } from '@longcheck/protocol/terminal-text';
import { ordinaryCommand } from '@longcheck/runners/command';
import { withPreload } from '@longcheck/runners/environment';
import { runInForeground } from '../child.ts';
import { CommandError, type ExitStatus } from '../errors.ts';
import { interruptibly } from '../interrupt.ts';
import { isReplayed, readLocalFailures, storeFailure } from '../local/failures.ts';
import { digestCode } from '../project/code-digest.ts';
import { openProject, selectFiles, type LocalProject } from '../project/project.ts';
import { builtFile } from '../project/runtime.ts';
import { findExample } from '../replay/find-example.ts';
import type { KnownExample } from '../replay/known-examples.ts';
import { ANSWER_FILE, REQUEST_FILE, SINGLE_VARIABLE, type SingleRequest } from '../replay/single-store.ts';
import { titleOf } from '../report/types.ts';
import { listProperties } from '../search/listing.ts';
import { openSuite } from '../search/suite.ts';
import { inform, print, warn } from '../terminal/output.ts';

const DEFAULT_INSPECT_PORT = 9229;
const MAX_SHOWN_CHARACTERS = 2000;

export interface ReplayFlags {
  readonly inspect?: number | true;
}

/** Where the test's file is gone, the one property that looks the same stands in for it. */
async function followMove(project: LocalProject, known: KnownExample): Promise<KnownExample> {
  const { file, fingerprint } = known.property;
  if (existsSync(join(project.root, file))) {
    return known;
  }
  const files = await selectFiles(project, []);
  const { properties } = await interruptibly((signal) => listProperties(openSuite(project, signal), files));
  const [property, rival] = properties.filter(
    (other) => fingerprint !== undefined && other.fingerprint === fingerprint,
  );
  if (property === undefined || rival !== undefined) {
    throw new CommandError(
      `The failure is in ${file}, which is not here.`,
      'Check out a commit that has this test.',
    );
  }
  return { ...known, property };
}

async function runOnce(
  { root, settings }: LocalProject,
  request: SingleRequest,
): Promise<{ status: number; answers: string[] }> {
  const folder = mkdtempSync(join(tmpdir(), 'longcheck-replay-'));
  try {
    writeFileSync(join(folder, REQUEST_FILE), JSON.stringify(request));
    writeFileSync(join(folder, ANSWER_FILE), '');
    const runner = ordinaryCommand({ root, file: request.example.property.file, settings: settings.suite });
    const env = withPreload({ ...runner.env, [SINGLE_VARIABLE]: folder }, builtFile('replay.cjs'));
    const status = await runInForeground({ ...runner, env });
    return { status, answers: readFileSync(join(folder, ANSWER_FILE), 'utf8').split('\n') };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function readAnswers(
  { kind, property }: KnownExample,
  status: number,
  answers: readonly string[],
): 'fails' | 'passes' {
  if (answers.includes('stale')) {
    throw new CommandError(
      "The example is stale: the property's arbitraries no longer produce it. That does not show that the bug is fixed.",
      'Search again with `longcheck fuzz`.',
    );
  }
  if (answers.includes('passes')) {
    // The runner reports a stray rejection after the predicate has returned.
    return kind === 'unhandled-rejection' && status !== 0 ? 'fails' : 'passes';
  }
  const tookProcessDown = answers.includes('started') && kind !== 'falsified';
  if (
    answers.includes('fails') ||
    answers.includes('flaky') ||
    (tookProcessDown && (status !== 0 || kind === 'crash'))
  ) {
    return 'fails';
  }
  throw new CommandError(
    `The example did not run: ${property.file} did not reach "${titleOf(property)}".`,
    'Check with `longcheck list` that the file loads and still has this property.',
  );
}

/** Updates this checkout's copy of the example, and returns why a pass is no fix. */
function noteReplay(
  root: string,
  { failureId, example }: KnownExample,
  outcome: 'fails' | 'passes',
  answers: readonly string[],
): string | undefined {
  const local = readLocalFailures(root).find(
    ({ id, finding }) => id === failureId && finding.example.tree === example.tree,
  );
  if (local === undefined) {
    return undefined;
  }
  const described = answers.find((line) => line.startsWith('{'));
  const environment = described === undefined ? undefined : environmentSchema.parse(JSON.parse(described));
  const standing = nextStanding(local, isReplayed(local), outcome, { code: digestCode(root), environment });
  storeFailure(root, { ...local, ...standing });
  return standing.doubt;
}

export async function replay(id: string, { inspect }: ReplayFlags): Promise<ExitStatus> {
  const project = openProject();
  const { root } = project;
  const known = await followMove(project, await findExample(root, id));
  const { failureId, property, example } = known;
  inform(
    plain(
      `Replaying ${abridge(example.printed, MAX_SHOWN_CHARACTERS)} in ${property.file} > ${titleOf(property)}`,
    ),
  );
  const inspectPort = inspect === true ? DEFAULT_INSPECT_PORT : inspect;
  const { status, answers } = await runOnce(project, { root, example: known, inspectPort });
  const outcome = readAnswers(known, status, answers);
  const doubt = noteReplay(root, known, outcome, answers);
  print([plain(`The example of failure ${failureId} ${outcome}.`)]);
  if (doubt !== undefined) {
    warn(`The failure stays open, because ${doubt}`);
  }
  return outcome === 'passes' ? 0 : 1;
}
