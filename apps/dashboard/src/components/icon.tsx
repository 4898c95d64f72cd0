import type { ReactNode } from 'react';

const PATHS = {
  alert: 'M8 2 1.5 13.5h13zM8 6.5v3M8 11.5v.01',
  back: 'm10 3.5-4.5 4.5 4.5 4.5',
  branch: 'M4.5 2v8.5M4.5 10.5a1.75 1.75 0 1 0 .01 0M11.5 2.5a1.75 1.75 0 1 0 .01 0M11.5 6c0 2.5-4 2-7 3.5',
  campaign: 'M1.5 8h3l2-5 3 10 2-5h3',
  check: 'm3 8.5 3.5 3.5 6.5-8',
  close: 'm4 4 8 8M12 4l-8 8',
  commit: 'M1.5 8h4M10.5 8h4M8 5.5a2.5 2.5 0 1 0 .01 0',
  copy: 'M5.5 5.5h8v8h-8zM10.5 5.5v-3h-8v8h3',
  dark: 'M13.5 9.5a5.75 5.75 0 1 1-7-7 4.75 4.75 0 0 0 7 7',
  failure: 'M8 2a6 6 0 1 0 .01 0M8 5v3.5M8 11v.01',
  info: 'M8 2a6 6 0 1 0 .01 0M8 7.5V11M8 5v.01',
  light:
    'M8 5.5a2.5 2.5 0 1 0 .01 0M8 1.5v1M8 13.5v1M1.5 8h1M13.5 8h1M3.4 3.4l.7.7M11.9 11.9l.7.7M3.4 12.6l.7-.7M11.9 4.1l.7-.7',
  next: 'm6 3.5 4.5 4.5-4.5 4.5',
  none: 'M4.5 8h7',
  overview: 'M2.5 2.5v11h11M5 10l2.5-3 2 1.5 3.5-4',
  person: 'M8 2.5a2.5 2.5 0 1 0 .01 0M3 13.5c.5-4.5 9.5-4.5 10 0',
  project: 'M2 3.5h4l1.5 2H14v7H2z',
  property: 'M3 2.5l5 11 5-11M4.8 6.5h6.4',
  settings: 'M2 5h6M12 5h2M2 11h2M8 11h6M10 3a2 2 0 1 0 .01 0M6 9a2 2 0 1 0 .01 0',
  signOut: 'M6.5 2.5h-4v11h4M6.5 8H14M11 5l3 3-3 3',
  source: 'm5.5 4-4 4 4 4M10.5 4l4 4-4 4',
  system: 'M2 3h12v8H2zM5.5 13.5h5',
  team: 'M6 3a2.25 2.25 0 1 0 .01 0M1.5 13c.5-4 8.5-4 9 0M10.5 3.2c2.2.6 2.2 3.5 0 4.1M12.3 10.2c1.2.5 2 1.4 2.2 2.8',
  worker: 'M2.5 2.5h11v4.5h-11zM2.5 9h11v4.5h-11zM5 4.75h.01M5 11.25h.01',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg className="icon" width="16" height="16" viewBox="0 0 16 16" aria-hidden="true">
      <path
        d={PATHS[name]}
        fill="none"
        stroke="currentColor"
        strokeWidth="1.4"
        strokeLinecap="round"
        strokeLinejoin="round"
      />
    </svg>
  );
}
