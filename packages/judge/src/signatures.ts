import type { FailureKind } from '@longcheck/protocol/finding';
import { digest } from '@longcheck/protocol/ids';
import { isOverrun } from '@longcheck/protocol/session/overruns';

/** `site` is the text of the code that threw. Only without it does the message count, values masked. */
export function signatureOf(kind: FailureKind, errorName: string, message: string, site?: string): string {
  // Where a loop is interrupted is a matter of chance.
  if (isOverrun(kind)) {
    return kind;
  }
  return `${kind} ${errorName.slice(0, 100)} ${digest(site ?? maskValues(message, errorName === ''))}`;
}

/** The first line, up to where its values begin. A thrown string may be all value, so only its first word counts. */
function maskValues(message: string, isBareValue: boolean): string {
  const [firstLine = ''] = message.slice(0, 200).split('\n');
  const [words = ''] = firstLine.replace(/-?\d[\w.+-]*/g, '#').split(/["'`[{(:=]/);
  return isBareValue ? (/^[A-Za-z]{4,} /.exec(words)?.[0] ?? '') : words.trim();
}
