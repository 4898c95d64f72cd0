export const copy = (value) => JSON.parse(JSON.stringify(value));
