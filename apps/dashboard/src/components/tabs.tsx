import type { ReactNode } from 'react';
import { QueryLink } from '../navigation/link.tsx';

interface TabsProps<Name extends string> {
  label: string;
  /** The query parameter that holds the choice. */
  parameter: string;
  current: Name;
  titles: Readonly<Partial<Record<Name, string>>>;
}

export function Tabs<Name extends string>({ label, parameter, current, titles }: TabsProps<Name>): ReactNode {
  return (
    <nav className="tabs" aria-label={label}>
      {Object.entries<string | undefined>(titles).map(([name, title]) => (
        <QueryLink
          key={name}
          changes={{ [parameter]: name, page: undefined }}
          aria-current={name === current ? 'page' : undefined}
        >
          {title}
        </QueryLink>
      ))}
    </nav>
  );
}
