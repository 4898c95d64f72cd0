import type { ApiRequest } from './requests.ts';

const PRINTABLE = /^[ -~]*$/;

function quote(text: string): string {
  return `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

/** An argument cannot hold NUL, and a terminal should see no control character, so these go through printf. */
function printfFormat(text: string): string {
  const isPlain = (byte: number): boolean =>
    byte >= 0x20 && byte <= 0x7e && !'%\\-'.includes(String.fromCharCode(byte));
  return Array.from(Buffer.from(text), (byte) =>
    isPlain(byte) ? String.fromCharCode(byte) : `\\${byte.toString(8).padStart(3, '0')}`,
  ).join('');
}

/**
 * A command for any POSIX shell. The headers named in `secrets` are read from the environment, because
 * counterexamples get stored and shared.
 */
export function asCurl({ method, url, headers, body }: ApiRequest, secrets: readonly string[]): string {
  const words = [
    'curl',
    ...(method === 'GET' ? [] : method === 'HEAD' ? ['--head'] : ['-X', method]),
    quote(url),
  ];
  // With a colon and nothing after it, curl would leave the header out.
  for (const [name, value] of Object.entries(headers))
    words.push('-H', quote(value === '' ? `${name};` : `${name}: ${value}`));
  for (const name of secrets)
    words.push('-H', `${quote(`${name}: `)}"$${name.toUpperCase().replaceAll(/\W|^\d/g, '_')}"`);
  if (body === undefined) return words.join(' ');
  if (PRINTABLE.test(body)) return [...words, '--data-raw', quote(body)].join(' ');
  return ['printf', quote(printfFormat(body)), '|', ...words, '--data-binary', '@-'].join(' ');
}
