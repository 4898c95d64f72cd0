function reject(problems, field) {
  problems.push({ field, at: problems.length > 0 ? 'later' : 'first' });
}

export function save({ age, name }) {
  const problems = [];
  if (age === 100) reject(problems, 'age');
  if (name.includes("'")) reject(problems, 'name');
  if (problems[0]?.field === 'age') throw new RangeError('bad age');
  if (problems.length > 0) throw new TypeError('bad name');
}
