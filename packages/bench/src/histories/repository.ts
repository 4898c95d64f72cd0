import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { git } from '../repository.ts';
import {
  type Bug,
  bugsIn,
  type Commit,
  loads,
  type Story,
  type Test,
  testIn,
  TESTS,
  type Upload,
} from './story.ts';

/** Few enough for a search to try them all. */
const LARGEST_INPUT = 99;

function sourceOf(test: Test, bugs: readonly Bug[]): string {
  const guardOf = ({ input, kind }: Bug): string =>
    `input === ${input}${kind === 'flaky' ? ' && randomInt(8) === 0' : ''}`;
  const table = bugs
    .filter(({ kind }) => kind === 'table')
    .map(({ input, assertion }) => `${input}: 'wrong ${assertion}'`);
  return [
    "import { randomInt } from 'node:crypto';",
    `const TABLE = { ${table.join(', ')} };`,
    `export function ${test.functionName}(input) {`,
    ...bugs
      .filter(({ kind }) => kind !== 'table')
      .map((bug) => `  if (${guardOf(bug)}) return 'wrong ${bug.assertion}';`),
    '  return TABLE[input];',
    '}\n',
  ].join('\n');
}

function testOf(index: number, test: Test, assertions: readonly number[]): string {
  return [
    "import assert from 'node:assert/strict';",
    "import { test } from 'node:test';",
    "import fc from 'fast-check';",
    `import { ${test.functionName} } from '../src/part${index}.js';`,
    `test('${test.name}', () => {`,
    `  fc.assert(fc.property(fc.nat(${LARGEST_INPUT}), (input) => {`,
    ...assertions.map((number) => `    assert.notEqual(${test.functionName}(input), 'wrong ${number}');`),
    '  }));',
    '});\n',
  ].join('\n');
}

/** A story as a real git repository, with fast-check installed. */
export class Repository {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'longcheck-story-')));
  readonly #story: Story;
  readonly #hashes = new Map<Commit, string>();

  /** `packages` is a `node_modules` folder that has fast-check. */
  constructor(story: Story, packages: string) {
    this.#story = story;
    for (const name of ['fast-check', 'pure-rand']) {
      cpSync(join(packages, name), join(this.root, 'node_modules', name), { recursive: true });
    }
    this.#write('.gitignore', 'node_modules\n');
    this.#write('package.json', JSON.stringify({ type: 'module', scripts: { test: 'node --test' } }));
    this.#git(['init', '--quiet']);
    for (const [at, commit] of story.commits.entries()) {
      this.#writeFiles({ commit });
      this.#git(['add', '--all']);
      const parents = commit.parents.flatMap((parent) => ['-p', this.hashOf(parent)]);
      this.#hashes.set(
        commit,
        this.#git(['commit-tree', this.#git(['write-tree']), ...parents, '-m', commit.action], at),
      );
    }
  }

  hashOf(commit: Commit): string {
    return this.#hashes.get(commit) ?? '';
  }

  /** The story's own name for a commit. */
  nameOf(hash: string): string {
    return [...this.#hashes].find(([, own]) => own === hash)?.[0].sha ?? hash;
  }

  checkOut(upload: Upload): void {
    this.#git(['checkout', '--quiet', '--force', '-B', upload.commit.branch, this.hashOf(upload.commit)]);
    this.#writeFiles(upload);
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true });
  }

  #writeFiles(upload: Upload): void {
    const { commit, typo } = upload;
    for (const folder of ['src', 'test']) {
      rmSync(join(this.root, folder), { recursive: true, force: true });
    }
    this.#write('src/version.js', `export const version = '${commit.sha}${typo ? ' edited' : ''}';\n`);
    for (const index of TESTS) {
      const test = testIn(commit, index);
      if (test !== undefined) {
        const assertions = new Set(
          this.#story.bugs.filter((bug) => bug.test === index).map(({ assertion }) => assertion),
        );
        const source = sourceOf(test, bugsIn(this.#story, upload, index));
        this.#write(`src/part${index}.js`, loads(commit, index) ? source : `${source}export function (\n`);
        this.#write(test.file, testOf(index, test, [...new Set([0, ...assertions])]));
      }
    }
  }

  #write(path: string, text: string): void {
    mkdirSync(dirname(join(this.root, path)), { recursive: true });
    writeFileSync(join(this.root, path), text);
  }

  #git(words: readonly string[], minute: number = 0): string {
    const date = new Date(Date.UTC(2026, 0, 1, 0, minute)).toISOString();
    const env = { ...process.env, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date };
    return git(this.root, words, env);
  }
}
