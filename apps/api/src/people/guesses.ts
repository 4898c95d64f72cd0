import { normalizeIP } from '@fastify/rate-limit';
import { countAttempt, forgiveAttempt } from '@longcheck/store/access/attempts';
import type { FastifyReply } from 'fastify';
import { tooManyRequests } from '../frame/rate-limit.ts';

const WINDOW_SECONDS = 15 * 60;
/** One address gets few guesses at an account, and so cannot lock its owner out from another address. */
const MAX_GUESSES = { pair: 10, address: 100, account: 100 };

/** Runs a check of a password, unless too many have failed of late. It counts first, so that a burst gains nothing. */
export async function limitGuesses(
  reply: FastifyReply,
  account: string,
  check: () => Promise<boolean>,
): Promise<boolean> {
  const { database } = reply.server.services;
  const address = normalizeIP(reply.request.ip);
  const limits = new Map([
    [`address ${address}`, MAX_GUESSES.address],
    [`pair ${address} ${account.toLowerCase()}`, MAX_GUESSES.pair],
    [`account ${account.toLowerCase()}`, MAX_GUESSES.account],
  ]);
  for (const [key, limit] of limits) {
    const { count, secondsLeft } = await countAttempt(database, key, WINDOW_SECONDS);
    if (count > limit) {
      throw tooManyRequests(reply, 'Too many wrong passwords were tried.', secondsLeft);
    }
  }
  const passed = await check();
  if (passed) {
    await forgiveAttempt(database, [...limits.keys()]);
  }
  return passed;
}
