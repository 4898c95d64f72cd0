/** Follows a server's answers, and says whether credentials went to a host that they were not for. */
export function leaksCredentials(statuses) {
  const next = () => statuses.next().value;
  if (next() !== 401) return false;
  if (next() !== 307) return false;
  let status = next();
  if (status !== 429) return false;
  for (let tries = 0; status === 429 && tries < 3; tries++) status = next();
  return status === 407;
}
