import { existsSync } from 'node:fs';
import { delimiter, dirname, resolve } from 'node:path';
import { lackOf, type ErrorFacts, type Lack } from '@longcheck/judge/surroundings/lacks';

const MAX_ERRORS = 16;
const MAX_MESSAGE_CHARACTERS = 4096;

/** The error and all that it wraps, outermost first. Not `instanceof`: under Jest they come from another realm. */
function factsOf(thrown: unknown): ErrorFacts[] {
  const errors = [thrown];
  const facts: ErrorFacts[] = [];
  for (let at = 0; at < Math.min(errors.length, MAX_ERRORS); at++) {
    const error = Object(errors[at]) as Record<string, unknown>;
    const { message = errors[at], code, cause, errors: parts } = error;
    if (typeof message === 'string') {
      facts.push({
        message: message.slice(0, MAX_MESSAGE_CHARACTERS),
        code: typeof code === 'string' ? code : undefined,
        // Making the text of a stack is slow, and seldom needed.
        get isProjects() {
          const frame = /^\s+at .*/m.exec(String(error.stack))?.[0];
          return frame === undefined || !/[( ]node:|node_modules/.test(frame);
        },
      });
    }
    errors.push(
      ...(cause === undefined ? [] : [cause]),
      ...(Array.isArray(parts) ? (parts as unknown[]).slice(0, MAX_ERRORS) : []),
    );
  }
  return facts;
}

/** The same for every file of a folder that is missing. */
function firstMissing(path: string): string {
  const folder = dirname(path);
  return folder === path || existsSync(folder) ? path : firstMissing(folder);
}

function isInstalled(program: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(resolve(folder, program)));
}

/** What a thrown value says was missing, checked against the disk. */
export function lackIn(thrown: unknown): Lack | undefined {
  try {
    const lack = lackOf(factsOf(thrown));
    if (lack?.kind === 'file' && lack.quote.startsWith('ENOENT')) {
      return { ...lack, name: firstMissing(lack.name) };
    }
    // `spawn` names the program when it is the working directory that is missing.
    return lack?.kind === 'program' && isInstalled(lack.name)
      ? { ...lack, kind: 'file', name: `the folder that it runs ${lack.name} in` }
      : lack;
  } catch {
    // A getter of the user's threw.
    return undefined;
  }
}
