import type { Database } from '../database.ts';
import { one, run } from '../statement.ts';

/** Counts one attempt under `key`. The count is in Postgres, so that it holds across APIs and restarts. */
export function countAttempt(
  database: Database,
  key: string,
  windowSeconds: number,
): Promise<{ count: number; secondsLeft: number }> {
  return one<{ count: number; secondsLeft: number }>(database)`
    insert into sign_in_attempts as earlier (key, count, expires_at)
    values (${key}, 1, now() + make_interval(secs => ${windowSeconds}))
    on conflict (key) do update set
      count = case when earlier.expires_at > now() then earlier.count + 1 else 1 end,
      expires_at = case when earlier.expires_at > now() then earlier.expires_at else excluded.expires_at end
    returning count, ceil(extract(epoch from expires_at - now()))::integer as seconds_left`;
}

export async function forgiveAttempt(database: Database, keys: readonly string[]): Promise<void> {
  for (const key of keys) {
    await run(database)`update sign_in_attempts set count = greatest(count - 1, 0) where key = ${key}`;
  }
}
