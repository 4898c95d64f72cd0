interface Platform {
  readonly os: string;
  readonly arch: string;
}

/** The native packages of a snapshot that were installed for another platform than the worker's. */
export interface ForeignBuild {
  readonly names: readonly string[];
  readonly platform: Platform;
  readonly here: Platform;
}

const NAMES_SHOWN = 5;
const MAX_NAME_CHARACTERS = 100;

/** What the dynamic loader, `spawn` and the common loaders of addons say of a binary for another platform. */
const LOADER_ERROR =
  /\.node: |ERR_DLOPEN_FAILED|ENOEXEC|Exec format error|native (addon|binding|build)|bindings file|for another platform/i;

function isAboutNativeCode(text: string, { here }: ForeignBuild): boolean {
  return LOADER_ERROR.test(text) || text.includes(`${here.os}-${here.arch}`);
}

function describe({ platform, names, here }: ForeignBuild): string {
  const shown = names.slice(0, NAMES_SHOWN).map((name) => name.slice(0, MAX_NAME_CHARACTERS));
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
  return (
    `The snapshot's native packages (${shown.join(', ')}${more}) were installed for ${platform.os} ${platform.arch}, ` +
    `and this worker runs ${here.os} ${here.arch}. Upload from that platform, for example from CI or a container.`
  );
}

/** Adds the native packages to the reason why a test file did not load. Not every loader says that it missed one. */
export function explainLoadError(message: string, output: string, foreign: ForeignBuild): string {
  return isAboutNativeCode(`${message}\n${output}`, foreign)
    ? `A native package did not load. ${describe(foreign)}\n${message}`
    : `${message}\nA native package may be the cause. ${describe(foreign)}`;
}

/** Where packages are known to be foreign, a far vaguer error is enough to blame them. */
export function describeForeignBuild(message: string, foreign: ForeignBuild): string | undefined {
  return isAboutNativeCode(message, foreign)
    ? `It needs a native package that did not load. ${describe(foreign)}\n${message}`
    : undefined;
}
