import type { ReactNode } from 'react';
import { Card } from '../components/card.tsx';
import { WindowTitle } from '../components/page.tsx';
import { Text } from '../components/text.tsx';
import { Link } from '../navigation/link.tsx';

export function Brand(): ReactNode {
  return (
    <Link className="brand" href="/" aria-label="Longcheck">
      <img src="/icon.svg" alt="" width="24" height="24" />
      <span>Longcheck</span>
    </Link>
  );
}

/** The frame of the pages that need no sign-in. */
export function Doorway({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <main className="doorway">
      <WindowTitle title={title} />
      <Brand />
      <Card>
        <h1>
          <Text>{title}</Text>
        </h1>
        {children}
      </Card>
    </main>
  );
}
