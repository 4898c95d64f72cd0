import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describeError } from '../src/log.ts';
import { readSettings, SETTING_NAMES } from '../src/settings.ts';

test('settings have defaults, and an empty one counts as not set', () => {
  const settings = readSettings({ REDIS_URL: '', LONGCHECK_PUBLIC_URL: 'https://Fuzz.example.test:443/' });
  expect(settings).toMatchObject({
    LONGCHECK_PUBLIC_URL: 'https://fuzz.example.test',
    LONGCHECK_TRUSTED_SUITES: false,
  });
  expect(settings.REDIS_URL).toBeUndefined();
});

test.each([
  ['DATABASE_URL', 'mysql://user:hunter2@localhost', 'must start with postgres://'],
  ['REDIS_URL', 'hunter2', 'must be a redis://'],
  ['LONGCHECK_PUBLIC_URL', 'example.test', 'must be an http or https URL'],
  ['LONGCHECK_PUBLIC_URL', 'https://example.test/longcheck', 'must have no path'],
  ['LONGCHECK_TRUST_PROXY', 'true', 'must list addresses'],
  ['LONGCHECK_TRUSTED_SUITES', 'maybe', 'must be true or false'],
  ['LONGCHECK_SLICE_MEMORY_MB', '4 GB', 'must be a number'],
  ['LONGCHECK_METRICS_PORT', '70000', 'must be at most 65535'],
  ['LONGCHECK_OIDC_ISSUER', 'http://example.test', 'must be an https URL'],
])('%s=%s is refused by name, without its value', (name, value, problem) => {
  expect(() => readSettings({ [name]: value })).toThrow(`${name} ${problem}`);
  expect(() => readSettings({ [name]: value })).not.toThrow('hunter2');
});

test('OpenID Connect needs all of its settings', () => {
  expect(() => readSettings({ LONGCHECK_OIDC_CLIENT_ID: 'a' })).toThrow(
    /ISSUER is needed.*\n.*SECRET.*\n.*PUBLIC_URL/,
  );
});

test('the manual names every setting', () => {
  const manual = readFileSync(new URL('../../../docs/operations.md', import.meta.url), 'utf8');
  expect(SETTING_NAMES.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});

test('an error is logged without what libraries hang on it', () => {
  const error = Object.assign(new Error('lost'), {
    code: '57P01',
    client: { password: 'hunter2' },
    detail: 'hunter2',
  });
  expect(describeError(error)).toMatchObject({ message: 'lost', code: '57P01' });
  expect(JSON.stringify(describeError(error))).not.toContain('hunter2');
});
