import { plain, plainLines } from '@longcheck/protocol/terminal-text';
import { isTerminal, styleFor } from './style.ts';
import { plainJson } from './text.ts';

const ERASE_LINE = '\r\u001b[K';
/** Often enough to look alive. */
const TERMINAL_INTERVAL_MILLISECONDS = 100;
/** A log keeps every line, so the gap between them doubles from the first value to the second. */
const FIRST_LOG_INTERVAL_MILLISECONDS = 5000;
const LONGEST_LOG_INTERVAL_MILLISECONDS = 120_000;

let progressShown = false;

function eraseProgress(): void {
  if (progressShown) {
    process.stderr.write(ERASE_LINE);
    progressShown = false;
  }
}

/** Writes a command's result. The caller has passed all text that is not ours through `plain`. */
export function print(lines: readonly string[]): void {
  eraseProgress();
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
}

export function printJson(document: unknown): void {
  print([plainJson(document, 2)]);
}

/** Writes any text to standard error. */
export function inform(text: string): void {
  eraseProgress();
  process.stderr.write(`${plainLines(text).join('\n')}\n`);
}

function label(name: string, text: string): void {
  eraseProgress();
  process.stderr.write(`${name} ${plainLines(text).join('\n  ')}\n`);
}

export function warn(text: string): void {
  label(styleFor(process.stderr).yellow('warning:'), text);
}

export function complain(cause: string, nextStep: string): void {
  label(styleFor(process.stderr).red('error:'), `${cause}\n${nextStep}`);
}

/** Keeps `describe()` in view on standard error until `work` ends. */
export async function withProgress<Result>(
  describe: () => string,
  work: () => Promise<Result>,
): Promise<Result> {
  const live = isTerminal(process.stderr);
  let interval = live ? TERMINAL_INTERVAL_MILLISECONDS : FIRST_LOG_INTERVAL_MILLISECONDS;
  const show = (): void => {
    if (live) {
      // A line that wraps could not be erased.
      process.stderr.write(ERASE_LINE + plain(describe()).slice(0, (process.stderr.columns || 80) - 1));
      progressShown = true;
    } else {
      inform(describe());
      interval = Math.min(interval * 2, LONGEST_LOG_INTERVAL_MILLISECONDS);
    }
    timer = setTimeout(show, interval);
  };
  let timer = setTimeout(show, interval);
  try {
    return await work();
  } finally {
    clearTimeout(timer);
    eraseProgress();
  }
}
