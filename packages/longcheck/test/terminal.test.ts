import { abridge, plain, plainLines } from '@longcheck/protocol/terminal-text';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { styleFor } from '../src/terminal/style.ts';
import { formatBytes, formatSeconds, plainJson } from '../src/terminal/text.ts';
import { HOSTILE } from './support/findings.ts';

const hostile = fc.string({ unit: fc.constantFrom(...HOSTILE) });

function expectInert(line: string) {
  expect(line).not.toMatch(/[\p{Cc}\p{Cs}\u202e\u2028]|^\s*::|##\w*\[/u);
}

afterEach(() => vi.unstubAllEnvs());

test('no text can steer a terminal or a CI log', () => {
  fc.assert(
    fc.property(hostile, (text) => [plain(text), ...plainLines(text)].forEach(expectInert)),
    { seed: 1, numRuns: 2000 },
  );
});

test('JSON output is inert and keeps its value', () => {
  fc.assert(
    fc.property(hostile, hostile, (key, text) => {
      const json = plainJson({ [key]: [text] }, 2);
      json.split('\n').forEach(expectInert);
      expect(JSON.parse(json)).toEqual({ [key]: [text] });
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('ordinary text is left alone', () => {
  expect(plain('["é😀\\n", -0, 10n] std::vector # [a]')).toBe('["é😀\\n", -0, 10n] std::vector # [a]');
});

test('long text is cut between characters', () => {
  expect(abridge('ab😀cd', 3)).toBe('ab… (4 more characters)');
});

test('figures are short', () => {
  expect([0.04, 9.96, 59.6, 3725].map(formatSeconds)).toEqual(['0s', '10s', '1m', '1h2m5s']);
  expect([0, 999, 1500, 2.5e9].map(formatBytes)).toEqual(['0 B', '999 B', '1.5 kB', '2.5 GB']);
});

test.each([
  [true, {}, true],
  [false, {}, false],
  [true, { NO_COLOR: '1' }, false],
  [true, { TERM: 'dumb' }, false],
  [false, { FORCE_COLOR: '1' }, true],
  [true, { FORCE_COLOR: '1', NO_COLOR: '1' }, false],
])('terminal %s with %o has colour: %s', (isTTY, env, coloured) => {
  Object.entries({ NO_COLOR: '', FORCE_COLOR: '', TERM: 'xterm', ...env }).forEach(([name, value]) =>
    vi.stubEnv(name, value),
  );
  expect(styleFor({ isTTY }).red('x') !== 'x').toBe(coloured);
});
