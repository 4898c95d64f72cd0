const isReserved = (name) => name.toUpperCase() === 'SAVEPOINT' || name.toUpperCase() === 'ROLLBACK';

export const quote = (name) => (isReserved(name) ? `"${name.toUpperCase()}"` : `"${name}"`);
