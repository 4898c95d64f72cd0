import * as fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { compileFunction } from 'node:vm';
import { expect, test } from 'vitest';
import { benchFolder } from '../src/repository.ts';

const files = ['planted', 'easy'].flatMap((group) =>
  readdirSync(join(benchFolder, 'cases', group, 'test')).map((name) => `${group}/test/${name}`),
);

/** The input is evaluated in the case's own scope. */
function runOnce(path, input) {
  const { outputFiles } = buildSync({
    entryPoints: [path],
    bundle: true,
    platform: 'node',
    packages: 'external',
    write: false,
  });
  let found;
  const modules = {
    'node:test': { test: (_, body) => body() },
    'fast-check': { ...fc, assert: (property) => (found = property) },
    longcheck: { target() {}, event() {} },
  };
  const load = compileFunction(`${outputFiles[0].text}\nreturn ${input};`, ['require']);
  const args = load((name) => modules[name] ?? process.getBuiltinModule(name));
  return found.run(args);
}

// A case that could not fail would count against every tool.
test.each(files)('%s fails for the input that it names', (file) => {
  const path = join(benchFolder, 'cases', file);
  const [, input] = /^\/\/ Fails for: (.*)/m.exec(readFileSync(path, 'utf8'));
  const result = runOnce(path, input);
  expect(result).toHaveProperty('error');
});
