export const join = (fields) => fields.map((field) => `"${field}"`).join(',');
export const split = (line) => line.slice(1, -1).split('","');
