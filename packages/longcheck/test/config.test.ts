import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDuration } from '../src/config/duration.ts';
import { readRunLimits } from '../src/config/run-limits.ts';
import { parseConfig } from '../src/config/read.ts';
import { configJsonSchema } from '../src/config/schema.ts';
import { resolveSettings } from '../src/config/settings.ts';
import { CommandError } from '../src/errors.ts';
import { findRoot } from '../src/project/root.ts';
import { temporaryFolder } from './support/project.ts';

const TEXT = '{\r\n  // why\r\n  "time": "1m", /* and */\r\n  "files": ["tést/**",],\r\n}\r\n';

function refusal(text: string | Buffer) {
  try {
    parseConfig(Buffer.from(text));
  } catch (error) {
    return error instanceof CommandError ? `${error.message} ${error.nextStep}` : error;
  }
  return 'accepted';
}

function utf32(text: string) {
  return Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)!).buffer);
}

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16LE with no mark', Buffer.from(TEXT, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['UTF-16BE with no mark', Buffer.from(TEXT, 'utf16le').swap16()],
  ['UTF-32LE', utf32(`\ufeff${TEXT}`)],
  ['UTF-32BE', utf32(`\ufeff${TEXT}`).swap32()],
])('a config saved as %s reads the same', (_, bytes) => {
  expect(parseConfig(bytes)).toEqual({ time: '1m', files: ['tést/**'] });
});

test.each(
  [
    ['{"tiem": "1m"}', 'longcheck.config.json:1:2: unknown key "tiem". Did you mean "time"?'],
    ['{\n"max-failures": 1}', ':2:1: unknown key "max-failures". Did you mean "maxFailures"?'],
    ['{"memory": 1}', 'Did you mean "memoryMegabytes"?'],
    ['{"profiles": {"a": {"job": 1}}}', 'unknown key "profiles.a.job". Did you mean "jobs"?'],
    ['{"snapshot": {"excludes": []}}', 'Did you mean "exclude"?'],
    ['{"token": "x"}', 'Set LONGCHECK_TOKEN in the environment'],
    ['{"time": 30}', '"time" cannot be 30. Give a time above zero with its unit'],
    ['{"time": "0s"}', '"time" cannot be "0s"'],
    ['{"command": "vitest run"}', 'Give one string for each word'],
    ['{"jobs": 1, "jobs": 2}', '"jobs" is set twice'],
    ['{"jobs": 1 "grow": true}', ':1:12: comma expected'],
    ['[]', 'the config cannot be []'],
    ['['.repeat(100_000), 'nested too deeply'],
    [Buffer.from('{"files": ["tést"]}', 'latin1'), 'Save the file as UTF-8'],
  ].map(([text, message]) => ({ text, message })),
)('a faulty config says: $message', ({ text, message }) => {
  expect(refusal(text)).toContain(message);
});

test('a config of only comments, or with a legacy character in one, is fine', () => {
  expect(parseConfig(Buffer.from('// café\n', 'latin1'))).toEqual({});
});

test('any bytes are a config or get a message', () => {
  const words = [
    '{',
    '}',
    '[',
    ']',
    ':',
    ',',
    '"time"',
    '"profiles"',
    '"__proto__"',
    '"snapshot"',
    '1',
    'null',
    '""',
  ];
  const text = fc.oneof(fc.string({ unit: fc.constantFrom(...words), maxLength: 40 }), fc.json());
  const bytes = fc.oneof(fc.uint8Array(), text).map((value) => Buffer.from(value));
  fc.assert(
    fc.property(bytes, (content) => typeof refusal(content) === 'string'),
    { seed: 1, numRuns: 1000 },
  );
});

test('durations have units', () => {
  expect(['500ms', '1.5m', '1h30m', '2d', 'forever'].map(parseDuration)).toEqual([
    0.5,
    90,
    5400,
    172_800,
    Infinity,
  ]);
  expect(['', '10', '-1s', '0m', '1y', '1s!'].map(parseDuration)).toEqual(Array(6).fill(undefined));
});

test('a flag beats the profile, which beats the config', () => {
  const config = { time: '1m', jobs: 3, include: ['a'], profiles: { ci: { jobs: 5, include: ['b'] } } };
  expect(resolveSettings(config, {})).toMatchObject({
    seconds: 60,
    jobs: 3,
    suite: { maxFailures: undefined },
  });
  expect(resolveSettings(config, { profile: 'ci' })).toMatchObject({
    seconds: 300,
    jobs: 5,
    suite: { maxFailures: 3 },
  });
  expect(resolveSettings(config, { profile: 'ci', time: 7, include: ['c'] })).toMatchObject({
    seconds: 7,
    suite: { include: ['a', 'b', 'c'] },
  });
  expect(() => resolveSettings(config, { profile: 'constructor' })).toThrow('There is no profile');
});

test('the JSON Schema describes every key and allows no other', () => {
  const schema = configJsonSchema() as { additionalProperties: boolean; properties: Record<string, object> };
  expect(schema.additionalProperties).toBe(false);
  const undescribed = Object.entries(schema.properties).filter(([, value]) => !('description' in value));
  expect(undescribed.map(([key]) => key)).toEqual(['$schema']);
});

test('an ordinary run takes its limits from the config, and survives a broken one', () => {
  const folder = temporaryFolder();
  const config = { hangSeconds: 9, memoryMegabytes: 200, profiles: { slow: { hangSeconds: 20 } } };
  folder.write({ 'longcheck.config.json': config });
  expect([undefined, 'slow'].map((profile) => readRunLimits(folder.path, profile))).toEqual([
    { hangSeconds: 9, memoryMegabytes: 200 },
    { hangSeconds: 20, memoryMegabytes: 200 },
  ]);
  folder.write({ 'longcheck.config.json': '}' });
  expect(readRunLimits(folder.path, undefined)).toEqual({});
});

test.each([
  ['npm', { 'package.json': { workspaces: ['./packages/*', '!packages/loose'] } }],
  ['Yarn', { 'package.json': { workspaces: { packages: ['packages/a', 'packages/own'] } } }],
  [
    'pnpm',
    {
      'pnpm-workspace.yaml':
        'packages:\r\n  # all\r\n  - \'packages/**\'\r\n  - "!packages/loose"\r\ncatalog:\r\n  a: 1\r\n',
    },
  ],
])('a package of a %s workspace belongs to its top, unless it has a config', (_, files) => {
  const top = temporaryFolder().write(files);
  ['a', 'loose', 'own'].forEach((name) => top.write({ [`packages/${name}/package.json`]: {} }));
  top.write({ 'packages/own/longcheck.config.json': {} });
  expect(findRoot(top.at('packages/a/src').path)).toBe(top.path);
  expect(findRoot(top.at('packages/loose').path)).toBe(top.at('packages/loose').path);
  expect(findRoot(top.at('packages/own/src').path)).toBe(top.at('packages/own').path);
});
