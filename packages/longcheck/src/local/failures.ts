import { rmSync } from 'node:fs';
import type { Standing } from '@longcheck/judge/checkout';
import type { Finding } from '@longcheck/protocol/finding';
import { exampleId } from '@longcheck/protocol/ids';
import type { PropertyInfo } from '@longcheck/protocol/property';
import { compareExamples } from '@longcheck/protocol/simpler';
import { isRecord, listJson, localPath, readJson, writeLocalJson } from './files.ts';
import { releaseHeldFiles, type HeldFile } from './held.ts';
import { isExample, isProperty, isSymptom } from './shapes.ts';

/** A partial fix can make the smallest example pass while a larger one still fails, so a few are kept. */
const MAX_EXAMPLES_PER_FAILURE = 4;

/** One example of a failure. Each has a file of its own, so processes that store at once lose nothing. */
export interface LocalFailure extends Standing {
  readonly id: string;
  readonly property: PropertyInfo;
  readonly finding: Finding;
  /** True until a fresh process has shown whether it reproduces. */
  readonly untried: boolean;
}

/** What an ordinary run met has failed twice with no instrumentation, so it replays until it is seen to be flaky. */
export function isReplayed({ finding, untried }: LocalFailure): boolean {
  return finding.reproducible || (untried && finding.strategy === 'ordinary-run');
}

/** The name holds all that can change, so a listing of the folder tells whether anything did. */
export function fileName({ id, finding, settled, untried }: LocalFailure): string {
  const trust = finding.reproducible ? 'confirmed' : untried ? 'untried' : 'flaky';
  return `${id}.${exampleId(finding.example)}.${trust}.${settled ? 'passing' : 'open'}.json`;
}

function isLocalFailure(value: unknown): value is LocalFailure {
  return (
    isRecord(value) &&
    typeof value.id === 'string' &&
    /^[0-9a-f]{16}$/.test(value.id) &&
    isProperty(value.property) &&
    isSymptom(value.finding) &&
    isExample(value.finding.example)
  );
}

/** Negative where `first` is the better example to show. */
export function compareFailures(first: LocalFailure, second: LocalFailure): number {
  return (
    Number(second.finding.reproducible) - Number(first.finding.reproducible) ||
    Number(first.settled) - Number(second.settled) ||
    Number(first.untried) - Number(second.untried) ||
    compareExamples(first.finding.example, second.finding.example)
  );
}

export function listFailureFiles(root: string): string[] {
  releaseHeldFiles(root);
  return listJson(localPath(root, 'failures'));
}

export function readLocalFailures(
  root: string,
  names: readonly string[] = listFailureFiles(root),
): LocalFailure[] {
  return names.map((name) => readJson(localPath(root, 'failures', name))).filter(isLocalFailure);
}

export function failureFile(failure: LocalFailure): HeldFile {
  return { parts: ['failures', fileName(failure)], value: failure };
}

export function removeFailure(root: string, failure: LocalFailure): void {
  rmSync(localPath(root, 'failures', fileName(failure)), { force: true });
}

/** Whether `failure` makes another example of the same bug needless. Nothing unconfirmed does that to a confirmed one. */
function supersedes(failure: LocalFailure, other: LocalFailure, rank: number): boolean {
  if (other.finding.reproducible && !failure.finding.reproducible) {
    return false;
  }
  const isSame = other.finding.example.tree === failure.finding.example.tree;
  const isOutdone =
    !isReplayed(other) && (failure.finding.reproducible || (other.untried && !failure.untried));
  return isSame || isOutdone || rank >= MAX_EXAMPLES_PER_FAILURE - 1;
}

/** Writes the example before it removes those that it makes needless. */
export function storeFailure(root: string, failure: LocalFailure): void {
  const name = fileName(failure);
  writeLocalJson(root, ['failures', name], failure);
  const names = listFailureFiles(root).filter((other) => other.startsWith(failure.id) && other !== name);
  readLocalFailures(root, names)
    .sort(compareFailures)
    .filter((other, rank) => supersedes(failure, other, rank))
    .forEach((other) => removeFailure(root, other));
}

/** For a search, which files many findings: it lists the folder each time, and opens only the files that are new. */
export class CachedFailures {
  readonly #root: string;
  #byName = new Map<string, LocalFailure[]>();

  constructor(root: string) {
    this.#root = root;
  }

  read(): LocalFailure[] {
    const load = (name: string): LocalFailure[] =>
      this.#byName.get(name) ?? readLocalFailures(this.#root, [name]);
    this.#byName = new Map(listFailureFiles(this.#root).map((name) => [name, load(name)]));
    return [...this.#byName.values()].flat();
  }

  store(failure: LocalFailure): void {
    this.#byName.delete(fileName(failure));
    storeFailure(this.#root, failure);
  }
}

/** The best example of each failure, and one that is not fixed if it has any. */
export function bestOfEach(failures: readonly LocalFailure[]): LocalFailure[] {
  const best = new Map<string, LocalFailure>();
  for (const failure of failures) {
    const rival = best.get(failure.id);
    if (
      rival === undefined ||
      (Number(failure.settled) - Number(rival.settled) || compareFailures(failure, rival)) < 0
    ) {
      best.set(failure.id, failure);
    }
  }
  return [...best.values()];
}
