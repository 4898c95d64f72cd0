import type { Symptom } from '@longcheck/protocol/finding';

const MAX_QUOTED_CHARACTERS = 300;

/** Whole phrases, since a bare code may be only the input that an assertion prints. */
const NO_NETWORK =
  /TypeError: fetch failed|^fetch failed|\b(getaddrinfo|query[A-Z]\w*) (ENOTFOUND|EAI_AGAIN|ECONNREFUSED)\b|\bconnect (ECONNREFUSED|ENETUNREACH|EHOSTUNREACH)\b/;

const WRONG_NATIVE_BUILD =
  /NODE_MODULE_VERSION \d|\.node: (invalid ELF|wrong ELF|cannot open shared|undefined symbol|file too short)|Module did not self-register|Could not locate the bindings file|No native build was found|Cannot find native binding/;

/**
 * Says what a run lacked, and what to do, where its symptom alone shows that the surroundings are at fault.
 * It is for runs with no other evidence: a failure that a search has confirmed was judged on more.
 */
export function describeSurroundings({ message }: Symptom): string | undefined {
  const [quoted = ''] = message.slice(0, MAX_QUOTED_CHARACTERS).split('\n');
  if (WRONG_NATIVE_BUILD.test(message)) {
    return `It needs a native addon that was built for another platform or version of Node (${quoted}). Install or rebuild it with the platform and Node that run the search.`;
  }
  return NO_NETWORK.test(message)
    ? `It needs a network service that could not be reached (${quoted}). Start the service in the test or use a stand-in.`
    : undefined;
}
