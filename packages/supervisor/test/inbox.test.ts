import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { formatMessage } from '@longcheck/protocol/session/channel';
import { BoundedOutput } from '../src/bounded-output.ts';
import { Inbox } from '../src/inbox.ts';

function openInbox() {
  const folder = mkdtempSync(join(tmpdir(), 'inbox-'));
  const path = join(folder, 'messages');
  const inbox = new Inbox(path);
  onTestFinished(() => {
    inbox.close();
    rmSync(folder, { recursive: true });
  });
  return { inbox, path };
}

test('a message comes whole, wherever it is cut and whatever its text', () => {
  const { inbox, path } = openInbox();
  const message = { type: 'ended', propertyId: 'p', error: `\0\ud800\n${'€'.repeat(400_000)}` } as const;
  const bytes = Buffer.from(formatMessage(message));
  appendFileSync(path, bytes.subarray(0, 1000));
  expect([...inbox.read()]).toEqual([]);
  appendFileSync(path, bytes.subarray(1000));
  expect([...inbox.read()]).toEqual([message]);
  expect(inbox.fault).toBeUndefined();
});

test('a wrong message is a fault, and does not hide the next', () => {
  const { inbox, path } = openInbox();
  appendFileSync(path, '{"type":"doubt"}\nnonsense\n{"type":"test-started"}\n');
  expect([...inbox.read()]).toEqual([{ type: 'test-started' }]);
  expect(inbox.fault).toContain('propertyId');
});

test('output keeps both its ends within the bound of a load error', () => {
  const output = new BoundedOutput();
  output.add(Buffer.from('\u001b[31mfirst\u001b[0m'));
  for (let chunk = 0; chunk < 100; chunk++) {
    output.add(Buffer.alloc(10_000, '.'));
  }
  output.add(Buffer.from('last'));
  expect(output.text()).toMatch(/^first\.+\n\[\d+ bytes left out\]\n\.+last$/);
  expect(output.text().length).toBeLessThan(65_536);
});
