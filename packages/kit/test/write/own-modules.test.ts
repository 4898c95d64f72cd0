import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { repository } from '../../../longcheck/test/support/project.ts';
import { mocha } from '../../../runners/src/mocha/adapter.ts';
import { writeTests } from '../../src/write/write-tests.ts';
import { copyInto, projectWith, tsc } from '../projects.ts';

test(
  'what is written for every module of protocol and engine type-checks and runs',
  { timeout: 600_000 },
  async () => {
    const project = projectWith(repository).write({
      'package.json': { type: 'module' },
      'tsconfig.json': { extends: join(repository, 'tsconfig.json'), include: ['src'] },
      'src/mocha.d.ts':
        'declare const it: ((title: string, body: () => unknown) => void) & { skip: typeof it };',
    });
    for (const name of ['protocol', 'engine']) copyInto(project, `packages/${name}/src`, `src/${name}`);
    const modules = readdirSync(join(project.path, 'src'), { recursive: true, encoding: 'utf8' }).filter(
      (name) => /(?<!\.d)\.ts$/.test(name),
    );
    // A module that has no function at all is refused, as command.test.ts shows.
    const sources = modules
      .map((name) => `src/${name}`)
      .filter((name) => /\bfunction\b|=>/.test(project.read(name)));
    const files = {};
    let count = 0;
    for (const name of sources) {
      const output = name.replace(/\.ts$/, '.property.test.ts');
      const request = {
        source: join(project.path, name),
        output: join(project.path, output),
        testSyntax: mocha.testSyntax,
      };
      const written = await writeTests({ ...request, except: [], idempotent: [], equivalent: [] }).catch(
        (error) => {
          expect(error.message).toContain('exports no function that takes arguments');
        },
      );
      if (written === undefined) continue;
      files[output] = written.text;
      count += written.tests.length;
    }
    project.write(files);
    expect(await tsc(project)).toMatchObject({ stdout: '', status: 0 });

    const imports = [
      join(import.meta.dirname, '../fixtures/run-written.ts'),
      ...Object.keys(files).map((name) => `./${name}`),
    ];
    const stdin = {
      contents: imports.map((path) => `import ${JSON.stringify(path)};`).join('\n'),
      resolveDir: project.path,
    };
    await build({ stdin, bundle: true, platform: 'node', outfile: join(project.path, 'all.cjs') });
    const { stdout, stderr } = await project.run([process.execPath, 'all.cjs']);
    const outcomes = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).outcome);
    expect(stderr).toBe('');
    expect(outcomes).toHaveLength(count);
    expect(outcomes.filter((outcome) => outcome.startsWith('broken'))).toEqual([]);
    expect(outcomes.filter((outcome) => outcome === 'passed').length).toBeGreaterThan(20);
  },
);
