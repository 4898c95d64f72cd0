/** What a run can ask of its surroundings and not get. */
export const LACK_KINDS = ['network', 'native', 'package', 'program', 'file'] as const;
