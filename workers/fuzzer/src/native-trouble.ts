import type { SliceEvent } from '@longcheck/protocol/slice';
import type { ForeignPackages } from './snapshots/foreign-packages.ts';
import { HERE } from './snapshots/platform.ts';

const NAMES_SHOWN = 5;
const MAX_NAME_CHARACTERS = 100;

/** What the dynamic loader, `spawn` and the common loaders of addons say of a binary for another platform. */
const LOADER_ERROR =
  /\.node: |ERR_DLOPEN_FAILED|ENOEXEC|Exec format error|native (binding|build)|bindings file|for another platform/i;

function isAboutNativeCode(text: string): boolean {
  return LOADER_ERROR.test(text) || text.includes(`${HERE.os}-${HERE.arch}`);
}

function describe({ platform, names }: ForeignPackages): string {
  const shown = names.slice(0, NAMES_SHOWN).map((name) => name.slice(0, MAX_NAME_CHARACTERS));
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
  return (
    `The snapshot's native packages (${shown.join(', ')}${more}) were installed for ${platform.os} ${platform.arch}, ` +
    `and this worker runs ${HERE.os} ${HERE.arch}. Upload from that platform, for example from CI or a container.`
  );
}

/** Adds the native packages to the reason why a test file did not load. Not every loader says that it missed one. */
export function explainLoadError(event: SliceEvent, foreign: ForeignPackages | undefined): SliceEvent {
  if (foreign === undefined || event.type !== 'load-error') {
    return event;
  }
  const message = isAboutNativeCode(`${event.message}\n${event.output}`)
    ? `A native package did not load. ${describe(foreign)}\n${event.message}`
    : `${event.message}\nA native package may be the cause. ${describe(foreign)}`;
  return { ...event, message };
}

/** A property that loads a native package only as it runs would fail here for no fault of its own. Says why. */
export function findFalseFailure(
  event: SliceEvent,
  foreign: ForeignPackages | undefined,
): string | undefined {
  const symptom =
    event.type === 'failure' ? event.finding : event.type === 'verdict' ? event.symptom : undefined;
  return foreign !== undefined && symptom !== undefined && isAboutNativeCode(symptom.message)
    ? `A property needs a native package that did not load. ${describe(foreign)}\n${symptom.message}`
    : undefined;
}
