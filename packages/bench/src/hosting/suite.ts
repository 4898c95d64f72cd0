import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { repositoryRoot } from '../repository.ts';

/** Makes a node:test project with fast-check installed. */
export function writeProject(folder: string): void {
  mkdirSync(folder, { recursive: true });
  const manifest = {
    name: 'suite',
    type: 'module',
    scripts: { test: 'node --test' },
    devDependencies: { 'fast-check': '4' },
  };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  for (const name of ['fast-check', 'pure-rand']) {
    cpSync(join(repositoryRoot, 'node_modules', name), join(folder, 'node_modules', name), {
      recursive: true,
    });
  }
}

/** Writes a test file with one bug that any search finds at once, and a property that holds. Returns its name. */
export function writeBuggyTest(folder: string, name: string): string {
  const file = `${name}.test.js`;
  const source = `import test from 'node:test';
import fc from 'fast-check';

test('${name}', () => fc.assert(fc.property(fc.integer(), (number) => number < 1000 || '${name}' === '')));
test('${name} holds', () => fc.assert(fc.property(fc.string(), (text) => text !== '${name}'.length)));
`;
  writeFileSync(join(folder, file), source);
  return file;
}
