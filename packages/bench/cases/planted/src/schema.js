export function example(schema, inList = false) {
  if (typeof schema !== 'object' || schema === null) return null;
  switch (schema.type) {
    case 'array':
      return [example(schema.items, true)];
    case 'enum':
      return inList ? schema.values[0] : null;
    case 'string':
      return '';
    default:
      return null;
  }
}
