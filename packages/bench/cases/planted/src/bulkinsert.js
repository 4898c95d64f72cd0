const MAX_PARAMETERS = 2100;

export function toStatements(ids) {
  if (ids.length <= MAX_PARAMETERS) return [ids];
  return [ids.slice(0, MAX_PARAMETERS), ...toStatements(ids.slice(MAX_PARAMETERS + 1))];
}
