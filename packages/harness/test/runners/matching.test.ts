import { expect, it } from 'vitest';
import { PropertyMatcher } from '../../src/replay/matching.ts';
import { writeProject } from './project.ts';

const stored = (file: string, name: string, fingerprint: string) => ({
  id: `${file} ${name}`,
  file,
  name,
  position: 0,
  fingerprint,
});

it('a renamed test is followed among look-alikes in other files, by its fingerprint alone', () => {
  const others = Array.from({ length: 3 }, (_, index) => stored(`${index}.js`, 'stays', 'same'));
  const { root } = writeProject({
    ...Object.fromEntries(others.map(({ file }) => [file, "it('stays')"])),
    'a.js': "it('new'); describe('after', () => it('it\\'s moved'))",
  });
  const matcher = new PropertyMatcher(root, [
    ...others,
    stored('a.js', 'old', 'same'),
    stored('a.js', "new > it's moved", 'moved'),
  ]);
  const idsOf = (name: string, fingerprint: string) =>
    matcher.idsOf({ file: 'a.js', name, position: 0 }, () => fingerprint);
  expect(idsOf('new', 'same')).toEqual(['a.js old']);
  expect(idsOf('new', 'another')).toEqual([]);
  expect(idsOf("after > it's moved", 'moved')).toEqual(["a.js new > it's moved"]);
});
