import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { build } from 'esbuild';
import { installOnce, type Output, type Project } from '../project.ts';
import { benchFolder } from '../repository.ts';
import type { Case } from './cases.ts';
import { RESULT_PREFIX, type PeerJob } from './peers/job.ts';
import type { PropertyResult } from './trials.ts';

const peersFolder = join(benchFolder, 'src', 'search', 'peers');
const jazzerFolder = join(benchFolder, 'jazzer');
/** In milliseconds. Only a guard: the fuzz target stops itself. */
const JAZZER_INPUT_TIMEOUT = '600000';

/** A case with several bugs gets its whole time, so that a failure too many shows as well. */
export async function runLongcheck(
  project: Project,
  item: Case,
  seed: number,
  stopsAtFirst = item.measure !== 'speed' && item.bugs === 1,
): Promise<PropertyResult[]> {
  const flags = ['--time', `${item.seconds}s`, '--seed', String(seed)];
  if (stopsAtFirst) flags.push('--max-failures', '1');
  if (item.library !== undefined) flags.push('--include', `node_modules/${item.library}/**`);
  return (await project.fuzz(item.file, flags)).map(({ name, ...result }) => ({ property: name, ...result }));
}

/** Bundles a case so that loading it gives its properties and runs no test, and a peer's program beside it. */
async function preparePeer(
  project: Project,
  item: Case,
  program: string,
  format: 'esm' | 'cjs',
): Promise<[string, string]> {
  const extension = format === 'esm' ? 'mjs' : 'cjs';
  const paths: [string, string] = [
    join(project.root, `peer.${extension}`),
    join(project.root, `bundled-case.${extension}`),
  ];
  const common = { bundle: true, platform: 'node', format, packages: 'external', logLevel: 'error' } as const;
  const standIns = join(peersFolder, 'stand-ins.ts');
  await build({ ...common, entryPoints: [join(peersFolder, program)], outfile: paths[0] });
  await build({
    ...common,
    stdin: {
      contents: `import './${item.file}'; export { properties } from 'node:test';`,
      resolveDir: project.root,
    },
    outfile: paths[1],
    plugins: [
      {
        name: 'stand-ins',
        setup: (bundler) =>
          bundler.onResolve({ filter: /^(node:test|fast-check|longcheck)$/ }, ({ importer }) =>
            importer === standIns ? undefined : { path: standIns },
          ),
      },
    ],
  });
  return paths;
}

function readResults(tool: string, item: Case, { stdout, stderr }: Output): PropertyResult[] {
  const lines = stdout.split('\n').filter((line) => line.startsWith(RESULT_PREFIX));
  if (lines.length === 0) throw new Error(`${tool} did not run ${item.file}:\n${stderr}`);
  return lines.map((line) => JSON.parse(line.slice(RESULT_PREFIX.length)) as PropertyResult);
}

function jobFor(bundle: string, { measure, seconds }: Case, seed: number): Record<string, string> {
  return { PEER_JOB: JSON.stringify({ bundle, measure, seconds, seed } satisfies PeerJob) };
}

export async function runFastCheck(project: Project, item: Case, seed: number): Promise<PropertyResult[]> {
  const [program, bundle] = await preparePeer(project, item, 'fast-check.ts', 'esm');
  return readResults(
    'fast-check',
    item,
    await project.run([process.execPath, program], jobFor(bundle, item, seed)),
  );
}

/** Installs Jazzer.js, and returns why `node` cannot load it, if it cannot. */
export function whyNoJazzer([program = '', ...args]: readonly string[]): string | undefined {
  installOnce(jazzerFolder);
  const load = spawnSync(program, [...args, '-e', 'require("@jazzer.js/fuzzer")'], {
    cwd: jazzerFolder,
    encoding: 'utf8',
  });
  if (load.status === 0) return undefined;
  return load.error?.message ?? /^Error.*/m.exec(load.stderr)?.[0] ?? load.stderr;
}

export async function runJazzer(
  project: Project,
  item: Case,
  seed: number,
  node: readonly string[],
): Promise<PropertyResult[]> {
  const [program, bundle] = await preparePeer(project, item, 'jazzer.ts', 'cjs');
  const isAsync = await project.run([
    process.execPath,
    '-p',
    `require(${JSON.stringify(bundle)}).properties[0].property.isAsync()`,
  ]);
  const flags = [
    '-i',
    bundle,
    '-e',
    program,
    '--disable_bug_detectors',
    '.*',
    '--timeout',
    JAZZER_INPUT_TIMEOUT,
  ];
  if (item.library !== undefined) flags.push('-i', `node_modules/${item.library}/`);
  if (!isAsync.stdout.includes('true')) flags.push('--sync');
  const jazzer = join(jazzerFolder, 'node_modules', '@jazzer.js', 'core', 'dist', 'cli.js');
  const command = [...node, jazzer, program, ...flags, '--', '-use_value_profile=1', `-seed=${seed}`];
  return readResults('Jazzer.js', item, await project.run(command, jobFor(bundle, item, seed)));
}
