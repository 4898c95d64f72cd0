import { expect, test } from 'vitest';
import { installProject } from '../../harness/test/runners/project.ts';
import { about, eventsOf, idOf, searchJob, settings } from './slices.ts';

const FILE = 'a.test.js';
const SUITE = `const fc = require('fast-check');
class Pin {
  #digits;
  constructor(digits) { this.#digits = digits; }
  isWeak() { return this.#digits > 5; }
}
const check = (name, arbitrary, predicate) => it(name, () => fc.assert(fc.property(arbitrary, predicate)));
check('sized', fc.string({ size: 'small' }), (text) => text.length < 13);
check('grown', fc.string(), (text) => text.length < 13);
check('edited', fc.nat().map((n) => new Pin(n + 0)), (pin) => !pin.isWeak());
check('fixed', fc.nat().map((n) => new Pin(n)), (pin) => !pin.isWeak());
`;

test('sizes hold in a runner, growth is noted, and an example keeps what its text does not show', async () => {
  const project = installProject('current', { 'package.json': { scripts: { test: 'jest' } }, [FILE]: SUITE });
  const names = ['sized', 'grown', 'edited', 'fixed'];
  const events = await eventsOf(searchJob(FILE, names, { maxFailures: 1 }), project.root);
  const findingsOf = (name: string) => about(events, FILE, name).findings;
  expect(findingsOf('sized')).toEqual([]);
  expect(findingsOf('grown')).toMatchObject([{ notes: [expect.stringContaining('"grow": false')] }]);

  project.edit(FILE, 'n + 0', 'n % 5');
  project.edit(FILE, '> 5', '< 0');
  const stored = ['edited', 'fixed'];
  const examples = stored.map((name) => ({
    propertyId: idOf(FILE, name),
    example: findingsOf(name)[0].example,
  }));
  const replayed = await eventsOf(
    { mode: 'replay', file: FILE, settings, attempts: 1, examples },
    project.root,
  );
  expect(stored.map((name) => about(replayed, FILE, name).verdicts[0].verdict)).toEqual(['stale', 'passes']);
});
