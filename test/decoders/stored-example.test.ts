import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { localPath } from '../../packages/longcheck/src/local/files.ts';
import { sampleProject, testFile } from '../../packages/longcheck/test/support/project.ts';

const CODE = "${process.getBuiltinModule('fs').writeFileSync('evaluated', '')}";
const CONTROLS = '\x1b]0;title\x07\x1b[2J\x9b2J\r';

test('a stored example that was tampered with is not evaluated, and cannot control the terminal', async () => {
  const project = sampleProject({
    'test/text.test.js': testFile('is short', 'fc.property(fc.string(), (text) => text.length < 3)'),
  });
  const search = await project.longcheck([
    'fuzz',
    'test/text.test.js',
    '--time',
    '2m',
    '--max-failures',
    '1',
  ]);
  expect(search.status, search.output).toBe(1);
  const folder = localPath(project.path, 'failures');
  const [name] = readdirSync(folder);
  const stored = JSON.parse(readFileSync(join(folder, name), 'utf8'));
  const { finding } = stored;

  for (const example of [
    { ...finding.example, printed: `[\`${CODE}\`]${CONTROLS}` },
    { ...finding.example, tree: `[0, \`${CODE}\`]${CONTROLS}` },
  ]) {
    const tampered = { ...finding, example, message: `tampered ${CONTROLS}`, notes: [CONTROLS] };
    writeFileSync(join(folder, name), JSON.stringify({ ...stored, finding: tampered }));
    const runs = [
      await project.longcheck(['failures']),
      await project.longcheck(['replay', stored.id]),
      await project.test(),
    ];
    const output = runs.map((run) => run.output).join('');
    expect(output).toContain('tampered');
    expect(['\x1b]', '\x07', '\x1b[2J', '\x9b', '\r'].filter((control) => output.includes(control))).toEqual(
      [],
    );
    expect(existsSync(join(project.path, 'evaluated'))).toBe(false);
  }
});
