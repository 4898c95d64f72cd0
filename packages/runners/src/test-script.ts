import { parse } from 'shell-quote';
import type { Runner } from '@longcheck/protocol/suite-settings';
import { adapters, runners } from './adapters.ts';
import type { PackageJson } from './package-json.ts';
import type { Invocation } from './suite.ts';

const PROGRAM_NAMES = runners
  .filter((runner) => adapters[runner].commandLine.nodeFlag === undefined)
  .join('|');
const PROGRAM = new RegExp(String.raw`^(?:.*node_modules/.*/|(?=\w+$))_?(${PROGRAM_NAMES})(?:\.[cm]?js)?$`);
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
  const { valueFlags, subcommands = [] } = adapters[runner].commandLine;
  const flags: string[][] = [];
  const patterns: string[] = [];
  let awaitsValue = false;
  for (const word of words.filter((candidate) => candidate !== '--')) {
    if (awaitsValue || (flags.length > 0 && /^(true|false|\d+%?)$/.test(word))) {
      flags.at(-1)?.push(word);
      awaitsValue = false;
    } else if (word.startsWith('-')) {
      flags.push([word]);
      awaitsValue = valueFlags.has(word);
    } else if (!subcommands.includes(word)) {
      patterns.push(word);
    }
  }
  return { flags, patterns };
}

/** Finds the runner in a command, behind whatever wraps it: `cross-env`, `c8`, `npx` and the like. */
export function readInvocation(words: readonly string[]): Invocation | undefined {
  const nodeAt = words.findIndex((word) => /(^|\/)(node|tsx)$/.test(word));
  const programAt = words.findIndex((word) => PROGRAM.test(word));
  const builtIn = runners.find(
    (runner) => nodeAt >= 0 && words.some((word) => word === adapters[runner].commandLine.nodeFlag),
  );
  const at = builtIn === undefined ? programAt : nodeAt;
  if (at < 0) {
    return undefined;
  }
  const assignments = words.slice(0, at).flatMap((word) => {
    const [, name, value] = ASSIGNMENT.exec(word) ?? [];
    return name === undefined ? [] : [[name, value ?? ''] as const];
  });
  const runner = builtIn ?? (PROGRAM.exec(words[at] ?? '')?.[1] as Runner);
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
function calledScripts(packageJson: PackageJson, words: readonly string[]): string[] {
  const at = words.findIndex(
    (word, index) => SCRIPT_RUNNERS.test(word) || (word === '--run' && words[index - 1] === 'node'),
  );
  const patterns = at < 0 ? [] : words.slice(at + 1, words.includes('--') ? words.indexOf('--') : undefined);
  const names = Object.keys(packageJson.scripts ?? {});
  return patterns.flatMap((pattern) =>
    names.filter((name) =>
      pattern.endsWith('*') ? name.startsWith(pattern.replace(/\*+$/, '')) : name === pattern,
    ),
  );
}

/** `passed` is what the caller put after `--`, which the script's last command gets. */
function invocationsIn(
  packageJson: PackageJson,
  name: string,
  visited: Set<string>,
  passed: readonly string[] = [],
): Invocation[] {
  const script = packageJson.scripts?.[name];
  if (typeof script !== 'string' || visited.has(name)) {
    return [];
  }
  visited.add(name);
  const commands = simpleCommands(script);
  commands.at(-1)?.push(...passed);
  return commands.flatMap((words) => {
    const called = calledScripts(packageJson, words);
    const invocation = called.length > 0 ? undefined : readInvocation(words);
    const passing = words.includes('--') ? words.slice(words.indexOf('--') + 1) : [];
    return invocation === undefined
      ? called.flatMap((other) => invocationsIn(packageJson, other, visited, passing))
      : [{ ...invocation, script: name }];
  });
}

/** The runner calls that `npm test` leads to, then those of scripts such as `test:unit`. */
export function scriptInvocations(packageJson: PackageJson): Invocation[] {
  const visited = new Set<string>();
  const others = Object.keys(packageJson.scripts ?? {}).filter((name) => /^(test|spec|unit)/.test(name));
  return ['test', ...others].flatMap((name) => invocationsIn(packageJson, name, visited));
}
