import { createHash, randomBytes } from 'node:crypto';

/** The prefix lets people and secret scanners tell what they are looking at. */
export function createSecret(prefix: string): { secret: string; secretHash: string } {
  const secret = `${prefix}_${randomBytes(32).toString('hex')}`;
  return { secret, secretHash: hashSecret(secret) };
}

/** 256 random bits cannot be guessed, so a fast hash with no salt is enough. */
export function hashSecret(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

export function secondsFromNow(seconds: number): Date {
  return new Date(Date.now() + seconds * 1000);
}
