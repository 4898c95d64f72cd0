import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';
import { build, type Plugin } from 'esbuild';
import * as fc from 'fast-check';
import { instrument } from '@longcheck/instrument/rewrite/instrument';
import { casesFolder, clientFolder } from '../repository.ts';
import type { Case } from '../search/cases.ts';

export type CaseProperty = fc.IRawProperty<unknown[]> & { readonly arb: fc.Arbitrary<unknown[]> };

/** Probes go where `longcheck fuzz --include` would put them: in the project's own files and in the library. */
function probesFor({ library }: Case): Plugin {
  const hasProbes = (path: string): boolean =>
    !path.includes('node_modules') || path.startsWith(join(casesFolder, 'node_modules', `${library}/`));
  return {
    name: 'probes',
    setup: (bundler) =>
      bundler.onLoad({ filter: /\.[cm]?js$/ }, async ({ path }) => {
        const code = await readFile(path, 'utf8');
        return { contents: (hasProbes(path) && instrument(code, { path, root: casesFolder })?.code) || code };
      }),
  };
}

/** Loads a case's property into this process: with probes, or without them on the release that fixed its bug. */
export async function loadCase(item: Case, release: 'buggy' | 'fixed'): Promise<CaseProperty> {
  const fixed = release === 'fixed' ? { [`${item.library}`]: `${item.library}-fixed` } : {};
  const { outputFiles } = await build({
    absWorkingDir: casesFolder,
    entryPoints: [item.file],
    bundle: true,
    platform: 'node',
    write: false,
    logLevel: 'error',
    external: ['fast-check'],
    alias: { longcheck: join(clientFolder, 'src', 'index.ts'), ...fixed },
    plugins: release === 'buggy' ? [probesFor(item)] : [],
  });
  const properties: CaseProperty[] = [];
  const standIns: Record<string, unknown> = {
    'node:test': { test: (_: string, body: () => unknown) => body() },
    'fast-check': { ...fc, assert: (property: CaseProperty) => properties.push(property) },
  };
  const require = createRequire(import.meta.url);
  compileFunction(outputFiles[0]!.text, ['require'])((name: string) => standIns[name] ?? require(name));
  return properties[0]!;
}
