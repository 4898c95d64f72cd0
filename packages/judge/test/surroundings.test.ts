import { describe, expect, test } from 'vitest';
import { describeLoadTrouble, describeSurroundings, judgeSurroundings } from '../src/surroundings.ts';
import { lackOf } from '../src/surroundings/lacks.ts';
import { findUnsetVariable } from '../src/surroundings/variables.ts';

const OTHER_NODE =
  "The module '/p/db.node'\nwas compiled against a different Node.js version using\nNODE_MODULE_VERSION 108.";
const REFUSED = 'connect ECONNREFUSED 127.0.0.1:5432';
const DATABASE = 'localhost:5432';
const noFile = (path) => `ENOENT: no such file or directory, open '${path}'`;

describe('a symptom alone', () => {
  const said = (message) => describeSurroundings({ kind: 'falsified', signature: '', message, frames: [] });

  test.each([
    ['TypeError: fetch failed', /network/],
    ['AssertionError: promise rejected "TypeError: fetch failed" instead of resolving', /network/],
    ['FetchError: request failed, reason: getaddrinfo EAI_AGAIN rates.example', /network.*rates.example/],
    ['Error: connect ENETUNREACH 192.0.2.1:443', /network/],
    [OTHER_NODE, /native addon.*NODE_MODULE_VERSION 108/],
    ['Error: /p/db.node: invalid ELF header', /native addon/],
  ])('shows the surroundings in %j', (message, reason) => {
    expect(said(message)).toMatch(reason);
  });

  test.each(["AssertionError: expected 'ENOTFOUND' to be retried", 'Error: prefetch failed', noFile('a')])(
    'does not in %j',
    (message) => expect(said(message)).toBeUndefined(),
  );

  test('explains a file that does not load', () => {
    expect(describeLoadTrouble(`node:internal\nError: ${OTHER_NODE}`)).toMatch(/rebuild/);
    expect(describeLoadTrouble("Error: Cannot find package 'pg' imported from a.js")).toMatch(/package pg/);
    expect(describeLoadTrouble("Error: Cannot find module './typo.js'")).toBeUndefined();
  });
});

test.each([
  [
    [
      { message: 'fetch failed' },
      { message: '', code: 'ECONNREFUSED' },
      { message: 'connect ECONNREFUSED ::1:80' },
    ],
    { kind: 'network', name: 'localhost:80' },
  ],
  [[{ message: 'no rates' }, { message: 'lookup', code: 'ENOTFOUND' }], { kind: 'network' }],
  [[{ message: 'fetch failed' }, { message: 'bad port' }], { kind: 'network' }],
  [[{ message: 'Command failed: dot\n/bin/sh: 1: dot: not found' }], { kind: 'program', name: 'dot' }],
  [[{ message: "Cannot find module '../data.json'" }], { kind: 'file' }],
  [[{ message: 'fetch failed' }, { message: 'other side closed', code: 'UND_ERR_SOCKET' }], undefined],
])('the lack in %j is %j', (errors, lack) => {
  expect(lackOf(errors)).toEqual(lack && expect.objectContaining(lack));
});

describe('with other runs to compare', () => {
  function run(message, { printed = '[7]', isProjects = false, ...needs } = {}) {
    const lack = lackOf([{ message, isProjects }]);
    return { verdict: 'fails', printed, needs: { lack, reached: [], unreached: [], ...needs } };
  }
  const pass = (options = {}) => ({ ...run('', { printed: '[1]', ...options }), verdict: 'passes' });
  const judge = (alone, controls, again = alone) =>
    judgeSurroundings({ alone, controls, again, hasPassedInSearch: false });
  const several = (message) => ['a', 'b', 'c', 'd', 'e'].map((name) => run(message(name)));
  const variable = { name: 'API_KEY', isInError: true, mayBeStaged: false };
  const offline = { unreached: ['rates.example'] };

  test.each([
    ['a service that all inputs call', run(REFUSED), [run(REFUSED)]],
    ['a service that some call', run(REFUSED), [pass()]],
    ["a service beside the test's own server", run(REFUSED), [pass({ reached: ['localhost:40001'] })]],
    ['an outage that the code catches', run('no rate', offline), [pass()]],
    ['an outage in words of the code', run(REFUSED, { isProjects: true, unreached: [DATABASE] }), [pass()]],
    ['a file that all inputs need', run(noFile('words')), [run(noFile('words'))]],
    ['a file that only empty inputs do without', run(noFile('words')), [pass({ printed: '[[],""]' })]],
    ['a package that some inputs need', run("Cannot find package 'sharp'"), [pass()]],
    ['an addon', run(OTHER_NODE), [pass()]],
    ['a variable that the error names', run('', { variable }), [pass()]],
    [
      'a variable near what always fails',
      run('', { variable: { ...variable, isInError: false } }),
      [run('')],
    ],
  ])('%s is the surroundings', (_, alone, controls) => {
    expect(judge(alone, controls)).toMatch(/^It needs /);
  });

  test.each([
    ['a server that answered before', run(REFUSED, { reached: [DATABASE] }), [run('')]],
    ['a server that answers other inputs', run(REFUSED), [pass({ reached: [DATABASE] })]],
    [
      'a port that the input chose',
      run(REFUSED, { printed: '[5432]' }),
      [pass({ reached: ['localhost:80'] })],
    ],
    ['an error that a stand-in was told to throw', run(REFUSED, { isProjects: true }), [pass()]],
    ['an input that only reads like an error', run(REFUSED, { printed: `["${REFUSED}"]` }), [pass()]],
    ['an outage that passing runs have too', run('wrong sum', offline), [pass(offline)]],
    ['a closed port that some inputs aim at', run('no retry', { unreached: [DATABASE] }), [pass()]],
    ['a file that other inputs do without', run(noFile('7.json')), [pass()]],
    ['another file for each input', run(noFile('7')), several(noFile)],
    ['a program that the input names', run('spawn rot13 ENOENT', { printed: '["rot13"]' }), [pass()]],
    ['another program for each input', run('spawn x ENOENT'), several((name) => `spawn ${name} ENOENT`)],
    ['a variable that the test unsets', run('', { variable: { ...variable, mayBeStaged: true } }), [pass()]],
    ['a variable that is only near', run('', { variable: { ...variable, isInError: false } }), [pass()]],
  ])('%s is a failure', (_, alone, controls) => {
    expect(judge(alone, controls)).toBeUndefined();
  });

  test('a server on a new port for each run is a failure', () => {
    const again = run('connect ECONNREFUSED 127.0.0.1:40002');
    expect(judge(run(REFUSED), [pass({ reached: ['localhost:40001'] })], again)).toBeUndefined();
  });
});

describe('an unset variable', () => {
  function find(message, source, { setNames = [], printed = '[0]' } = {}) {
    const frames = [{ source, line: source.split('\n').length }];
    return findUnsetVariable({ message, printed, frames, sources: [source], setNames });
  }
  const reading = (field) => `TypeError: Cannot read properties of undefined (reading '${field}')`;

  test.each([
    [reading('split'), 'process.env.API_KEY.split(":")'],
    [reading('length'), 'const config = { key: process.env["API_KEY"] };\n\nreturn config.key.length;'],
    ['TypeError: Invalid URL', 'const { API_KEY: base } = process.env;\n\nconst url = new URL(base);'],
    [
      'TypeError: The "key" argument must be of type string. Received undefined',
      "createHmac('sha1', process.env.API_KEY)",
    ],
    ['Error: API_KEY is not set', 'const key = process.env.API_KEY;\n\nthrow error;'],
    ['Error: missing API_KEY', 'const value = process.env[name];\n\nthrow error;'],
    ['Error: The API_KEY environment variable is missing or empty', 'new Client();'],
  ])('is behind %j in %j', (message, source) => {
    expect(find(message, source)).toEqual({ name: 'API_KEY', isInError: true, mayBeStaged: false });
    expect(find(message, source, { setNames: ['API_KEY'] })).toBeUndefined();
  });

  test.each([
    [reading('trim'), 'const sign = process.env.SIGN ?? ",";\nline.split(sign)[1].trim();'],
    [reading('id'), 'const isVerbose = process.env.VERBOSE;\nif (isVerbose) log(user); return user.id;'],
    ['Error: missing CLOSE_TAG', 'throw error;'],
    ['Error: deeper than MAX_DEPTH', 'const limit = process.env.MAX_DEPTH;\n\nthrow error;'],
    [reading('trim'), 'env.name.trim()'],
    [reading('trim'), 'const config = { name: process.env.APP_NAME };\nuser.name.trim()'],
  ])('is not behind %j in %j', (message, source) => {
    expect(find(message, source)?.isInError).not.toBe(true);
  });

  test('is near a throw only in its line or its condition', () => {
    expect(find('Error: log in first', 'if (!process.env.API_KEY) {\n  throw error;')).toMatchObject({
      isInError: false,
    });
    expect(find('Error: wrong sum', 'use(process.env.API_KEY);\nassert.equal(sum, 3);')).toBeUndefined();
  });

  test('is not one that the input names, and may be one that the test deletes', () => {
    expect(find('Error: missing A_B', 'process.env[name]', { printed: '["A_B"]' })).toBeUndefined();
    const source = 'delete process.env.LANG_CODE;\nprocess.env.LANG_CODE.trim()';
    expect(find(reading('trim'), source)).toMatchObject({ mayBeStaged: true });
  });
});
