import { DecodeError, decodeValue, parseBoundedJson } from './bounded-json.ts';
import { type SliceEvent, sliceEventSchema } from './slice.ts';
import { type Manifest, manifestSchema, MAX_SNAPSHOT_ENTRIES } from './snapshot.ts';

/** An entry is an object of five fields. */
const MAX_MANIFEST_VALUES = 7 * MAX_SNAPSHOT_ENTRIES;
/** Room for the largest example with its printed text and its message. */
export const MAX_EVENT_BYTES = 64 * 1024 ** 2;
/** Room for the lines and branches of about a million lines of source. */
const MAX_EVENT_VALUES = 4_000_000;

/** Throws only `DecodeError`, whatever the bytes. */
export function decodeManifest(bytes: Uint8Array): Manifest {
  const value = parseBoundedJson(bytes, MAX_MANIFEST_VALUES);
  const entries =
    typeof value === 'object' && value !== null && 'entries' in value ? value.entries : undefined;
  if (Array.isArray(entries) && entries.length > MAX_SNAPSHOT_ENTRIES) {
    throw new DecodeError(`it has more than ${MAX_SNAPSHOT_ENTRIES} entries`);
  }
  return decodeValue(manifestSchema, value);
}

/** One line of the supervisor's output. Throws only `DecodeError`, whatever the bytes. */
export function decodeSliceEvent(line: Uint8Array): SliceEvent {
  return decodeValue(sliceEventSchema, parseBoundedJson(line, MAX_EVENT_VALUES));
}
