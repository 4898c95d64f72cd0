// Stands in for the sandbox and the test runner, so that a test can say exactly what a suite reports.
import { exampleId, propertyId } from '@longcheck/protocol/ids';
import { decodeTree, encodeTree } from '@longcheck/protocol/tree-codec';

export const FILE = 'cart.test.js';
export const SOURCE = 'src/cart.js';

export const ENVIRONMENT = { node: '20.19.0', platform: 'linux-x64', timeZone: 'UTC', locale: 'en-US' };

export const exampleOf = (value, printed = `[${value}]`) => ({
  version: 1,
  tree: encodeTree({ root: { kind: 'integer', value }, seed: 0 }),
  printed,
});

export function infoOf(name, file = FILE, fingerprint?) {
  const identity = { file, name, position: 0 };
  return { ...identity, id: propertyId(identity), ...(fingerprint && { fingerprint }) };
}

export const symptomOf = ({
  signature = 'too-large',
  message = `${signature} failed`,
  line = signature.length,
}) => ({
  kind: 'falsified',
  signature,
  message,
  frames: [{ functionName: signature, path: SOURCE, line, column: 1 }],
});

/** A branch that only this bug's runs reach. */
function causeOf(number) {
  const piece = { file: 1, version: 1, index: number, within: 1, condition: number, statement: number };
  return { code: [{ ...piece, constants: [], isAlarm: false }], reached: '', isCommon: false };
}

export const findingOf = (bug, more = {}) => ({
  ...symptomOf(bug),
  example: exampleOf(bug.from, bug.printed),
  reproducible: !bug.flaky,
  notes: bug.notes ?? [],
  strategy: 'plain',
  runsToFind: 7,
  freeArguments: [],
  suspectLines: [],
  environment: ENVIRONMENT,
  ...(bug.cause && { cause: causeOf(bug.cause) }),
  ...more,
});

export const reportOf = (seconds, more = {}) => ({
  runs: 1000,
  seconds,
  branches: 2,
  discoveries: 0,
  passed: 1000,
  discarded: 0,
  failed: 0,
  runsSinceDiscovery: 1000,
  stoppedBy: 'time',
  coverage: [{ path: SOURCE, lines: [1, 2, 3], branches: [0, 2] }],
  baseline: [{ path: SOURCE, lines: [1, 2], branches: [0] }],
  timeline: [],
  redundant: [],
  targets: [],
  events: [],
  sizes: [],
  strategies: [],
  samples: [],
  warnings: [],
  ...more,
});

/** The inputs `from` to `to` fail. A `hidden` bug fails on replay, but the search does not find it. */
export const bug = (from, more = {}) => ({ from, to: Infinity, ...more });

/** One file with one property, `total`. */
export const suiteWith = (total = {}) => ({ [FILE]: { total } });

/** `suite` maps files to `{ [name]: { bugs, stale, report, corpus, fingerprint } }`, or to a load error's text. */
export function* play(suite, job) {
  const properties = suite[job.file] ?? 'Cannot find the file';
  if (typeof properties === 'string') {
    yield { type: 'load-error', message: properties, output: `${properties}\n    at load` };
    return;
  }
  for (const [name, script] of Object.entries(properties)) {
    const property = infoOf(name, job.file, script.fingerprint);
    yield { type: 'property', property };
    for (const { example } of (job.examples ?? []).filter((stored) => stored.propertyId === property.id)) {
      yield {
        type: 'verdict',
        propertyId: property.id,
        exampleId: exampleId(example),
        environment: script.environment ?? ENVIRONMENT,
        ...replay(script, example, job),
      };
    }
    for (const assignment of (job.assignments ?? []).filter((given) => given.propertyId === property.id)) {
      yield* script.unreached ? [] : search(script, assignment);
    }
  }
}

function bugAt(bugs, example) {
  const { value } = decodeTree(example.tree).root;
  return bugs.find(({ from, to }) => value >= from && value <= to);
}

function replay({ bugs = [], stale }, example, { attempts }) {
  const value = decodeTree(example.tree).root.value;
  const isStale = stale === true || stale?.includes(value);
  const met = bugAt(bugs, example);
  if (isStale || met === undefined) {
    return { verdict: isStale ? 'stale' : 'passes', attempts, failedAttempts: 0 };
  }
  const failedAttempts = met.flaky ? Math.ceil(attempts / 4) : attempts;
  return { verdict: met.flaky ? 'flaky' : 'fails', attempts, failedAttempts, symptom: symptomOf(met) };
}

function* search({ bugs = [], report, corpus = [] }, { propertyId: id, seconds, known }) {
  yield {
    type: 'sources',
    files: [{ path: SOURCE, lines: [1, 2, 3, 4, 5], branchLines: [2, 2, 3] }],
    loaded: [{ path: SOURCE, lines: [5], branches: [] }],
  };
  const entries = corpus.map((value) => ({
    example: exampleOf(value),
    newLines: [{ path: SOURCE, lines: [3] }],
  }));
  yield { type: 'corpus', propertyId: id, entries };
  yield* findBugs(bugs, id, known);
  yield { type: 'report', propertyId: id, report: reportOf(seconds, report) };
}

/** Of the bugs with one signature and one `cause`, the first is a failure and the others are its variants. */
function* findBugs(bugs, propertyId, known) {
  const keyOf = (met) => met && `${symptomOf(met).signature} ${met.cause}`;
  const knownKeys = known.map(({ example }) => keyOf(bugAt(bugs, example)));
  const found = bugs.filter(({ hidden }) => !hidden);
  for (const met of found) {
    const finding = findingOf(met);
    const alike = known.filter(({ signature }) => signature === finding.signature);
    const same = known[knownKeys.indexOf(keyOf(met))];
    const kinship = {
      same: same?.id,
      different: alike.filter((other) => other !== same && met.cause).map(({ id }) => id),
    };
    if (same === undefined && met === found.find((other) => keyOf(other) === keyOf(met))) {
      const raw = {
        ...finding,
        example: exampleOf(Math.min(met.to, 999)),
        reproducible: false,
        cause: undefined,
      };
      yield { type: 'failure', propertyId, stage: 'seen', finding: raw };
      yield { type: 'failure', propertyId, stage: 'final', finding: { ...finding, kinship } };
    } else if (!met.flaky) {
      yield { type: 'variants', propertyId, findings: [{ ...finding, reproducible: false, kinship }] };
    }
  }
}
