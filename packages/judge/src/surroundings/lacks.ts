import type { LACK_KINDS } from '@longcheck/protocol/session/lacks';

/** What one error of a failing run, or one of its causes, says of itself. */
export interface ErrorFacts {
  readonly message: string;
  readonly code?: string | undefined;
  /** The project's own code made it, and not Node or a package. */
  readonly isProjects?: boolean | undefined;
}

/** Something that a run asked for and did not get. Whether its input is to blame takes more evidence. */
export interface Lack {
  readonly kind: (typeof LACK_KINDS)[number];
  /** An address, a path or a name. Empty where the error gives none. */
  readonly name: string;
  /** The words of the error that say so. */
  readonly quote: string;
  /** It may come from a stand-in that the test has told to fail. */
  readonly mayBeStaged: boolean;
}

const MAX_QUOTED_CHARACTERS = 300;

/** Whole phrases, since a bare code may be only the input that an assertion prints. The group is the name. */
const PHRASES: readonly (readonly [Lack['kind'], RegExp])[] = [
  [
    'native',
    /NODE_MODULE_VERSION \d+|\.node: (?:invalid ELF|wrong ELF|cannot open shared|undefined symbol|file too short).*|Module did not self-register|Could not locate the bindings file|No native build was found|Cannot find native binding/,
  ],
  ['network', /\bconnect (?:ECONNREFUSED|ENETUNREACH|EHOSTUNREACH|ENOENT)\b ?([\w.:/-]*)/],
  ['network', /\b(?:getaddrinfo|query[A-Z]\w*) (?:ENOTFOUND|EAI_AGAIN|ECONNREFUSED)\b ?([\w.-]*)/],
  ['file', /\bCannot find module '((?:[./\\]|[A-Z]:\\)[^'\n]*)'/],
  ['package', /\bCannot find (?:module|package) '([^'\n]+)'/],
  ['program', /\bspawn(?:Sync)? (.{1,300}) ENOENT\b/],
  ['program', /sh: (?:line )?(?:\d+: )?(\S+): (?:command )?not found/],
  ['file', /\bENOENT: no such file or directory, \w+ '([^'\n]*)'/],
];

const KIND_OF_CODE = new Map<string | undefined, Lack['kind']>([
  ['ECONNREFUSED', 'network'],
  ['ENETUNREACH', 'network'],
  ['EHOSTUNREACH', 'network'],
  ['ENOTFOUND', 'network'],
  ['EAI_AGAIN', 'network'],
  ['UND_ERR_CONNECT_TIMEOUT', 'network'],
  ['ERR_DLOPEN_FAILED', 'native'],
  ['ENOEXEC', 'native'],
]);

const FETCH_FAILED = /(?:^|TypeError: |")fetch failed/;
const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|::1?|0\.0\.0\.0|::ffff:127(?:\.\d+){3}):(?=\d+$)/;

/** Gives all the spellings of an address on this machine one name. */
export function normalAddress(address: string): string {
  return address.replace(LOOPBACK, 'localhost:');
}

/** A port or a socket file on this machine, where the test itself may have a server. */
export function isLocalAddress(address: string): boolean {
  return /^(?:localhost:|[./\\])/.test(address);
}

/** `errors` are what a run threw, and then its causes. */
export function lackOf(errors: readonly ErrorFacts[]): Lack | undefined {
  const lack = (kind: Lack['kind'], name: string, quote: string, error: ErrorFacts): Lack => ({
    kind,
    name: (kind === 'network' ? normalAddress(name) : name).slice(0, MAX_QUOTED_CHARACTERS),
    quote: quote.slice(0, MAX_QUOTED_CHARACTERS),
    mayBeStaged: error.isProjects === true,
  });
  // The innermost error is the nearest to what happened.
  const inwardFirst = errors.toReversed();
  for (const error of inwardFirst) {
    for (const [kind, phrase] of PHRASES) {
      const [quote, name = ''] = phrase.exec(error.message) ?? [];
      if (quote !== undefined) {
        return lack(kind, name, quote.trim(), error);
      }
    }
  }
  for (const error of inwardFirst) {
    const kind = KIND_OF_CODE.get(error.code);
    if (kind !== undefined) {
      return lack(kind, '', error.message.split('\n')[0] || (error.code ?? ''), error);
    }
  }
  // With any other cause, such as a reset or too many redirects, `fetch` did reach its server.
  const last = errors.findLast(({ message }) => message !== 'bad port');
  return last !== undefined && FETCH_FAILED.test(last.message)
    ? lack('network', '', 'fetch failed', last)
    : undefined;
}

/** Ends with the next step. */
export function describeLack({ kind, name, quote }: Lack): string {
  switch (kind) {
    case 'network':
      return `It needs a network service that could not be reached (${quote}). Start the service in the test, or use a stand-in: a server's workers have no network.`;
    case 'native':
      return `It needs a native addon that was built for another platform or version of Node (${quote}). Install or rebuild it with the platform and Node that run the search.`;
    case 'package':
      return `It needs the package ${name}, which is not installed. Add it to the project's dependencies and install them.`;
    case 'program':
      return `It needs the program ${name}, which was not found. Install it where the search runs, or use a stand-in.`;
    case 'file':
      return `It needs ${name}, which does not exist. Create it in the test's set-up, or make it part of the project.`;
  }
}
