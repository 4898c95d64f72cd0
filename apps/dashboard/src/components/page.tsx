import type { ReactNode } from 'react';
import { Link } from '../navigation/link.tsx';
import { plainText } from '../text/hidden-characters.ts';
import { Card } from './card.tsx';
import { Icon } from './icon.tsx';
import { Empty, Loaded, type LoadedProps } from './states.tsx';
import { Text } from './text.tsx';

/** Two or three lines of a heading. The whole text is always further down the page. */
const MAX_TITLE_CHARACTERS = 160;

export function WindowTitle({ title }: { title: string }): ReactNode {
  return <title>{`${plainText(title)} · Longcheck`}</title>;
}

interface PageProps {
  title: string;
  parent?: { href: string; label: string };
  details?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, parent, details, actions, children }: PageProps): ReactNode {
  const shown =
    title.length > MAX_TITLE_CHARACTERS
      ? `${title.slice(0, MAX_TITLE_CHARACTERS).replace(/\p{Cs}$/u, '')}…`
      : title;
  return (
    <div className="stack">
      <WindowTitle title={shown} />
      <header className="page-header">
        <div className="page-title">
          {parent && (
            <Link className="page-parent" href={parent.href}>
              <Icon name="back" /> {parent.label}
            </Link>
          )}
          <h1>
            <Text>{shown}</Text>
          </h1>
          {details && <div className="page-details">{details}</div>}
        </div>
        {actions && <div className="row page-actions">{actions}</div>}
      </header>
      {children}
    </div>
  );
}

/** For a page whose heading comes with its data: `title` stands in until then. */
export function LoadedPage<Data>({
  title,
  query,
  children,
}: LoadedProps<Data> & { title: string }): ReactNode {
  if (query.data !== undefined) {
    return children(query.data);
  }
  return (
    <Page title={title}>
      <Card flush>
        <Loaded query={query}>{children}</Loaded>
      </Card>
    </Page>
  );
}

/** For a link that was cut short, or that leads to something the reader may not see. */
export function MissingPage({ what }: { what: string }): ReactNode {
  return (
    <Page title={`No such ${what}`}>
      <Card flush>
        <Empty title={`This link names no ${what} that you can see`}>
          Check that it was copied whole, and that you are in the right team.{' '}
          <Link href="/">Your projects</Link>
        </Empty>
      </Card>
    </Page>
  );
}
