const APPROVALS = [3, 11, 7, 0, 14, 5, 9, 2];
const TRANSITIONS = [...APPROVALS, -1].map((expected, stage) =>
  Array.from({ length: 16 }, (_, action) => (action === expected ? stage + 1 : 0)),
);

export const ARCHIVED = APPROVALS.length;
export const step = (stage, action) => TRANSITIONS[stage].at(action);
