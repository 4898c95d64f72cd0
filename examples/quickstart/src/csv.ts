/** One row of the order export, by RFC 4180. */
export function formatRow(fields: readonly string[]): string {
  return fields.map(quote).join(',');
}

function quote(field: string): string {
  return /[",\r\n]/.test(field) ? `"${field.replaceAll('"', '""')}"` : field;
}

export function parseRow(row: string): string[] {
  const fields: string[] = [];
  let field = '';
  let quoted = false;
  for (let index = 0; index < row.length; index++) {
    const character = row[index];
    if (quoted && character === '"' && row[index + 1] === '"') {
      field += '"';
      index++;
    } else if (character === '"') {
      quoted = !quoted;
    } else if (character === ',' && !quoted) {
      fields.push(field);
      field = '';
    } else {
      field += character;
    }
  }
  if (quoted) {
    throw new SyntaxError('A quoted field is not closed');
  }
  return [...fields, field];
}
