import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { localAddress } from '../src/navigation/address.ts';
import { shellWord } from '../src/text/commands.ts';
import { formatDuration, formatPercent, parseDuration, shortCommit } from '../src/text/format.ts';
import { plainText, revealHidden } from '../src/text/hidden-characters.ts';
import { entriesOf } from '../src/views/source/folders.ts';

const hiddenIn = (text, kind) =>
  revealHidden(text, kind)
    .filter((piece) => piece.hidden)
    .map((piece) => piece.text);

describe('hidden characters', () => {
  test('in code, all that cannot be seen is named', () => {
    expect(hiddenIn('a \t\n\0\u00a0\u200b\u202e\ud800\u3164\u{e0041}é😀', 'code')).toEqual([
      'U+0000',
      'U+00A0',
      'U+200B',
      'U+202E',
      'U+D800',
      'U+3164',
      'U+E0041',
    ]);
  });

  test('prose keeps its emoji, but cannot turn the text around', () => {
    expect(plainText('👩‍💻 a\u202eb')).toBe('👩‍💻 a<U+202E>b');
  });
});

describe('figures', () => {
  test('a share is 0% or 100% only when it is', () => {
    expect([0, 0.00001, 0.5, 0.99999, 1].map(formatPercent)).toEqual(['0%', '<0.1%', '50%', '99.9%', '100%']);
  });

  test('a length of time reads back, so that saving settings does not change it', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 366 * 86_400 }), (seconds) => {
        expect(parseDuration(formatDuration(seconds, Infinity))).toBe(seconds);
      }),
      { seed: 6 },
    );
  });

  test.each(['', '10', '0s', '-5m', '5 minutes', '100ms', '1h and 5m'])('%j is no length of time', (text) => {
    expect(() => parseDuration(text)).toThrow('is not a length of time');
  });

  test('only a hash is shortened', () => {
    const sha = '0123456789abcdef0123456789abcdef01234567';
    expect([sha, `${sha}+89abcdef`, 'release-2026.1'].map(shortCommit)).toEqual([
      '0123456',
      '0123456+89a',
      'release-2026.1',
    ]);
  });
});

test('a word of a command reaches the program as it is', () => {
  const words = ['plain', '', 'two words', "it's", '$HOME', '"*"', 'http://[::1]:80/a?b&c'];
  const printed = execFileSync('sh', ['-c', `printf '%s\\n' ${words.map(shellWord).join(' ')}`], {
    encoding: 'utf8',
  });
  expect(printed).toBe(`${words.join('\n')}\n`);
});

test('signing in leads only to a page of this server', () => {
  expect(localAddress('/failure/?project=a&id=b')).toBe('/failure/?project=a&id=b');
  const others = [
    '//example.com',
    'https://example.com/',
    '/\\example.com',
    '/.//example.com',
    'javascript:1',
    'http://',
  ];
  expect(others.map(localAddress)).toEqual(others.map(() => '/'));
});

test('a folder lists its folders first, with their sums', () => {
  const files = ['src/a.ts', 'src/z/b.ts', 'src/z/y/c.ts'].map((path) => ({
    path,
    lines: 4,
    coveredLines: 1,
  }));
  expect(entriesOf('src/', files)).toMatchObject([
    { name: 'z', path: 'src/z/', lines: 8, coveredLines: 2, files: files.slice(1) },
    { name: 'a.ts', path: 'src/a.ts', lines: 4, files: undefined },
  ]);
});
