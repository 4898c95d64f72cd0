const LIFETIME = 30 * 24 * 60 * 60 * 1000;

export const isValid = (issued, now) => now - issued < LIFETIME;
export const canRenew = (issued, now) => now - issued > LIFETIME;
