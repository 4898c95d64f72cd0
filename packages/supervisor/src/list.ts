import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SliceEvent } from '@longcheck/protocol/slice';
import { UNREACHED_REASON, unreachedTests } from '@longcheck/runners/unreached';
import { loadError } from './load-error.ts';
import type { Slice } from './options.ts';
import { WatchedSession } from './watched-session.ts';

/**
 * Reports a file's properties. Where a test may expect its property to fail, a second process runs that
 * property as the ordinary run would, and can withdraw it.
 */
export async function* listSlice(slice: Slice): AsyncGenerator<SliceEvent> {
  const found = new Map<string, SliceEvent>();
  const withdrawn = new Set<string>();
  const doubted = new Set<string>();

  async function look(secondLook: readonly string[]): Promise<WatchedSession> {
    const session = new WatchedSession(slice, { instrument: false, tasks: new Map(), secondLook });
    for await (const message of session.messages()) {
      if (message.type === 'doubt') {
        doubted.add(message.propertyId);
      } else if (message.type === 'withdrawn') {
        withdrawn.add(message.propertyId);
      } else if (message.type === 'event' && message.event.type === 'property') {
        found.set(message.event.property.id, message.event);
      } else if (message.type === 'event' && message.event.type === 'unsearchable') {
        found.set(JSON.stringify(message.event), message.event);
      }
    }
    return session;
  }

  const { trouble } = await look([]);
  if (doubted.size > 0 && !slice.isOver()) {
    await look([...doubted]);
  }
  for (const [key, event] of found) {
    if (!withdrawn.has(key)) {
      yield event;
    }
  }
  if (trouble !== undefined) {
    yield loadError(trouble);
  } else {
    yield* unreached(slice, [...found.values()]);
  }
}

function unreached({ root, file }: Slice, events: readonly SliceEvent[]): SliceEvent[] {
  const names = events.flatMap((event) =>
    event.type === 'property' ? [event.property.name] : event.type === 'unsearchable' ? [event.name] : [],
  );
  const source = readFileSync(join(root, file), 'utf8');
  return unreachedTests(source, names).map((name) => ({
    type: 'unsearchable',
    name,
    reason: UNREACHED_REASON,
  }));
}
