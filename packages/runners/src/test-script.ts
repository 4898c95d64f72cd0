import { parse } from 'shell-quote';
import type { Runner } from '@longcheck/protocol/suite-settings';
import { dialects } from './dialects.ts';
import type { Manifest } from './manifest.ts';

/** One call of a runner in a package script, taken apart. */
export interface Invocation {
  readonly runner: Runner;
  /** The name of the script that holds it. */
  readonly script?: string;
  readonly environment: Readonly<Record<string, string>>;
  /** Flags of `node` itself, where the script starts the runner through it. */
  readonly nodeFlags: readonly string[];
  /** Each flag with its value, if it has one. */
  readonly flags: readonly (readonly string[])[];
  readonly patterns: readonly string[];
}

const PROGRAM = /^(?:.*node_modules\/.*\/|(?=\w+$))_?(vitest|jest|mocha|ava)(?:\.[cm]?js)?$/;
const SCRIPT_RUNNERS = /^(npm|pnpm|yarn|bun|run-s|run-p|npm-run-all2?)$/;
const ASSIGNMENT = /^([A-Za-z_]\w*)=(.*)$/s;

/** Splits a script into simple commands, leaving out redirections. */
function simpleCommands(script: string): string[][] {
  const commands: string[][] = [[]];
  for (const entry of parse(script, (name) => process.env[name] ?? '')) {
    if (typeof entry === 'string') {
      commands.at(-1)?.push(entry);
    } else if ('pattern' in entry) {
      commands.at(-1)?.push(entry.pattern);
    } else {
      commands.push([]);
    }
  }
  return commands;
}

function splitArguments(runner: Runner, words: readonly string[]): Pick<Invocation, 'flags' | 'patterns'> {
  const flags: string[][] = [];
  const patterns: string[] = [];
  let awaitsValue = false;
  for (const word of words.filter((candidate) => candidate !== '--')) {
    if (awaitsValue || (flags.length > 0 && /^(true|false|\d+%?)$/.test(word))) {
      flags.at(-1)?.push(word);
      awaitsValue = false;
    } else if (word.startsWith('-')) {
      flags.push([word]);
      awaitsValue = dialects[runner].valueFlags.has(word);
    } else if (runner !== 'vitest' || !/^(run|watch|dev)$/.test(word)) {
      patterns.push(word);
    }
  }
  return { flags, patterns };
}

/** Finds the runner in a command, behind whatever wraps it: `cross-env`, `c8`, `npx` and the like. */
export function readInvocation(words: readonly string[]): Invocation | undefined {
  const nodeAt = words.findIndex((word) => /(^|\/)(node|tsx)$/.test(word));
  const programAt = words.findIndex((word) => PROGRAM.test(word));
  const isNodeTest = nodeAt >= 0 && words.includes('--test');
  const at = isNodeTest ? nodeAt : programAt;
  if (at < 0) {
    return undefined;
  }
  const assignments = words.slice(0, at).flatMap((word) => {
    const [, name, value] = ASSIGNMENT.exec(word) ?? [];
    return name === undefined ? [] : [[name, value ?? ''] as const];
  });
  const runner = isNodeTest ? 'node' : (PROGRAM.exec(words[at] ?? '')?.[1] as Runner);
  return {
    runner,
    environment: Object.fromEntries(assignments),
    nodeFlags: [
      ...(words[nodeAt]?.endsWith('tsx') ? ['--import', 'tsx'] : []),
      ...(nodeAt >= 0 ? words.slice(nodeAt + 1, at) : []),
    ],
    ...splitArguments(runner, words.slice(at + 1)),
  };
}

/** The scripts that a command such as `npm run a` or `run-s a b:*` calls. */
function calledScripts(manifest: Manifest, words: readonly string[]): string[] {
  const at = words.findIndex(
    (word, index) => SCRIPT_RUNNERS.test(word) || (word === '--run' && words[index - 1] === 'node'),
  );
  const patterns = at < 0 ? [] : words.slice(at + 1, words.includes('--') ? words.indexOf('--') : undefined);
  const names = Object.keys(manifest.scripts ?? {});
  return patterns.flatMap((pattern) =>
    names.filter((name) =>
      pattern.endsWith('*') ? name.startsWith(pattern.replace(/\*+$/, '')) : name === pattern,
    ),
  );
}

/** `passed` is what the caller put after `--`, which the script's last command gets. */
function invocationsIn(
  manifest: Manifest,
  name: string,
  visited: Set<string>,
  passed: readonly string[] = [],
): Invocation[] {
  const script = manifest.scripts?.[name];
  if (typeof script !== 'string' || visited.has(name)) {
    return [];
  }
  visited.add(name);
  const commands = simpleCommands(script);
  commands.at(-1)?.push(...passed);
  return commands.flatMap((words) => {
    const called = calledScripts(manifest, words);
    const invocation = called.length > 0 ? undefined : readInvocation(words);
    const passing = words.includes('--') ? words.slice(words.indexOf('--') + 1) : [];
    return invocation === undefined
      ? called.flatMap((other) => invocationsIn(manifest, other, visited, passing))
      : [{ ...invocation, script: name }];
  });
}

/** The runner calls that `npm test` leads to, then those of scripts such as `test:unit`. */
export function scriptInvocations(manifest: Manifest): Invocation[] {
  const visited = new Set<string>();
  const others = Object.keys(manifest.scripts ?? {}).filter((name) => /^(test|spec|unit)/.test(name));
  return ['test', ...others].flatMap((name) => invocationsIn(manifest, name, visited));
}
