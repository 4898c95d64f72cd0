import type { SliceEvent } from '@longcheck/protocol/slice';

/** The protocol's bound. */
const MAX_MESSAGE_CHARACTERS = 4096;

export function loadError({ message, output }: { message: string; output: string }): SliceEvent {
  return { type: 'load-error', message: message.slice(0, MAX_MESSAGE_CHARACTERS), output };
}
