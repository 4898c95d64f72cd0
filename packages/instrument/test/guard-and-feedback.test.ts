import { expect, onTestFinished, test } from 'vitest';
import { installProbes } from '../src/probes/install.ts';
import { load, observe, probes } from './load.ts';

const sink = globalThis[Symbol.for('longcheck.feedback')];

function guardWith(guard) {
  probes.setLoopGuard(guard);
  onTestFinished(() => probes.setLoopGuard(undefined));
}

test('a second install gives the same probes', () => {
  expect(installProbes()).toBe(probes);
});

test('a loop calls the guard once in 256 iterations', () => {
  let calls = 0;
  guardWith(() => calls++);
  observe(load('return () => { for (let i = 0; i < 1100; i++); }'));
  expect(calls).toBe(4);
});

test.each([
  'for (;;);',
  'do {} while (true)',
  'while (true) try { while (true); } catch {}',
  'for (const x of (function* () { for (;;) yield 1 })());',
  'const list = [1]; for (const x of list) list.push(x);',
])('the guard can end `%s`', (loop) => {
  guardWith(() => {
    throw new Error('stopped');
  });
  expect(() => observe(load(`return () => { ${loop} }`))).toThrow('stopped');
});

test('a run keeps the best score of each target, its events and its notes', () => {
  sink.note('before the run');
  const seen = observe(() => {
    for (const score of [1, 5, NaN, 2, 'high']) sink.target(score, 'depth');
    sink.target(Infinity);
    sink.event('empty');
    sink.event('size', 3n);
    sink.event('shape', Object.assign(Object.create(null), { sides: 4 }));
    sink.note('first');
  });
  expect(seen.targets).toEqual({ depth: 5, '': Number.MAX_VALUE });
  expect(seen.events).toEqual(['empty', 'size: 3', 'shape: [Object: null prototype] { sides: 4 }']);
  expect(seen.notes).toEqual(['first']);
  expect(observe(() => {})).toMatchObject({ targets: {}, events: [], notes: [] });
});

test('what one run can say is bounded', () => {
  const { targets, events, notes } = observe(() => {
    for (let index = 0; index < 2000; index++) {
      sink.target(1, `label ${index}`);
      sink.event(index);
      sink.note('x'.repeat(5000));
    }
  });
  expect([Object.keys(targets).length, events.length, notes.length, notes[0].length]).toEqual([
    64, 1024, 256, 4096,
  ]);
});
