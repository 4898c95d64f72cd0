import { describe, expect, it } from 'vitest';
import { refreshCache } from '../../../longcheck/src/server/sync.ts';
import { answer, mockServer } from '../../../longcheck/test/support/mock-server.ts';
import { findingOf, propertyOf, storedFailures, storeFailure } from './examples.ts';
import { fixture, installProject, type Toolchain } from './project.ts';

const FILE = 'test/a.test.js';
const HEAD =
  "import assert from 'node:assert';\nimport { describe, it } from 'node:test';\nimport * as fc from 'fast-check';\n";

/** The bug shows only with `BUG` set, so the seeded ordinary run that stores it needs no search. */
const BODY = `
const check = (n) => { if (process.env.BUG && n >= 5000) throw new Error('too large: ' + n); };
const runs = { numRuns: process.env.FIND ? 100 : 0, seed: 1 };
describe('limits', () => {
  it('hold', () => fc.assert(fc.property(fc.nat(), (n) => check(n)), runs));
});
`;

function projectWith(body: string, toolchain: Toolchain = 'current') {
  return installProject(toolchain, {
    'package.json': {
      type: 'module',
      scripts: { test: 'node --import longcheck/register --test-reporter=spec test/a.test.js' },
    },
    [FILE]: HEAD + body,
  });
}

let found;

/** What an ordinary run stores for `BODY` under fast-check 3. It is found once, and copied to each project. */
async function withStoredFailure(body = BODY, toolchain: Toolchain = 'current') {
  if (found === undefined) {
    const finder = projectWith(BODY, 'older');
    expect((await finder.test({ BUG: '1', FIND: '1' })).output).toContain('Property failed after');
    [found] = storedFailures(finder);
  }
  const project = projectWith(body, toolchain);
  storeFailure(project, found.property, found.finding);
  return project;
}

it.each(['older', 'current', 'newest'] as const)(
  'what an ordinary run found under fast-check 3 is shrunk, and fails the next run: %s',
  async (toolchain) => {
    const { status, output } = await (await withStoredFailure(BODY, toolchain)).test({ BUG: '1' });
    expect(status).toBe(1);
    expect(output).toContain('Counterexample: [5000]');
    expect(output).toContain('too large: 5000');
  },
);

describe('a stored example', () => {
  const replays = async (project: ReturnType<typeof projectWith>) =>
    (await project.test({ BUG: '1' })).output.includes('Counterexample: [5000]');

  it('follows its test through edits, renames and moves, and no other test', async () => {
    // Found here, since a fingerprint differs between the lines of fast-check.
    const project = projectWith(BODY);
    await project.test({ BUG: '1', FIND: '1' });
    const original = project.read(FILE);
    const variants = {
      'an edited body': original.replace('(n) => check(n)', '(count) => { check(count); }'),
      'a test in front': original.replace(
        "  it('hold'",
        "  it('are new', () => fc.assert(fc.property(fc.string(), () => true)));\n$&",
      ),
      'an assert in front': original.replace(
        /(fc\.assert.*runs\))\)/,
        '{ fc.assert(fc.property(fc.string(), () => true)); $1; })',
      ),
      'a new title': original.replace("'hold'", "'hold for large numbers'"),
      'a new suite title': original.replace("'limits'", "'bounds'"),
    };
    for (const [change, text] of Object.entries(variants)) {
      project.write({ [FILE]: text });
      expect(await replays(project), change).toBe(true);
    }
    project.write({ [FILE]: HEAD, 'test/moved/b.test.js': variants['an edited body'] });
    project.edit('package.json', FILE, 'test/moved/b.test.js');
    expect(await replays(project), 'another file').toBe(true);

    project.write({ [FILE]: original, 'test/moved/b.test.js': variants['a new title'] });
    expect(await project.test({ BUG: '1' }), 'a look-alike, while the test is still there').toMatchObject({
      status: 0,
      output: expect.stringContaining('pass 1'),
    });
  });

  it('is called stale, and not run, when its value cannot be made any more', async () => {
    const project = await withStoredFailure();
    project.edit(FILE, 'fc.nat()', 'fc.nat(100)');
    const { status, output } = await project.test({ BUG: '1' });
    expect(status).toBe(0);
    expect(output).toMatch(/stale example of failure \w+ of "limits > hold" in test\/a.test.js: \[5000\]/);
  });

  it('leaves the inputs of `seed`, `path` and `numRuns` as they are without Longcheck', async () => {
    const project = await withStoredFailure();
    project.edit(
      FILE,
      '(n) => check(n)), runs',
      "(n) => console.log('saw', n)), JSON.parse(process.env.RUNS)",
    );
    const seen = async (command: string[], runs: object) =>
      (await project.run(command, { RUNS: JSON.stringify(runs) })).output.match(/saw \d+/g);
    const seeded = { seed: 9, numRuns: 4 };
    expect(await seen(project.testScript(), seeded)).toEqual([
      'saw 5000',
      ...(await seen(['node', FILE], seeded))!,
    ]);
    const exact = { seed: 9, numRuns: 1, path: '3' };
    expect(await seen(project.testScript(), exact)).toEqual([
      ...(await seen(['node', FILE], exact))!,
      'saw 5000',
    ]);
  });

  it('that pollutes a prototype fails no other test', async () => {
    const project = await withStoredFailure(`${BODY}it('is clean', () => assert.equal({}.leak, undefined));`);
    project.edit(FILE, '(n) => check(n)', '(n) => { Object.prototype.leak = n; check(n); }');
    expect((await project.test({ BUG: '1' })).output).toMatch(/pass 1\n.*fail 1\n/);
  });

  it('shows control characters in its error as text', async () => {
    const project = await withStoredFailure(
      BODY.replace("'too large: '", "'\\x1b]0;title\\x07\\0\\n::error::'"),
    );
    const { output } = await project.test({ BUG: '1' });
    expect(output).toContain('Counterexample: [5000]');
    expect(output).not.toMatch(/[^\P{Cc}\n]|^\s*::/mu);
  });

  it('of a fatal kind fails its own test by name, and the others still run', async () => {
    const faults = [
      ['hang', 'for (;;);'],
      ['hang', 'await new Promise(() => {});'],
      ['crash', 'process.exit(3);'],
      ['unhandled-rejection', "void Promise.reject(new Error('lost'));"],
    ];
    const tests = faults.map(
      ([, fault], at) =>
        `it('fault ${at}', () => fc.assert(fc.asyncProperty(fc.nat(), async () => { ${fault} }), { numRuns: 0 }));`,
    );
    const project = projectWith([...tests, "it('comes later', () => {});"].join('\n'));
    project.write({ 'longcheck.config.json': { hangSeconds: 0.3 } });
    const ids = faults.map(([kind], at) =>
      storeFailure(project, propertyOf(FILE, `fault ${at}`), findingOf(5000, kind)),
    );
    const { status, output } = await project.test();
    expect(status).toBe(1);
    for (const [at, [kind]] of faults.entries()) {
      expect(output).toMatch(
        new RegExp(
          `✖ fault ${at} .*\\s+.*failure ${ids[at]}\\)\\s+Counterexample: \\[5000\\]\\s+Got ${kind}:`,
        ),
      );
    }
    expect(output).toContain('✔ comes later');
  });

  it("turns a run red only where the server's facts say that it should", async () => {
    const facts = {
      muted: { status: 'muted' },
      flaky: { reproducible: false },
      known: { openOnDefaultBranch: true },
      new: {},
      fixed: { status: 'fixed' },
    };
    const tests = Object.keys(facts).map(
      (name) => `it('${name}', () => fc.assert(fc.property(fc.nat(), check), runs));`,
    );
    const project = projectWith(BODY.replace(/describe[^]*/, tests.join('\n')));
    const { example, ...symptom } = findingOf(5000);
    const failures = Object.entries(facts).map(([name, own]) => {
      const property = propertyOf(FILE, name);
      const standing = { status: 'open', openOnDefaultBranch: false, url: `http://longcheck.test/${name}` };
      return { ...symptom, ...standing, failureId: property.id, property, examples: [example], ...own };
    });
    const server = await mockServer((_, response) => answer(response, 200, { projectId: 'p', failures }));
    // So that nothing depends on how long the run waits for the server.
    await refreshCache(project.root, server.connection);
    const { output } = await project.test({ BUG: '1', LONGCHECK_KNOWN: 'warn', ...server.env });
    expect(new Set(output.match(/[✔✖] \w+(?= \()/g))).toEqual(
      new Set(['✔ muted', '✔ flaky', '✔ known', '✖ new', '✖ fixed']),
    );
    expect(output.match(/warning: known failure .*/g)).toEqual([expect.stringContaining('"known"')]);
    expect(output).toMatch(/warning: known failure .*\n.*\n.*\n.*too large: 5000/);
    expect(output).toContain('Details: http://longcheck.test/new');
  });
});

it('with nothing stored, a run prints what it prints without Longcheck', async () => {
  const project = projectWith(fixture('observant.js'));
  const linesOf = async (command: string[]) => (await project.run(command)).output.match(/^seen .*/gm);
  const without = await linesOf(['node', FILE]);
  expect(without).toHaveLength(6);
  expect(await linesOf(['node', '--import', 'longcheck/register', FILE])).toEqual(without);
});

it('a set-up line that comes after fast-check has loaded says so', async () => {
  const project = projectWith(BODY);
  const { status, output } = await project.run([
    'node',
    '--import',
    'fast-check',
    '--import',
    'longcheck/register',
    '--test',
  ]);
  expect(status).toBe(0);
  expect(output).toContain('fast-check was loaded before longcheck/register');
});
