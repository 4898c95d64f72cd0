import { execFile, spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { casesFolder, clientCommand, clientFolder, npm } from './repository.ts';

const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;

/** Installs a folder that is no workspace from its own lockfile, unless that has been done. */
export function installOnce(folder: string): void {
  const installed = join(folder, 'node_modules', '.package-lock.json');
  const changed = statSync(join(folder, 'package-lock.json')).mtimeMs;
  if (!existsSync(installed) || statSync(installed).mtimeMs < changed)
    npm(['ci', '--ignore-scripts'], folder);
}

export interface Output {
  readonly stdout: string;
  readonly stderr: string;
}

export interface Failure {
  readonly kind: string;
  readonly counterexample: string;
  readonly reproducible: boolean;
  readonly runsToFind: number;
}

export interface FuzzedProperty {
  readonly name: string;
  readonly runs: number;
  readonly seconds: number;
  readonly failures: readonly (Failure & { readonly group: string })[];
}

/** A temporary copy of the cases, whose programs all run on one core where the system can say so. */
export class Project {
  readonly root = mkdtempSync(join(tmpdir(), 'longcheck-bench-'));
  readonly #pin: readonly string[];

  constructor(core: number) {
    installOnce(casesFolder);
    cpSync(casesFolder, this.root, { recursive: true, verbatimSymlinks: true });
    symlinkSync(clientFolder, join(this.root, 'node_modules', 'longcheck'), 'junction');
    const canPin = spawnSync('taskset', ['-c', String(core), 'true']).status === 0;
    this.#pin = canPin ? ['taskset', '-c', String(core)] : [];
    process.once('exit', () => rmSync(this.root, { recursive: true, force: true }));
  }

  /** Resolves whatever the exit status: a found bug ends these programs with one that is not 0. */
  run(command: readonly string[], env: Readonly<Record<string, string>> = {}): Promise<Output> {
    const [program = '', ...args] = [...this.#pin, ...command];
    const options = { cwd: this.root, env: { ...process.env, ...env }, maxBuffer: MAX_OUTPUT_BYTES };
    return new Promise((resolve) => {
      execFile(program, args, options, (error, stdout, stderr) =>
        resolve({ stdout, stderr: stderr || (error?.message ?? '') }),
      );
    });
  }

  /** The oracle of a real bug, since either release may hold other bugs too. */
  async passesWhenFixed(file: string, library: string, counterexample: string): Promise<boolean> {
    const test = readFileSync(join(this.root, file), 'utf8')
      .replace(`from '${library}'`, `from '${library}-fixed'`)
      .replace(
        'fc.assert(property)',
        () => `fc.assert(property, { examples: [${counterexample}], numRuns: 1 })`,
      );
    writeFileSync(join(this.root, 'fixed.mjs'), test);
    const { stdout } = await this.run([process.execPath, '--test-reporter=tap', 'fixed.mjs']);
    return stdout.includes('# pass 1\n');
  }

  /** Runs `longcheck fuzz` with no corpus or failure left from an earlier search. */
  async fuzz(file: string, flags: readonly string[]): Promise<readonly FuzzedProperty[]> {
    rmSync(join(this.root, '.longcheck'), { recursive: true, force: true });
    const command = [process.execPath, clientCommand, 'fuzz', file, '--jobs', '1', '--json', ...flags];
    const { stdout, stderr } = await this.run(command);
    const report = stdout.startsWith('{') ? (JSON.parse(stdout) as { properties?: FuzzedProperty[] }) : {};
    if (!report.properties?.some(({ runs }) => runs > 0))
      throw new Error(`Longcheck did not search ${file}:\n${stderr}`);
    return report.properties;
  }
}
