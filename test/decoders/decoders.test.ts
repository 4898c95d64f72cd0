// What reads untrusted bytes. `npm run fuzz` searches these properties with Longcheck itself.
import assert from 'node:assert/strict';
import { posix } from 'node:path';
import { DecodeError, parseBoundedJson } from '@longcheck/protocol/bounded-json';
import { decodeManifest, decodeSliceEvent } from '@longcheck/protocol/decode';
import { decodeTree, encodeTree, TreeFormatError } from '@longcheck/protocol/tree-codec';
import fc from 'fast-check';
import { test } from 'vitest';
import { parseConfig } from '../../packages/longcheck/src/config/read.ts';
import { CommandError } from '../../packages/longcheck/src/errors.ts';
import { encoded, junk, mostly, text, unlessRefused } from './inputs.ts';

const SEEDED = { seed: 7, numRuns: 300 };
const count = mostly(fc.nat());

const { choice } = fc.letrec((tie) => {
  const children = mostly(fc.array(tie('choice'), { maxLength: 3 }));
  const tagged = (tag, ...parts) => fc.tuple(fc.constant(tag), ...parts.map(mostly));
  return {
    choice: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(fc.constant(null), fc.integer(), fc.double(), text),
      tagged('n', fc.bigInt().map(String)),
      tagged('f', fc.oneof(fc.double().map(String), text)),
      tagged('t', fc.array(text)),
      tagged('p', count, fc.option(text)),
      tagged('l', children),
      tagged('b', count, children),
      tagged('d', count, children),
      tagged('g', fc.option(fc.array(fc.option(text))), children),
    ),
  };
});

test('an example is refused, or survives being stored again', () => {
  fc.assert(
    fc.property(encoded(fc.tuple(count, choice)), (bytes) => {
      const tree = unlessRefused(TreeFormatError, () => decodeTree(String(bytes)));
      if (tree !== undefined) {
        assert.match(encodeTree(tree), /^[ -~]*$/);
        assert.deepEqual(decodeTree(encodeTree(tree)), tree);
      }
    }),
    SEEDED,
  );
});

/** Few names, so that paths often meet. */
const name = fc.oneof(
  { arbitrary: fc.constantFrom('a', 'b'), weight: 6 },
  { arbitrary: fc.constantFrom('', '.', '..', '\ud800', '\ufffd'), weight: 3 },
  { arbitrary: text, weight: 1 },
);
const path = fc.array(name, { minLength: 1, maxLength: 3 }).map((parts) => parts.join('/'));
const entry = fc.record({
  type: mostly(fc.constantFrom('file', 'package', 'link')),
  path: mostly(path),
  target: mostly(path),
  hash: mostly(fc.constant('0'.repeat(64))),
  size: count,
  files: mostly(fc.nat(100)),
  executable: fc.boolean(),
});
const manifest = fc.record({
  version: fc.constant(1),
  root: mostly(path),
  platform: mostly(fc.constant({ os: 'linux', arch: 'x64', node: '20' })),
  entries: mostly(fc.array(mostly(entry), { maxLength: 5 })),
});

/** On disk a lone surrogate is U+FFFD, so the second link would lie below the first. */
const TWO_SPELLINGS = JSON.stringify({
  version: 1,
  root: '',
  platform: { os: 'linux', arch: 'x64', node: '20' },
  entries: ['\ud800', '\ufffd/a'].map((path) => ({ type: 'link', path, target: '' })),
});

test('a manifest is refused, or names on disk only distinct places inside its folder and below no link', () => {
  const onDisk = (path) => posix.resolve('/top', `./${String(Buffer.from(path))}`);
  fc.assert(
    fc.property(encoded(manifest), (bytes) => {
      const { root = '', entries = [] } = unlessRefused(DecodeError, () => decodeManifest(bytes)) ?? {};
      const places = entries.map(({ path }) => onDisk(path));
      assert.equal(new Set(places).size, places.length, 'two entries have one place');
      for (const { path, type, target = '' } of entries) {
        assert.ok(
          [root, path, target].every(
            (name) => `${onDisk(name)}/`.startsWith('/top/') && !name.includes('\0'),
          ),
        );
        assert.ok(
          type !== 'link' || !places.some((place) => place.startsWith(`${onDisk(path)}/`)),
          'below a link',
        );
      }
    }),
    { ...SEEDED, examples: [[Buffer.from(TWO_SPELLINGS)]] },
  );
});

const finding = fc.record({
  kind: mostly(fc.constantFrom('falsified', 'hang')),
  signature: text,
  message: mostly(text),
  frames: fc.array(fc.record({ functionName: text, path: text, line: count, column: count }), {
    maxLength: 2,
  }),
  example: mostly(fc.record({ version: fc.constant(1), tree: text, printed: text })),
  reproducible: fc.boolean(),
  notes: fc.array(text),
  strategy: text,
  runsToFind: count,
  freeArguments: fc.array(count, { maxLength: 2 }),
  suspectLines: mostly(fc.constant([])),
});
const event = fc.record({
  type: mostly(
    fc.constantFrom(
      'failure',
      'verdict',
      'load-error',
      'unsearchable',
      'property',
      'corpus',
      'report',
      'sources',
    ),
  ),
  propertyId: mostly(text),
  stage: fc.constantFrom('seen', 'final'),
  finding,
  exampleId: text,
  verdict: mostly(fc.constantFrom('fails', 'stale')),
  attempts: count,
  failedAttempts: count,
  ...Object.fromEntries(['name', 'reason', 'message', 'output'].map((key) => [key, mostly(text)])),
  ...Object.fromEntries(['property', 'entries', 'report', 'files', 'loaded'].map((key) => [key, junk])),
});

test("a slice's event is refused briefly, or is read back the same", () => {
  fc.assert(
    fc.property(encoded(event), (bytes) => {
      let decoded;
      try {
        decoded = decodeSliceEvent(bytes);
      } catch (error) {
        assert.ok(error instanceof DecodeError && error.message.length < 1000, error);
        return;
      }
      const json = JSON.stringify(decoded);
      assert.equal(JSON.stringify(decodeSliceEvent(Buffer.from(json))), json);
    }),
    SEEDED,
  );
});

test('JSON within its limit has no more values than that', () => {
  const countValues = (value) =>
    typeof value === 'object' && value !== null
      ? Object.values(value).reduce((sum, inner) => sum + 1 + countValues(inner), 0)
      : 0;
  fc.assert(
    fc.property(encoded(fc.array(fc.oneof(junk, text))), fc.nat(30), (bytes, limit) => {
      assert.ok(countValues(unlessRefused(DecodeError, () => parseBoundedJson(bytes, limit))) <= limit);
    }),
    SEEDED,
  );
});

const profile = {
  time: mostly(fc.oneof(fc.stringMatching(/^(\d{1,30}(\.\d)?[smhd]){1,3}$/), text)),
  jobs: mostly(fc.nat(8)),
  include: mostly(fc.array(text)),
  hangSeconds: mostly(fc.double()),
};
const optional = (fields) => fc.record(fields, { requiredKeys: [] });
const config = fc.oneof(
  optional({
    ...profile,
    runner: mostly(fc.constantFrom('vitest', 'node')),
    snapshot: mostly(optional({ exclude: fc.array(text) })),
    profiles: fc.dictionary(fc.oneof(fc.constantFrom('ci', '__proto__'), text), mostly(optional(profile))),
  }),
  fc.dictionary(text, junk),
);

test('a config is refused with a next step, or is read back the same', () => {
  fc.assert(
    fc.property(encoded(config), fc.constantFrom('utf8', 'utf16le'), (bytes, encoding) => {
      let parsed;
      try {
        parsed = parseConfig(encoding === 'utf8' ? bytes : Buffer.from(String(bytes), encoding));
      } catch (error) {
        assert.ok(error instanceof CommandError && error.nextStep !== '', error);
        return;
      }
      const json = JSON.stringify(parsed);
      assert.equal(JSON.stringify(parseConfig(Buffer.from(json))), json);
    }),
    SEEDED,
  );
});
