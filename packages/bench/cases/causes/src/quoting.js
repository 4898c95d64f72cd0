export const write = (fields) => fields.map((field) => `"${field}"`).join(',');

export function read(line) {
  const fields = [];
  for (let at = 0; at < line.length; at++) {
    if (line[at] !== '"') throw new SyntaxError('A field must start with a quote');
    let field = '';
    for (at++; line[at] !== '"' || line[at + 1] === '"'; at++) {
      if (at >= line.length) throw new SyntaxError('The quote is not closed');
      if (line[at] === '"') at++;
      field += line[at];
    }
    fields.push(field);
    if (++at < line.length && line[at] !== ',') throw new SyntaxError('Text after a quote');
  }
  return fields;
}
